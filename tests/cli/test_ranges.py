"""Formulas of the solution, and what is printed where no exact bound comes."""

import json
from fractions import Fraction

import pytest
from models import LOAD, WAVES

from exactfls.cli import main
from exactfls.solution import Solution


@pytest.fixture
def solved(tmp_path, capsys):
    def solved(text, *words):
        (tmp_path / "model.txt").write_text(text)
        return main(["solve", str(tmp_path / "model.txt"), *words]), *capsys.readouterr()

    return solved


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("text", "[81/32, 121/16]"),
        ("json", '["81/32", "121/16"]'),
        ("csv", "P,0,2.53125,7.5625"),
        ("latex", r"\frac{81}{32},\; \frac{121}{16}"),
    ],
)
def test_a_formula_in_every_format(solved, form, expected):
    status, out, _ = solved(LOAD, "--evaluate", "P = RL*i^2", "--format", form)
    assert status == 0
    assert expected in out


def test_an_undefined_formula(solved):
    status, _, err = solved(LOAD, "--evaluate", "1/(i - 1)")
    assert status == 2
    assert "i - 1 is 0 at Rs = 5, RL = 5, V = 10" in err


def test_enclosures_are_never_passed_off_as_exact(solved):
    text, table, data = (
        solved(WAVES, "--limit", "work=100000", "--format", form)[1] for form in ("text", "csv", "json")
    )
    assert "these are proved enclosures" in text
    assert table.startswith("variable,level,outer_lower,")
    (cut,) = json.loads(data)["cuts"]
    assert "bounds" not in cut
    assert "work=100000" in cut["omitted"]["bounds"]
    assert Fraction(cut["inner_bounds"][0][1]) < Fraction("2.47459") < Fraction(cut["enclosures"][0][1])


def test_costly_formulas_are_left_out_unless_asked_for(solved):
    chain = "; ".join(f"p x{k} = x{k + 1}" for k in range(1, 6)) + "; p x6 = 6 where p = (1, 2, 3)"
    assert "--alpha alpha" in solved(chain)[1]
    assert "6/(3 - alpha)" in solved(chain, "--alpha", "alpha")[1]


def test_each_part_is_printed_before_the_next_is_sought(solved, monkeypatch):
    def interrupted(solution):
        raise KeyboardInterrupt

    monkeypatch.setattr(Solution, "marginals", interrupted)
    status, out, _ = solved(LOAD)
    assert status == 130
    assert "Crisp solution" in out
