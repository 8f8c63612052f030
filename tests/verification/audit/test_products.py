"""Systems that are built by multiplying out, under each product, by formulas of this file."""

import random
import shutil
import subprocess
from fractions import Fraction

import pytest
import sympy as sp
from helpers import R, seeds

from exactfls import FuzzyLinearSystem, Parametric, alpha, audit
from exactfls.cli import main

TINY = Fraction(1, 10**12)


def cut(corners, level):
    a, b, c, d = corners
    return a + (b - a) * level, d + (c - d) * level


def exact_cut(a, x, level):
    products = [p * q for p in cut(a, level) for q in cut(x, level)]
    return min(products), max(products)


def by_corners(a, x):
    (low, high), core = exact_cut(a, x, 0), exact_cut(a, x, 1)
    return low, *core, high


def to_first_order(a, x):
    """The tangents of the exact product at level 1. Its sides are quadratic just below that level."""
    core, near, nearer = (exact_cut(a, x, 1 - step) for step in (0, 2 * TINY, TINY))
    low, high = (
        top + (4 * (half - top) - (whole - top)) / (2 * TINY) for top, whole, half in zip(core, near, nearer)
    )
    return low, *core, high


def number(rng, low=-6):
    a, b, c, d = sorted(rng.sample(range(low, 9), 4))
    return (a, b, c, d) if rng.random() < 0.5 else (a, b, b, d)


@pytest.mark.parametrize("seed", seeds(1, 10, in_ci=4))
@pytest.mark.parametrize(("name", "product"), [("corners", by_corners), ("first-order", to_first_order)])
def test_an_answer_gives_the_b_that_was_made_from_it(name, product, seed):
    rng = random.Random(seed)
    size = 1 + seed % 2
    A = [[number(rng) for _ in range(size)] for _ in range(size)]
    x = [[Fraction(corner, 7) for corner in number(rng)] for _ in range(size)]
    system = FuzzyLinearSystem(A, [list(map(sum, zip(*map(product, row, x)))) for row in A])

    def printed(show):
        return "; ".join(f"({', '.join(map(show, corners))})" for corners in x).replace("; ", "\n")

    assert name in audit(system, printed(str)).solves_by
    assert name in audit(system, printed(lambda value: f"{float(value):.3f}")).solves_by
    close = printed(lambda value: str(value + Fraction(1, 500)))
    assert name not in audit(system, close).solves_by
    assert name in audit(system, close, atol=0.003).solves_by


@pytest.mark.parametrize("seed", seeds(1, 4, in_ci=2))
def test_the_exact_product(seed):
    rng = random.Random(seed)
    a, x = number(rng, low=1), number(rng, low=1)
    b = Parametric(*(sp.expand(p * q) for p, q in zip(cut(a, alpha), cut(x, alpha))))
    assert audit(FuzzyLinearSystem([[a]], [b]), [x]).solves_by == ("exact",)


@pytest.mark.parametrize(
    ("system", "answer"),
    [
        ("(-3,1,2)_LR x = (-6,8,7)_LR", "x = (2,1,2)_LR"),
        ("(3,6,1,2)_LR x = (6,24,5,20)_LR", "x = (2,4,1,2)_LR"),
    ],
)
def test_first_order_for_negative_peaks_and_trapezoids(system, answer):
    assert audit(system, answer).solves_by == ("first-order",)


def words(report):
    return " ".join(str(report).split())


def test_each_sentence_names_its_product():
    assert "no other algebraic solution under the corners product" in words(
        audit("(1,2,3)x = (1,6,12)", "x = (1,3,4)")
    )
    assert "does not give b, under any of the three products" in words(
        audit("(1,2,3)x = (1,6,12)", "x = (7,8,9)")
    )
    assert "no other algebraic solution." in words(audit("2x = (2,6,12)", "x = (1,3,6)"))


@pytest.mark.parametrize(
    ("answer", "name"),
    [
        ("x = (3.01,0.5,1.0)_LR", "x.peak"),
        ("x = (3.00,0.52,1.0)_LR", "x.left_spread"),
        ("x = (3.00,0.50,1.02)", "x.right_spread"),
        ("x = (2.50,3.02,4.00)", "x.peak"),
        ("x = (2.52,3.00,4.00)", "x.lower"),
    ],
)
def test_a_misprint_is_named_as_it_was_printed(answer, name):
    assert [one.what for one in audit("(1,2,3)x = (2,6,11)", answer).failures] == [name]


def test_a_tolerance_and_the_hausdorff_distance():
    system, answer = (
        "x - y = (0, 1, 2); x + 3y = (4, 5, 7)",
        "x = (1.3740, 2.0002, 2.8750); y = (0.8750, 1.0000, 1.3780)",
    )
    report = audit(system, answer, atol=0.003)
    assert (report.matches, report.distances) == (("friedman",), (R(1, 1000), R(3, 1000)))
    assert "within 0.003" in words(report) and "Hausdorff distance" in words(report)
    assert not audit(system, answer, atol=0.0029).ok
    # The gap r - r² is greatest at 1/2.
    assert audit("x = [r^2, 2 - r]", "x = (0, 1, 2)", atol=R(1, 4)).distances == (R(1, 4),)


def test_the_page_stands_alone(tmp_path, capsys):
    (tmp_path / "s.txt").write_text("(1,2,3)x = (2,6,11)")
    (tmp_path / "a.txt").write_text("x = (3.01,0.50,1.0)_LR")
    assert main(["audit", str(tmp_path / "s.txt"), str(tmp_path / "a.txt"), "--format", "latex"]) == 1
    page = capsys.readouterr().out
    assert all(
        part in page.replace(r"\;", "") for part in ("2, 6, 11", "3.01, 0.50, 1.0", "x.peak", r"\hline")
    )
    if shutil.which("pdflatex"):
        (tmp_path / "audit.tex").write_text(page, encoding="utf-8")
        subprocess.run(
            ["pdflatex", "-halt-on-error", "audit.tex"], cwd=tmp_path, check=True, capture_output=True
        )
