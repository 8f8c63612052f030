import itertools
import pickle
import random

import pytest
import sympy as sp
from helpers import R, close
from models import COMPLEX_CIRCUIT, FILTER, FUZZY_INVERSE, RESONATOR, SALLEN_KEY
from oracle import ROOT
from sympy import I

from exactfls import (
    FuzzyComplex,
    InputError,
    InputWarning,
    Triangular,
    algebraic,
    audit,
    friedman,
    load,
    parse,
    save,
    solve,
    verify,
)

PEAKS = [R(peak, 121249) for peak in (42944, 13168, 7930, -25125)]
SPREADS = [R(spread, 121249) for spread in (22020, 22020, 19131, 19131)]
U, V = Triangular(1, 2, 3), Triangular(0, 1, 2)


def terms_of(side):
    return sorted((column, str(weight)) for weight, column in side.terms)


def test_the_circuit_of_two_loops():
    S = solve(COMPLEX_CIRCUIT)
    assert S.marginals() == tuple(Triangular(x - s, x, x + s) for x, s in zip(PEAKS, SPREADS))
    assert S.system.fold(S.crisp) == (PEAKS[0] + I * PEAKS[1], PEAKS[2] + I * PEAKS[3])
    assert S.system.fold(S.marginals())[1] == S.marginal(2) + I * S.marginal(3)
    spreads = [R(spread, 423) for spread in (16, 16, 13, 13)]
    assert friedman(COMPLEX_CIRCUIT).bounds(0) == tuple((x - s, x + s) for x, s in zip(PEAKS, spreads))
    low, high = S.evaluate("abs(z1)").cut(0)
    assert (low**2, high**2) == (R(1208**2, 32130985), R(35408, 121249))


@pytest.mark.parametrize("unknown", ["z1", "z2", "-z2"])
def test_an_angle_is_extreme_at_a_vertex(unknown):
    S = solve(COMPLEX_CIRCUIT)
    way, k = -1 if unknown[0] == "-" else 1, 2 * int(unknown[-1]) - 2
    angles = sorted(sp.atan2(way * x[k + 1], way * x[k]) for x in S.cut(0).vertices())
    assert all(map(close, S.evaluate(f"arg({unknown})").cut(0), (angles[0], angles[-1])))


@pytest.mark.parametrize(("formula", "words"), [("z1", "take its re, im"), ("arg(-z1)", "not defined")])
def test_a_formula_must_be_real_and_continuous(formula, words):
    with pytest.raises(InputError, match=words):
        solve(COMPLEX_CIRCUIT).evaluate(formula).cut(0)


@pytest.mark.parametrize(
    ("equation", "real"),
    [("(1 + i 1000 R C) z = 1", FILTER), ("(R + i(1000 L - 1/(1000 C))) z = 1", RESONATOR)],
)
def test_quantities(equation, real):
    definitions = real[real.index("where") :]
    assert solve(f"imaginary: i\n{equation} {definitions}").system.A == parse(real).A


@pytest.mark.parametrize(
    "given",
    [
        ([[2 + 7.5j]], [U + 1j * V]),
        ([[2 + R(15, 2) * I]], [U + I * V]),
        (iter([iter([2 + 7.5j])]), iter([U + 1j * V])),
        ("imaginary: j\n(2 + j7.5) z1 = (1,2,3) + j(0,1,2)",),
        ("imaginary: i\n(2 + 7.5i) z1 = (1,2,3) + (0,1,2)i",),
        ("imaginary: i\n$(2 + 7.5\\mathrm{i}) z_1 = (1,2,3) + i(0,1,2)$",),
        ("A = [[2+7.5im]]; b = [(1,2,3)+(0,1,2)*im]",),
        ("A = [2-7.5i]'; b = [(1,2,3)+1i*(0,1,2)]",),
    ],
)
def test_every_way_to_write_one_system(given):
    system = solve(*given).system
    assert system.A.tolist() == [[2, R(-15, 2)], [R(15, 2), 2]]
    assert system.b == (U, V)


def test_a_name_that_starts_with_the_unit_is_cut_only_into_quantities():
    definitions = " where w = 2, L = (1, 2, 3)"
    system = parse("imaginary: i\n(1 + iwL) ia = w L" + definitions)
    assert system == parse("imaginary: i\nvariables: ia\n(1 + i w L) ia = w L" + definitions)


def test_a_table():
    assert parse("imaginary: j\nz1,b\n2 + 7.5j,1-j") == solve([[2 + 7.5j]], [1 - 1j]).system


def test_arrays_and_matrix_market(tmp_path):
    np = pytest.importorskip("numpy")
    (tmp_path / "m").write_text(
        "%%MatrixMarket matrix coordinate complex hermitian\n2 2 3\n1 1 2 0\n2 1 0.1 1\n2 2 3 0"
    )
    expected = solve([[2, R(1, 10) - I], [R(1, 10) + I, 3]], [U, I]).system
    assert load(tmp_path / "m", rhs=[U, 1j]) == expected
    assert solve(np.array([[2, 0.1 - 1j], [0.1 + 1j, 3]], dtype="complex64"), [U, 1j]).system == expected


def test_a_fuzzy_coefficient_keeps_one_value():
    """1/(u + i) has the real part u/(u² + 1), which is greatest at u = 1."""
    S = solve([[U + 1j]], [1])
    assert S.cut(0).bounds() == ((R(3, 10), R(1, 2)), (R(-1, 2), R(-1, 10)))
    # In fuzzy arithmetic, u·(1 + 2i) is u + 2u·i.
    assert [1 + 2j] in algebraic([[U + 0j]], [U + 1j * (2 * U)])


@pytest.mark.parametrize("seed", range(4))
def test_the_crisp_solution_is_sympys(seed):
    rng = random.Random(seed)
    A, b = (sp.Matrix(3, n, lambda *_: rng.randint(-5, 5) + I * rng.randint(1, 5)) for n in (3, 1))
    S = solve(A, b)
    assert (A * sp.Matrix(S.system.fold(S.crisp))).expand() == b


@pytest.mark.parametrize(
    "text",
    [
        COMPLEX_CIRCUIT,
        FUZZY_INVERSE,
        "imaginary: j\n((4,5,6) + j7.5) z = (1,2,3)j - 1/j5 + z/2",
        "imaginary: j\nZ i = V where Z = R + j X, R = (4,5,6), X = 2, V = (1,2,3) + j(0,1,2)",
        "A = [1 2i; 3 4]; C = [(1,2,3) 0; 1 1i]; A X - X A^H = C + X",
    ],
)
def test_the_shape_survives(text, tmp_path):
    system = parse(text)
    save(system, tmp_path / "system.json")
    copies = load(tmp_path / "system.json"), parse(str(system)), parse(sp.latex(system))
    for copy in (*copies, pickle.loads(pickle.dumps(system))):
        assert (copy, copy.folding) == (system, system.folding)
        for mine, theirs in zip(copy.written or (), system.written or (), strict=True):
            assert list(map(terms_of, mine)) == list(map(terms_of, theirs))


def test_the_fixtures_of_format_4():
    folder = ROOT / "tests" / "formats" / "fixtures"
    for name, text in (("complex", COMPLEX_CIRCUIT), ("matrix", FUZZY_INVERSE)):
        kept, fresh = load(folder / f"format-4-{name}.json"), parse(text)
        assert (kept, kept.folding) == (fresh, fresh.folding)


def test_a_file_cannot_claim_a_shape_that_it_lacks():
    document = (
        '{"format": 4, "variables": ["re_z", "im_z"], "A": [[1, 2], [3, 4]], "b": [0, 0], "folding": %s}'
    )
    for folding, words in (('{"imaginary": "i"}', "complex"), ('{"shape": [2, 2]}', "cannot hold 2")):
        with pytest.raises(InputError, match=words):
            parse(document % folding)


def test_points_and_answers_in_the_users_shape():
    S = solve("imaginary: i\n2i z = (1,2,3) + i(0,1,2)")  # z = (v − iu)/2.
    assert S.possibilities([[0.5 - 1j], {"z": "0.25 - i"}, [0.5, -1]]) == (1, R(1, 2), 1)
    assert verify(S, crisp=[0.5 - 1j], marginals=[V / 2 - 1j * U / 2]).ok
    assert "marginals" in audit(S, "z = (0, 0.5, 1) - j(0.5, 1, 1.5)").matches
    assert not audit(S, "z = (0, 0.5, 1) + i(0.5, 1, 1.5)").ok


@pytest.mark.parametrize("text", ["(1 + 2j) z = (1,2,3)", "z = 1 + j(1,2,3)", "z = (1,2,3)j"])
def test_an_error_names_the_missing_line(text):
    with pytest.raises(InputError, match="imaginary: j"):
        parse(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("variables: z\n(1 + 2j) z = (1,2,3)", "imaginary: j"),
        ("z = (1,2,3) + 2i", "imaginary: i"),
        ("imaginary: j\nvariables: z\n(1 + jwL) z = 1", "jwL is read as one name"),
        ("imaginary: i\n3 i1 + z = 1", "i times a number"),
    ],
)
def test_doubts(text, words):
    with pytest.warns(InputWarning, match=words):
        parse(text)


def test_arithmetic_never_makes_the_parts_depend_on_each_other():
    z = U + 1j * V
    assert (2j * z - 1, z / 2j) == (FuzzyComplex(-2 * V - 1, 2 * U), FuzzyComplex(V / 2, -U / 2))
    with pytest.raises(InputError, match="depend on each other"):
        (1 + 1j) * U


@pytest.mark.slow
def test_a_filter_with_measured_parts():
    """The bounds hold the values at all corners, and those of the real part of a are reached there."""
    S = solve(SALLEN_KEY)
    values = []
    for R1, R2, C1, C2 in itertools.product(*(S.system.quantities[p].support for p in "R1 R2 C1 C2".split())):
        Y1, Y2 = 1 / R2 + 6283 * I * C1, 1 / R2 + 6283 * I * C2
        values.append(sp.re(sp.expand_complex(1 / R1 / (1 / R1 + Y1 - Y1 / (R2 * Y2)))))
    assert S.cut(0).bounds()[0] == (min(values), max(values))
