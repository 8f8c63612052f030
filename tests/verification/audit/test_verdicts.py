import random

import oracle
import pytest
import sympy as sp
from published import DUAL, FAMILY, FAMILY_AND_POINT, FIVE, NONE, ONE, RANK_TWO, STRONG, TALL, WEAK

from exactfls import InputError, Triangular, audit, parse, solve, verify_solver

ALL = ("exact", "corners", "first-order")


def words(report):
    return " ".join(str(report).split())


@pytest.mark.parametrize(
    ("system", "answer", "products", "remark"),
    [
        (ONE, "x = (1, 2, 3); y = (2, 3, 4)", ("corners",), "no other algebraic solution"),
        (ONE, "x = (1.0, 2.0, 3.0); y = (2.0, 3.0, 4.0)", ("corners",), "not under the exact one"),
        (ONE, "x = (2, 1, 1); y = (3, 1, 1)", ("corners",), "left spread"),
        (
            FIVE,
            "x = (-4, -1, 4); y = (-3, 1, 7)",
            ("corners",),
            "It is one of five under the corners product.",
        ),
        (FIVE, "x = (-4.37, -1, 1.48); y = (-2.50, 1, 10.14)", ("corners",), "cut off"),
        (FAMILY_AND_POINT, "x = (-3, 3, 6); y = (-1, -1, -0.3)", ("corners",), "infinitely many"),
        (RANK_TWO, "(1, 5, 8)\n(2, 4, 7)\n(1, 3, 6)", ("corners",), "infinitely many"),
        (FAMILY, "x = (0.67, 1, 1.33); y = (0.33, 2, 3.67)", ALL, "infinitely many"),
        (FAMILY, "x = (r^2, 2 - r^2); y = (1 + 2r - r^2, 3 - 2r + r^2)", ALL, "gives b"),
        (TALL, "x = (1.38 + 0.63r, 2.88 - 0.88r); y = (7/8, 1, 11/8)", ALL, "gives b"),
        (DUAL, "x = (0, 2, 4)", ALL, "both sides equal"),
        ("(1,2,3)x = (2,6,12)", "x = ((2 + 4r)/(1 + r), (12 - 6r)/(3 - r))", ("exact",), "exact product"),
        ("(1,2,3)x + (1,2,3)y = (3,8,13)", "x = (1.5, 2, 2.25); y = (2, 2, 2.25)", ("first-order",), "first"),
        ("sqrt(2)x + y = (1,2,3)", "x = (0.707, 1.414, 2.121); y = 0", ALL, "printed digits"),
    ],
)
@pytest.mark.slow
def test_an_answer_that_gives_b_is_ok(system, answer, products, remark):
    report = audit(system, answer)
    assert (report.ok, report.matches, report.solves_by) == (True, ("algebraic",), products)
    assert report.solves is (None if system == DUAL else "exact" in products)
    assert remark in words(report)
    assert (report.failures, "right " in str(report).replace("right spread", "")) == ((), False)


def test_the_names_of_the_first_releases_come_first():
    assert audit(STRONG, "x1 = (11/8, 2, 23/8); x2 = (7/8, 1, 11/8)").matches == ("friedman",)
    assert audit(DUAL, "x = (4/3, 2, 8/3)").matches == ("marginals",)
    assert audit("2x = x + (1, 2, 3)", "x = (1, 2, 3)").matches == ("marginals",)


def test_friedmans_weak_solution():
    printed = "(-2.31 + 3.62r, 4.69 - 3.38r)\n(-1.62 + 0.23r, -0.62 - 0.77r)\n(-2.92 + 1.85r, 1.08 - 2.15r)"
    report = audit(WEAK, printed)
    assert (report.ok, report.matches, report.solves_by, report.solves) == (True, ("weak",), (), False)


def test_a_misprint_of_the_nearest_algebraic_solution():
    report = audit(FIVE, "x = (-4.37, -1, 1.48); y = (-2.51, 1, 10.19)")
    assert [(found.verdict, found.exact) for found in report.failures] == [("wrong", sp.Rational(274, 27))]
    assert "10.19 10.15" in words(report)
    assert len(audit(FAMILY, "x = (0.5, 1, 1.5); y = (0.5, 2, 3.7)").failures) == 1


@pytest.mark.parametrize(
    ("system", "answer", "shown"),
    [
        (ONE, "x = (0, 7, 9); y = (1, 1, 40)", "gives (3, 19, 267) in place of (7, 19, 33)"),
        (NONE, "x = (10, 20, 30)", "gives (10, 40, 90) in place of (5, 6, 7)"),
        ("(-1,0,1)x = (5,6,7)", "x = (10, 20, 30)", "gives (-30, 0, 30) in place of (5, 6, 7)"),
        ("x + y = (999,1000,1001); x - 2y = (98,100,102)", "x = (690,700,710); y = (295,300,305)", "(985,"),
    ],
)
def test_what_is_only_unknown_is_not_called_wrong(system, answer, shown):
    report = audit(system, answer)
    assert not report.ok
    assert shown in words(report)
    assert not {"right", "wrong"} & set(str(report).split())
    assert "wrong" not in {finding.verdict for finding in report.findings}
    assert "in place of" in sp.latex(report)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.slow
def test_rounded_solutions_pass_and_no_report_both_accepts_and_condemns(seed):
    rng = random.Random(seed)

    def triangle(scale):
        a, b, c = sorted(sp.Rational(rng.randint(-6 * scale, 9 * scale), scale) for _ in range(3))
        return a, b, b, c

    A = [[triangle(1) if seed % 2 else (rng.randint(-4, 4),) * 4 for _ in range(2)] for _ in range(2)]
    x = [triangle(7) for _ in A]
    system = solve(A, oracle.substituted(A, x))
    printed = [[f"{float(corner):.3f}" for corner in (a, b, d)] for a, b, _, d in x]
    assert "corners" in audit(system, printed).solves_by
    printed[0][2] = f"{float(x[0][3]) + rng.choice((0.002, 0.02, 5)):.3f}"
    report = audit(system, printed)
    assert not (report.ok and (report.failures or "printed  right" in str(report)))
    assert report.ok == bool(report.matches) >= bool(report.solves_by)


@pytest.mark.parametrize(
    "answer",
    [
        r"\underline{x}_1(r) = 1.375 + 0.625r, \quad \overline{x}_1(r) = 2.875 - 0.875r \\"
        r"\underline{x_2} = 0.875 + 0.125r, \quad \bar x_2 = 1.375 - 0.375r",
        "x_1^L = 1.375 + 0.625r, x_2^L(r) = 0.875 + 0.125r\nx_1^U = 2.875 - 0.875r\nx2^U = 1.375 - 0.375r",
        r"$x_1^{L} = 1.375 + 0.625r$, $x^U_1 = 2.875 - 0.875r$, "
        r"$(x_2^-, x_2^+) = (0.875 + r/8, 1.375 - 3r/8)$",
        "x̲1(r) = 1.375 + 0.625r; x̄1(r) = 2.875 - 0.875r; (x2, y2, z2) = (0.875, 1, 1.375)",
        "triples: spreads\nx1 = (2, 0.625, 0.875)\nx2 = (1, 0.125, 0.375)",
    ],
)
def test_answers_as_papers_print_them(answer):
    assert audit(STRONG, answer).matches == ("friedman",)


@pytest.mark.parametrize(
    ("answer", "message"),
    [("x1^L = 1; x2 = 1", "upper end of x1 is missing"), ("x1^L = 1; x_1^L = 2", "stands twice")],
)
def test_an_end_that_is_missing_or_repeated(answer, message):
    with pytest.raises(InputError, match=message):
        audit(STRONG, answer)


@pytest.mark.parametrize(
    "text",
    [
        "(1,2,3) ⊗ (x1,y1,z1) ⊕ (3,5,6) ⊗ (x2,y2,z2) = (7,19,33)",
        "variables: x1, x2\n(1,2,3)(x1,y1,z1) + (3,5,6)(x2,y2,z2) = (7,19,33)",
        r"(1,2,3)(\underline{x}_1, \overline{x}_1) + "
        r"(3,5,6)(\underline{x}_2(r), \overline{x}_2(r)) = (7,19,33)",
        r"(1,2,3) \otimes (x_1^l, x_1^m, x_1^u) \oplus (3,5,6) \otimes (x_2^l, x_2^m, x_2^u) = (7,19,33)",
        r"\begin{pmatrix}(1,2,3)&(3,5,6)\end{pmatrix} \otimes \begin{pmatrix}(x_1,y_1,z_1)\\(x_2,y_2,z_2)"
        r"\end{pmatrix} = \begin{pmatrix}(7,19,33)\end{pmatrix}",
        "triples: spreads\n(2,1,1)x1 + (5,2,1)x2 = (19,12,14)",
        r"\begin{cases}\text{triples: spreads} \\ (2,1,1)x_1 + (5,2,1)x_2 = (19,12,14)\end{cases}",
        "triples: spreads\nA = [(2,1,1) (5,2,1)]; b = [19 12 14]",
        "Triples: spreads\nx1,x2,b\n(2,1,1),(5,2,1),(19,12,14)",
    ],
)
def test_systems_as_papers_print_them(text):
    assert parse(text) == parse("(1,2,3)x1 + (3,5,6)x2 = (7,19,33)")


def test_a_triple_of_names_beside_an_unknown_is_still_a_number():
    for text in ("(a, b, c)x = 1", "x + (a, b, c) = 1", "(a, b, c) = 2x"):
        assert set(map(str, parse(text).parameters)) == {"a", "b", "c"}
    with pytest.raises(InputError, match="triples: spreads"):
        parse("(2, 1, 1)x = 1")
    assert solve([[1]], [(1, 2, 3)]).marginal(0) == Triangular(1, 2, 3)


def test_a_solver_of_the_algebraic_concept_is_tried():
    def diagonal(A, b):
        rows = {
            j: sorted(corner / a for corner in side)
            for row, side in zip(A, b)
            for j, a in enumerate(row)
            if a
        }
        return {"marginals": [rows[j] for j in range(len(A))]}

    assert verify_solver(diagonal, concept="algebraic", families="dp", count=2).ok
    assert not verify_solver(lambda A, b: {"marginals": b}, concept="weak", families="dp", count=1).ok
