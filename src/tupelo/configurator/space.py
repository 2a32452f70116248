"""All the products of a catalogue, compiled once. Each question comes with its own choices."""

import random
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.narrowing import narrow
from tupelo.model.constraints import Constraint
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.errors import UnsupportedError
from tupelo.model.problem import Problem
from tupelo.model.relation import STAR, Codes
from tupelo.solving.counting.circuit import NO_CODE, compiled, whole

Choices: TypeAlias = Mapping[str, Hashable]

MOST_VALUES = 100_000
"""Of one attribute, since the valid ones are listed."""

_CASES_PER_PASS = 64
_CELLS_PER_BATCH = 1 << 20


class Space:
    """It never changes, so threads can share it. Choices must be among the problem's values."""

    def __init__(self, problem: Problem, patient: bool = True) -> None:
        """Unless `patient`, a problem that is slow to compile is refused."""
        self.domains = dict(problem.variables)
        self.constraints = problem.constraints
        large = {name for name, domain in self.domains.items() if len(domain) > MOST_VALUES}
        narrow(self.domains, large, self.constraints, lambda: None, large)
        for name, domain in self.domains.items():
            if len(domain) > MOST_VALUES:
                raise UnsupportedError(
                    f"{name!r} has {len(domain):,} values; a configurator takes {MOST_VALUES:,}"
                )
        self.compiled = compiled(whole(self.domains, self.constraints), patient)
        self._circuit, self._line = self.compiled.circuit, self.compiled.line
        self._number, self._coded = self.compiled.number, self.compiled.domains

    def restricted(self, choices: Choices, constraints: Iterable[Constraint]) -> Problem:
        """Return the problem of these constraints, in which the choices have been made."""
        problem = Problem()
        for name, domain in self.domains.items():
            problem.variable(name, [choices[name]] if name in choices else domain)
        for constraint in constraints:
            problem.add(constraint)
        return problem

    def count(self, choices: Choices) -> int:
        """Return the number of products."""
        return self._circuit.count(self._line(choices)) if self._circuit else 0

    def options(self, choices: Choices) -> dict[str, list[Any]]:
        """Return each attribute's values that go with the choices for all the others."""
        coded = list(self._coded.values())
        found: list[set[Hashable]] = [set() for _ in coded]
        runs = self._circuit.supported(self._line(choices)).tolist() if self._circuit else []
        for x, first, last in runs:
            found[x].update(coded[x].values[first : last + 1])
        return {
            name: [value for value in domain if value in values]
            for (name, domain), values in zip(self.domains.items(), found, strict=True)
        }

    def possible(self, choices: Choices) -> bool:
        """Return whether some product has these values."""
        return bool(self._circuit and self._circuit.possible(self._line(choices)[:, None]))

    def codes(self, name: str, values: Domain) -> Codes:
        """Return the values as `possible_rows` takes them, followed by the code for any value."""
        codes = self._coded[name].codes(values)
        return np.append(np.where(codes == ABSENT, NO_CODE, codes), STAR)

    def possible_rows(
        self, choices: Choices, names: Sequence[str], columns: Codes
    ) -> NDArray[np.bool_]:
        """Return, for each row over attributes that are not chosen, whether a product has it."""
        answers = np.zeros(columns.shape[1], bool)
        if self._circuit is None:
            return answers
        cases = np.repeat(self._line(choices)[:, None], _CASES_PER_PASS, axis=1)
        lines = [self._number[name] for name in names]
        for start in range(0, len(answers), _CASES_PER_PASS):
            batch = columns[:, start : start + _CASES_PER_PASS]
            width = batch.shape[1]
            cases[lines, :width] = batch
            bits = np.frombuffer(self._circuit.possible(cases).to_bytes(8, "little"), np.uint8)
            answers[start : start + width] = np.unpackbits(bits, count=width, bitorder="little")
        return answers

    def combinations(self, choices: Choices, names: Sequence[str]) -> Iterator[dict[str, Any]]:
        """Yield, in order, each combination of these attributes that some product has."""
        options = self.options(choices)
        free = [name for name in names if name not in choices]
        values = [options[name] for name in free]
        codes = [self.codes(name, Domain(tuple(options[name])))[:-1] for name in free]
        # Partial rows are extended a batch at a time, depth first, so memory stays small.
        waiting = [np.empty((0, 1), np.intp)] if self.possible(choices) else []
        while waiting:
            rows = waiting.pop()
            if (depth := len(rows)) == len(free):
                for row in rows.T.tolist():
                    found = {
                        **choices,
                        **{n: v[i] for n, v, i in zip(free, values, row, strict=True)},
                    }
                    yield {name: found[name] for name in names}
                continue
            ways = len(values[depth])
            rows = np.vstack([rows.repeat(ways, axis=1), np.tile(np.arange(ways), rows.shape[1])])
            coded = np.array([each[row] for each, row in zip(codes, rows, strict=False)])
            rows = rows[:, self.possible_rows(choices, free[: depth + 1], coded)]
            starts = range(0, rows.shape[1], _CASES_PER_PASS)
            waiting += [rows[:, start : start + _CASES_PER_PASS] for start in reversed(starts)]

    def samples(self, choices: Choices, rng: random.Random, n: int) -> Iterator[dict[str, Any]]:
        """Yield `n` products, each drawn uniformly; none if there is none."""
        batch = _CELLS_PER_BATCH // (len(self.domains) + 1) + 1
        for start in range(0, n, batch):
            if self._circuit is None:
                return
            rows = self._circuit.sample(
                self._line(choices), min(batch, n - start), rng.getrandbits(64)
            )
            for row in rows.tolist():
                pairs = zip(self._coded.items(), row, strict=True)
                yield {name: domain.values[code] for (name, domain), code in pairs}
