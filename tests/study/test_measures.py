import random

import pytest

from tupelo.study.findings import disagreements
from tupelo.study.jobs import Job, Outcome, Record
from tupelo.study.measures import (
    Mean,
    comparable,
    compared,
    figure,
    mean,
    per_node,
    positive,
    ratio,
    wins,
)
from tupelo.study.recipes import recipe


def took(seconds, status="SATISFIABLE"):
    return Outcome(status, 1, 1, seconds, 0, seconds)


def test_a_cut_run_makes_bounds():
    trials = [{"a": took(1), "b": took(0.5)}, {"a": took(3, "TIME LIMIT"), "b": took(3.5)}]
    a, b = mean(trials, "a"), mean(trials, "b")
    assert (str(a), str(b)) == ("≥ 2.00 (1 of 2 cut)", "2.00")
    ratios = [str(ratio(*pair)) for pair in [(a, b), (b, a), (a, a), (b, b), (b, Mean(0))]]
    assert ratios == ["≥ 1.00", "≤ 1.00", "unknown", "1.00", "∞"]
    assert (wins(trials, "a", "b"), wins(trials, "b", "a")) == (0, 1)
    assert positive([*trials, {"a": took(3, "TIME LIMIT")}]) == "2 of 2, 1 open"


def test_runs_that_were_both_cut_are_left_out_and_the_time_a_node_keeps_them():
    cut = took(3, "TIME LIMIT")
    trials = [{"a": took(2), "b": took(1)}, {"a": cut, "b": took(1)}, {"a": cut, "b": cut}]
    assert comparable(trials, "a", "b") == trials[:2]
    # 2.5 over or times 1.5 ** (12.706 / 2)
    assert str(compared(trials[:2], "a", "b")) == "≥ 2.50 (0.190 to ∞)"
    assert str(compared(trials[:2], "b", "a")) == "≤ 0.400 (0 to 5.26)"
    assert comparable([*trials, {"a": took(1), "b": cut}], "a", "b") == trials[:1]
    trials[2]["b"] = cut._replace(nodes=13)
    assert per_node(trials, "a", "b").value == pytest.approx((8 / 3) / (5 / 15))


@pytest.mark.parametrize("count", [3, 6, 30])
def test_the_interval_holds_the_true_ratio_nine_times_in_ten(count):
    rng, held, widths = random.Random(0), 0, []
    for _ in range(300):
        sizes = [rng.uniform(1, 9) for _ in range(count)]
        trials = [{"a": took(each * rng.uniform(1, 3)), "b": took(each)} for each in sizes]
        low, high = compared(trials, "a", "b").interval
        held += low < 2 < high
        widths.append(high - low)
    assert held >= 270
    assert min(widths) < 0.5  # unpaired, it would be near 1 at best


def test_figures():
    values = [0, 0.0012345, 9.996, 99.96, 12345.6]
    assert list(map(figure, values)) == ["0", "0.00123", "10.0", "100", "12,346"]


@pytest.mark.parametrize(
    ("answers", "conflict"),
    [
        ({"MAC-2001": "SATISFIABLE", "MAC-PW-AC": "UNSATISFIABLE"}, True),
        ({"MAC-2001": "SATISFIABLE", "MAC-PW-AC": "TIME LIMIT"}, False),
        ({"AC-2001": "CONSISTENT", "PW-AC": "INCONSISTENT"}, True),
        ({"GAC-2001": "CONSISTENT", "PW-AC": "INCONSISTENT"}, False),
        ({"GAC-2001-plain": "CONSISTENT", "PW-AC": "INCONSISTENT"}, False),
        ({"GAC-2001": "INCONSISTENT", "PW-AC": "CONSISTENT"}, True),
    ],
)
def test_which_answers_conflict(answers, conflict):
    problem = recipe("parity_cycle", 2)
    records = [Record("", "", Job(problem, a, 1), took(1, said)) for a, said in answers.items()]
    assert len(disagreements(records)) == conflict
