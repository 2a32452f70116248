"""The three encodings as the tuned engine runs them, when the user forces one."""

import numpy as np

from tupelo.coding import columns as ops
from tupelo.coding.network import Network, Poll, Role
from tupelo.model.errors import UnsupportedError
from tupelo.model.relation import Codes, code_type
from tupelo.presolve import expansion
from tupelo.presolve.factor_variables import Plain, add_factors, cells, take_plain
from tupelo.presolve.overlaps import find_overlaps

MOST_FACTOR_CELLS = 200_000_000
"""A forced encoding is refused if its tables would need more cells than this."""

MOST_TABLE_PAIRS = 5_000_000
"""A forced encoding is refused if finding its overlaps takes more comparisons than this."""


def apply(network: Network, encoding: str, poll: Poll) -> None:
    """Rewrite the network in the "double" or the "dual" encoding."""
    expansion.make_plain(network, poll)
    if network.refuted:
        return
    plain = take_plain(network)
    scopes, rows = [scope for _, scope in plain], [columns.shape[1] for columns, _ in plain]
    overlaps = find_overlaps(scopes, rows, MOST_TABLE_PAIRS, poll)
    numbered = sum(columns.size for columns, _ in plain) if encoding == "dual" else 0
    if overlaps is None or cells(plain, overlaps) + numbered > MOST_FACTOR_CELLS:
        raise UnsupportedError(
            f"the {encoding} encoding of this problem is too large; use 'hidden' or 'auto'"
        )
    if encoding == "dual":
        plain = _with_dual_variables(network, plain, poll)
    add_factors(network, plain, overlaps, poll)


def _with_dual_variables(network: Network, plain: Plain, poll: Poll) -> Plain:
    """Give each table a variable whose values are its rows, and branch on those alone.

    An original variable stays as the factor variable of tables that share only it: its values are
    exactly their piecewise groups.
    """
    numbered: dict[int, Codes] = {}
    result = []
    for columns, scope in plain:
        poll()
        if id(columns) not in numbered:
            rows = ops.distinct(columns, network.shape(scope))
            numbers = np.arange(rows.shape[1], dtype=code_type(rows.shape[1]))
            numbered[id(columns)] = np.vstack([rows, numbers])
        for x in scope:
            network.roles[x] = Role.DEPENDENT
        dual = network.add_variable(numbered[id(columns)].shape[1], Role.DECISION)
        result.append((numbered[id(columns)], (*scope, dual)))
    return result
