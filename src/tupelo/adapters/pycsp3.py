"""Tupelo as PyCSP3's solver: import this `solve` in place of PyCSP3's own."""

import contextlib
import itertools
import os
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tupelo.formats import read
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem
from tupelo.solving import api
from tupelo.solving.result import Result, Status, TimeLimitError

try:
    import pycsp3
except ModuleNotFoundError as error:
    if error.name != "pycsp3":
        raise
    raise ModuleNotFoundError(
        "tupelo.adapters.pycsp3 needs PyCSP3: pip install pycsp3", name="pycsp3"
    ) from None

from lxml import etree
from pycsp3.classes.entities import EVar, VarEntities
from pycsp3.classes.main.variables import Variable, VariableInteger
from pycsp3.solvers.solver import Instantiation, SolverProcess
from pycsp3.tools.curser import OpOverrider

__all__ = ["solve"]

_STATUSES = {
    Status.SATISFIABLE: pycsp3.SAT,
    Status.UNSATISFIABLE: pycsp3.UNSAT,
    Status.OPTIMUM: pycsp3.OPTIMUM,
    Status.UNKNOWN: pycsp3.UNKNOWN,
}


def solve(
    *,
    sols: int | str | None = None,
    filename: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Any:
    """Solve the current PyCSP3 model, and return SAT, UNSAT, OPTIMUM or UNKNOWN.

    PyCSP3's `value`, `values`, `solution`, `bound`, `n_solutions` and `status` give the rest.
    `sols` is a number of solutions or ALL; with an objective it counts improvements. The XCSP3
    file is kept if it has a `filename`. The other options are those of `tupelo.solve`.
    """
    if not (sols is None or sols == pycsp3.ALL or (isinstance(sols, int) and sols > 0)):
        raise InputError(f"sols must be ALL or a number from 1, not {sols!r}")
    if not VarEntities.items:
        raise InputError("the PyCSP3 model has no variable")
    # PyCSP3's functions ask its current solver, and it has no public way to set one.
    search = pycsp3._solver = _Search(sols)
    with tempfile.TemporaryDirectory() as folder:
        path, _ = pycsp3.compile(os.fspath(filename or Path(folder, "model.xml")), verbose=-1)
        with _plain_python():
            search.run(read(path), options)
    return search.status


@contextlib.contextmanager
def _plain_python() -> Iterator[None]:
    """PyCSP3 redefines `in` and `*` on the built-in types, which Tupelo must not see."""
    active = OpOverrider.activated
    if active:
        OpOverrider.disable()
    try:
        yield
    finally:
        if active:
            OpOverrider.enable()


class _EnoughError(Exception):
    """As many improvements were found as were asked for."""


class _Search(SolverProcess):
    """One search, with its outcome in the attributes that PyCSP3 reads."""

    def __init__(self, sols: int | str | None) -> None:
        super().__init__(name="Tupelo", command=None, cp=None)
        self._wants_history = sols is not None
        self._limit = sols if isinstance(sols, int) else None
        self._history: list[dict[str, Any]] = []
        self.status = pycsp3.UNKNOWN
        self.n_solutions = 0
        self.bound: int | None = None

    def run(self, problem: Problem, options: dict[str, Any]) -> None:
        try:
            if problem.objective is None and self._wants_history:
                self._enumerate(problem, options)
            else:
                with contextlib.suppress(_EnoughError):
                    result = api.solve(problem, on_solution=self._improved, **options)
                    self.status = _STATUSES[result.status]
        finally:  # after Ctrl-C too
            if self._history:
                self._publish()

    def _enumerate(self, problem: Problem, options: dict[str, Any]) -> None:
        try:
            for solution in itertools.islice(api.solutions(problem, **options), self._limit):
                self._keep(solution)
        except TimeLimitError:
            # PyCSP3 has no status for it, and a part must not be taken for the whole.
            warnings.warn("time ran out, so there may be more solutions", stacklevel=4)
        else:
            self.status = pycsp3.SAT if self._history else pycsp3.UNSAT

    def _improved(self, result: Result) -> None:
        self.bound = None if result.objective is None else int(result.objective)
        self._keep(result.solution or {})
        if self.n_solutions == self._limit:
            raise _EnoughError

    def _keep(self, solution: dict[str, Any]) -> None:
        if not self._wants_history:
            self._history.clear()
        self._history.append(solution)
        self.n_solutions += 1
        self.status = pycsp3.SAT

    def _publish(self) -> None:
        """Write the solutions into PyCSP3's variables and arrays."""
        variables = [
            variable
            for entity in VarEntities.items
            for variable in ([entity.variable] if isinstance(entity, EVar) else entity.flatVars)
            if variable is not None
        ]
        for variable in variables:
            # The reader leaves out a variable that nothing mentions. PyCSP3's star says so.
            star = pycsp3.ANY if isinstance(variable, VariableInteger) else "*"
            variable.values = [solution.get(variable.id, star) for solution in self._history]
            variable.value = variable.values[-1]
        for array in Variable.arrays:
            _fill(array)
        values = [variable.value for variable in variables]
        root = etree.Element("instantiation")
        root.set("type", "optimum" if self.status is pycsp3.OPTIMUM else "solution")
        if self.bound is not None:
            root.set("cost", str(self.bound))
        for tag, items in (("list", variables), ("values", values)):
            etree.SubElement(root, tag).text = f" {' '.join(map(str, items))} "
        text = etree.tostring(root, pretty_print=True, encoding="unicode").strip()
        self.last_solution = Instantiation(root, variables, values, text)


def _fill(part: Any) -> Any:
    """Set `values` on an array and on each of its rows, and return them."""
    if not isinstance(part, list):
        return None if part is None else part.value
    rows: Any = part
    rows.values = [_fill(each) for each in rows]
    return rows.values
