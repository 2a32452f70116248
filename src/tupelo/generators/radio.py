"""Radio link frequency assignment with non-binary constraints (paper, section 6.3.2)."""

import functools
import itertools
import math
from collections.abc import Iterable

import numpy as np

from tupelo.generators import parameters, topologies
from tupelo.generators.tables import Matrix, named, problem_over
from tupelo.model.constraints import Constraint
from tupelo.model.errors import InputError, spelling
from tupelo.model.frequencies import Separation, adjacent_channel, co_channel
from tupelo.model.problem import Problem
from tupelo.solving.paper.propagation import propagate

KINDS = ("co-channel", "adjacent-channel", "separation", "richer")

_FREQUENCIES = {"prob1": 20, "prob2": 20, "prob3": 25, "prob4": 25, "prob5": 25}
"""The paper says 20 or 25. Here the topologies with 5-ary constraints have the larger band."""

_FEWEST_ROWS, _MOST_ROWS = 48, 8_000
"""The paper's constraints allow "from around 50" tuples "to several thousands", such as 7,920."""

_LOOSEST = 0.25
"""It makes no "very loose" ones, which the limit on rows alone would allow at arity 3."""

_ROUNDS, _LOOSENED_ONE_IN = 15, 3
"""Each round redraws one constraint in three, no tighter than it was. Then all begins again."""

_DISTANT_CONSTRAINTS, _DISTANT_ARITY = 4, 8
"""Table 7's adjacent-channel constraints."""


def frequency_assignment(
    topology: str,
    *,
    kinds: Iterable[str] = ("separation", "richer"),
    distant: bool = False,
    tables: bool = False,
    seed: int = 0,
) -> Problem:
    """Return a problem on the topology "prob1" to "prob5", with the sizes of Table 6.

    Each constraint is drawn from `kinds`: "co-channel", "adjacent-channel", "separation" and
    "richer". `distant` adds Table 7's four 8-ary adjacent-channel constraints across the groups.
    `tables` states the separations, plain and richer, as their allowed rows.
    """
    topology = spelling("topology", topology, topologies.TOPOLOGIES)
    typed = kinds if isinstance(kinds, Iterable) and not isinstance(kinds, str) else [kinds]
    chosen = sorted({spelling("kind of constraint", kind, KINDS) for kind in typed})
    if not chosen:
        raise InputError(f"kinds must name at least one of {', '.join(KINDS)}")
    rng, d = parameters.random_source(seed), _FREQUENCIES[topology]
    groups, scopes = topologies.topology(topology, rng)
    sizes = [d] * groups[-1].stop
    problem = _stated(sizes, _consistent(rng, sizes, scopes, chosen), tables)
    for _ in range(_DISTANT_CONSTRAINTS if distant else 0):
        problem.add(adjacent_channel(named(_spread(rng, groups))))
    return problem


def _consistent(
    rng: np.random.Generator, sizes: list[int], scopes: list[list[int]], kinds: list[str]
) -> list[list[Constraint]]:
    """Vary the kinds and gaps until the problem is arc consistent, as in the paper's footnote 9."""
    while True:
        drawn = [_drawn(rng, sizes[0], scope, kinds[rng.integers(len(kinds))]) for scope in scopes]
        for _ in range(_ROUNDS):
            if propagate(_stated(sizes, drawn, tables=False)).consistent:
                return drawn
            for i in rng.choice(len(drawn), len(drawn) // _LOOSENED_ONE_IN, replace=False):
                drawn[i] = drawn[i][rng.integers(len(drawn[i])) :]


def _drawn(rng: np.random.Generator, d: int, scope: list[int], kind: str) -> list[Constraint]:
    """Return a random constraint of this kind, then the looser ones that could replace it."""
    if kind in ("co-channel", "adjacent-channel"):
        return [(co_channel if kind == "co-channel" else adjacent_channel)(named(scope))]
    choices = _gap_choices(d, len(scope), richer=kind == "richer")
    names = tuple(named(rng.permutation(scope)))  # the first ones get the wider gap
    return [Separation(names, *gaps) for gaps in choices[rng.integers(len(choices)) :]]


def _stated(sizes: list[int], drawn: list[list[Constraint]], tables: bool) -> Problem:
    problem = problem_over(sizes)
    for rule, *_ in drawn:
        # A gap of 1 throughout is an adjacent-channel constraint, with up to millions of rows.
        if tables and isinstance(rule, Separation) and rule.wide_gap > 1:
            gaps = rule.gap, rule.wide, rule.wide_gap
            problem.allow(rule.scope, _rows(sizes[0], len(rule.scope), *gaps))
        else:
            problem.add(rule)
    return problem


@functools.cache
def _gap_choices(d: int, k: int, richer: bool) -> list[tuple[int, int, int]]:
    """Return each (s, n', s') that leaves a number of rows in the paper's range, tightest first."""
    if richer:
        # With n' = k - 1 every pair would have the wider gap, which is a plain separation.
        pairs = itertools.combinations(range(1, d // 2), 2)
        every = [(gap, wide, wide_gap) for gap, wide_gap in pairs for wide in range(1, k - 1)]
    else:
        every = [(gap, 0, gap) for gap in range(1, d // 2)]
    most = min(_MOST_ROWS, _LOOSEST * d**k)
    counted = sorted((_row_count(d, k, *gaps), gaps) for gaps in every)
    return [gaps for rows, gaps in counted if _FEWEST_ROWS <= rows <= most]


def _row_count(d: int, k: int, gap: int, wide: int, wide_gap: int) -> int:
    """For each order of the transmitters, close the gaps: any k distinct frequencies then do."""
    total = 0
    for order in itertools.permutations(range(k)):
        closed = sum(wide_gap if min(pair) < wide else gap for pair in itertools.pairwise(order))
        total += math.comb(max(d - closed, 0), k)
    return total


@functools.cache
def _rows(d: int, k: int, gap: int, wide: int, wide_gap: int) -> Matrix:
    rows = np.arange(d)[:, None]
    for known in range(1, k):
        gaps = np.where(np.arange(known) < wide, wide_gap, gap)
        apart = np.abs(rows[:, None, :] - np.arange(d)[None, :, None]) > gaps
        stem, frequency = np.nonzero(apart.all(axis=2))
        rows = np.column_stack([rows[stem], frequency])
    return rows


def _spread(rng: np.random.Generator, groups: list[range]) -> list[int]:
    """Return variables that are far apart: one from each group in turn."""
    shuffled = [rng.permutation(groups[g]).tolist() for g in rng.permutation(len(groups))]
    in_turn = itertools.chain.from_iterable(zip(*shuffled, strict=False))
    return sorted(itertools.islice(in_turn, _DISTANT_ARITY))
