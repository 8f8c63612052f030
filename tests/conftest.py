import doctest
import gc
import re
from contextlib import suppress

import pytest
import sympy as sp

from exactfls.solution.shared import invertible


def pytest_configure():
    """In the manual's examples, a release of SymPy may print the terms of a formula in another order."""
    is_as_printed = doctest.OutputChecker.check_output

    def check_output(checker, wanted, got, flags):
        return is_as_printed(checker, wanted, got, flags) or _is_reordered(wanted, got)

    doctest.OutputChecker.check_output = check_output


def _is_reordered(wanted, got):
    if sorted(re.findall(r"\w+|[*/()]", wanted)) != sorted(re.findall(r"\w+|[*/()]", got)):
        return False
    with suppress(sp.SympifyError):
        return sp.sympify(wanted) == sp.sympify(got)
    return False


def pytest_collection_finish():
    """All that was imported lives to the end, so the collector need not go through it again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(params=["in floats", "in integers"])
def make_costly(request, monkeypatch):
    """Once it is called, small systems take the way of large ones."""
    if request.param == "in floats":
        pytest.importorskip("numpy")
    else:
        monkeypatch.setenv("EXACTFLS_PURE", "1")

    def make_costly():
        for name in ("has_cheap_inverse", "has_cheap_solve"):
            monkeypatch.setattr(invertible, name, lambda matrix: False)

    return make_costly
