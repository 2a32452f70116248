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
