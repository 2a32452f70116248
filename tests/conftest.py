import atexit
import functools
import gc
import importlib
import math
from importlib.util import find_spec

import pytest

from tupelo._core import portable
from tupelo.coding.coder import code
from tupelo.coding.formulas import builder, normal, posting, terms
from tupelo.encodings.csp import PaperCsp
from tupelo.model.formula import Formula
from tupelo.solving import filling
from tupelo.solving.counting import clauses, counters, portfolio
from tupelo.solving.options import ENCODINGS
from tupelo.solving.paper import propagation, search
from tupelo.solving.tuned import arithmetic, backtracking, loading, solver
from tupelo.solving.tuned.portfolio import Member, Portfolio

from lockstep import Lockstep


def pytest_collection_finish():
    """Keeps the collector from walking the imported libraries and cached samples all the time."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)
    atexit.register(gc.unfreeze)  # or nanobind would report as leaked what is only frozen


@pytest.fixture(autouse=True)
def engine_alone(request, monkeypatch):
    """Most problems here are tiny, and would never reach the engine that they are meant for."""
    if request.path.stem not in ("test_backtracking", "test_docs"):
        monkeypatch.setattr(backtracking, "MOST_STEPS", -1)


@pytest.fixture
def kernels(monkeypatch):
    """Runs a test on all the builds of the core that this processor can run, in lockstep."""
    if portable.has_avx2() and find_spec("tupelo._core.avx2"):
        builds = Lockstep([portable, importlib.import_module("tupelo._core.avx2")])
        for user in (clauses, counters, filling, loading, search):
            monkeypatch.setattr(user, "kernels", builds)


@pytest.fixture
def coded_once(monkeypatch):
    """Enumerating, counting and solving a problem start from one coding of it, as it takes longest.

    The test must not add to a problem that it has run.
    """
    coded = functools.cache(lambda problem, *more: code(problem, lambda: None, *more))

    def copy(problem, poll, objective=None, preferences=(), chains=False):
        chains &= any(isinstance(each, Formula) for each in problem.constraints)
        variables, network = coded(problem, objective, tuple(preferences), chains)
        return variables, network.copy()

    monkeypatch.setattr(solver, "code", copy)
    monkeypatch.setattr(portfolio, "code", copy)
    _share_encodings(monkeypatch, functools.cache(_encoded))


def _encoded(problem, representation, objective):
    return PaperCsp(problem, representation, lambda: None, objective)


_encoded_for_all = functools.cache(_encoded)


@pytest.fixture
def encoded_once(monkeypatch):
    """The paper's algorithms share each encoding of a problem, even from one test to the next.

    The test must change neither its problems nor the limits of the encodings.
    """
    _share_encodings(monkeypatch, _encoded_for_all)


def _share_encodings(monkeypatch, encoded):
    def shared(problem, representation, poll, objective=None):
        return encoded(problem, representation, objective)

    monkeypatch.setattr(search, "PaperCsp", shared)
    monkeypatch.setattr(propagation, "PaperCsp", shared)


@pytest.fixture
def learner_alone(monkeypatch):
    """The learner does all the searching, and verifies each of its explanations and clauses."""

    def member(self, network):
        return Member(None) if network.refuted else self.learner(network)

    monkeypatch.setenv("TUPELO_CHECK", "1")
    monkeypatch.setattr(solver.TunedSolver, "member", member)
    monkeypatch.setattr(solver, "_LONGEST_CHAIN", math.inf)
    monkeypatch.setattr(solver, "_MOST_CHANGES", math.inf)
    monkeypatch.setattr(Portfolio, "_guest_if_due", lambda _: None)


@pytest.fixture
def short_turns(monkeypatch):
    """Every member of a portfolio joins at once, and they change places all the time."""
    for name, value in {"TURN": 1, "_PAYBACK": 0, "_CHECKS_PER_CELL": 0}.items():
        monkeypatch.setattr(f"tupelo.solving.tuned.portfolio.{name}", value)


@pytest.fixture(params=ENCODINGS)
def encoding(request):
    return request.param


@pytest.fixture(params=["tables", "propagators", "intervals"])
def lowering(request, monkeypatch):
    """Runs a test with formulas as tables where small, as propagators, and over intervals."""
    if request.param != "tables":
        monkeypatch.setattr(posting.Poster, "_tabulate", lambda *_: None)
        monkeypatch.setattr(terms, "MOST_FUNCTION_ROWS", 0)
    if request.param == "intervals":
        monkeypatch.setattr(builder, "_LONGEST_SUM", 2)
        monkeypatch.setattr(normal, "_MOST_PAIRED", 2)
        for module in (arithmetic, builder, posting, terms):
            monkeypatch.setattr(module, "LARGEST_BITSET", 2)
