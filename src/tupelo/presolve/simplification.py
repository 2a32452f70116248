"""The presolve rules that always pay, and so run on every network before its search."""

from tupelo.coding.network import Network, Poll
from tupelo.presolve.expansion import complement_dense


def simplify(network: Network, poll: Poll) -> None:
    """Rewrite the network in place. It keeps every solution, and every variable its number."""
    if not network.refuted:
        complement_dense(network, poll)
    if network.primitives and not network.refuted:
        # Imported here, since problems of tables alone should not wait for it.
        from tupelo.presolve.permutations import channel_inverses

        channel_inverses(network)
