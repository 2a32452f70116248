"""Tables whose rows carry costs. The total of an assignment is the sum over the rows it matches."""

import functools
import itertools
import numbers
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from tupelo.model.collector import collector_paused
from tupelo.model.constraints import LARGEST, Predicate, shortened
from tupelo.model.domain import ABSENT, SIMPLE, Domain
from tupelo.model.errors import InputError, UnsupportedError
from tupelo.model.relation import Relation
from tupelo.model.rows import relation_of
from tupelo.model.wildcard import ANY

MOST_PLACES = 6
"""After the decimal point."""

Amount: TypeAlias = int | Decimal
Row: TypeAlias = tuple[Hashable, ...]

_Index: TypeAlias = dict[tuple[str, ...], dict[Row, list[tuple[int, int]]]]
"""Each row's table and position, by the variables that it names and by its values."""

_Item = TypeVar("_Item")
_ROWS_PER_POLL = 1 << 14


class CostTable(NamedTuple):
    """An assignment that matches no row pays the `default`."""

    scope: tuple[str, ...]
    relation: Relation
    costs: Sequence[Amount]
    default: Amount = 0
    name: str | None = None


class Terms(NamedTuple):
    """The total as a constant, plus what each scope's values cost if they are listed."""

    constant: int
    by_scope: dict[tuple[str, ...], dict[Row, int]]


class Charge(NamedTuple):
    """A row that an assignment matches, by the names that it has a value for; or a default."""

    table: CostTable
    names: tuple[str, ...]
    cost: Amount


class Costs:
    """A problem's cost tables. Sums are integers, in *units* of the finest decimal place."""

    def __init__(self, tables: Sequence[CostTable], domains: Mapping[str, Domain]) -> None:
        self.tables = tuple(tables)
        self.scope = tuple(dict.fromkeys(name for table in tables for name in table.scope))
        self._domains = {name: domains[name] for name in self.scope}
        self._index: _Index = {}
        self._terms: Terms | None = None

    @functools.cached_property
    def places(self) -> int:
        """The most that any cost has."""
        amounts = (cost for table in self.tables for cost in (table.default, *table.costs))
        return max((_places(each) for each in amounts if type(each) is not int), default=0)

    @property
    def terms(self) -> Terms:
        """The tables on the same variables, added up. What costs nothing is left out."""
        return self._terms or self.add_up(lambda: None)

    def amount(self, units: int) -> Amount:
        """Return the exact number, which is a `Decimal` unless all costs are whole."""
        return Decimal(f"{units}e-{self.places}") if self.places else units

    def total(self, assignment: Mapping[str, Any]) -> int:
        """Return what an assignment costs, in units."""
        return sum(self.units(charge.cost) for charge in self.charges(assignment))

    def units(self, amount: Amount) -> int:
        """Return one of the tables' costs in units."""
        # Decimal arithmetic would round to the precision of the caller's context.
        numerator, denominator = amount.as_integer_ratio()
        return int(numerator * 10**self.places // denominator)

    def charges(self, assignment: Mapping[str, Any]) -> list[Charge]:
        """Return all that an assignment pays, in the order of the tables and their rows."""
        self.add_up(lambda: None)
        found = [
            (t, r, names)
            for names, rows in self._index.items()
            for t, r in rows.get(tuple(map(assignment.__getitem__, names)), ())
        ]
        found += [(t, -1, ()) for t in self._defaulting - {t for t, _, _ in found}]
        return [
            Charge(table := self.tables[t], names, table.default if r < 0 else table.costs[r])
            for t, r, names in sorted(found)
        ]

    def add_up(self, poll: Callable[[], None]) -> Terms:
        """Return the `terms`, which take a while the first time."""
        if self._terms is None:
            with collector_paused():
                self._index = self._indexed(poll)
                self._terms = self._summed(poll)
        return self._terms

    @functools.cached_property
    def _defaulting(self) -> set[int]:
        return {t for t, table in enumerate(self.tables) if table.default}

    def _indexed(self, poll: Callable[[], None]) -> _Index:
        index: _Index = {}
        for t, table in enumerate(self.tables):
            for names, rows in _named_rows(table, self._domains):
                places = index.setdefault(names, {})
                for r, row in _polled(rows, poll):
                    places.setdefault(row, []).append((t, r))
        return index

    def _summed(self, poll: Callable[[], None]) -> Terms:
        units = [list(map(self.units, _polled(table.costs, poll))) for table in self.tables]
        defaults = [self.units(table.default) for table in self.tables]
        constant, by_scope = sum(defaults), {}
        for names, rows in self._index.items():
            sums = {}
            for row, places in _polled(rows.items(), poll):
                cost = sum([units[t][r] for t, r in places])
                if self._defaulting:
                    cost -= sum(defaults[t] for t in {t for t, _ in places})
                if cost:
                    sums[row] = cost
            if not names:
                constant += sum(sums.values())
            elif sums:
                by_scope[names] = sums
        widest = sum(max(map(abs, rows.values())) for rows in by_scope.values())
        if abs(constant) + widest >= LARGEST // 4:
            raise UnsupportedError("the costs, in their finest decimal place, may add up to 2**58")
        return Terms(constant, by_scope)


def _polled(items: Iterable[_Item], poll: Callable[[], None]) -> Iterator[_Item]:
    rest = iter(items)
    while some := list(itertools.islice(rest, _ROWS_PER_POLL)):
        poll()
        yield from some


class TotalCost:
    """The objective of a problem that has costs and no other."""

    def __init__(self, costs: Costs, maximize: bool) -> None:
        self.costs, self.scope, self.maximize = costs, costs.scope, maximize

    def value(self, assignment: Mapping[str, Any]) -> int:
        """Return its value in a solution, in units."""
        return self.costs.total(assignment)

    def __repr__(self) -> str:
        return f"{'maximize' if self.maximize else 'minimize'}(costs of {shortened(self.scope)})"


class CostLimit(Predicate):
    """The total must be less than so many units."""

    __slots__ = ("costs", "limit")

    limits_costs = True

    def __init__(self, costs: Costs, limit: int) -> None:
        super().__init__(costs.scope, functools.partial(_below, costs, limit))
        self.costs, self.limit = costs, limit

    def __repr__(self) -> str:
        return f"the limit on the total cost of {shortened(self.scope)}"


def _below(costs: Costs, limit: int, *values: Hashable) -> bool:
    return costs.total(dict(zip(costs.scope, values, strict=True))) < limit


def cost_table(scope: tuple[str, ...], rows: Any, costs: Any, default: Any) -> CostTable:
    """See `Problem.cost`."""
    if costs is None and hasattr(rows, "items") and not hasattr(rows, "columns"):
        pairs = list(rows.items())
        rows, costs = [row for row, _ in pairs], [cost for _, cost in pairs]
    if isinstance(rows, set | frozenset):
        raise InputError("the rows must have an order, to be paired with their costs")
    relation = relation_of(rows, scope)
    if getattr(getattr(costs, "dtype", None), "kind", "") == "f":
        listed = list(np.ravel(costs))  # as Python's floats, narrow ones would gain digits
    else:
        listed = costs.tolist() if hasattr(costs, "tolist") else costs
    unordered = isinstance(listed, set | frozenset | Mapping | str)
    if unordered or not isinstance(listed, Collection) or len(listed) != len(relation):
        raise InputError(f"it needs a list of {len(relation):,} costs, one for each row")
    if exact(default) and relation.has_wildcards:
        raise InputError("a default cost does not go with ANY in the rows")
    return CostTable(scope, relation, list(map(exact, listed)), exact(default))


def exact(cost: Any) -> Amount:
    """Return a cost as the number that its author wrote: the float 19.99 is 19.99."""
    if isinstance(cost, int | numbers.Integral):
        amount: Amount = int(cost)
    elif isinstance(cost, Decimal | numbers.Real) and "/" not in str(cost):
        amount = Decimal(str(cost))
        if not amount.is_finite():
            raise InputError(f"the cost {cost} is not finite; to rule a row out, forbid it")
        if not isinstance(cost, Decimal) and str(cost).endswith(".0"):
            amount = int(amount)
    else:
        raise InputError(f"a cost must be an int, a Decimal or a float, not {cost!r}")
    if not -LARGEST < amount < LARGEST:
        raise UnsupportedError("a cost passes the limit of 2**60")
    if (
        _places(amount) > MOST_PLACES
        and (shorter := Decimal(f"{amount:.{MOST_PLACES}f}")) == amount
    ):
        amount = shorter
    if _places(amount) > MOST_PLACES:
        raise InputError(f"the cost {cost} has over {MOST_PLACES} decimal places; round it")
    return amount


def _places(amount: Amount) -> int:
    return 0 if isinstance(amount, int) else max(0, -int(amount.as_tuple().exponent))


def _named_rows(
    table: CostTable, domains: Mapping[str, Domain]
) -> Iterable[tuple[tuple[str, ...], Iterable[tuple[int, Row]]]]:
    """Return the rows with their positions, by the names that they have values for, in order."""
    relation, order = table.relation, sorted(range(len(table.scope)), key=table.scope.__getitem__)
    names, cells = tuple(table.scope[c] for c in order), relation.columns.tolist()
    columns = [
        map([*_as_declared(relation.labels[c], domains[name]), ANY].__getitem__, cells[c])
        for c, name in zip(order, names, strict=True)
    ]
    rows = enumerate(zip(*columns, strict=True) if columns else [()] * len(relation))
    if not relation.has_wildcards and len(set(names)) == len(names):
        return [(names, rows)]
    found: dict[tuple[str, ...], list[tuple[int, Row]]] = {}
    for r, row in rows:
        named = [pair for pair in dict.fromkeys(zip(names, row, strict=True)) if pair[1] is not ANY]
        if len(values := dict(named)) == len(named):  # a variable may stand twice
            found.setdefault(tuple(values), []).append((r, tuple(values.values())))
    return found.items()


def _as_declared(labels: Domain, domain: Domain) -> Iterable[Hashable]:
    """A date, say, can be written in ways that the domain takes for one but a dict does not."""
    if isinstance(labels.values, range) or SIMPLE.issuperset(map(type, labels.values)):
        return labels.values
    return [each if (code := domain.code(each)) == ABSENT else domain[code] for each in labels]
