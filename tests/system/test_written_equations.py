import json
import pickle

import pytest
import sympy as sp
from oracle import ROOT
from published import DUAL

from exactfls import InputError, Triangular, algebraic, friedman, load, parse, save

FIXTURES = ROOT / "tests" / "formats" / "fixtures"


def saved(system, folder):
    save(system, folder / "system.json")
    return json.loads((folder / "system.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("text", "solution"),
    [
        (DUAL, [(0, 2, 4)]),
        ("x - 3 = x/2 - (0, 1, 2)", [(2, 4, 6)]),
        ("2x - x + y = (0, 3, 6); y = 1", [(1, 2, 3), 1]),
        ("(2, 3, 4)x + (0, 1, 2) = (1, 1, 2)x + (1, 5, 8)", [(1, 2, 3)]),
        ("x + y = 5; 1 = x - y", [3, 2]),
    ],
)
def test_the_equations_stay_as_written_however_the_system_travels(text, solution, tmp_path):
    system = parse(text)
    assert saved(system, tmp_path)["format"] == 3
    loaded, copied = load(tmp_path / "system.json"), pickle.loads(pickle.dumps(system))
    for arrived in (system, loaded, copied, parse(str(system)), parse(sp.latex(system))):
        assert (arrived, arrived.has_moved_terms) == (system, system.has_moved_terms)
        assert algebraic(arrived).count == 1
        assert solution in algebraic(arrived)


@pytest.mark.parametrize("text", ["x + 1 = (1, 2, 3)", "(1, 2, 3) = 2x", "x + 2x = 1", "2(x + y) + x = 1"])
def test_other_systems_keep_the_first_format(text, tmp_path):
    assert saved(parse(text), tmp_path)["format"] == 1


def test_values_are_put_into_the_written_equations():
    system = parse("variables: x\nx = c x + (2, 3, 4)").subs({"c": "-1/2"})
    assert algebraic(system).isolated == ((Triangular(0, 2, 4),),)


def test_the_fixture_of_format_3():
    system = load(FIXTURES / "format-3.json")
    assert system == parse("3x/2 = (2, 3, 4)")
    assert algebraic(system).isolated == ((Triangular(0, 2, 4),),)


def test_a_file_whose_equations_contradict_its_matrix_is_refused():
    text = (FIXTURES / "format-3.json").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=r"equations\[0\] does not give A\[0\]"):
        parse(text.replace("3/2", "2"))


@pytest.mark.parametrize("concept", [algebraic, friedman])
def test_a_system_that_only_says_that_terms_were_moved_is_refused(concept):
    for text in ('{"A": [[1]], "b": [[1, 2, 3]], "moved_terms": true}', "terms: moved\nx = (1, 2, 3)"):
        with pytest.raises(InputError, match="moved"):
            concept(text)
