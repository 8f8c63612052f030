"""Programs as people write them, and as solvers save them."""

import gzip
import random
import warnings
from itertools import pairwise

import pytest
import sympy as sp

from exactfls import InputError, InputWarning, linprog, load, optimize, parse

PLAN = parse("max 2x + 3y; x + 2y <= (8, 8, 12); 3x + y <= 9; x, y >= 0")
ROWS = "x + 2y <= (8, 8, 12)\n3x + y <= 9\nx, y >= 0"


@pytest.mark.parametrize(
    "text",
    [
        f"Maximize Z = 2x + 3y\nsubject to\n{ROWS}",
        f"maximise 2x + 3y such that {ROWS}",
        f"max: 2x + 3y;\ns.t. {ROWS}",
        f"MAX 2x + 3y\nst\n{ROWS}",
        f"Maximize\n profit: 2x + 3y\nSubject to:\n{ROWS}",
        f"The plan\nz = 2x + 3y -> max\n{ROWS}",
        f"{ROWS}\nmax f(x, y) = 2x + 3y.",
        f"max 2x + 3y, s.t. {ROWS}",
        "max 2x + 3y\nwood: x + 2y ≲ (8, 8, 12)\nlabour hours: 3x + y ≤ 9\nx, y ≥ 0",
        r"\begin{aligned}\max_{x,y}\quad & 2x + 3y \\ \text{s.t.}\quad & x + 2y \lesssim (8, 8, 12) \\"
        r" & 3x + y \le 9 \\ & x, y \ge 0\end{aligned}",
        r"$\text{Maximize } \tilde{Z} = 2x + 3y \quad \text{subject to } x + 2y \leq (8,8,12),\;"
        r"3x + y \leq 9,\; x, y \geq 0$",
        "row,x,y,sense,b\nmax,2,3\nwood,1,2,<=,(8,8,12)\nwork,3,1,<=,9\na,1,0,>=,0\nb,0,1,>=,0",
        "x,y,sense,b\n1,2,<=,(8,8,12)\n3,1,<=,9\n1,0,>=,0\n0,1,>=,0\n2,3,max,",
        "x,y,sense,b\nmax,2,3\n1,2,<=,(8,8,12)\n3,1,<=,9\n1,0,>=,0\n0,1,>=,0",
    ],
)
def test_as_people_write_them(text):
    assert parse(text) == PLAN


def test_names_go_with_their_rows():
    assert parse("min x\nlow: 1 <= x <= 2\nx + y <= 3; top: y <= 1").names == ("low", "low", "", "top")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"max 2x + 3y\n{ROWS}\nx, y integer", "integer"),
        (f"max: 2x + 3y;\n{ROWS};\nint x;", "integer"),
        (r"$\max x$ $x \le 3, x \in \mathbb{Z}$", "integer"),
        (f"max x^2 + y\n{ROWS}", "only linear"),
        ("max x\nx + y <= 3\nall variables nonnegative", "write signs"),
        (f"max x\nmin y\n{ROWS}", "one objective"),
        ("variables: x\nmax 2x", "no constraint"),
        ("max p x; p x <= 1 where p = (1, 2, 3)", "shared quantities"),
        ("x = intlinprog([1 2], 1, [1 1], 3)", "no integer"),
        ("from scipy.optimize import linprog\nlinprog([1], bounds=(0, 1), integrality=1)", "integer"),
        ("c = [1 2]; c(1) = 3; A = [1 1]; b = [1]; linprog(c, A, b)", "computed"),
    ],
)
def test_what_is_not_solved_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        optimize(text)


def test_the_two_linprogs_differ_in_their_bounds():
    scipy = """from scipy.optimize import linprog
c = [-1, 4]
A = [[-3, 1], [1, 2]]
b = [6, 4]
x0_bounds = (None, None)
x1_bounds = (-3, None)
res = linprog(c, A_ub=A, b_ub=b, bounds=[x0_bounds, x1_bounds])
"""
    assert optimize(scipy).point() == (10, -3)
    assert optimize(scipy.replace(", bounds=[x0_bounds, x1_bounds]", "")).point() == (4, 0)
    matlab = "f = [-1; 4]; A = [-3 1; 1 2]; b = [6; 4];\n"
    assert optimize(matlab + "x = linprog(f, A, b)").value.cut(1) == (-sp.oo, -sp.oo)
    assert optimize(matlab + "lb = zeros(2, 1);\n[x, v] = linprog(f, A, b, [], [], lb)").point() == (4, 0)
    assert linprog([-1, 4], [[-3, 1], [1, 2]], [6, 4], bounds=[(None, None), (-3, None)]).point() == (10, -3)


MPS = """NAME          SMALL
OBJSENSE
    MAX
ROWS
 N  GAIN
 L  A
 G  B
 E  C
COLUMNS
    X         GAIN      0.1            A         1
    X         C         1
    Y         GAIN      2              B         1
    Y         C         -1
RHS
    RHS       A         4              B         1
RANGES
    RNG       A         -3             C         -2
BOUNDS
 MI BND       Y
 UP BND       X         1e30
ENDATA
"""
SMALL = parse("max 0.1X + 2Y; X >= 1; X <= 4; Y >= 1; X - Y >= -2; X - Y <= 0; X >= 0")
LP = r"""\ A comment
Maximize
 gain: 0.1 X + 2 Y
Subject To
 A: 1 <= X <= 4
 B: Y > 1
 C: -2 <= X
    - Y <= 0
Bounds
 Y free
End
"""


@pytest.mark.parametrize(
    "text",
    [
        MPS,
        LP,
        MPS.replace("OBJSENSE\n    MAX", "OBJSENSE MAX"),
        MPS.replace("GAIN", "GA N"),
        MPS.replace("\n", "\r\n"),
    ],
)
def test_the_files_of_solvers(text, tmp_path):
    (tmp_path / "model.gz").write_bytes(gzip.compress(text.encode()))
    assert load(tmp_path / "model.gz") == SMALL


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (MPS.replace("COLUMNS\n", "COLUMNS\n    M  'MARKER'  'INTORG'\n"), "integer"),
        (MPS.replace(" MI", " BV"), "integer"),
        (MPS.replace("ENDATA", "QUADOBJ\n X X 1\nENDATA"), "only linear"),
        (MPS.replace("ENDATA", ""), "cut off"),
        (MPS.replace("0.1", "0,1"), "line 10"),
        (LP.replace("End", "General\n X\nEnd"), "integer"),
        (LP.replace("2 Y", "2 Y + [ X ^ 2 ] / 2"), "only linear"),
        (LP.replace("End", ""), "cut off"),
    ],
)
def test_nothing_in_a_file_is_relaxed(text, words):
    with pytest.raises(InputError, match=words):
        parse(text)


def test_where_solvers_disagree():
    with pytest.warns(InputWarning, match="minus its constant"):
        assert parse(MPS.replace("RHS\n", "RHS\n    RHS       GAIN      5\n")).constant.crisp == -5
    with pytest.warns(InputWarning, match="free below"):
        assert parse(MPS.replace("1e30", "-1")).system.b[-1].support == (-sp.oo, -1)


def random_mps(seed):
    rng, rows, columns = random.Random(seed), range(5), range(4)
    lines = ["NAME T", *rng.choice([[], ["OBJSENSE", "  MAX"]]), "ROWS", " N obj"]
    lines += [f" {rng.choice('LGE')} r{i}" for i in rows] + ["COLUMNS"]
    for j in columns:
        lines += [f" x{j} {name} {rng.randint(1, 999) / 8}" for name in ("obj", *(f"r{i}" for i in rows))]
    lines += ["RHS", *(f" rhs {name} {rng.randint(-99, 99) / 4}" for name in ("obj", "r0", "r2", "r3"))]
    lines += ["RANGES", *(f" rng r{i} {rng.choice([-2.5, 3])}" for i in rng.sample(rows, 3)), "BOUNDS"]
    kinds = ["UP b {} 4", "LO b {} -1.5", "FX b {} 2", "FR b {}", "MI b {}", "PL b {}", "UP b {} 1e30"]
    return "\n".join([*lines, *(" " + rng.choice(kinds).format(f"x{j}") for j in columns), "ENDATA", ""])


@pytest.mark.parametrize("seed", range(12))
def test_the_readers_against_those_of_highs(seed, tmp_path):
    solver = pytest.importorskip("highspy").Highs()
    solver.setOptionValue("output_flag", False)
    (tmp_path / "m.mps").write_text(random_mps(seed))
    solver.readModel(str(tmp_path / "m.mps"))
    solver.writeModel(str(tmp_path / "m.lp"))
    model, theirs = solver.getLp(), set()
    matrix = model.a_matrix_
    starts, places, values = list(matrix.start_), list(matrix.index_), list(matrix.value_)
    columns = [dict(zip(places[a:b], values[a:b])) for a, b in pairwise(starts)]
    rows = [tuple(column.get(i, 0) for column in columns) for i in range(5)] + list(
        map(tuple, sp.eye(4).tolist())
    )
    for row, *ends in zip(
        rows, [*model.row_lower_, *model.col_lower_], [*model.row_upper_, *model.col_upper_]
    ):
        theirs |= {(tuple(map(float, row)), k, end) for k, end in enumerate(ends) if abs(end) < 1e30}
    for name in ("m.mps", "m.lp"):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            program = load(tmp_path / name)
        pairs = zip(program.system.A.tolist(), program.system.b)
        ours = {
            (tuple(map(float, row)), k, float(end))
            for row, b in pairs
            for k, end in enumerate(b.support)
            if end.is_finite
        }
        assert ours == theirs
        assert (list(map(float, program.costs)), float(program.constant.crisp)) == (
            list(model.col_cost_),
            model.offset_,
        )
        assert program.is_maximum == (model.sense_.name == "kMaximize")
