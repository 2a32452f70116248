"""A problem for the paper's algorithms: constraints as given, in order, and their dual variables.

Nothing is simplified, except that unary constraints go into the initial domains, as the paper
assumes, and that variables in no constraint stay out of the search.
"""

import itertools
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tupelo.coding import columns as ops
from tupelo.coding.families import Family, families
from tupelo.coding.frequency_rules import MOST_TRANSMITTERS
from tupelo.coding.narrowing import MOST_VALUES, check_listable
from tupelo.coding.network import Poll, Scope
from tupelo.coding.tabulation import Tabulator
from tupelo.coding.variables import Variables
from tupelo.model.constraints import Table
from tupelo.model.domain import Domain
from tupelo.model.errors import UnsupportedError
from tupelo.model.formula import Objective
from tupelo.model.frequencies import Separation
from tupelo.model.problem import Problem
from tupelo.model.relation import Codes

if TYPE_CHECKING:
    from tupelo.model.costs import TotalCost

MOST_DUAL_VALUES = 2_000_000
"""A constraint with more rows than this is not expanded into a dual variable."""

MOST_HYBRID_ROWS = 100_000
"""A hybrid model encodes the constraints that are tables already, or have at most so many rows."""

_NARROW_ABOVE = 1 << 16
"""Smaller domains stay as declared, since dom/deg and the node counts depend on them."""


class CodedConstraint(NamedTuple):
    """A constraint of arity two or more."""

    number: int
    """Its place in `problem.constraints`."""
    scope: Scope
    family: Family
    rows: Codes | None
    """rel(c), or None if it stays in intension."""
    dual: int | None


class PaperCsp:
    """Original variables come first, then one dual variable for each encoded constraint."""

    def __init__(
        self,
        problem: Problem,
        representation: str,
        poll: Poll,
        objective: "Objective | TotalCost | None" = None,
    ) -> None:
        self.representation = representation
        self.variables = Variables(problem, poll, _NARROW_ABOVE, objective, all_listed=True)
        check_listable(self.variables.names, self.variables.domains)
        self.refuted = not all(problem.variables.values()) or not all(self.variables.domains)
        self.constraints: list[CodedConstraint] = []
        tabulator = Tabulator(poll)
        numbered = list(enumerate(problem.constraints))
        unary = [(n, each) for n, each in numbered if len(set(each.scope)) <= 1]
        self._fold(families(unary, self.variables, poll), tabulator)
        self.sizes = [len(domain) for domain in self.variables.domains]
        if self.refuted:
            return
        others = [(n, each) for n, each in numbered if len(set(each.scope)) > 1]
        coded = []
        for family in families(others, self.variables, poll):
            poll()
            rows = self._rows(family, tabulator)
            self.refuted |= rows is not None and not rows.size
            pairs = zip(family.members, family.scopes, strict=True)
            coded += [CodedConstraint(n, scope, family, rows, None) for n, scope in pairs]
        for constraint in sorted(coded, key=lambda each: each.number):
            if constraint.rows is not None and representation != "non-binary":
                constraint = constraint._replace(dual=len(self.sizes))
                self.sizes.append(len(constraint.rows.T))  # type: ignore[union-attr]
            self.constraints.append(constraint)

    def originals(self, codes: NDArray[Any]) -> NDArray[Any]:
        """Return the original variables' codes for a batch of solutions, a line each."""
        if self.representation == "dual":
            for _, scope, _, rows, dual in self.constraints:
                assert rows is not None
                codes[:, scope] = rows[:, codes[:, dual]].T
        return codes[:, : len(self.variables.names)]

    def _fold(self, unary: Sequence[Family], tabulator: Tabulator) -> None:
        left: dict[int, NDArray[np.bool_]] = {}
        for family in unary:
            rows = tabulator.allowed_rows(family, MOST_VALUES)
            if rows is None:
                raise _too_large(family)
            self.refuted |= not rows.shape[1]
            allowed = ops.to_cube(rows, family.shape) if family.domains else np.empty(0, bool)
            for x in (x for scope in family.scopes for x in scope):
                left[x] = left.get(x, allowed) & allowed
        shared: dict[Hashable, Domain] = {}
        domains = self.variables.domains
        for x, allowed in left.items():
            key = domains[x], allowed.tobytes()
            if key not in shared:
                shared[key] = Domain(tuple(itertools.compress(domains[x], key[1])))
            domains[x] = shared[key]
            self.refuted |= not domains[x]

    def _rows(self, family: Family, tabulator: Tabulator) -> Codes | None:
        rule = family.example
        if self.representation == "hybrid":
            rows = tabulator.allowed_rows(family, MOST_HYBRID_ROWS)
        elif self.representation == "non-binary":
            listed = isinstance(rule, Table)
            rows = tabulator.allowed_rows(family, MOST_DUAL_VALUES) if listed else None
        elif (rows := tabulator.allowed_rows(family, MOST_DUAL_VALUES)) is None:
            raise _too_large(family)
        if rows is None and isinstance(rule, Separation) and len(rule.scope) > MOST_TRANSMITTERS:
            raise UnsupportedError(
                f"the paper's algorithms take separations of at most {MOST_TRANSMITTERS} "
                f"variables, and {rule!r} has more; use the algorithm 'auto'"
            )
        return rows


def _too_large(family: Family) -> UnsupportedError:
    return UnsupportedError(
        f"{family.example!r} has too many combinations to list them as a dual variable's values; "
        "MGAC-2001, MAC-hybrid and the nFC algorithms can keep it in intension"
    )
