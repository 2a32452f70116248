import pytest
from formats.documents import load, solutions

from tupelo.formats import read, write

from xcsp_samples import KINDS, NAMES, sample

pytestmark = pytest.mark.xdist_group("xcsp samples")  # one process makes each sample once

SEEDS = range(12)


def assert_means(problem, xml, expected, cost):
    assert list(problem.variables) == NAMES
    assert solutions(problem) == expected, xml
    assert (problem.objective is None) == (cost is None)
    if cost:
        assert problem.objective.maximize == ("<maximize" in xml)
        for row in expected:
            assert problem.objective.value(dict(zip(NAMES, row, strict=True))) == cost(row), xml


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_read_and_written_as_specified(kind, tmp_path):
    satisfiable = 0
    for seed in SEEDS:
        xml, expected, cost = sample(kind, seed)
        problem = load(xml)
        assert_means(problem, xml, expected, cost)
        if seed % 3 == 0:
            write(problem, tmp_path / "copy.xml")
            assert_means(read(tmp_path / "copy.xml"), xml, expected, cost)
        satisfiable += bool(expected)
    assert satisfiable
