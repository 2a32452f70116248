"""All the solutions of a problem, compiled into a circuit by the core's search by components."""

from tupelo._core import kernels
from tupelo.coding.coder import code
from tupelo.coding.network import Poll
from tupelo.coding.variables import Variables
from tupelo.model.errors import UnsupportedError
from tupelo.model.problem import Problem
from tupelo.presolve.simplification import simplify
from tupelo.solving.counting import counters
from tupelo.solving.tuned import loading


def compiled(problem: Problem, poll: Poll) -> tuple[Variables, "kernels.Circuit | None"]:
    """Return all the solutions as a circuit over the constrained variables, or None for none."""
    variables, network = code(problem, poll, chains=True)
    simplify(network, poll)
    if network.refuted or not (engine := loading.build(network, (), poll)).establish():
        return variables, None
    try:
        order = counters.ranks(engine, network, poll)
        return variables, kernels.Circuit(engine, order, len(variables.names), counters.MEMORY)
    except MemoryError:
        raise UnsupportedError(
            f"its rules are too entangled to compile within {counters.MEMORY >> 20} MB; "
            "it can still be solved and counted"
        ) from None
