"""Adds integer variables, sums and small tables to a network."""

import itertools
import math
from collections import defaultdict
from collections.abc import Hashable, Sequence

import numpy as np

from tupelo.coding.formulas import intervals
from tupelo.coding.formulas.intervals import MOST_SUM, check_magnitude
from tupelo.coding.formulas.numbering import Numbering
from tupelo.coding.formulas.primitives import Linear, Literal
from tupelo.coding.network import LARGEST_BITSET, Network, Role, Scope, Tables
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.relation import Codes
from tupelo.model.trees import Tree, position

_LONGEST_SUM = 1000
"""The propagator reads all its terms at every change, so a longer sum is added up in pieces."""


class Sum:
    """A constant, plus weighted variables and literals."""

    def __init__(self, constant: int = 0) -> None:
        self.constant = constant
        self.variables: dict[int, int] = defaultdict(int)
        self.literals: dict[Literal, int] = defaultdict(int)


class Builder:
    """Every variable that it adds is a function of others, so that no count changes."""

    def __init__(self, network: Network, numbering: Numbering) -> None:
        self.network = network
        self.numbering = numbering
        self.domains = network.integers
        self._constants: dict[int, int] = {}
        self._tables: dict[Hashable, Tables] = {}

    def bounds(self, x: int) -> tuple[int, int]:
        """Return the least and the greatest integer of a variable."""
        values = self.domains[x].values
        return values[0], values[-1]  # type: ignore[return-value]

    def is_bitset(self, x: int) -> bool:
        """Return whether a variable has few enough values to be given a bit for each."""
        return self.network.sizes[x] <= LARGEST_BITSET

    def span(self, tree: Tree) -> tuple[int, int]:
        """Return bounds of a normal tree over variables' numbers."""
        return intervals.span(tree, self.bounds)

    def variable(self, domain: Domain) -> int:
        """Add a variable over ascending integers."""
        x = self.network.add_variable(len(domain), Role.DECISION)
        self.domains[x] = domain
        return x

    def between(self, low: int, high: int) -> int:
        """Add a variable over a range."""
        return self.variable(self.numbering.domain(range(low, high + 1)))

    def constant(self, value: int) -> int:
        """Return a variable that has just this value."""
        if value not in self._constants:
            self._constants[value] = self.between(value, value)
        return self._constants[value]

    def literal(self, x: int, codes: Sequence[int]) -> Literal | None:
        """Return the literal that x has one of the ascending codes, if they fit one word."""
        word = codes[0] // 64 if len(codes) else 0
        if len(codes) and codes[-1] // 64 != word:
            return None
        return Literal(x, word, sum(1 << code % 64 for code in codes))

    def equals(self, x: int, value: int) -> Literal:
        """Return the literal that x has this value."""
        code = self.domains[x].code(value)
        return Literal(x, code // 64, 1 << code % 64) if code >= 0 else Literal(x, 0, 0)

    def add_rows(self, rows: Codes, scopes: list[Scope], allowed: bool = True) -> None:
        """Add tables. Those given the same array share it."""
        key = id(rows), allowed
        if key in self._tables:
            self._tables[key].scopes.extend(scopes)
        elif self.network.add_tables(tables := Tables(rows, list(scopes), allowed)):
            self._tables[key] = tables

    def add_lookup(self, index: int, items: Sequence[Tree], result: int) -> None:
        """Require the result to be the constant at the index's code."""
        codes = self.domains[result].codes(Domain(tuple(items)))
        rows = np.array([np.arange(len(items)), codes], np.int32)[:, codes != ABSENT]
        if index == result:
            self.network.add_tables(Tables(rows[:1, rows[0] == rows[1]], [(index,)]))
        else:
            self.network.add_tables(Tables(rows, [(index, result)]))

    def add_linear(
        self,
        total: Sum,
        lower: int | None,
        upper: int | None,
        differs: bool = False,
        condition: Literal | None = None,
    ) -> None:
        """Keep the sum within the bounds or, if `differs`, off `lower`, under the condition."""
        variables, literals, constant = self._terms(total)
        ends = self._ends(variables, literals)
        check_magnitude(sum(max(-low, high) for low, high in ends), MOST_SUM)
        least, most = sum(low for low, _ in ends), sum(high for _, high in ends)
        lower = least if lower is None else max(lower - constant, least)
        upper = most if upper is None else min(upper - constant, most)
        # Bounds alone would creep for ever on 2x + 2y = 1.
        step = math.gcd(*(weight for weight, _ in itertools.chain(variables, literals))) or 1
        lower, upper = -(-lower // step) * step, upper // step * step
        never, always = lower > upper, (lower, upper) == (least, most)
        if never or always:
            if never != differs:
                self._refute(condition)
        elif condition or differs or variables or not self._add_clause(literals, lower, upper):
            if len(variables) + len(literals) > _LONGEST_SUM:
                variables, literals = self._partial_sums(variables, literals), []
            self.network.primitives.append(
                Linear(variables, literals, lower, upper, differs, condition)
            )

    def _terms(self, total: Sum) -> tuple[list[tuple[int, int]], list[tuple[int, Literal]], int]:
        """Return the terms as the core wants them; a literal is cheaper than a variable."""
        constant, variables = total.constant, []
        weighted = [(weight, literal) for literal, weight in total.literals.items()]
        for x, weight in total.variables.items():
            low, high = self.bounds(x)
            if len(self.domains[x]) > 2:
                variables += [(weight, x)] if weight else []
            else:
                constant += weight * low
                weighted.append((weight * (high - low), Literal(x, 0, 0b10)))
        constant += sum(weight for weight, _ in weighted if weight < 0)
        literals = [(abs(w), each if w > 0 else ~each) for w, each in weighted if w]
        return variables, literals, constant

    def _partial_sums(
        self, variables: list[tuple[int, int]], literals: list[tuple[int, Literal]]
    ) -> list[tuple[int, int]]:
        """Return a variable for each piece of a long sum, so that a change rereads one piece."""
        piece = math.isqrt(len(variables) + len(literals))
        pieces = [(variables[i : i + piece], literals[:0]) for i in range(0, len(variables), piece)]
        pieces += [([], literals[i : i + piece]) for i in range(0, len(literals), piece)]
        sums = []
        for own_variables, own_literals in pieces:
            ends = self._ends(own_variables, own_literals)
            x = self.between(sum(low for low, _ in ends), sum(high for _, high in ends))
            check_magnitude(2 * sum(max(-low, high) for low, high in ends), MOST_SUM)
            equation = Linear([*own_variables, (-1, x)], own_literals, 0, 0, False, None)
            self.network.primitives.append(equation)
            sums.append((1, x))
        return sums

    def _ends(
        self, variables: list[tuple[int, int]], literals: list[tuple[int, Literal]]
    ) -> list[list[int]]:
        """Return the least and the greatest value of each term."""
        ends = [sorted(weight * end for end in self.bounds(x)) for weight, x in variables]
        return ends + [[0, weight] for weight, _ in literals]

    def _refute(self, condition: Literal | None) -> None:
        if condition is None:
            self.network.refuted = True
        else:
            self.network.primitives.append(Linear([], [(1, condition)], 0, 0, False, None))

    def _add_clause(self, literals: list[tuple[int, Literal]], lower: int, upper: int) -> bool:
        """Add the sum as a nogood, which is watched and not read, if it forbids just one row."""
        weights = [weight for weight, _ in literals]
        if lower == 0 and upper >= sum(weights) - min(weights):
            culprits = [literal for _, literal in literals]
        elif upper == sum(weights) and lower <= min(weights):
            culprits = [~literal for _, literal in literals]
        else:
            return False
        row = []
        for x, word, values, negated in culprits:
            size = len(self.domains[x])
            bits = values ^ (1 << size) - 1 if negated and size <= 64 else 0 if negated else values
            if bits.bit_count() != 1:
                return False
            row.append([64 * word + bits.bit_length() - 1])
        scope = tuple(literal.variable for literal in culprits)
        if len(set(scope)) < len(scope):
            return False
        self.network.add_tables(Tables(np.array(row, np.int32), [scope], allowed=False))
        return True

    def numbers(self, scope: Sequence[str]) -> tuple[Scope, list[Domain]]:
        """Return the variables that these leaves stand for, and their domains."""
        variables = tuple(map(position, scope))
        return variables, [self.domains[x] for x in variables]
