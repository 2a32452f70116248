"""Random tables on random graphs (paper, sections 6.0.1 and 6.2.1).

The letters are the paper's: n variables with d values each, and e constraints of arity k. The
density p and the looseness q are percentages. A q of None stands for the first-moment estimate of
the phase transition.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from tupelo.generators import parameters, scopes
from tupelo.generators.overlap import rewired
from tupelo.generators.tables import named, problem_over, random_rows
from tupelo.generators.transition import first_moment
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem

_LARGEST_CLIQUE = 600
"""Its pairs, and so its constraints, stay within the limit on constraints."""


def model_b(
    n: int, d: int, k: int, p: float, q: float | None = None, *, overlap: float = 0, seed: int = 0
) -> Problem:
    """Return a connected problem of the class <n, d, k, p, q> of extended model B.

    It has p% of the possible scopes, rounded down, and each allows q% of the d**k tuples.
    With `overlap`, scopes exchange variables until that percentage of the pairs of constraints
    that share a variable share two or more.
    """
    n, d, k = parameters.sizes(n, d, k)
    e = parameters.constraint_count(n, k, p)
    rows, rng = _row_count(n, d, k, e, q), parameters.random_source(seed)
    graph = scopes.uniform(rng, n, k, e).tolist()
    if parameters.share("the overlap", overlap):
        return _filled(rng, n, d, rows, rewired(n, tuple(map(tuple, graph)), overlap, seed))
    return _filled(rng, n, d, rows, graph)


def embedded_clique(
    n: int,
    d: int,
    k: int,
    p: float,
    q: float | None = None,
    *,
    size: int,
    intersecting: bool = False,
    seed: int = 0,
) -> Problem:
    """Return model B with more constraints, which make a clique of `size` variables.

    They come last, and do not count towards the density. Size 0 is plain model B.
    With `intersecting`, every two of them share 1 to k - 1 variables, as section 6.2.1 says.
    """
    n, d, k = parameters.sizes(n, d, k)
    if parameters.whole("the clique's size", size, 0, n) == 0:
        return model_b(n, d, k, p, q, seed=seed)
    size = parameters.whole("the clique's size, unless it is 0,", size, k, _LARGEST_CLIQUE)
    if intersecting:
        parameters.whole("k, the arity of an intersecting clique,", k, 3)
    e = parameters.constraint_count(n, k, p)
    _row_count(n, d, k, e, q)  # refuses what is too large before anything is drawn
    rng = parameters.random_source(seed)
    clique = scopes.intersecting_clique if intersecting else scopes.clique
    drawn = scopes.uniform(rng, n, k, e).tolist() + clique(rng, n, k, size)
    graph = list(map(list, dict.fromkeys(map(tuple, drawn))))
    return _filled(rng, n, d, _row_count(n, d, k, len(graph), q), graph)


def sliding_window(
    n: int, d: int, k: int, e: int, q: float | None = None, *, window: int, seed: int = 0
) -> Problem:
    """Return `e` random tables, each within `window` neighbouring variables: a thick chain."""
    n, d, k = parameters.sizes(n, d, k)
    e = parameters.whole("e, the number of constraints,", e, 1, parameters.MOST_CONSTRAINTS)
    window = parameters.whole("the window", window, k, n)
    rows, rng = _row_count(n, d, k, e, q), parameters.random_source(seed)
    return _filled(rng, n, d, rows, scopes.windowed(rng, n, [k] * e, window))


def overlapping(
    n: int, d: int, k: int, e: int, q: float | None = None, *, shared: int = 2, seed: int = 0
) -> Problem:
    """Return `e` random tables, each with at least `shared` variables of some earlier one."""
    n, d, k = parameters.sizes(n, d, k)
    e = parameters.whole("e, the number of constraints,", e, 1, parameters.MOST_CONSTRAINTS)
    shared = parameters.whole("the number of shared variables", shared, 1, k - 1)
    if (reach := k + (e - 1) * (k - shared)) < n:
        raise InputError(
            f"{e} constraints of arity {k} that share {shared} variables reach only {reach} of {n}"
        )
    rows, rng = _row_count(n, d, k, e, q), parameters.random_source(seed)
    return _filled(rng, n, d, rows, scopes.grown(rng, n, k, e, shared))


def _row_count(n: int, d: int, k: int, e: int, q: float | None) -> int:
    parameters.check_connectable(n, k, e)
    looseness = parameters.share("q, the looseness,", first_moment(n, d, e) if q is None else q)
    rows: int = round(looseness * d**k)
    parameters.check_cells(e * k * rows)
    return rows


def _filled(
    rng: np.random.Generator, n: int, d: int, rows: int, graph: Iterable[Sequence[int]]
) -> Problem:
    problem = problem_over([d] * n)
    for scope in graph:
        problem.allow(named(scope), random_rows(rng, [d] * len(scope), rows))
    return problem
