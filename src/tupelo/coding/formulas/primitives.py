"""The arithmetic propagators of the core, as records. core/arithmetic/ has one file for each."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.model.stems import Stems


class Literal(NamedTuple):
    """A variable's code is, or if `negated` is not, among the bits `values` of one 64-bit word."""

    variable: int
    word: int
    values: int
    negated: bool = False

    def __invert__(self) -> "Literal":
        return self._replace(negated=not self.negated)


class Linear(NamedTuple):
    """Under the condition, the weighted sum is within the bounds or, if `differs`, not `lower`."""

    variables: list[tuple[int, int]]
    literals: list[tuple[int, Literal]]
    lower: int
    upper: int
    differs: bool
    condition: Literal | None


class Comparison(NamedTuple):
    """`truth` has the second of its two codes iff x <= y + gap or, if `equal`, x = y + gap."""

    x: int
    y: int
    gap: int
    equal: bool
    truth: int


class Product(NamedTuple):
    """z = x * y."""

    x: int
    y: int
    z: int


class Maximum(NamedTuple):
    """The result is the greatest item or, with sign -1, the least."""

    items: list[int]
    result: int
    sign: int


class Element(NamedTuple):
    """The result is the item at the index's code."""

    selector: int
    items: list[int]
    result: int


class AllDifferent(NamedTuple):
    """The variables differ, unless they are exempt."""

    variables: list[int]
    exempt: list[int]


class HallSets(NamedTuple):
    """The stronger, slower half of all-different."""

    variables: list[int]


class DistinctLists(NamedTuple):
    """The lists, given end to end, differ."""

    cells: list[int]
    length: int


class DistinctKeys(NamedTuple):
    """The words that the lists spell have no key in common."""

    lists: list[list[int]]
    stems: Stems


class Lex(NamedTuple):
    """Of two lists, given end to end, the first comes first. Unless `strict`, they may be equal."""

    cells: list[int]
    strict: bool


class Precedence(NamedTuple):
    """No variable has the later integer unless one before it has the earlier."""

    variables: list[int]
    earlier: int
    later: int


class Channel(NamedTuple):
    """For each line (i, a, j, b), variable i has code a just when variable j has code b.

    The variables ascend, and i and j are positions among them. A code in no line is not allowed.
    """

    variables: list[int]
    pairs: NDArray[np.int32]


class CostBound(NamedTuple):
    """The objective times `sign` is at least `offset`, plus the costs of the values over `scale`.

    It also repeats some tables and sums of the network, through which those costs may move.
    """

    objective: int
    sign: int
    offset: int
    scale: int
    variables: list[int]
    costs: NDArray[np.int64]
    tables: list[tuple[NDArray[np.int32], NDArray[np.uint32]]]
    sums: list[tuple[list[tuple[int, Literal]], int, int]]


Primitive: TypeAlias = (
    Linear
    | Comparison
    | Product
    | Maximum
    | Element
    | AllDifferent
    | HallSets
    | DistinctLists
    | DistinctKeys
    | Lex
    | Precedence
    | Channel
    | CostBound
)


class CodedObjective(NamedTuple):
    """What to optimise. core/search/goal.hpp has the same record."""

    variable: int
    maximize: bool
    better_high: list[int]
    """The variables whose high values should be tried first."""
    terms: list[tuple[int, int]]
    """The variable's integer is the constant plus these weighted variables."""
    constant: int
    originals: int
    """How many of the variables are the user's own."""
    spares: list[int]
    """Variables in no constraint, for a learner to use for the sums of its cores."""

    def tightest(self, bounds: Iterable[int | None]) -> int | None:
        """Return the bound that leaves the least room for a better solution, if any is known."""
        known = [bound for bound in bounds if bound is not None]
        return (min if self.maximize else max)(known, default=None)
