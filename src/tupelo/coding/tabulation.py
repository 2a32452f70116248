"""The rows of any constraint, over the codes of its variables' values."""

import itertools
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tupelo.coding import columns as ops
from tupelo.coding.families import Family
from tupelo.coding.network import Poll
from tupelo.coding.partial_rows import extend_rows
from tupelo.model.constraints import Arithmetic, ArrayPredicate, Table
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.formula import Formula
from tupelo.model.listed import FEW_CELLS, ListedRelation
from tupelo.model.relation import STAR, Codes, Relation, code_type
from tupelo.model.wildcard import ANY

MOST_PREDICATE_CALLS = 1 << 20
"""A predicate over more combinations than this is never tabulated."""

_SECONDS_PER_POLL = 0.005

_FEW_LABELS = 16
"""So few are translated quicker in plain Python than in NumPy."""

OUTSIDE = -2
"""The code of a cell whose value its variable cannot take."""


class Tabulator:
    """Lists rows. It remembers how columns translate, as most tables repeat a few domains."""

    def __init__(self, poll: Poll) -> None:
        self.poll = poll
        self._translations: dict[tuple[Domain, Domain], Codes | None] = {}

    def allowed_rows(self, family: Family, most_rows: int) -> Codes | None:
        """Return rel(c), distinct and in lexicographic order, or None past about `most_rows`.

        A table of plain allowed rows is listed already, and so is never too large.
        """
        constraint, shape = family.example, family.shape
        if 0 in shape:
            return np.empty((len(shape), 0), np.int8)
        if not shape:
            return np.empty((0, int(constraint.holds(()))), np.int8)
        if isinstance(constraint, Arithmetic):
            return extend_rows(family.domains, constraint.viable, most_rows, self.poll)
        if isinstance(constraint, Formula):
            return self._formula_rows(constraint, family, most_rows)
        if not isinstance(constraint, Table):
            cube = self.predicate_cube(family)
            return None if cube is None or cube.sum() > most_rows else ops.from_cube(cube)
        columns = self.table_rows(constraint.relation, family)
        if not constraint.allowed:
            if ops.product_size(shape) > most_rows + columns.shape[1]:
                return None
            return ops.complement(columns, shape)
        if ops.ground_size(columns, shape) > max(most_rows, columns.shape[1]):
            return None
        return ops.distinct(ops.ground(columns, shape), shape)

    def table_rows(self, relation: Relation, family: Family) -> Codes:
        """Return a table's own rows, wildcards and all, without those that can never match."""
        kind = code_type(max(family.shape))
        distinct = len(family.places) == len(family.domains)
        if distinct and isinstance(relation, ListedRelation) and len(relation.values) <= FEW_CELLS:
            return _few_rows(relation, family.domains, kind)
        coded = np.empty((len(family.domains), len(relation)), kind)
        filled = 0
        for labels, cells, place in zip(
            relation.labels, relation.columns, family.places, strict=True
        ):
            if (pair := (labels, family.domains[place])) not in self._translations:
                self._translations[pair] = translation(*pair)
            if (codes := self._translations[pair]) is not None:
                cells = codes.astype(kind)[cells]
            if place < filled:  # a repeated variable: its cells must agree
                earlier = coded[place]
                agreed = np.where((cells == earlier) | (cells == STAR), earlier, OUTSIDE)
                cells = np.where(earlier == STAR, cells, agreed)
            coded[place] = cells
            filled = max(filled, place + 1)
        if coded.min(initial=0) == OUTSIDE:
            return coded.compress(coded.min(axis=0) != OUTSIDE, axis=1)
        return coded

    def predicate_cube(self, family: Family) -> NDArray[np.bool_] | None:
        """Return the rule's answer for every combination, or None if they are too many."""
        if ops.product_size(family.shape) > MOST_PREDICATE_CALLS:
            return None
        if isinstance(family.example, ArrayPredicate):
            grid = np.indices(family.shape, sparse=True)
            values = list(map(Domain.array, family.domains, grid))
            return family.example.judge([values[place] for place in family.places])
        rows = itertools.product(*[domain.values for domain in family.domains])
        if len(family.places) > len(family.domains):
            rows = (tuple(row[i] for i in family.places) for row in rows)  # type: ignore[assignment]
        answers, calls = bytearray(), 1
        while True:  # a predicate may take any time, so a batch grows only while it is quick
            started = time.perf_counter()
            if not (batch := bytes(map(family.example.holds, itertools.islice(rows, calls)))):
                break
            answers += batch
            calls *= 2 if time.perf_counter() - started < _SECONDS_PER_POLL else 1
            self.poll()
        return np.frombuffer(answers, bool).reshape(family.shape)

    def _formula_rows(self, formula: Formula, family: Family, most_rows: int) -> Codes | None:
        # Imported here, since problems of tables alone should not wait for it.
        from tupelo.coding.formulas import normal, numbering, rows

        numbers = numbering.Numbering()
        domains = list(map(numbers.numeric, family.domains))
        truth = normal.Normalizer(numbers, lambda i: domains[i].bounds or (0, 0), self.poll).truth
        return rows.true_rows(truth(family.template(formula)), domains, most_rows, self.poll)


def _few_rows(
    relation: ListedRelation, domains: list[Domain], kind: type[np.signedinteger[Any]]
) -> Codes:
    columns = []
    for c, domain in enumerate(domains):
        cells = relation.values[c :: len(domains)]
        columns.append(list(map(domain.code, cells)))
        if ABSENT in columns[-1]:  # which is the wildcard's code too
            pairs = zip(columns[-1], cells, strict=True)
            columns[-1] = [OUTSIDE if a == ABSENT and cell is not ANY else a for a, cell in pairs]
    coded = np.array(columns, kind)
    if OUTSIDE in itertools.chain(*columns):
        return coded.compress(coded.min(axis=0) != OUTSIDE, axis=1)
    return coded


def translation(labels: Domain, domain: Domain) -> Codes | None:
    """Return the domain's code for each code of a column, or None if they are the same."""
    # A wildcard's code is -1, so it finds the last entry.
    if len(labels) <= _FEW_LABELS:
        few = [OUTSIDE if code == ABSENT else code for code in map(domain.code, labels.values)]
        return None if few == list(range(len(few))) else np.array([*few, STAR])
    codes = domain.codes(labels)
    if np.array_equal(codes, np.arange(len(codes))):
        return None
    return np.append(np.where(codes == ABSENT, OUTSIDE, codes), STAR)
