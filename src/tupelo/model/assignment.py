"""A solution that becomes a dictionary only when a name is looked up.

Checking and printing go through the values in order, so a command need not hash every name.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any


class Assignment(Mapping[str, Any]):
    """The keys of `named`, with these values in place of its own."""

    def __init__(self, named: dict[str, Any], values: list[Any]) -> None:
        self._named = named
        self._values = values

    def __len__(self) -> int:
        return len(self._values)

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def __getitem__(self, name: str) -> Any:
        return self._by_name[name]

    def values(self) -> list[Any]:  # type: ignore[override]
        return self._values

    def copy(self) -> dict[str, Any]:
        """Return a new dictionary."""
        return with_values(self._named, self._values)

    @cached_property
    def _by_name(self) -> dict[str, Any]:
        return self.copy()


def with_values(named: dict[str, Any], values: Iterable[Any]) -> dict[str, Any]:
    """Return a dictionary with the same keys, and these values."""
    copied = named.copy()  # quicker than letting one grow
    copied.update(zip(named, values, strict=True))
    return copied
