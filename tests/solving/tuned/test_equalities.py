"""Tables that say whether two variables are equal, which have a kernel of their own."""

import itertools
import random

import pytest

import tupelo
from tupelo.solving.tuned import loading

from oracle import Twin, as_rows, assert_agrees

SEEDS = range(40)


def meetings(seed, spoilt=False):
    """Flags for pairs, in any column and either sense, tied together by random rules."""
    rng = random.Random(seed)
    size, count = [(2, 6), (3, 5), (5, 4), (64, 3)][seed % 4]
    twin = Twin()
    xs = [twin.variable(f"x{i}", range(size)) for i in range(count)]
    flags = []
    for x, y in rng.sample(list(itertools.combinations(xs, 2)), min(2 * count - 3, 7)):
        flags.append(twin.variable(x + y, [0, 1]))
        sense, order, allowed = rng.randrange(2), rng.sample(range(3), 3), rng.randrange(2)
        rows = [[a, b, (a == b) ^ sense] for a in range(size) for b in range(size)]
        if spoilt:
            rng.choice(rows)[2] ^= 1
        scope = [(x, y, flags[-1])[i] for i in order]
        (twin.allow if allowed else twin.forbid)(scope, [tuple(r[i] for i in order) for r in rows])
    for x in xs if size > 5 else xs[:1]:
        twin.allow([x], [(a,) for a in {size - 1, *rng.sample(range(min(size, 5)), 2)}])
    for _ in flags:
        twin.forbid(rng.sample(flags, 3), [tuple(rng.choices([0, 1], k=3))])
    return twin


@pytest.fixture
def recognised(monkeypatch):
    """What the loader has made of each table."""
    found, recognise = [], loading._as_equality

    def spy(*arguments):
        found.append(recognise(*arguments))
        return found[-1]

    monkeypatch.setattr(loading, "_as_equality", spy)
    return found


def test_against_brute_force(kernels, recognised):
    assert sum(bool(meetings(seed).solutions()) for seed in SEEDS) > len(SEEDS) / 2
    for seed in SEEDS:
        assert_agrees(meetings(seed), encoding="hidden")
    assert {if_equal for _, if_equal in filter(None, recognised)} == {False, True}


def test_they_explain(learner_alone):
    for twin in map(meetings, SEEDS):
        assert as_rows(tupelo.solutions(twin.problem, encoding="hidden")) == twin.solutions()


def test_one_other_row_makes_an_ordinary_table(recognised):
    for seed in range(8):
        assert_agrees(meetings(seed, spoilt=True), encoding="hidden")
    assert recognised
    assert not any(recognised)
