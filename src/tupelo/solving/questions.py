"""Many searches of one problem, each under its own conditions, on tables that are loaded once."""

import operator
from collections.abc import Iterable
from typing import NamedTuple, cast

from tupelo.coding.coder import code
from tupelo.coding.network import Poll
from tupelo.model.problem import Problem
from tupelo.presolve.simplification import simplify
from tupelo.solving.tuned import techniques
from tupelo.solving.tuned.factory import SearchFactory

_EQUAL, _NOT_EQUAL = 0, 1
"""As in core/search/decision.hpp."""

_Pairs = Iterable[tuple[int, int]]


class Answer(NamedTuple):
    """`possible` is None if the search ran out of checks."""

    possible: bool | None
    values: list[int]


class Questions:
    """The problem's values are integers, and each variable is in some constraint.

    A variable goes by its place in the problem.
    """

    def __init__(self, problem: Problem, poll: Poll, seed: int = 0) -> None:
        variables, network = code(problem, poll, None, problem.preferences)
        simplify(network, poll)
        self.poll = poll
        self.factory = SearchFactory(network, seed, techniques.switched_off())
        self.values = [cast(list[int], list(domain)) for domain in variables.domains]
        self.codes = [{value: a for a, value in enumerate(each)} for each in self.values]


class Asker:
    """One engine, which keeps its constraints' weights from one question to the next.

    Each `number` searches in its own way, and may do so on a thread of its own.
    """

    def __init__(self, questions: Questions, number: int = 0) -> None:
        self._questions = questions
        factory = questions.factory
        self._engine = None if factory.network.refuted else factory.engine(number, questions.poll)

    def ask(self, equal: _Pairs, checks: float, unequal: _Pairs = ()) -> Answer:
        """Seek a solution in which some variables have, and others have not, a given value."""
        engine, values, codes = self._engine, self._questions.values, self._questions.codes
        self._questions.poll()
        if engine is None:
            return Answer(False, [])
        try:
            conditions = [(x, _EQUAL, codes[x][value]) for x, value in equal]
        except KeyError:
            return Answer(False, [])
        conditions += [
            (x, _NOT_EQUAL, codes[x][value]) for x, value in unequal if value in codes[x]
        ]
        engine.ask((1, conditions, []))
        settled = engine.seek(int(min(checks, 2**62)))
        if not settled or engine.exhausted:
            return Answer(False if settled else None, [])
        (found,) = engine.solutions(1, len(values), 0).tolist()
        return Answer(True, list(map(operator.getitem, values, found)))
