"""Configuration problems, made connected and hard as in the paper's section 6.3.1."""

import functools
import itertools
import math
from collections.abc import Callable

import numpy as np

from tupelo.generators import parameters
from tupelo.generators.hardness import is_hard
from tupelo.generators.profiles import PROFILES, generated
from tupelo.generators.scopes import components
from tupelo.generators.tables import named, random_rows
from tupelo.model.errors import InputError, UnsupportedError, spelling
from tupelo.model.problem import Problem

# The paper's additions.
_ADDED_VARIABLES = 6
_ADDED_CONSTRAINTS = (8, 9, 10)
_ADDED_ARITIES = (2, 3, 4)

# What the paper leaves open.
_ADDED_VALUES = range(2, 10)
_MOST_ADDED_ROWS = 20_000
"""A table on several large domains is made tighter, to stay within this."""
SEEDS_A_CATALOGUE = 10
"""So many seeds in a row extend one generated catalogue, which is the dearer part to make."""


def configuration(
    catalogue: Problem | str,
    *,
    seed: int = 0,
    hard: int | None = None,
    tries: int = 1_000,
    on_try: Callable[[int], object] | None = None,
) -> Problem:
    """Return a catalogue with 6 more variables and 8 to 10 random tables that connect it.

    `catalogue` is a problem, which stays as it is, or the name of a profile from Table 5 to
    generate one for: "machine", "fx", "fs", "esvs" or "bike".

    Most such problems are easy. With `hard`, return the first on which MGAC-2001, MAC-PW-AC or
    MAC-PW-ACd visits so many nodes, of `tries` seeds from `seed * tries` on, or raise `InputError`.
    `on_try` is called with the number of each try.
    """
    seed, tries = parameters.whole("the seed", seed, 0), parameters.whole("tries", tries, 1)
    if hard is None:
        return _extended(catalogue, seed)
    hard = parameters.whole("hard, a number of nodes,", hard, 1)
    for tried, each in enumerate(range(seed * tries, (seed + 1) * tries), 1):
        if on_try:
            on_try(tried)
        problem = _extended(catalogue, each)
        if is_hard(problem, hard):
            problem.notices.append(f"try {tried:,} was hard; seed {each} gives it without a search")
            return problem
    raise InputError(
        f"no problem took any algorithm {hard:,} nodes in {tries:,} tries; "
        "ask for fewer nodes, more tries or another seed"
    )


def _extended(catalogue: Problem | str, seed: int) -> Problem:
    rng = parameters.random_source(seed)
    if isinstance(catalogue, Problem):
        added = int(rng.choice(_ADDED_CONSTRAINTS))
        taken = {name.partition("[")[0] for name in catalogue.variables}
        array = next(name for i in itertools.count() if (name := "added" + "_" * i) not in taken)
        new = [f"{array}[{i}]" for i in range(_ADDED_VARIABLES)]
    else:
        profile = spelling("profile", catalogue, PROFILES)
        catalogue, added = _catalogue(profile, seed // SEEDS_A_CATALOGUE)
        new = named(range(len(catalogue.variables), PROFILES[profile].n))
    problem = _copy(catalogue)
    for name in new:
        problem.variable(name, range(rng.choice(_ADDED_VALUES)))
    for scope in _connecting(rng, problem, added):
        _add_random_table(rng, problem, scope)
    return problem


@functools.lru_cache(maxsize=1)
def _catalogue(name: str, number: int) -> tuple[Problem, int]:
    """Return a profile's catalogue, and how many constraints it lacks of Table 5's."""
    rng = np.random.default_rng([number, 1])  # a stream apart from that of any additions
    added, (n, e, *_) = int(rng.choice(_ADDED_CONSTRAINTS)), PROFILES[name]
    return generated(rng, PROFILES[name]._replace(n=n - _ADDED_VARIABLES, e=e - added)), added


def _copy(catalogue: Problem) -> Problem:
    problem = Problem()
    for name, domain in catalogue.variables.items():
        if not domain:
            raise InputError(f"the catalogue's variable {name!r} has no values")
        problem.variable(name, domain)
    for constraint in catalogue.constraints:
        problem.add(constraint)
    return problem


def _connecting(rng: np.random.Generator, problem: Problem, count: int) -> list[list[str]]:
    """Return `count` random scopes that connect the problem, or more if it takes more."""
    names = list(problem.variables)
    number = {name: x for x, name in enumerate(names)}
    parts = components(len(names), ([number[x] for x in c.scope] for c in problem.constraints))
    rng.shuffle(parts)
    widest = max(_ADDED_ARITIES)
    if (needed := math.ceil((len(parts) - 1) / (widest - 1))) > count:
        problem.notices.append(f"connecting the catalogue took {needed} constraints, not {count}")
        count = needed
    arities = rng.choice(_ADDED_ARITIES, count)
    while (arities - 1).sum() < len(parts) - 1:
        arities[rng.choice(np.flatnonzero(arities < widest))] += 1
    reached, scopes = parts.pop(), []
    for k in arities.tolist():
        scope = {reached[rng.integers(len(reached))]}
        while len(scope) < k and parts:
            scope.add(int(rng.choice(parts[-1])))
            reached += parts.pop()
        while len(scope) < k:
            scope.add(int(rng.integers(len(names))))
        scopes.append([names[x] for x in sorted(scope)])
    return scopes


def _add_random_table(rng: np.random.Generator, problem: Problem, scope: list[str]) -> None:
    domains = [problem.variables[name] for name in scope]
    shape = [len(domain) for domain in domains]
    if math.prod(shape) > 2**parameters.MOST_ARITY:
        raise UnsupportedError(f"{', '.join(scope)} have too many values to draw a table on them")
    count = min(math.ceil(rng.random() * math.prod(shape)), _MOST_ADDED_ROWS)
    codes = random_rows(rng, shape, count)
    if all(each.values == range(len(each)) for each in domains):  # the codes are the values
        problem.allow(scope, codes)
        return
    pairs = zip(domains, codes.T.tolist(), strict=True)
    columns = [map(each.__getitem__, column) for each, column in pairs]
    problem.allow(scope, list(zip(*columns, strict=True)))
