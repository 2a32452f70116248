"""What every constraint can do, and the two kinds that any values may use."""

import abc
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.model.domain import Domain
from tupelo.model.errors import InputError, UnsupportedError
from tupelo.model.relation import Relation

Partial: TypeAlias = Sequence[NDArray[np.int64] | None]
"""Many partial assignments: for each position of a scope its values, or None if it has none yet."""

LARGEST = 1 << 60
"""Arithmetic stays below this in magnitude, so that sums of a few numbers still fit 64 bits."""


class Constraint(abc.ABC):
    """A rule over the variables named in `scope`, where a name may stand more than once."""

    __slots__ = ("name", "scope")

    limits_costs = False

    def __init__(self, scope: tuple[str, ...]) -> None:
        self.scope = scope
        self.name: str | None = None
        """What explanations call it."""

    @abc.abstractmethod
    def holds(self, values: Sequence[Any]) -> bool:
        """Return whether the rule accepts these values, given in the order of `scope`."""

    def rule(self) -> Hashable:
        """Return a key that is equal for constraints that differ only in their scopes."""
        return id(self)

    def validate(self, domains: Mapping[str, Domain]) -> None:  # noqa: B027
        """Raise `InputError` if the rule makes no sense for these variables' values."""

    def parts(self, domains: Mapping[str, Domain]) -> Iterable["Constraint"]:
        """Return simpler constraints that together mean the same."""
        return [self]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({shortened(self.scope)})"


class Arithmetic(Constraint):
    """A constraint on distinct integer variables that can judge arrays of assignments."""

    __slots__ = ()

    def validate(self, domains: Mapping[str, Domain]) -> None:
        check_integers(self.scope, domains)

    @abc.abstractmethod
    def viable(self, values: Partial) -> NDArray[np.bool_] | bool:
        """Return which assignments may still be completed; for complete ones, which hold."""


class Table(Constraint):
    """The scope must match one of the rows or, if not `allowed`, none of them."""

    __slots__ = ("allowed", "relation", "row_numbers")

    def __init__(self, scope: tuple[str, ...], relation: Relation, allowed: bool) -> None:
        self.scope, self.name = scope, None  # calling the base would double the time
        self.relation = relation
        self.allowed = allowed
        self.row_numbers: NDArray[np.int32] | None = None
        """Where each row stands in its sheet; empty if the rows are a reader's own."""

    def holds(self, values: Sequence[Hashable]) -> bool:
        return self.relation.matches(values) == self.allowed

    def rule(self) -> Hashable:
        return id(self.relation), self.allowed


class Predicate(Constraint):
    """A Python function of the scope's values must return true."""

    __slots__ = ("function",)

    def __init__(self, scope: tuple[str, ...], function: Callable[..., object]) -> None:
        super().__init__(scope)
        self.function = function

    def holds(self, values: Sequence[Hashable]) -> bool:
        return bool(self.function(*values))

    def rule(self) -> Hashable:
        return id(self.function)


class ArrayPredicate(Predicate):
    """Its function takes an array for each variable, and answers for all their items at once."""

    __slots__ = ("_types",)

    def __init__(
        self, scope: tuple[str, ...], function: Callable[..., object], domains: Iterable[Domain]
    ) -> None:
        super().__init__(scope, function)
        # Fixed here, so that the function gets the same types however the domains are narrowed.
        self._types = tuple(domain.dtype for domain in domains)

    def holds(self, values: Sequence[Hashable]) -> bool:
        pairs = zip(values, self._types, strict=True)
        return bool(self.judge([np.fromiter([value], kind) for value, kind in pairs]).all())

    def rule(self) -> Hashable:
        return id(self.function), self._types

    def over(self, domains: Mapping[str, Domain]) -> "ArrayPredicate":
        """Return the same rule for another problem, whose values may need other types."""
        own = [domains[name] for name in self.scope]
        if all(kind in (object, each.dtype) for kind, each in zip(self._types, own, strict=True)):
            return self
        other = ArrayPredicate(self.scope, self.function, own)
        other.name = self.name
        return other

    def judge(self, arrays: Sequence[NDArray[Any]]) -> NDArray[np.bool_]:
        """Return the answers for arrays that broadcast against one another."""
        arrays = [a.astype(kind, copy=False) for a, kind in zip(arrays, self._types, strict=True)]
        for array in arrays:
            array.flags.writeable = False  # one may serve several calls
        shape = tuple(map(max, zip(*(array.shape for array in arrays), strict=True)))
        answers = np.asarray(self.function(*arrays))
        if answers.ndim != len(shape) or any(map(_is_misfit, answers.shape, shape)):
            raise InputError(
                f"the vectorized predicate on {shortened(self.scope)} must answer item by item, "
                f"but gave shape {answers.shape} for arrays that broadcast to {shape}"
            )
        return np.broadcast_to(answers.astype(bool, copy=False), shape)


def _is_misfit(length: int, wanted: int) -> bool:
    return length not in (1, wanted)


def names_of(scope: Iterable[str]) -> tuple[str, ...]:
    """Return what a user gave as a scope: a list of names, or just one."""
    if not isinstance(scope, Iterable) or isinstance(scope, set | frozenset):
        raise InputError(f"a scope must be a list of variable names, not {scope!r}")
    return (scope,) if isinstance(scope, str) else tuple(scope)


def check_integers(names: Iterable[str], domains: Mapping[str, Domain]) -> None:
    """Raise `InputError` unless these variables are fit for arithmetic."""
    for name in names:
        bounds = domains[name].bounds
        if bounds is None:
            raise InputError(f"variable {name!r} is used as a number but has other values")
        if bounds[0] <= -LARGEST or bounds[1] >= LARGEST:
            raise UnsupportedError(f"variable {name!r} has a value past the limit of 2**60")


def shortened(names: Sequence[str]) -> str:
    """Return a scope as text for a message."""
    return ", ".join(names if len(names) <= 12 else [*names[:8], "...", names[-1]])
