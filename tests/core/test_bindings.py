"""No array may lead the core out of bounds."""

import numpy as np
import pytest

from tupelo._core import kernels

PAIR = np.array([[0, 1]], np.uint32)
ROW = np.array([[0], [0]], np.int32)


def poll():
    pass


def entry(kernel=0, rows=1, uses=1):
    return np.array([[kernel, 1, rows, uses, 0]], np.uint32)


@pytest.mark.parametrize(
    ("misuse", "complaint"),
    [
        (lambda e: e.add_allowed(ROW + 2, PAIR, 0, False), "outside its domain"),
        (lambda e: e.add_forbidden(ROW - 2, PAIR), "outside its domain"),
        (lambda e: e.add_allowed(ROW, PAIR + 1, 0, False), "no such variable"),
        (lambda e: e.add_allowed(ROW[:1], PAIR, 0, False), "arity"),
        (lambda e: e.add_allowed(ROW, np.vstack([PAIR, 1 - PAIR]), 0, False), "domain sizes"),
        (lambda e: e.add_binary(np.full((2, 2), 9, np.int32), True, PAIR), "outside"),
        (lambda e: e.add_batch(entry(), ROW + 2, PAIR, False), "outside its domain"),
        (lambda e: e.add_batch(entry(), ROW, PAIR + 1, False), "no such variable"),
        (lambda e: e.add_batch(entry(), ROW[:1], PAIR, False), "arity"),
        (lambda e: e.add_batch(entry()[:, :4], ROW, PAIR, False), "entries"),
        (lambda e: e.add_batch(entry(rows=2), ROW, PAIR, False), "too short"),
        (lambda e: e.add_batch(entry(uses=2), ROW, PAIR, False), "too short"),
        (lambda e: e.add_batch(entry(uses=2), ROW, np.vstack([PAIR, 1 - PAIR]), False), "sizes"),
        (lambda e: e.add_batch(entry(), ROW, np.vstack([PAIR, PAIR]), False), "wrong scopes"),
        (lambda e: e.add_batch(entry(kernel=1), ROW, PAIR, False), "no cube"),
        (lambda e: e.restrict(0, np.ones(70, bool)), "mask"),
        (lambda e: e.exhaust(1), "not started"),
    ],
)
def test_misuse_raises(misuse, complaint):
    with pytest.raises(ValueError, match=complaint):
        misuse(kernels.Engine(np.array([2, 3], np.uint32), poll))


def established(*sizes):
    engine = kernels.Engine(np.array(sizes, np.uint32), poll)
    engine.establish()
    return engine


@pytest.mark.parametrize(
    ("misuse", "complaint"),
    [
        (lambda r: r.restate(ROW + 2, PAIR, True, poll), "outside its domain"),
        (lambda r: r.keep(ROW, PAIR + 1, True, poll), "no such variable"),
        (lambda r: r.restate(ROW, np.vstack([PAIR, 1 - PAIR]), False, poll), "domain sizes"),
        (lambda r: r.add_clause([(0, 1, 1, False)]), "no such word"),
        (lambda r: r.plan(established(2, 70), PAIR[0], 2, 0, 0, 0), "other variables"),
        (lambda r: r.plan(established(2, 3), PAIR[0], 3, 0, 0, 0), "too many"),
        (lambda r: kernels.Counter(established(2, 3), r, PAIR[0] * 0, 0, 99), "permutation"),
        (lambda r: kernels.Counter(established(2, 3), r, PAIR[0], 2, 99), "share"),
        (
            lambda r: kernels.Circuit(established(2, 3), r, PAIR[0], 0, 2, 99, 0).count(ROW[:, 0]),
            "not complete",
        ),
    ],
)
def test_misuse_of_rules_raises(misuse, complaint):
    rules = kernels.Rules(np.array([2, 3], np.uint32))
    assert rules.restate(ROW, PAIR, False, poll)
    with pytest.raises(ValueError, match=complaint):
        misuse(rules)
