"""Solutions as arrays and data frames, with no Python object made for a solution or a cell."""

import functools
import math
import numbers
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.variables import Variables
from tupelo.model.domain import Domain
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem
from tupelo.model.relation import Codes, code_type

Coded: TypeAlias = dict[str, tuple[Domain, Codes]]
"""Some solutions: for each variable, its codes in them and the values that those stand for."""

_CELLS_PER_BATCH = 1 << 22


def batch_size(problem: Problem, given: int | None) -> int:
    """Return the number of solutions in a batch."""
    if given is not None:
        return whole("batch_size", given, 1)
    return _CELLS_PER_BATCH // (len(problem.variables) + 1) + 1


def whole(name: str, number: object, least: int) -> int:
    """Return an argument that must be a whole number."""
    if not isinstance(number, numbers.Integral) or int(number) < least:
        raise InputError(f"{name} must be a whole number from {least} up, not {number!r}")
    return int(number)


def coded_batches(
    variables: Variables, found: Iterable[NDArray[Any]], size: int
) -> Iterator[Coded]:
    """Regroup the engine's solutions, `size` to a batch, and add the free variables."""
    ways = math.prod(map(len, variables.free.values()))
    most = max(map(len, variables.domains), default=0)
    kind = code_type(most) if most < 2**31 else np.int64
    waiting: list[Codes] = []
    held = done = 0  # in whole solutions, from the first of those waiting
    for rows in found:
        waiting.append(rows.astype(kind).T)
        held += len(rows) * ways
        if held - done >= size:
            columns = _joined(waiting)
            while held - done >= size:
                yield _batch(variables, columns, done, size)
                done += size
            waiting = [columns[:, done // ways :]]
            held, done = held - done // ways * ways, done % ways
    if held > done:
        yield _batch(variables, _joined(waiting), done, held - done)


def _joined(pieces: list[Codes]) -> Codes:
    """Lay each variable's codes side by side in memory."""
    shape = len(pieces[0]), sum(piece.shape[1] for piece in pieces)
    return np.concatenate(pieces, axis=1, out=np.empty(shape, pieces[0].dtype))


def _batch(variables: Variables, columns: Codes, first: int, size: int) -> Coded:
    """Solutions are numbered in mixed radix: the engine's, and then each free variable's code."""
    coded: Coded = {}
    if variables.free:
        carry = np.arange(size)
        for name, domain in reversed(variables.free.items()):
            first, digit = divmod(first, len(domain))
            carry, codes = np.divmod(carry + digit, len(domain))
            coded[name] = domain, codes
        columns = columns.take(carry + first, axis=1)
    else:
        columns = columns[:, first : first + size]
    coded.update(zip(variables.names, zip(variables.domains, columns, strict=True), strict=True))
    return {name: coded[name] for name in variables.declared}


def as_declared(batch: Coded, declared: Mapping[str, Domain]) -> Coded:
    """Undo the narrowing and sorting of listed values, which would change a column's type."""
    codes_of = functools.cache(Domain.codes)
    for name, (domain, codes) in batch.items():
        own = declared[name]
        if domain is not own and not isinstance(own.values, range):
            batch[name] = own, codes_of(own, domain).astype(code_type(len(own))).take(codes)
    return batch


def as_arrays(batch: Coded) -> dict[str, NDArray[Any]]:
    """Return each variable's values."""
    return {name: domain.array(codes) for name, (domain, codes) in batch.items()}


def as_frame(batch: Coded) -> Any:
    """Return one data frame. A column that is not of numbers is categorical, where it can be."""
    import pandas as pd

    columns, categories = {}, dict[Domain, Any]()
    for name, (domain, codes) in batch.items():
        if domain.dtype != object or isinstance(domain.values, range):
            columns[name] = domain.array(codes)
            continue
        if domain not in categories:
            # pandas would otherwise round a mixture of numbers to one type.
            kind = None if all(type(value) is str for value in domain) else object
            index = pd.Index(domain.values, kind, tupleize_cols=False)
            fit = index.is_unique and not index.hasnans
            categories[domain] = pd.CategoricalDtype(index) if fit else None
        if categories[domain] is None:
            columns[name] = pd.Series(domain.array(codes), dtype=object, copy=False)
        else:
            columns[name] = pd.Categorical.from_codes(
                codes, dtype=categories[domain], validate=False
            )
    return pd.DataFrame(columns, copy=False)


def as_plain_frame(batch: Coded) -> Any:
    """Return one data frame, with the types that pandas infers from the values that occur."""
    import pandas as pd

    columns = {}
    for name, (domain, codes) in batch.items():
        if domain.dtype != object:
            columns[name] = domain.array(codes)
            continue
        occurs = np.zeros(len(domain), bool)
        occurs[codes] = True
        values = pd.Series([domain[code] for code in np.flatnonzero(occurs).tolist()])
        taken = values.array.take((occurs.cumsum() - 1).take(codes))
        columns[name] = pd.Series(taken, dtype=values.dtype, copy=False)
    return pd.DataFrame(columns, copy=False)


def concatenated(
    batches: Iterator[Coded], declared: Mapping[str, Domain], limit: int | None = None
) -> Coded:
    """Return the solutions up to a limit as one batch. It has the variables even if it is empty."""
    listed, room = list[Coded](), math.inf if limit is None else limit
    while room > 0 and (batch := next(batches, None)):
        listed.append(batch)
        room -= len(next(iter(batch.values()))[1])
    if not listed:
        return {name: (domain, np.empty(0, np.int8)) for name, domain in declared.items()}
    return {
        name: (domain, np.concatenate([batch[name][1] for batch in listed])[:limit])
        for name, (domain, _) in listed[0].items()
    }
