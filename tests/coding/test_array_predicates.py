"""Predicates that take arrays, in each form that they can be given to the engine."""

import numpy as np
import pytest

import tupelo
from tupelo.coding import array_predicates, coder

from oracle import Twin, assert_agrees

RULES = [
    ("xyz", lambda x, y, z: x * x + y * y == z * z),
    ("zxy", lambda z, x, y: x + y <= z),
    ("xyz", lambda x, y, z: x + y != z),
    ("xyz", lambda x, y, z: (x * 31 + y * z * 17) % 5 < 2),
    ("xyxw", lambda x, y, again, w: (x + again > y) | (w == "b")),
    ("xy", lambda x, y: x % 3),
    ("xyz", lambda x, y, z: x + y + z > 99),
    ("xyz", lambda x, y, z: x + y + z < 99),
    ("z", lambda z: z > 2),
]
FORMS = {
    "cube": {},
    "tables": {"_LONGEST_TAIL": 0, "_ANSWERS_PER_CALL": 20},
    "long tail": {"_LONGEST_TAIL": 90},
    "no room for rows": {"MOST_CELLS": 0},
    "no room for bits": {"MOST_BYTES": 0},
}


def twin_of(scope, rule):
    twin = Twin()
    domains = {"x": range(-2, 5), "y": [5, 0, 3, 4, 1], "z": range(0, 18, 2), "w": "ab"}
    for name, values in domains.items():
        twin.variable(name, values)
    twin.problem.require(list(scope), rule, vectorized=True)
    twin.rules.append((scope, rule))
    twin.forbid(["x", "z"], [(0, 0), (3, 4)])
    return twin


@pytest.mark.parametrize("form", FORMS)
def test_every_form_has_the_same_solutions(form, monkeypatch):
    for name, value in FORMS[form].items():
        monkeypatch.setattr(array_predicates, name, value)
        monkeypatch.setattr(coder, "MOST_PREDICATE_CALLS", 0)
    for scope, rule in RULES:
        assert_agrees(twin_of(scope, rule))
    network = coder.code(twin_of(*RULES[1]).problem, lambda: None)[1]
    assert bool(network.predicates) == form.startswith("no room")
    assert form != "tables" or len(network.sizes) == 4  # the fourth is the class of a line


@pytest.mark.usefixtures("learner_alone")
def test_the_learner_can_use_forward_checking(monkeypatch):
    monkeypatch.setattr(array_predicates, "MOST_BYTES", 0)
    monkeypatch.setattr(coder, "MOST_PREDICATE_CALLS", 0)
    for scope, rule in RULES[:3]:
        assert_agrees(twin_of(scope, rule))


def test_the_papers_algorithms_and_the_writer_take_them(tmp_path):
    twin = twin_of(*RULES[4])
    assert_agrees(twin, algorithm="MHAC-2001")
    tupelo.write(twin.problem, tmp_path / "a.xml")
    assert tupelo.count(tupelo.read(tmp_path / "a.xml")) == len(twin.solutions())


@pytest.mark.parametrize("rule", [lambda x, y: np.all(x < y), lambda x, y: np.ones((9, 9))])
def test_an_answer_of_the_wrong_shape_is_refused(rule):
    with pytest.raises(tupelo.InputError, match="on x, y must answer item by item"):
        tupelo.count(twin_of("xy", rule).problem)


def test_one_from_another_problem_gets_that_problems_values():
    other = tupelo.Problem()
    for name in "xy":
        other.variable(name, [0.2, 0.7])
    other.add(twin_of("xy", lambda x, y: x < y).problem.constraints[0])
    assert list(tupelo.solutions(other)) == [{"x": 0.2, "y": 0.7}]
