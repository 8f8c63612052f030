import json
import os
import random
from importlib.util import find_spec

import oracle
import pytest
import sympy as sp
from helpers import GAUSSIAN, R
from oracle import EXAMPLE_2, ROOT

from exactfls import (
    FuzzyLinearSystem,
    ImplicitRoot,
    InputError,
    InputWarning,
    LimitError,
    Parametric,
    PiecewiseLinear,
    Triangular,
    alpha,
    dsolve,
    load,
    optimize,
    parse,
    save,
    solve,
)

FIXTURE = ROOT / "tests" / "formats" / "fixtures" / "format-1.json"
k, n, r, x = (
    sp.Symbol("k", positive=True),
    sp.Symbol("n", integer=True, zero=False),
    sp.Symbol("r"),
    sp.Symbol("x"),
)
ENTRIES = [
    *(3, R(-36, 11), sp.sqrt(2), sp.pi, k, 1 / n, sp.E, sp.cos(sp.pi / 7), sp.CRootOf(x**3 - 3 * x + 1, 1)),
    *(ImplicitRoot(alpha + sp.sin(alpha), 1, 0, 1), sp.Symbol("my name"), abs(r), 0, 1, 1, 0),
]
SCALED_SUMS = [
    R(-2, 3) / (k + R(1, 2)),
    sp.Mul(2, k + 1, n),
    sp.Mul(-1, k + 1, 1 / n),
    sp.Mul(R(3, 5), k + 1, n + 1),
]
NUMBERS = [
    *((-2, -1, 1), 5, (1, 2, 4, 7), (-k, 0, k)),
    PiecewiseLinear([(0, 0, 10), (0.5, 2, 9), (0.5, 4, 8), (1, 5, 5)]),
    Parametric(sp.Piecewise((alpha**2, alpha <= R(1, 2)), (alpha, True)), 3 - alpha),
    Parametric(-sp.sqrt(-sp.log(alpha)), k * sp.sqrt(-sp.log(alpha))),
    Parametric(alpha + sp.sin(alpha * r) / 9, 5, level=alpha, assume_monotone=True),
]


def loaded(tmp_path, text):
    (tmp_path / "system").write_text(text, encoding="utf-8")
    return load(tmp_path / "system")


def test_format_1_keeps_opening():
    A = [ENTRIES[i : i + 2] for i in range(0, 16, 2)]
    assert load(FIXTURE) == FuzzyLinearSystem(A, NUMBERS, variables=[sp.Symbol("x", real=True), "R&D 50%"])


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.slow
def test_any_system_survives_saving_and_printing(seed, tmp_path):
    rng = random.Random(seed)
    more = [
        10**4400 * k + R(1, 3),
        sp.Symbol("E") - sp.Symbol("pi"),
        sp.Symbol("sin") * k,
        1 / (k + 1),
        sp.Max(k, 2),
        k**n,
        -k / 3,
        sp.LambertW(k),
        *SCALED_SUMS,
    ]
    names = rng.sample(
        [
            "x",
            "x10",
            "x2",
            "Öl",
            "R&D",
            "a_b",
            'say "hi"',
            "50%",
            "alpha",
            "1st",
            "a\nb",
            "log",
            "y₁",
            "#",
            "=",
            "variables",
            *("β", "beta", "gamma", "e", "pi", "for", "𝑥", "k: 1", " z", "z_3", "Δ2", "a\\b{"),
        ],
        3,
    )
    plain = oracle.random_number(rng)
    numbers = [
        *NUMBERS,
        GAUSSIAN,
        PiecewiseLinear(plain) if isinstance(plain, list) else plain,
        Triangular(r - 1, r, r + 1),
        Parametric(r, r + 1, level=alpha),
        k * Triangular(0, 1, 2) / n,
    ]
    system = FuzzyLinearSystem(
        [rng.choices(ENTRIES + more + numbers[3:] * (seed % 3 == 0), k=3) for _ in range(2)],
        rng.choices(numbers, k=2),
        variables=names,
    )
    save(system, tmp_path / "system.json")
    assert load(tmp_path / "system.json") == system
    assert parse(str(system)) == system
    assert loaded(tmp_path, str(system)) == system
    assert parse(sp.latex(system)) == parse(system._repr_latex_()) == system


def test_entries_come_back_in_the_form_they_had(tmp_path):
    system = FuzzyLinearSystem([SCALED_SUMS], [1])
    save(system, tmp_path / "a")
    assert load(tmp_path / "a").A == parse(str(system)).A == sp.Matrix([SCALED_SUMS])
    assert system != FuzzyLinearSystem([SCALED_SUMS[::-1]], [1])


def test_what_save_writes(tmp_path):
    save(FuzzyLinearSystem(*EXAMPLE_2, variables="x y"), tmp_path / "a")
    assert json.loads((tmp_path / "a").read_text()) == {
        "format": 1,
        "variables": ["x", "y"],
        "A": [["3", "5"], ["1", "-2"]],
        "b": [["-2", "-1", "1"], ["5", "7", "8"]],
    }


def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        save(FuzzyLinearSystem(*EXAMPLE_2), tmp_path / "a")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


def test_json_numbers_never_pass_through_a_float(tmp_path):
    system = loaded(tmp_path, '{"A": [[0.10000000000000000000001, 1e400, 1' + "0" * 5000 + ']], "b": [1]}')
    assert system.A.tolist() == [[R(10**22 + 1, 10**23), 10**400, 10**5000]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 9, "matrix": 1}', "format 9.*upgrade"),
        ('{"A": [[1]], "A": [[2]], "b": [1]}', "twice"),
        ('{"A": [[NaN]], "b": [1]}', r"A\[0\]\[0\]"),
        ('{"A": [[true]], "b": [1]}', r"A\[0\]\[0\]"),
        ('{"A": [[1]], "b": [null]}', r"b\[0\]"),
        ('{"A": [[1]]}', "'b' is missing"),
        ('{"A": [[1]],\n "b": [1,]}', "line 2, column"),
        ('{"A": [[1]], "b": [{"lower": 0, "uper": 1}]}', "'upper' is missing"),
        ("[[1, 2]]", "one object"),
    ],
)
def test_bad_json(tmp_path, text, message):
    with pytest.raises(InputError, match=f"system: .*{message}"):
        loaded(tmp_path, text)


def test_deep_json_and_stray_keys(tmp_path):
    with pytest.raises(LimitError):
        loaded(tmp_path, '{"A": ' + "[" * 5000)
    with pytest.warns(InputWarning, match="varaibles"):
        loaded(tmp_path, '{"A": [[1]], "b": [1], "varaibles": ["y"]}')


def test_every_example_file_is_solved():
    examples = {
        path.name: path for path in (ROOT / "examples").glob("*.*") if path.suffix not in (".py", ".js")
    }
    if not find_spec("python_calamine"):
        del examples["workbook.xlsx"]
    assert load(examples.pop("matrix.mtx"), rhs=examples.pop("rhs.csv")) == FuzzyLinearSystem(*EXAMPLE_2)
    assert optimize(load(examples.pop("program.txt"))).value.cut(0) == (13, 19)
    assert dsolve(load(examples.pop("compartments.txt"))).at(0).crisp == (100, 0, 0)
    solutions = {name: solve(load(path)) for name, path in examples.items() if name != "printed.json"}
    assert solutions.pop("example1.txt").crisp == (-1, 5, 2)
    assert solutions.pop("parametric.csv").marginal(0) == Triangular(1, 2, R(13, 4))
    assert solutions.pop("measurements.txt").height == R(2, 3)
    assert solutions.pop("plan.csv").cut(0).vertices() == [(0, 0), (0, 6), (2, 5), (R(11, 3), 0)]
    assert solutions.pop("flows.txt").height == R(11, 14)
    assert solutions.pop("circuit.txt").subs({"R1": 1, "R2": 1, "V": 3, "d": 3}).marginal("i2") == Triangular(
        0, 1, 2
    )
    assert solutions.pop("loops.txt").cut(0).bounds()[0] == (R(27, 37), R(299, 297))
    assert len(solutions) >= 9
    for S in solutions.values():
        assert S.cut(0).vertices()[0] == (R(36, 11), R(-26, 11))
