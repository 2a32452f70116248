"""Which constraints an encoding turns into dual variables: all, or a hybrid's choice."""

from collections.abc import Iterable, Sequence
from numbers import Integral, Real

from tupelo.model.constraints import Constraint
from tupelo.model.errors import InputError


class Selection:
    """The options of `encode`, checked. Looseness is judged later, as it needs the tuples."""

    def __init__(
        self,
        constraints: Sequence[Constraint],
        only: Iterable[Constraint | int] | None,
        min_arity: int | None,
        max_looseness: float | None,
    ) -> None:
        if min_arity is not None and not (_is_a(Integral, min_arity) and min_arity >= 0):
            raise InputError(f"the least arity must be a whole number from 0, not {min_arity!r}")
        if max_looseness is not None and not (
            _is_a(Real, max_looseness) and 0 <= max_looseness <= 1
        ):
            raise InputError(f"a looseness must be a fraction from 0 to 1, not {max_looseness!r}")
        listed = range(len(constraints)) if only is None else _positions(only, constraints)
        self.candidates = [
            (position, constraints[position])
            for position in listed
            if len(set(constraints[position].scope)) >= (min_arity or 0)
        ]
        self.max_looseness = max_looseness

    def admits(self, tuples: int, combinations: int) -> bool:
        """Return whether a constraint that allows so many tuples is tight enough."""
        return self.max_looseness is None or tuples / max(combinations, 1) <= self.max_looseness


def _positions(only: Iterable[Constraint | int], constraints: Sequence[Constraint]) -> list[int]:
    if not isinstance(only, Iterable) or isinstance(only, str | bytes):
        raise InputError(f"only must be a list of constraints or of their positions, not {only!r}")
    known = set(constraints)
    named: set[Constraint | int] = set()
    for item in only:
        if isinstance(item, Constraint):
            if item not in known:
                raise InputError(f"{item!r} is not one of this problem's constraints")
        elif not _is_a(Integral, item):
            raise InputError(f"only must list constraints or their positions, not {item!r}")
        elif not 0 <= item < len(constraints):
            raise InputError(
                f"there is no constraint {item}: positions count from 0, "
                f"and the problem has {len(constraints):,}"
            )
        named.add(item)
    return [n for n, constraint in enumerate(constraints) if n in named or constraint in named]


def _is_a(kind: type, number: object) -> bool:
    """Refuse True and False: a mask taken for a list of positions would go unnoticed."""
    return isinstance(number, kind) and not isinstance(number, bool)
