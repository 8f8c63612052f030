import itertools
import math
from fractions import Fraction

import pytest
import sympy as sp
from helpers import R
from oracle import EXAMPLE_2

from exactfls import InputError, solve, verify

S = solve(*EXAMPLE_2)
CORNERS = [(36 / 11, -26 / 11), (27 / 11, -14 / 11), (42 / 11, -23 / 11), (21 / 11, -17 / 11)]


def verdicts(answer=S, **claims):
    return sorted(finding.verdict for finding in verify(answer, **claims).failures)


def test_right_claims_pass():
    report = verify(
        S,
        crisp=[3.0, -2.0],
        inverse=[[2 / 11, 5 / 11], [1 / 11, -3 / 11]],
        vertices={0: CORNERS, 1: [(3, -2)]},
        bounds={0.4: [(129 / 55, 192 / 55), (-122 / 55, -86 / 55)]},
        possibilities=[((3.1, -2), 0.85)],
    )
    assert report.ok, report
    assert len(report.findings) == 21
    assert max(finding.ulps for finding in report.findings) <= R(1, 2)
    assert report.condition_number == 8 * R(7, 11)


def test_a_float_counts_at_its_stored_value():
    (finding,) = verify(solve([[10]], [1]), crisp=[0.1], rtol=0).failures
    assert finding.absolute_error == Fraction(0.1) - Fraction(1, 10)
    assert (finding.relative_error, finding.ulps) == (10 * finding.absolute_error, R(2, 5))
    assert verify(solve([[1]], [1]), crisp=[math.nextafter(1, 2)]).findings[0].ulps == 1


def test_tolerances_are_exact_bounds():
    assert verify(S, crisp=["3.003", -2], rtol=1e-3).ok
    assert not verify(S, crisp=["3.00300000000000000000001", -2], rtol=1e-3).ok
    assert verify(S, crisp=[3.5, -2], rtol=0, atol=0.5).ok


def test_an_exact_zero_takes_the_size_of_its_vector():
    wide = solve([[1, 0], [0, 1]], [1000, 0])
    assert verdicts(wide, crisp=[1000, 9e-7]) == []
    assert verdicts(wide, crisp=[1000, 2e-6]) == ["wrong"]
    assert verdicts(possibilities=[((9, 9), 9e-10), ((9, 9), 2e-9)]) == ["wrong"]


def test_vertices_match_one_to_one_in_any_order():
    for order in itertools.permutations(CORNERS):
        assert verdicts(vertices={0: order}) == []
    assert verdicts(vertices={0: CORNERS[1:]}) == ["missing"]
    assert verdicts(vertices={0: [*CORNERS, (0, 0)]}) == ["extra"]
    assert verdicts(vertices={0: [*CORNERS[1:], CORNERS[1]]}) == ["missing", "repeated"]
    assert verdicts(vertices={0: [*CORNERS[1:], (3.3, -26 / 11)]}) == ["wrong"]
    assert verdicts(vertices={1: [(3, -2)] * 4}) == ["repeated"] * 3
    assert verdicts(vertices={1: []}) == ["missing"]


def test_matching_is_not_greedy():
    segment = solve([[1]], [(0, 0, 1)])
    assert verdicts(segment, vertices={0: [[0.4], [-0.5]]}, atol=0.6) == []


def test_wrong_shapes_and_non_numbers_fail():
    assert verdicts(crisp=[3]) == verdicts(crisp=3) == verdicts(inverse=[[1, 2]]) == ["wrong shape"]
    assert verdicts(vertices={1: [(3, -2, 0)]}) == ["wrong shape"]
    assert verdicts(crisp=[math.nan, None]) == ["not a number"] * 2
    assert verdicts(crisp=[math.inf, -2]) == ["wrong"]
    assert verdicts(vertices={1: [(math.nan, -2)]}) == ["missing", "not a number"]


@pytest.mark.parametrize("claims", [{}, {"vertices": {}}, {"possibilities": []}])
def test_claiming_nothing_is_an_error(claims):
    with pytest.raises(InputError, match="nothing is claimed"):
        verify(S, **claims)


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("-0.667", "rounded"),
        ("-0.666", "truncated"),
        ("-0.668", "wrong"),
        ("-0.6670", "wrong"),
        ("0.667", "wrong"),
        ("-2/3", "exact"),
        ("-667/1000", "wrong"),
        ("−6.7e-1", "rounded"),
    ],
)
def test_printed_numbers(printed, verdict):
    assert verify(solve([[3]], [-2]), crisp=[printed], printed=True).findings[0].verdict == verdict


def test_a_float_cannot_be_judged_as_printed():
    with pytest.raises(InputError, match="string"):
        verify(S, crisp=[3.0, -2.0], printed=True)


def test_irrational_unbounded_and_empty_answers():
    assert verdicts(solve([[sp.sqrt(2)]], [(0, 1, 2)]), crisp=[0.5**0.5], vertices={0: [[2**0.5], [0]]}) == []
    assert verdicts(solve([[1, 1]], [1]), bounds={0: [(-math.inf, math.inf), (0, math.inf)]}) == ["wrong"]
    assert verdicts(solve([[1], [1]], [1, 2]), vertices={0: []}, bounds={0: [(1, 2)]}) == ["wrong"]


def test_the_report_puts_the_worst_first_and_fits_a_pytest_message():
    report = verify(S, crisp=[3.001, -2.5], vertices={0: CORNERS})
    lines = str(report).splitlines()
    assert "56/11" in lines[0]
    assert [line.split()[0] for line in lines[2:4]] == ["crisp[1]", "crisp[0]"]
    assert not report
    assert len(repr(report)) < 240
    assert "crisp[1] wrong: exact -2, claimed -2.5" in repr(report)
