"""An integer for every value, so that formulas on symbols need no code of their own."""

import operator
from collections.abc import Hashable

import numpy as np

from tupelo.model.constraints import LARGEST
from tupelo.model.domain import Domain, equal_integer
from tupelo.model.errors import UnsupportedError
from tupelo.model.times import comparable

MOST_LISTED = 1 << 24


class Numbering:
    """An integer stands for itself. Anything else gets a number that no arithmetic can reach."""

    def __init__(self) -> None:
        self._symbols: dict[Hashable, int] = {}
        self._numeric: dict[Domain, Domain] = {}
        self._ascending: dict[Domain, Domain] = {}
        self._shared: dict[Hashable, Domain] = {}

    def number(self, value: Hashable) -> int:
        """Return the integer that stands for `value`."""
        number = equal_integer(value)
        if number is not None and abs(number) < LARGEST:
            return number
        return self._symbols.setdefault(comparable(value), LARGEST + len(self._symbols))

    def numeric(self, domain: Domain) -> Domain:
        """Return the domain of the values' integers, code for code."""
        if domain not in self._numeric:
            values = domain.values
            modest = domain.bounds is not None and max(map(abs, domain.bounds)) < LARGEST
            if not modest and len(values) > MOST_LISTED:
                raise UnsupportedError(f"{values} has values past the limit of 2**60")
            kept = modest and (isinstance(values, range) or set(map(type, values)) == {int})
            self._numeric[domain] = self.domain(values if kept else tuple(map(self.number, values)))
        return self._numeric[domain]

    def ascending(self, domain: Domain) -> Domain:
        """Return the same values in the order of their integers."""
        numeric = self.numeric(domain)
        if isinstance(numeric.values, range) and numeric.values.step > 0:
            return domain
        if domain not in self._ascending:
            values = domain.values[::-1]
            if not isinstance(numeric.values, range):
                order = np.argsort(numeric.numbers(np.arange(len(domain))))
                values = tuple(map(domain.values.__getitem__, order.tolist()))
            self._ascending[domain] = Domain(values)
        return self._ascending[domain]

    def domain(self, integers: range | tuple[Hashable, ...]) -> Domain:
        """Return one object for all equal domains, and a range wherever there is no gap."""
        first = integers[0] if integers else 0
        assert isinstance(first, int)
        whole = range(first, first + len(integers))
        if isinstance(integers, tuple) and all(map(operator.eq, integers, whole)):
            integers = whole
        return self._shared.setdefault(integers, Domain(integers))
