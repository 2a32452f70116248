"""The binary encodings of the paper's section 2.2, as problems in their own right."""

from collections.abc import Iterable

from tupelo.encodings.explicit.duals import dual_variables
from tupelo.encodings.explicit.encoding import KINDS, Encoding
from tupelo.encodings.explicit.selection import Selection
from tupelo.model.constraints import Constraint
from tupelo.model.errors import InputError, suggestion
from tupelo.model.problem import Problem, checked_problem

__all__ = ["encode"]


def encode(
    problem: Problem,
    encoding: str,
    *,
    only: Iterable[Constraint | int] | None = None,
    min_arity: int | None = None,
    max_looseness: float | None = None,
) -> Encoding:
    """Return the "hidden", "dual" or "double" encoding, with one solution for each of `problem`'s.

    The options make a hybrid, which encodes just the constraints that pass all of them: those in
    `only` (constraints, or their positions from 0), on at least `min_arity` variables, that allow
    at most the fraction `max_looseness` of their combinations. The others stay as they are.
    """
    checked_problem(problem)
    if not isinstance(encoding, str) or encoding not in KINDS:
        raise InputError(
            f"the encoding must be one of {', '.join(KINDS)}, not {encoding!r}"
            + suggestion(encoding, KINDS)
        )
    selection = Selection(problem.constraints, only, min_arity, max_looseness)
    return Encoding(problem, encoding, dual_variables(problem, selection))
