"""An encoded problem, and the way back from its solutions."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from tupelo.encodings.explicit.binary_constraints import dual_constraints, hidden_constraints
from tupelo.encodings.explicit.drawing import draw
from tupelo.encodings.explicit.duals import Dual
from tupelo.encodings.explicit.excerpt import Graph
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem

KINDS = ("hidden", "dual", "double")


class Encoding:
    """What `tupelo.encode` returns. Later changes to the original problem do not reach it."""

    def __init__(self, original: Problem, kind: str, duals: Sequence[Dual]) -> None:
        encoded = {dual.position for dual in duals}
        kept = {n: each for n, each in enumerate(original.constraints) if n not in encoded}
        # The dual encoding drops a variable only if tuples carry its value and nothing else asks.
        dropped = {name for dual in duals for name in dual.scope} if kind == "dual" else set()
        dropped -= {name for constraint in kept.values() for name in constraint.scope}
        originals = {n: domain for n, domain in original.variables.items() if n not in dropped}

        self.problem = Problem()
        """The original variables that remain, then a dual variable for each encoded constraint."""
        for name, domain in originals.items():
            self.problem.variable(name, domain)
        for dual in duals:
            self.problem.variable(dual.name, dual.tuples.domain)
        between_duals = () if kind == "hidden" else dual_constraints(duals)
        for constraint in (*between_duals, *hidden_constraints(duals, originals), *kept.values()):
            self.problem.add(constraint)

        self._names = list(original.variables)
        self._graph = Graph(kind, duals, originals, kept)

    def decode(self, solution: Mapping[str, Hashable]) -> dict[str, Any]:
        """Return the original problem's solution for a solution of `problem`."""
        self._check(solution)
        values = {name: solution[name] for name in self._graph.originals}
        for dual in self._graph.duals:
            domain = dual.tuples.domain
            values.update(zip(dual.scope, domain[domain.code(solution[dual.name])], strict=True))
        return {name: values[name] for name in self._names}

    def svg(self) -> str:
        """Return a picture in the manner of the paper's Figures 1 and 2; of a part, if large."""
        return draw(self._graph)

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        return f"<{self._graph.title}: {self.problem!r}>"

    def _check(self, solution: Mapping[str, Hashable]) -> None:
        """Tuples that disagree would otherwise decode to a wrong answer."""
        if not isinstance(solution, Mapping):
            raise InputError(f"a solution must be a dictionary of values, not {solution!r}")
        for name, domain in self.problem.variables.items():
            if name not in solution:
                raise InputError(f"the solution has no value for {name!r}")
            try:
                known = solution[name] in domain
            except TypeError:  # unhashable, such as a list in place of a tuple
                known = False
            if not known:
                raise InputError(f"{solution[name]!r} is not a value of {name!r}")
        for constraint in self.problem.constraints:
            if not constraint.holds([solution[name] for name in constraint.scope]):
                raise InputError(f"this is not a solution: it breaks {constraint!r}")
