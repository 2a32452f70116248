"""Each reformulation that `auto` may try, against brute force."""

import pytest

import tupelo
from tupelo.coding.coder import code
from tupelo.presolve import joins, reformulations
from tupelo.presolve.components import split_components
from tupelo.solving.tuned.factory import SearchFactory

from oracle import as_rows
from samples import presolve_cases

pytestmark = pytest.mark.xdist_group("presolve")  # one process makes the cases once


def poll():
    pass


@pytest.mark.parametrize("growth", [1, 50])
@pytest.mark.parametrize("one_solution", [False, True])
def test_every_reformulation(one_solution, growth, monkeypatch):
    monkeypatch.setattr(joins, "_GROWTH", growth)
    seen = set()
    for twin, expected in presolve_cases():
        variables, network = code(twin.problem, poll)
        if network.refuted:
            continue
        constrained = {
            tuple(v for n, v in zip(twin.domains, row, strict=True) if n in variables.number)
            for row in expected
        }
        for reformulation in filter(
            None, reformulations.reformulations(network, one_solution, (), poll)
        ):
            seen.add(reformulation.name)
            built, found = reformulation.build(), []
            if not built.refuted:
                engine = SearchFactory(built, 0, frozenset()).engine(0, poll)
                codes = reformulation.extend(engine.solutions(10**6, len(network.sizes), 10**12))
                found = as_rows(map(variables.decode, codes[:, : len(variables.names)].tolist()))
            if one_solution:
                assert set(found) <= constrained
                assert bool(found) == bool(constrained)
            else:
                assert found == sorted(constrained, key=repr)
    assert seen >= ({"joined", "sparse ties"} if growth == 1 else {"joined"})


def test_components_come_apart():
    problem = tupelo.Problem()
    for name in "abcdefg":
        problem.variable(name, range(2))
    for scope in ("ab", "bc", "de", "fg"):
        problem.allow(list(scope), [(0, 1), (1, 0)])
    _, network = code(problem, poll)
    assert [each.variables for each in split_components(network)] == [[3, 4], [5, 6]]
    assert [tables.scopes for tables in network.tables] == [[(0, 1), (1, 2)]]
