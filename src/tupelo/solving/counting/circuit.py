"""All the solutions of a problem, compiled into a circuit by the core's search by components."""

from tupelo._core import kernels
from tupelo.coding.coder import code
from tupelo.coding.network import Poll
from tupelo.coding.variables import Variables
from tupelo.model.errors import UnsupportedError
from tupelo.model.problem import Problem
from tupelo.solving.counting.counters import CounterFactory

MEMORY = 256 << 20
"""The bytes that a circuit may take."""


def compiled(problem: Problem, poll: Poll) -> tuple[Variables, "kernels.Circuit | None"]:
    """Return all the solutions as a circuit over the constrained variables, or None for none."""
    variables, network = code(problem, poll, chains=True)
    if network.refuted:
        return variables, None
    factory = CounterFactory(network, frozenset(), len(variables.names))
    try:
        while True:
            factory.plan(poll)
            if (circuit := factory.circuit(MEMORY, poll)).complete:
                return variables, circuit
    except MemoryError:
        raise UnsupportedError(
            f"its rules are too entangled to compile within {MEMORY >> 20} MB; "
            "it can still be solved and counted"
        ) from None
