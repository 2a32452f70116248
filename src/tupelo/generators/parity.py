"""The odd cycle of Proposition 5.2, which the double encoding refutes and GAC cannot."""

import numpy as np

from tupelo.generators import parameters
from tupelo.generators.tables import named
from tupelo.model.constraints import Table
from tupelo.model.problem import Problem
from tupelo.model.rows import relation_of

_LARGEST = 60
"""The one table that all the constraints share then has 6.5 million rows."""


def parity_cycle(n: int) -> Problem:
    """Return 4n + 2 variables over 1..n, in pairs whose sums alternate in parity round a cycle.

    The cycle has 2n + 1 pairs, an odd number, so there is no solution.
    """
    n = parameters.whole("n", n, 1, _LARGEST)
    problem = Problem()
    names = [problem.variable(name, range(1, n + 1)) for name in named(range(4 * n + 2))]
    a, b, c, d = np.ogrid[:n, :n, :n, :n]
    relation = relation_of(np.argwhere((a + b) % 2 != (c + d) % 2) + 1, names[:4])
    for first in range(0, len(names), 2):
        scope = tuple(names[(first + i) % len(names)] for i in range(4))
        problem.add(Table(scope, relation, allowed=True))
    return problem
