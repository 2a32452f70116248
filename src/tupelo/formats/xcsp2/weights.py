"""Weighted XCSP 2.1: soft relations such as 5: 0 1|1 2|3: 2 2, and the cost that is too high."""

import itertools
import math
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from tupelo.formats.element import Element, quoted
from tupelo.formats.xcsp2.values import INTEGER, arity_of, exact_rows
from tupelo.model.constraints import LARGEST, Constraint, Table
from tupelo.model.costs import CostLimit, Costs, CostTable
from tupelo.model.relation import Relation
from tupelo.model.rows import object_column

_COST = re.compile(r"(?:^|(?<=\|))\s*([^\s|:]+)\s*:")
"""It holds for the rows after it, up to the next."""


class Soft(NamedTuple):
    """A relation with a cost for each row, and a default for all the others."""

    relation: Relation
    costs: list[float]
    default: float

    def applied(
        self, scope: tuple[str, ...], name: str | None, top: float
    ) -> tuple[CostTable, Table | None]:
        """Return what is paid, and a table against whatever costs `top` or more."""
        relation, rule = self.relation, None
        fine = [cost < top for cost in self.costs]
        if not all(fine):
            relation = self._rows(fine)
            rule = Table(scope, self._rows([not each for each in fine]), allowed=False)
        if self.default >= top:
            rule = Table(scope, relation, allowed=True)
        costs = list(map(int, itertools.compress(self.costs, fine)))
        default = int(self.default) if self.default < top else 0
        return CostTable(scope, relation, costs, default, name), rule

    def _rows(self, kept: list[bool]) -> Relation:
        return Relation(self.relation.labels, self.relation.columns[:, kept])


def read_soft(element: Element, text: str, labels: Collection[str]) -> Soft:
    """Return the relation in `text`, whose cells are integers or some of these labels."""
    arity, marks = arity_of(element), list(_COST.finditer(text))
    if stray := text[: marks[0].start() if marks else None].strip("| \t\r\n"):
        raise element.error(f"the tuple {quoted(stray.split('|')[0])} has no cost before it")
    rows: dict[tuple[int | str, ...], float] = {}
    for mark, end in zip(marks, [*(m.start() for m in marks[1:]), len(text)], strict=False):
        cost = cost_in(element, mark[1], mark.start(1))
        for row in exact_rows(element, text[mark.end() : end], arity, labels, mark.end()):
            if rows.setdefault(tuple(row), cost) != cost:
                cause = f"the tuple {quoted(' '.join(map(str, row)))} has two costs"
                raise element.error(cause, mark.end())
    cells = list(zip(*rows, strict=True)) or [()] * arity
    labelled, codes = zip(*(object_column(list(each), few=True) for each in cells), strict=True)
    if "defaultCost" not in element.attributes:
        raise element.error("a soft <relation> needs the attribute 'defaultCost'")
    default = cost_in(element, element.attributes["defaultCost"])
    return Soft(Relation(labelled, np.array(codes)), list(rows.values()), default)


def cost_in(element: Element, text: str, offset: int | None = None) -> float:
    """Return an integer, or infinity."""
    text = text.strip()
    if text.removeprefix("+") == "infinity":
        return math.inf
    if not INTEGER.fullmatch(text) or len(text) > 40:
        raise element.error(f"the cost {quoted(text)} is not an integer or 'infinity'", offset)
    return int(text)


def limit_on(costs: Costs, top: float) -> Iterator[Constraint]:
    """Yield the rule that the total is below `top`, unless it always is."""
    widest = sum(max(abs(int(c)) for c in (t.default, *t.costs)) for t in costs.tables)
    if widest < min(top, LARGEST // 16):
        return  # which spares adding the tables up
    constant, terms = costs.terms
    if constant + sum(max(0, *rows.values()) for rows in terms.values()) >= top:
        yield CostLimit(costs, max(int(top), -LARGEST // 2))
