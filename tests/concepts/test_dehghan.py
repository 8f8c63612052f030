import pytest
from helpers import R

from exactfls import (
    FuzzyLinearSystem,
    InputError,
    SingularMatrixError,
    Triangular,
    alpha,
    audit,
    dehghan,
    friedman,
    verify,
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(-1,1,2)x = 1", r"A\[0\]\[0\] reaches below 0"),
        ("x = (1,2,3,4)", r"b\[0\] is not a triangular"),
        ("x = [r^2, 2 - r]", "not a triangular"),
        ("x + (0,1,2) = (4,6,9)", "moved"),
        ("x + y = 1", "rank 1"),
    ],
)
def test_dehghan_refuses_what_is_outside_its_assumptions(text, message):
    with pytest.raises((InputError, SingularMatrixError), match=message):
        dehghan(text)
    with pytest.raises(InputError, match="crisp coefficients"):
        friedman("(1,2,3)x = 1")


FULLY_FUZZY = FuzzyLinearSystem(
    [
        [Triangular.from_spreads(*entry) for entry in zip(*rows)]
        for rows in zip(
            [(6, 5, 3), (12, 14, 8), (24, 32, 20)],
            [(1, 2, 2), (8, 12, 8), (10, 30, 19)],
            [(4, 2, 1), (20, 15, 10), (34, 30, 24)],
        )
    ],
    [Triangular.from_spreads(*entry) for entry in zip((58, 142, 316), (30, 139, 297), (60, 257, 514))],
)


def test_dehghan():
    answer = dehghan(FULLY_FUZZY)
    assert answer.triples == ((4, 1, 3), (5, R(1, 2), 2), (3, R(1, 2), 1))
    assert (answer.lower[0], answer.bounds(0)[0], answer.is_strong) == (3 + alpha, (3, 7), True)
    assert verify(answer, marginals=[(3, 4, 7), (4.5, 5, 7), (2.5, 3, 4)]).ok
    for printed in (
        ["(4, 1, 3)", "(5, 0.5, 2)", "(3, 0.5, 1)"],
        ["(4, 1, 3)_LR", "(4.5, 5, 7)", "(2.5, 3, 4)"],
    ):
        report = audit(FULLY_FUZZY, printed)
        assert (report.matches, report.is_fuzzy, report.solves) == (("dehghan",), (True,) * 3, False)
