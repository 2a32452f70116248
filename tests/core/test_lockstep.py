"""The comparison of the builds must be able to fail."""

from types import SimpleNamespace

import numpy as np
import pytest

from lockstep import Lockstep


@pytest.mark.parametrize("ask", [lambda e: e.nodes, lambda e: e.domain()])
def test_builds_that_disagree_are_caught(ask):
    def build(n):
        return SimpleNamespace(
            Engine=type("Engine", (), {"nodes": n, "domain": lambda _: np.arange(n)})
        )

    assert np.any(ask(Lockstep([build(2), build(2)]).Engine()))
    with pytest.raises(AssertionError, match="disagree"):
        ask(Lockstep([build(2), build(3)]).Engine())
