import gc

import pytest

from exactfls.solution import method


def pytest_collection_finish():
    """All that was imported lives to the end, so the collector need not go through it again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(params=["in floats", "in integers"])
def make_dear(request, monkeypatch):
    """Once it is called, small systems take the way of large ones."""
    if request.param == "in floats":
        pytest.importorskip("numpy")
    else:
        monkeypatch.setenv("EXACTFLS_PURE", "1")

    def make_dear():
        for name in ("has_cheap_inverse", "has_cheap_solve"):
            monkeypatch.setattr(method, name, lambda matrix: False)

    return make_dear
