"""The configurator that `tupelo` exports."""

import copy
import itertools
import numbers
import os
import random
from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from tupelo.configurator import orders as checking
from tupelo.configurator.prices import Prices, Quote
from tupelo.configurator.reasons import Reason, blamed, tables_against
from tupelo.configurator.space import Space
from tupelo.configurator.unused import Unused, unused
from tupelo.configurator.vocabulary import Vocabulary
from tupelo.formats.csv_text import csv_pieces
from tupelo.formats.output import write_whole
from tupelo.model.constraints import names_of
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem, checked_problem, costs_of
from tupelo.solving.api import plain_frame, solutions


class Configurator:
    """A problem's variables as attributes to choose, in any order. A solution is a product.

    Making one compiles the problem as it then stands; after that, answers take milliseconds.
    Names and values may be given as text, in any case. A wrong one raises `InputError`.
    """

    def __init__(self, problem: Problem) -> None:
        self._space = Space(checked_problem(problem))
        self._vocabulary = Vocabulary(self._space.domains)
        self._prices = Prices(self._space, costs_of(problem), problem.currency)
        order = {name: place for place, name in enumerate(problem.variables)}
        defaults = [choice for choice, detail in problem.details.items() if detail.default]
        self._defaults = sorted(defaults, key=lambda choice: order[choice[0]])
        self._choices: dict[str, Hashable] = {}

    @property
    def choices(self) -> dict[str, Any]:
        """A copy of the choices, the oldest first."""
        return dict(self._choices)

    def choose(self, name: str, value: Hashable) -> None:
        """Make or change a choice. One that fits no product is kept too: see `conflict`."""
        name, value = self._vocabulary.choice(name, value)
        self._choices = {**self._others(name), name: value}

    def retract(self, name: str) -> None:
        """Take back the choice for an attribute, if there is one."""
        self._choices = self._others(self._vocabulary.name(name))

    def given(self, choices: Mapping[str, Hashable] | Iterable[str]) -> "Configurator":
        """Return, at no cost, another configurator with just these choices, or NAME=VALUE texts."""
        other = copy.copy(self)
        if isinstance(choices, Mapping):
            other._choices = dict(itertools.starmap(self._vocabulary.choice, choices.items()))
        else:
            other._choices = dict(self._vocabulary.setting(str(s)) for s in names_of(choices))
        return other

    def count(self) -> int:
        """Return the number of products that agree with the choices."""
        return self._space.count(self._choices)

    def valid(self) -> dict[str, list[Any]]:
        """Return, for every attribute, exactly the values that those products have."""
        valid = self.options()
        for name, value in self._choices.items():
            valid[name] = [value] if value in valid[name] else []
        return valid

    def options(self) -> dict[str, list[Any]]:
        """Return what `valid` does, but for a chosen attribute the values it could change to."""
        return self._space.options(self._choices)

    def forced(self) -> dict[str, Any]:
        """Return the attributes that are not chosen but have one value left."""
        left = self.options().items()
        return {n: values[0] for n, values in left if len(values) == 1 and n not in self._choices}

    def conflict(self) -> Reason | None:
        """Return why no product agrees with the choices, or None if one does."""
        return self._reason(self._choices, {})

    def why_not(self, name: str, value: Hashable) -> Reason | None:
        """Return which choices for other attributes rule out this value, or None if none do."""
        name, value = self._vocabulary.choice(name, value)
        return self._reason(self._others(name), {name: value})

    def complete(self) -> dict[str, Any] | None:
        """Return the product that has each default in turn that it can, and then first values."""
        if not self._space.possible(self._choices):
            return None
        product = self.choices
        for name, value in self._defaults:
            if name not in product and self._space.possible({**product, name: value}):
                product[name] = value
        left = self._space.options(product)
        for name in self._space.domains:
            if name not in product:
                product[name] = left[name][0]
                left = self._space.options(product) if len(left[name]) > 1 else left
        return {name: product[name] for name in self._space.domains}

    def cheapest(self) -> Quote | None:
        """Return a product of the least total price, with its items, or None if there is none."""
        return self._prices.quote(self._choices, self._defaults, maximize=False)

    def dearest(self) -> Quote | None:
        """Return a product of the greatest total price; see `cheapest`."""
        return self._prices.quote(self._choices, self._defaults, maximize=True)

    def least_totals(self) -> dict[str, dict[Any, Decimal]]:
        """Return, for each of the `options`, the least total price if it were chosen."""
        return self._prices.least_totals(self._choices)

    def sample(self, n: int = 1, *, seed: int | None = None) -> list[dict[str, Any]]:
        """Return `n` products, each drawn uniformly from those that agree with the choices."""
        if not isinstance(n, numbers.Integral) or n < 0:
            raise InputError(f"the number of samples must be 0 or more, not {n!r}")
        if not isinstance(seed, numbers.Integral | None):
            raise InputError(f"the seed must be a whole number, not {seed!r}")
        rng = random.Random(None if seed is None else int(seed))
        return list(self._space.samples(self._choices, rng, int(n)))

    def products(self, attributes: Iterable[str] | None = None) -> Iterator[dict[str, Any]]:
        """Yield each product once or, given attributes, each valid combination of those."""
        if attributes is not None:
            return self._space.combinations(self._choices, self._names(attributes))
        if not self._space.possible(self._choices):
            return iter(())
        return solutions(self._space.restricted(self._choices, self._space.constraints))

    def to_csv(self, path: str | os.PathLike[str], attributes: Iterable[str] | None = None) -> None:
        """Write `products` to a file, whole or not at all; "-" is standard output."""
        names = self._names(attributes)
        rows = map(dict.values, self.products(None if attributes is None else names))
        write_whole(path, csv_pieces(itertools.chain([names], rows)))

    def to_frame(self, attributes: Iterable[str] | None = None) -> Any:
        """Return `products` as a pandas data frame."""
        import pandas as pd

        names = self._names(attributes)
        if attributes is not None or not names or not self._space.possible(self._choices):
            return pd.DataFrame(self.products(None if attributes is None else names), columns=names)
        return plain_frame(self._space.restricted(self._choices, self._space.constraints))

    def check(self, orders: Any, *, charset: str | None = None) -> checking.Checked:
        """Check orders: a CSV file or workbook, a data frame, or a list of mappings.

        An attribute that an order leaves empty takes the choice made here, or else stays open.
        """
        return checking.check(self._space, self._vocabulary, self._choices, orders, charset)

    def unused(self) -> Unused:
        """Return the catalogue's values and rows that no product can use, whatever is chosen."""
        return unused(self._space)

    def __repr__(self) -> str:
        return f"<Configurator: {len(self._space.domains)} attributes, {len(self._choices)} chosen>"

    def _others(self, name: str) -> dict[str, Hashable]:
        return {other: value for other, value in self._choices.items() if other != name}

    def _names(self, attributes: Iterable[str] | None) -> list[str]:
        names = self._space.domains if attributes is None else names_of(attributes)
        return list(dict.fromkeys(map(self._vocabulary.name, names)))

    def _reason(self, choices: dict[str, Hashable], wish: dict[str, Hashable]) -> Reason | None:
        if self._space.possible(choices | wish):
            return None
        few = blamed(self._space, choices, wish)
        return Reason(choices=few, tables=tables_against(self._space, few | wish))


def space_of(configurator: Configurator) -> Space:
    """Return what it has compiled."""
    return configurator._space
