"""Dual variables: one for each encoded constraint, whose values are the tuples that it allows."""

import math
from collections.abc import Container, Sequence
from typing import NamedTuple

from tupelo.coding.families import Family, families
from tupelo.coding.tabulation import Tabulator
from tupelo.coding.variables import Variables
from tupelo.encodings.csp import MOST_DUAL_VALUES
from tupelo.encodings.explicit.selection import Selection
from tupelo.model.domain import Domain
from tupelo.model.errors import UnsupportedError
from tupelo.model.problem import Problem
from tupelo.model.relation import Codes, Relation

MOST_CELLS = 50_000_000
"""The values in all distinct lists of tuples. As Python objects they take about a gigabyte."""

_NARROW_ABOVE = 1 << 16
"""Smaller domains stay as declared, so that a dual variable has all of its constraint's tuples."""

_MOST_DIGITS = 15
"""A size with more digits than this is given as a power of ten."""


class Tuples:
    """What a family of constraints allows, both as codes and as the domain of a dual variable."""

    def __init__(self, labels: Sequence[Domain], columns: Codes) -> None:
        self.labels = labels
        """What the codes of each column mean. A variable has the same labels in every table."""
        self.columns = columns
        self.domain = Domain(tuple(Relation(labels, columns)))


class Dual(NamedTuple):
    """The variable v_c that stands for a constraint c."""

    name: str
    position: int
    """The place of c in the original problem's constraints."""
    scope: tuple[str, ...]
    """The variables of c, each once."""
    tuples: Tuples


def dual_variables(problem: Problem, selection: Selection) -> list[Dual]:
    """Return a dual variable for each selected constraint, in the order of the constraints."""
    if not selection.candidates:
        return []
    variables = Variables(problem, _never_stop, _NARROW_ABOVE)
    tabulator, declared = Tabulator(_never_stop), problem.variables
    chosen, cells = [], 0
    for family in families(selection.candidates, variables, _never_stop):
        rows = tabulator.allowed_rows(family, MOST_DUAL_VALUES)
        if rows is None:
            if selection.max_looseness is None:
                raise _too_large(family)
            continue  # a hybrid by looseness exists to leave such constraints alone
        members = []
        for position, numbers in zip(family.members, family.scopes, strict=True):
            scope = tuple(variables.names[x] for x in numbers)
            if selection.admits(rows.shape[1], math.prod(len(declared[x]) for x in scope)):
                members.append((position, scope))
        if members:
            chosen.append((family.domains, rows, members))
            cells += rows.size
        if cells > MOST_CELLS:
            raise UnsupportedError(
                f"this encoding is too large: the tuples of its dual variables would hold "
                f"at least {cells:,} values, and the limit is {MOST_CELLS:,}"
            )
    # Only now that all is known to fit do the rows become Python objects, the slow step.
    duals = []
    for labels, rows, members in chosen:
        tuples = Tuples(labels, rows)
        duals += [Dual(_name(n, declared), n, scope, tuples) for n, scope in members]
    return sorted(duals, key=lambda dual: dual.position)


def _name(position: int, taken: Container[str]) -> str:
    name = f"v_c{position}"
    while name in taken:
        name += "_"
    return name


def _too_large(family: Family) -> UnsupportedError:
    digits = sum(map(math.log10, family.shape))
    size = f"{math.prod(family.shape):,}" if digits < _MOST_DIGITS else f"about 10^{digits:.0f}"
    return UnsupportedError(
        f"constraint {family.members[0]}, {family.example!r}, has {size} combinations: too many "
        "to list its tuples as a dual variable's values; a hybrid encoding can leave it as it is"
    )


def _never_stop() -> None:
    """Encoding has no time limit to poll."""
