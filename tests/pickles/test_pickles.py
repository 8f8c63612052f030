import importlib
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import sympy as sp
from helpers import R
from specimens import answers, modules_named_by, specimens

import exactfls

SPECIMENS = dict(specimens())
ARCHIVES = sorted((Path(__file__).parent / "fixtures").glob("*.zip"))
KEPT = [
    pytest.param(
        path, name, id=f"{path.stem}-{name}", marks=pytest.mark.slow if name.endswith(".fresh") else ()
    )
    for path in ARCHIVES
    for name in zipfile.ZipFile(path).namelist()
]


def kept(path, name):
    with zipfile.ZipFile(path) as archive:
        return archive.read(name)


@pytest.mark.parametrize(("path", "name"), KEPT)
def test_a_pickle_of_a_release_gives_the_same_answers(path, name):
    old, new = pickle.loads(kept(path, name)), SPECIMENS[name.partition(".")[0]]
    assert pickle.loads(pickle.dumps(old)) == old or isinstance(old, Exception)
    if "steps" in name:  # The first release kept their text, which a later one may improve.
        assert "Its membership function" in str(old)
        assert "Its membership function" in old._repr_latex_()
    else:
        assert isinstance(new, type(old))
        # It keeps conditions that always hold, which today are left out.
        kept_conditions = {"conditions": old.conditions} if name.startswith("assumed") else {}
        look = str if isinstance(old, sp.Tuple) else repr  # SymPy's own tuple rounds nothing.
        assert (answers(old), look(old)) == (answers(new) | kept_conditions, look(new))
        assert old == new or isinstance(old, Exception)


def test_an_old_cut_loads_first_thing_in_a_new_process_and_has_the_papers_vertex():
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).vertices()[0].subs('t', 0))"
    data = kept(ARCHIVES[0].with_name("bf40c7b.zip"), "paper-formulas.used")
    assert subprocess.check_output([sys.executable, "-c", script], input=data).strip() == b"(36/11, -26/11)"


@pytest.mark.parametrize("name", SPECIMENS)
def test_a_pickle_names_nothing_internal_and_does_not_grow_with_use(name):
    value = pickle.loads(pickle.dumps(SPECIMENS[name]))
    fresh = pickle.dumps(value)
    answers(value)
    assert pickle.dumps(value) == fresh
    assert modules_named_by(value) <= {
        "exactfls.errors" if isinstance(value, Exception) else "exactfls.kinds"
    }


def test_the_paths_in_the_api_pages_of_releases():
    S = exactfls.solve([[2]], [(0, 1, 2)])
    for module, name, value in [
        ("geometry.vertices", "Vertices", S.cut(0).vertices()),
        ("solution.degrees", "Explanation", S.explain([R(1, 2)])),
        ("verification.judging", "Finding", exactfls.verify(S, crisp=[1]).findings[0]),
        ("geometry.part", "Part", SPECIMENS["part"]),
        ("writing.table", "Table", S.table()),
        ("solution.possibility", "Explanation", S.explain([1])),
        ("verification.tolerance", "Finding", SPECIMENS["paper-finding"]),
        ("searching.enclosure", "Enclosure", SPECIMENS["enclosure"]),
        ("concepts.family", "Family", SPECIMENS["family"]),
        ("concepts.dehghan", "Dehghan", SPECIMENS["dehghan"]),
    ]:
        assert isinstance(value, getattr(importlib.import_module(f"exactfls.{module}"), name))
