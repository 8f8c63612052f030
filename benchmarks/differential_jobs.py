"""Differential equations whose eigenvalues have no closed form."""

from fractions import Fraction

from jobs import Lines
from measuring import against_bar, against_peer, agree, timed

from exactfls import dsolve

_DRUG = (
    "x' = -0.7x + 0.2y + 0.05z; y' = 0.3x - 0.2y; z' = 0.1x - 0.05z; x(0) = (90, 100, 120); y(0) = z(0) = 0"
)


def compartments() -> Lines:
    times = [Fraction(k, 2) for k in range(1, 21)]
    seconds, table = timed(lambda: dsolve(_DRUG).table(times).evalf(10), 3)
    agree(str(table.rows[9][3]) == "26.47634971")
    yield against_bar("three compartments, 20 times and 3 levels to 10 digits", seconds, 3)


def rod() -> Lines:
    from flint import arb_mat, fmpq

    A = [[{0: -2, 1: 1}.get(abs(i - j), 0) for j in range(30)] for i in range(30)]
    times = [Fraction(k, 10) for k in range(1, 51)]
    seconds, table = timed(lambda: dsolve(A, [(9, 10, 12)] * 30).table(times, 0).evalf(10), 3)
    peer, balls = timed(lambda: [(arb_mat(A) * fmpq(k, 10)).exp() for k in range(1, 51)], 3)
    agree(abs(9 * sum(float(balls[-1][2, j]) for j in range(30)) - table.rows[149][3]) < 1e-9)
    yield against_peer("all bounds of a rod of 30 nodes, at 50 times", seconds, "Arb's exp", peer, 0.5)


JOBS = {"compartments": compartments, "rod": rod}
