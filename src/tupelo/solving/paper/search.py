"""Hands a problem to the paper's filters and search algorithms in the core."""

from collections import Counter
from typing import cast

import numpy as np

from tupelo._core import kernels
from tupelo.coding.frequency_rules import frequency_rule
from tupelo.coding.variables import Variables
from tupelo.encodings.csp import PaperCsp
from tupelo.encodings.piecewise import Adjacent, Edge, Piecewise, decompositions, edges
from tupelo.model.frequencies import CoChannel, Separation
from tupelo.model.problem import Problem
from tupelo.solving.engines import Loaded, Mode
from tupelo.solving.monitor import Monitor
from tupelo.solving.paper.algorithms import ALGORITHMS, Algorithm, variant

_TURN = 1 << 40


def start(problem: Problem, mode: Mode, name: str, order: str | None, monitor: Monitor) -> Loaded:
    """Load the problem for a named algorithm, ready to search. It has no bounding of its own."""
    name, plain = variant(name)
    algorithm = ALGORITHMS[name]
    objective = problem.objective if mode is Mode.OPTIMIZE else None
    csp = PaperCsp(problem, algorithm.representation, monitor.poll, objective)
    if csp.refuted:
        return Loaded(csp.variables)
    engine, binary = load(csp, algorithm.filter, plain, lambda *_: True, monitor)
    candidates = np.array(_candidates(csp, algorithm, binary), np.uint32).reshape(-1, 2)
    engine.start(algorithm.look_ahead, candidates, order != "lex")
    return Loaded(csp.variables, engine, len(csp.sizes), csp.originals)


def count(
    problem: Problem, name: str, order: str | None, monitor: Monitor
) -> tuple[Variables, int]:
    """Return the number of solutions over the constrained variables, by visiting each."""
    variables, enumerator, *_ = start(problem, Mode.COUNT, name, order, monitor)
    if enumerator is None:
        return variables, 0
    engine = cast("kernels.PaperEngine", enumerator)
    while not engine.exhaust(_TURN):
        pass
    return variables, engine.found


def load(
    csp: PaperCsp, filter: str, plain: bool, adjacent: Adjacent, monitor: Monitor
) -> tuple["kernels.PaperEngine", list[Edge]]:
    """Return an engine that holds the problem and its filter, and the encoding's edges."""
    engine = kernels.PaperEngine(
        np.array(csp.sizes, np.uint32), monitor.keep_alive(monitor.poll), plain
    )
    _load_constraints(engine, csp, monitor)
    binary = []
    if filter not in ("GAC-2001", "HAC"):  # those two work on the constraints themselves
        between_duals = None if csp.representation == "hidden" else adjacent
        binary = edges(csp, csp.representation != "dual", between_duals, monitor.poll)
    if plain and filter == "AC-2001":
        for edge in binary:
            engine.connect_ungrouped(*edge)
    else:
        _load_groups(engine, csp, binary, monitor)
    monitor.track(engine)  # from here, so that setting up PW-AC's counters counts as its work
    engine.use_filter(filter)
    return engine, binary


def _load_groups(
    engine: "kernels.PaperEngine", csp: PaperCsp, binary: list[Edge], monitor: Monitor
) -> None:
    numbers: dict[int, int] = {}

    def number(decomposition: Piecewise) -> int:
        if id(decomposition) not in numbers:
            monitor.poll()
            numbers[id(decomposition)] = engine.add_piecewise(*decomposition)
        return numbers[id(decomposition)]

    for (u, v), (of_u, of_v) in zip(binary, decompositions(csp, binary, monitor.poll), strict=True):
        engine.connect(u, number(of_u), v, number(of_v))


def _load_constraints(engine: "kernels.PaperEngine", csp: PaperCsp, monitor: Monitor) -> None:
    relations: dict[int, int] = {}
    for _, variables, family, rows, dual in csp.constraints:
        monitor.poll()
        scope = np.array(variables, np.uint32)
        if rows is not None:
            if id(rows) not in relations:
                columns = np.ascontiguousarray(rows, np.int32)
                relations[id(rows)] = engine.add_relation(
                    columns, np.array(family.shape, np.uint32)
                )
            engine.add_table(scope, relations[id(rows)], -1 if dual is None else dual)
        elif isinstance(family.example, Separation | CoChannel):
            values, gaps, _ = frequency_rule(family)
            engine.add_frequency_rule(scope, values, gaps)
        else:
            engine.add_predicate(scope, monitor.keep_alive(family.predicate()))


def _candidates(csp: PaperCsp, algorithm: Algorithm, binary: list[Edge]) -> list[tuple[int, int]]:
    """Return the variables to assign, each with the number of constraints that it is in."""
    degree = Counter(x for constraint in csp.constraints for x in constraint.scope)
    originals = [(x, degree[x]) for x in range(len(csp.variables.names))]
    duals = [(each.dual, len(each.scope)) for each in csp.constraints if each.dual is not None]
    if algorithm.assigns == "dual":
        neighbours = Counter(end for edge in binary for end in edge)
        # A variable in unary constraints alone has no dual variable to stand for it.
        return [(v, neighbours[v]) for v, _ in duals] + [each for each in originals if not each[1]]
    return originals + duals if algorithm.assigns == "both" else originals
