import importlib
from importlib.util import find_spec

import pytest

from tupelo._core import portable
from tupelo.coding.formulas import builder, normal, posting, terms
from tupelo.solving.counting import circuit, counters
from tupelo.solving.options import ENCODINGS
from tupelo.solving.paper import search
from tupelo.solving.tuned import arithmetic, loading


@pytest.fixture(params=["portable", "avx2"])
def kernels(request, monkeypatch):
    """Runs a test on each build of the core."""
    if request.param == "avx2" and not (portable.has_avx2() and find_spec("tupelo._core.avx2")):
        pytest.skip("this processor, or this build, has no AVX2")
    for user in (circuit, counters, loading, search):
        monkeypatch.setattr(
            user, "kernels", importlib.import_module(f"tupelo._core.{request.param}")
        )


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
