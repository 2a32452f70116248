"""Each kind of XCSP constraint and objective, from text to answer, against brute force."""

import functools
import io

import pytest

import tupelo

from oracle import as_rows
from xcsp_samples import KINDS, sample

pytestmark = pytest.mark.xdist_group("xcsp samples")  # one process makes each sample once


@functools.cache
def read(xml):
    return tupelo.read(io.BytesIO(xml.encode()))


@pytest.mark.parametrize("kind", KINDS)
def test_kind(kind, lowering):
    for seed in range(40 if kind == "objective" else 12):
        xml, expected, cost = sample(kind, seed)
        problem = read(xml)
        assert as_rows(tupelo.solutions(problem)) == sorted(expected, key=repr), xml
        if cost and expected:
            best = (max if "<maximize" in xml else min)(map(cost, expected))
            result = tupelo.solve(problem)
            assert (result.status, result.objective) == ("OPTIMUM", best), xml
