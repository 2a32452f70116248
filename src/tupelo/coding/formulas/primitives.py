"""The arithmetic propagators of the core, as records. core/arithmetic/ has one file for each."""

from typing import NamedTuple, TypeAlias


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


Primitive: TypeAlias = (
    Linear | Product | Maximum | Element | AllDifferent | HallSets | DistinctLists
)


class CodedObjective(NamedTuple):
    """The variable to optimise, and those whose high values should be tried first."""

    variable: int
    maximize: bool
    better_high: list[int]
