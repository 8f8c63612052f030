import hashlib
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from oracle import fractions

from exactfls import alpha, reference_cases

CASES = reference_cases(seed=0, count=24)


def test_a_seed_always_gives_the_same_cases():
    # No right value exists here: the digest only pins the cases, for every Python version and release.
    parts = [
        (
            case.system.A.tolist(),
            [u.cut([0, "1/4", "4/9", 1]) for u in case.system.b],
            [p.x for p in case.points],
        )
        for case in CASES
    ]
    text = " ".join(str(x if x.is_Rational else sp.N(x, 30)) for x in sp.flatten(parts))
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "7872228d4734d7bc"
    assert reference_cases(0, 3) == CASES[:3]
    assert reference_cases(1, 1)[0].system != CASES[0].system
    assert len({case.family for case in CASES}) == 8


def test_a_seed_gives_the_fuzzy_cases_that_it_gave_when_the_family_was_released():
    text = "".join(str(case.system) for case in reference_cases(0, 6, "fuzzy_coefficients"))
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "353b90dcfcb231a7"


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_inputs_are_doubles_and_points_are_where_they_claim(case):
    system = case.system
    sides = [side.coeff(alpha, k) for u in system.b for side in (u.lower, u.upper) for k in range(3)]
    for value in fractions([*system.A, *sides, *case.levels, *sp.flatten(point.x for point in case.points)]):
        assert Fraction(float(value)) == value
    A, box = fractions(system.A), [fractions(u.support) for u in system.b]
    for kind, x, degree, is_solution in case.points:
        slacks = [
            min(v - low, high - v) for v, (low, high) in zip(oracle.times(A, fractions(x)), box) if low < high
        ]
        assert is_solution == (min(slacks) >= 0) == (kind != "outside")
        assert slacks.count(0) == {"vertex": len(slacks), "face": 1}.get(kind, 0)
        assert 0 < degree < 1e-5 if kind == "inside" else degree == 0 or case.family == "zero_spreads"


@pytest.mark.parametrize("case", reference_cases(0, 8, ["fuzzy_coefficients"]), ids=lambda case: case.name)
def test_cases_with_fuzzy_coefficients(case):
    rows = [[fractions(a.support) for a in row] for row in case.system.A]
    for kind, x, _, is_solution in case.points:
        slacks = []
        for row, (low, high) in zip(rows, (fractions(u.support) for u in case.system.b)):
            least, most = (
                sum(pick(a * v, b * v) for (a, b), v in zip(row, fractions(x))) for pick in (min, max)
            )
            slacks.append(min(high - least, most - low))
        assert is_solution == (min(slacks) >= 0) == (kind != "outside")
        assert slacks.count(0) == {"vertex": len(slacks), "face": 1}.get(kind, 0)
