"""No array may lead the core out of bounds."""

import numpy as np
import pytest

from tupelo._core import kernels

PAIR = np.array([[0, 1]], np.uint32)
ROW = np.array([[0], [0]], np.int32)


def poll():
    pass


@pytest.mark.parametrize(
    ("misuse", "complaint"),
    [
        (lambda e: e.add_allowed(ROW + 2, PAIR, 0, False), "outside its domain"),
        (lambda e: e.add_forbidden(ROW - 2, PAIR), "outside its domain"),
        (lambda e: e.add_allowed(ROW, PAIR + 1, 0, False), "no such variable"),
        (lambda e: e.add_allowed(ROW[:1], PAIR, 0, False), "arity"),
        (lambda e: e.add_allowed(ROW, np.vstack([PAIR, 1 - PAIR]), 0, False), "domain sizes"),
        (lambda e: e.add_binary(np.ones((3, 2), bool), PAIR), "matrix"),
        (lambda e: e.restrict(0, np.ones(70, bool)), "mask"),
        (lambda e: e.exhaust(1), "not started"),
    ],
)
def test_misuse_raises(misuse, complaint):
    with pytest.raises(ValueError, match=complaint):
        misuse(kernels.Engine(np.array([2, 3], np.uint32), poll))
