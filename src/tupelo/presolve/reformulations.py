"""The reformulations that `auto` may try, from the cheapest to build to the strongest."""

import functools
from collections.abc import Callable, Collection, Iterator
from typing import Any, NamedTuple

from numpy.typing import NDArray

from tupelo.coding import columns as ops
from tupelo.coding.network import Network, Poll
from tupelo.presolve.factor_variables import Plain, add_factors, cells, take_plain
from tupelo.presolve.joins import Joiner
from tupelo.presolve.overlaps import Overlap, find_overlaps

_SPARSE_ROWS = 2
"""A factor variable prunes from the start if a table has at most so many rows for a group."""

_MOST_PAIRS = 100_000
"""So many overlaps mean a dense problem, where factor variables lose (paper, section 6.2.1)."""

_MOST_FACTOR_CELLS = 8_000_000
"""The memory budget of one reformulation's factor variables. The sparsest get it first."""


class Reformulation(NamedTuple):
    """A rewritten network, not yet built."""

    name: str
    """What `tupelo inspect` prints. There, and in TUPELO_WITHOUT, "ties" are factor variables."""
    reason: str
    cells: int
    """The size of the tables that building it will touch."""
    build: Callable[[], Network]
    extend: Callable[[NDArray[Any]], NDArray[Any]] = lambda codes: codes
    """From its solutions to the network's."""


def reformulations(
    network: Network, one_solution: bool, without: Collection[str], poll: Poll
) -> Iterator[Reformulation | None]:
    """Yield those worth a try besides the network as it is, and None after a slice of seeking."""
    if network.objective and "costs" not in without:
        from tupelo.presolve.costs import cost_bound

        if bound := cost_bound(network):
            priced = network.copy()
            priced.primitives.append(bound)
            reason = "the objective's costs can move between constraints, to bound it"
            yield Reformulation("costs", reason, network.cells(), lambda: priced)
    joined = network.copy()
    joiner = Joiner(joined, one_solution and "elimination" not in without, poll)
    if "joins" in without:
        joined = network
    else:
        yield from joiner.run()
    if joiner.merged or joiner.eliminated:
        reason = f"{joiner.merged:,} small joins merge tables"
        reason += f", and {joiner.eliminated:,} variables are eliminated" * bool(joiner.eliminated)
        reason += "; that alone refutes the problem" * joined.refuted
        yield Reformulation("joined", reason, 0, lambda: joined, joiner.extend)
    if joined.refuted or "ties" in without:
        return
    others = joined.copy()
    plain = take_plain(others)
    scopes, rows = [scope for _, scope in plain], [columns.shape[1] for columns, _ in plain]

    def rows_per_group(overlap: Overlap) -> float:
        groups = ops.product_size(network.shape(overlap.shared))
        return float(min(rows[table] for table in overlap.tables) / groups)

    overlaps = sorted(find_overlaps(scopes, rows, _MOST_PAIRS, poll) or [], key=rows_per_group)
    affordable = overlaps
    while cells(plain, affordable) > _MOST_FACTOR_CELLS:
        affordable = affordable[: len(affordable) // 2]
    sparse = [each for each in affordable if rows_per_group(each) <= _SPARSE_ROWS]
    choices = [("sparse ties", sparse, f"have at most {_SPARSE_ROWS} rows for a group")]
    if len(affordable) > len(sparse):
        choices.append(("all ties", affordable, "fit the memory budget, and may prune deeper down"))
    for name, chosen, why in choices:
        if chosen:
            reason = f"{len(chosen):,} of {len(overlaps):,} overlaps {why}"
            build = functools.partial(_with_factors, others, plain, chosen, poll)
            yield Reformulation(name, reason, cells(plain, chosen), build, joiner.extend)


def _with_factors(others: Network, plain: Plain, overlaps: list[Overlap], poll: Poll) -> Network:
    network = others.copy()
    add_factors(network, plain, overlaps, poll)
    return network
