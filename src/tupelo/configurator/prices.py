"""What the products cost: the cheapest, the dearest, and the least total with each value."""

import functools
from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from tupelo.configurator.space import Choices, Space
from tupelo.model.constraints import shortened
from tupelo.model.costs import Costs
from tupelo.solving.counting.circuit import compiled
from tupelo.solving.counting.totals import TotalsCircuit, charged


@dataclass(frozen=True, kw_only=True)
class Item:
    """A price that a product pays for having these `choices`, by this `table`."""

    choices: dict[str, Any]
    price: Decimal
    table: str


@dataclass(frozen=True, kw_only=True)
class Quote:
    """A product, and the `items` that add up to its `total`. Those that are free are left out."""

    product: dict[str, Any]
    total: Decimal
    currency: str | None
    items: list[Item]


class Prices:
    """Threads can share it. It is compiled for the first question."""

    def __init__(self, space: Space, costs: Costs, currency: str | None) -> None:
        self._space, self._costs, self._currency = space, costs, currency

    def quote(
        self, choices: Choices, defaults: list[tuple[str, Hashable]], maximize: bool
    ) -> Quote | None:
        """Return the best product. Among equals, it has each default in turn that it can."""
        if not (best := self._circuit.best(choices, maximize)):
            return None
        (total, product), kept = best, dict(choices)
        for name, value in defaults:
            if name not in kept and product[name] != value:
                other = self._circuit.best({**kept, name: value}, maximize)
                product = other[1] if other and other[0] == total else product
            if product[name] == value:
                kept[name] = value
        items = [
            Item(
                choices={name: product[name] for name in table.scope if name in names},
                price=self._decimal(self._costs.units(cost)),
                table=table.name or f"the costs on {shortened(table.scope)}",
            )
            for table, names, cost in self._costs.charges(product)
            if cost
        ]
        total_price = self._decimal(total)
        return Quote(product=product, total=total_price, currency=self._currency, items=items)

    def least_totals(self, choices: Choices) -> dict[str, dict[Any, Decimal]]:
        """See `Configurator.least_totals`."""
        decimal, found = functools.cache(self._decimal), self._circuit.least_with_each(choices)
        return {
            name: {value: decimal(totals[value]) for value in domain if value in totals}
            for (name, domain), totals in zip(
                self._space.domains.items(), found.values(), strict=True
            )
        }

    def _decimal(self, units: int) -> Decimal:
        return Decimal(self._costs.amount(units))

    @functools.cached_property
    def _circuit(self) -> TotalsCircuit:
        space = self._space
        whole, prices = charged(space.domains, space.constraints, self._costs, lambda: None)
        # Prices of single values need no circuit of their own.
        circuit = compiled(whole) if len(whole.variables) > len(space.domains) else space.compiled
        return TotalsCircuit(circuit, space.domains, prices, self._costs.terms.constant)
