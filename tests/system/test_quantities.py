"""How quantities are given, refused, shown and saved."""

import json
import pickle

import pytest
import sympy as sp
from oracle import ROOT

from exactfls import (
    FuzzyLinearSystem,
    Gaussian,
    InputError,
    InputWarning,
    Triangular,
    load,
    parse,
    plot,
    save,
    solve,
)
from exactfls.cli import main

R1, R2, V = sp.symbols("R1 R2 V")
A, B = [[R1 + R2, -R2], [-R2, R2 + 5]], [V, 0]
PARTS = {R1: (9, 10, 11), R2: (18, 20, 22), V: (11, 12, 13)}
CIRCUIT = FuzzyLinearSystem(A, B, variables="i j", quantities=PARTS)
LOOPS = "R1 i + R2(i - j) = V\n-R2 i + (R2 + 5) j = 0"
LIST = "R1 = (9, 10, 11), R2 = (18, 20, 22), V = (11, 12, 13)"
IN_PROSE = "$R_1 = (9,10,11)$, $R_2 = (18,20,22)$ and $V = (11,12,13)$."
IN_LATEX = r"R_1 i + R_2 (i - j) &= V \\ -R_2 i + (R_2 + 5) j &= 0"


@pytest.mark.parametrize(
    "text",
    [
        f"{LOOPS}\nwhere {LIST}",
        f"where {LIST}\n{LOOPS}",
        f"{LOOPS}, where {LIST}.",
        f"{LOOPS}\nWhere: R_1 = (9, 10, 11); R2 = (20, 2, 2)_LR and V = <11, 12, 13>",
        f"{LOOPS}\nwhere\n" + LIST.replace("), ", ")\n"),
        "where " + LIST.replace("), ", "),\n") + f"\n{LOOPS}",
        "where " + LIST.replace("), ", ")\n      ") + f"\n{LOOPS}",
        "variables: i, j\n" + LIST.replace("), ", ")\n") + f"\n{LOOPS}",
        f"V = R1 i + R2(i - j)\n-R2 i + (R2 + 5) j = 0\nwhere {LIST}",
        rf"\begin{{align}} {IN_LATEX} \end{{align}} where {IN_PROSE}",
        rf"\begin{{align}} {IN_LATEX} \end{{align}}" + f"\nHere, in ohms, where {IN_PROSE}",
        rf"\[\begin{{cases}} {IN_LATEX} \end{{cases}} \quad \text{{where }} {LIST}\]",
        rf"\begin{{align*}} {IN_LATEX} \\ \text{{where}}\ & {LIST} \end{{align*}}",
        rf"\begin{{align}} {IN_LATEX} \end{{align}}" + f"\nwhere {LIST}",
        r"\begin{pmatrix} R_1+R_2 & -R_2 \\ -R_2 & R_2+5 \end{pmatrix} \begin{pmatrix} i \\ j \end{pmatrix}"
        rf" = \begin{{pmatrix}} V \\ 0 \end{{pmatrix}} \text{{, where }} {LIST}",
        str(CIRCUIT),
        sp.latex(CIRCUIT),
    ],
)
def test_every_way_to_say_it(text):
    assert parse(text) == CIRCUIT


def test_quantities_from_outside_the_text():
    assert solve(LOOPS, quantities=PARTS).system == CIRCUIT
    assert (
        solve(A, B, variables="i j")
        .subs({"R1": "(9, 10, 11)", R2: Triangular(18, 20, 22), V: [11, 12, 13]})
        .system
        == CIRCUIT
    )
    assert solve(f"{LOOPS} where {LIST}", quantities={"V": (1, 2, 3)}).system.quantities[V] == Triangular(
        1, 2, 3
    )
    script = parse(f"A = [R1+R2 -R2; -R2 R2+5]\nb = [V; 0]\nwhere {LIST}")
    assert script == FuzzyLinearSystem(A, B, quantities=PARTS)


def test_what_a_system_holds():
    assert dict(CIRCUIT.quantities) == {symbol: Triangular(*corners) for symbol, corners in PARTS.items()}
    assert CIRCUIT.quantities["R_1"] == Triangular(9, 10, 11)
    assert (CIRCUIT.parameters, CIRCUIT.A) == (frozenset(), sp.Matrix(A))
    assert CIRCUIT.subs({V: (1, 2, 3)}) != CIRCUIT
    assert list(CIRCUIT.subs({V: 12}).quantities) == [R1, R2]
    assert not parse("x = (1, 2, 3)").quantities


def test_a_statement_that_is_still_an_equation():
    assert parse("where R = (1, 2, 3)\nx = (1, 2, 3)\nR y = 1").shape == (2, 2)
    assert parse("variables: x\nax = (1, 2, 3)").A.tolist() == [[sp.Symbol("a")]]
    assert parse("where + x = 1; x = 2").variables[0].name == "where"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1 where R = (1, 2, 3)", "quantity R stands in none"),
        ("variables: x, R\nx + R = 1\nwhere R = (1, 2, 3)", "R is an unknown"),
        ("x/R = 1 where R = (-1, 1, 2)", r"A\[0\]\[0\]: 1/R is not defined for all R in \[-1, 2\]"),
        ("x = 1/R where R = (0, 1, 2)", r"b\[0\]: 1/R is not defined"),
        ("x = 1/R where R = gaussian(9, 1)", "1/R is not defined"),
        ("x = sqrt(R - S) where R = (2, 3, 4), S = (1, 2, 3)", "R - S can be negative"),
        ("x = 1/(R^2 - 2R + 1) where R = (0, 2, 3)", "can be 0"),
        ("x = R where R = (1, 2, 3), R = (1, 2, 4)", "R is defined twice"),
        ("x = R + S where R = (1, 2, 3), S = (R, 2R, 3R)", "S is given in terms of R"),
        ("x = R*(1, 2, 3) where R = (1, 2, 3)", "depends on the quantity R"),
        ("x = sign(R) where R = (-1, 2, 3)", "R stands in sign"),
        ("assume positive: R\nx = R where R = (-1, 2, 3)", "R is assumed nonnegative"),
        ("x = R where R + 1 = (1, 2, 3)", "after 'where'"),
    ],
)
def test_refusals_name_the_quantity(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_a_domain_that_only_the_true_range_proves():
    assert parse("x = 1/(R^2 - 2R + 2) where R = (0, 2, 3)").conditions


@pytest.mark.parametrize(
    "system",
    [
        CIRCUIT,
        CIRCUIT.subs({V: Gaussian(12, 1), R1: (9, 10, 10, sp.Symbol("top"))}),
        parse(
            "assume positive: R\nx/R + (1, 2, 3) y = R + (0, 1, 2)\nx = R y + 1\nwhere R = [1 + r^2, 3 - r]"
        ),
    ],
)
@pytest.mark.slow
def test_they_survive(system, tmp_path):
    save(system, tmp_path / "saved.json")
    assert json.loads((tmp_path / "saved.json").read_text())["format"] == 3
    copies = (
        load(tmp_path / "saved.json"),
        parse(str(system)),
        parse(sp.latex(system)),
        pickle.loads(pickle.dumps(system)),
    )
    for copy in copies:
        assert (copy, copy.quantities) == (system, system.quantities)


def test_the_saved_format():
    path = ROOT / "tests" / "formats" / "fixtures" / "format-3-quantities.json"
    assert load(path) == CIRCUIT
    with pytest.warns(InputWarning, match="'quantities' is ignored"):
        assert not parse(path.read_text().replace('"format": 3', '"format": 2')).quantities


def test_the_command_line(tmp_path, capsys):
    (tmp_path / "table.csv").write_text("i,j,b\nR1+R2,-R2,V\n-R2,R2+5,0\n")
    where = ["--where", "R1=(9,10,11), R2=(18,20,22)", "--where", "V=(11,12,13)"]
    assert main(["solve", str(tmp_path / "table.csv"), *where, "--format", "json"]) == 0
    output, warnings = capsys.readouterr()
    (cut,) = json.loads(output)["cuts"]
    assert (cut["bounds"][0], warnings) == (["27/37", "299/297"], "")
    assert cut["extremes"][0]["lower"] == {"R1": "11", "R2": "22", "V": "11"}
    assert main(["solve", str(tmp_path / "table.csv"), *where, "--steps", "--alpha", "alpha"]) == 0
    assert "(27 - 2*alpha)" in capsys.readouterr().out
    assert main(["solve", str(tmp_path / "table.csv"), "--where", "R1"]) == 2
    assert "--where" in capsys.readouterr().err


def test_the_picture_lies_within_the_bounds_and_reaches_them():
    pytest.importorskip("matplotlib").use("agg")
    ax = plot(solve(CIRCUIT), levels=[0])
    xs = [x for path in ax.collections[0].get_paths() for x, _ in path.vertices]
    assert (min(xs), max(xs)) == pytest.approx((27 / 37, 299 / 297))
    assert plot(solve(CIRCUIT), axes="j").get_xlabel() == "j"
