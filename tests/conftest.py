import gc
import importlib
from importlib.util import find_spec

import pytest

from tupelo._core import portable
from tupelo.coding.formulas import builder, normal, posting, terms
from tupelo.solving.counting import circuit, counters
from tupelo.solving.options import ENCODINGS
from tupelo.solving.paper import search
from tupelo.solving.tuned import arithmetic, loading

from lockstep import Lockstep


def pytest_collection_finish():
    """Keeps the collector from walking the imported libraries and cached samples all the time."""
    gc.freeze()
    gc.set_threshold(50_000)


def pytest_unconfigure():
    gc.unfreeze()  # or nanobind would report as leaked what is only frozen


@pytest.fixture
def kernels(monkeypatch):
    """Runs a test on all the builds of the core that this processor can run, in lockstep."""
    if portable.has_avx2() and find_spec("tupelo._core.avx2"):
        builds = Lockstep([portable, importlib.import_module("tupelo._core.avx2")])
        for user in (circuit, counters, loading, search):
            monkeypatch.setattr(user, "kernels", builds)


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
        for module in (arithmetic, posting, terms):
            monkeypatch.setattr(module, "LARGEST_BITSET", 2)
