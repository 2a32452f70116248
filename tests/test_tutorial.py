"""What docs/tutorial.md says and shows is true of the problem that its samples build."""

import math
import re

import pytest

import tupelo

from samples import ROOT

DOCS = ROOT / "docs"
PAGE = (DOCS / "tutorial.md").read_text("utf-8")


@pytest.fixture(scope="module")
def bike():
    """Runs all the samples, with their assertions."""
    names = {}
    exec("".join(re.findall(r"^```python\n(.*?)^```", PAGE, re.S | re.M)), names)
    return names["bike"]


@pytest.mark.parametrize("kind", ["hidden", "dual", "double"])
def test_the_picture_is_current(bike, kind):
    path = f"images/tutorial-{kind}.svg"
    assert f"]({path})" in PAGE
    assert (DOCS / path).read_text("utf-8") == tupelo.encode(bike, kind).svg()


def test_the_number_of_combinations(bike):
    combinations = math.prod(map(len, bike.variables.values()))
    assert f"of the {combinations} combinations" in " ".join(PAGE.split())


@pytest.mark.parametrize("encoding", ["dual", "double"])
@pytest.mark.parametrize("name", ["AC-2001", "PW-AC"])
def test_comparing_rows_removes_carbon_and_nothing_else(bike, name, encoding):
    plain, strong = tupelo.propagate(bike), tupelo.propagate(bike, name, encoding=encoding)
    assert strong.domains == plain.domains | {"frame": ["steel"]}
    assert strong.tables == [[row for row in rows if "carbon" not in row] for rows in plain.tables]


def test_the_gain_comes_from_the_tables_that_share_two_variables(bike):
    def left(ties):
        return tupelo.propagate(bike, "PW-AC", encoding="double", ties=ties).domains

    assert left([(0, 1)]) == left("all")
    assert left([(0, 2), (1, 2)]) == tupelo.propagate(bike, "HAC").domains


def test_the_nodes_and_checks(bike):
    rows = re.findall(r"^\| `(.+)` \|.*\| (\d+) \| (\d+) \|$", PAGE, re.M)
    assert len(rows) == 6
    for algorithm, nodes, checks in rows:
        stats = tupelo.solve(bike, algorithm=algorithm).stats
        assert (stats.nodes, stats.checks) == (int(nodes), int(checks)), algorithm
    cost = {algorithm: checks for algorithm, _, checks in rows}
    prose = f"makes {cost['MAC-PW-ACd']} checks where the hidden one makes {cost['MHAC-2001']}."
    assert prose in " ".join(PAGE.split())


@pytest.mark.parametrize("algorithm", ["MGAC-2001", "MHAC-2001"])
def test_carbon_is_the_one_mistake(bike, algorithm):
    steel = tupelo.Problem()
    for name, values in bike.variables.items():
        steel.variable(name, [value for value in values if value != "carbon"])
    for table in bike.constraints:
        steel.add(table)
    assert tupelo.solve(steel, algorithm=algorithm).stats.nodes == len(steel.variables)


def test_the_engine_starts_with_the_hidden_encoding(bike):
    auto, hidden = (tupelo.solve(bike, encoding=each).stats for each in ("auto", "hidden"))
    assert (auto.nodes, auto.checks) == (hidden.nodes, hidden.checks)
