"""The network that the learner searches: more variables for it to learn about and branch on."""

from collections.abc import Collection

from tupelo.coding.network import Network, Poll, Role
from tupelo.presolve.cliques import add_cliques
from tupelo.presolve.permutations import add_inverses

_SPARES_PER_TERM = 2
_LEAST_SPARES = 100
"""Each core of the objective uses up a spare variable. After the last, no more are sought."""


def for_learning(network: Network, without: Collection[str], poll: Poll) -> Network:
    """Return a network with the same solutions, but for the new variables at their ends."""
    network = network.copy()
    if "cliques" not in without:
        add_cliques(network, poll)
    if "permutations" not in without:
        add_inverses(network)
    if network.objective and "cores" not in without:
        count = _LEAST_SPARES + _SPARES_PER_TERM * len(network.objective.terms)
        spares = [network.add_variable(1, Role.DEPENDENT) for _ in range(count)]
        network.objective = network.objective._replace(spares=spares)
    return network
