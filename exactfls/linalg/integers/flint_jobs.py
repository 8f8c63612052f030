"""What we ask of FLINT, on Python's integers. Run as a program, it does one such job for ``backend``.

It imports nothing of ours, so that the program starts at once.
"""

import pickle
import signal
import sys
import threading

_ARBS_PRECISION = threading.RLock()  # It belongs to the whole process.


def solve(rows: list[list[int]], right: list[list[int]]) -> tuple[list[list[int]], int] | None:
    """None if the matrix is singular."""
    from flint import fmpz_mat

    try:
        numerators, divisor = fmpz_mat(rows).solve(fmpz_mat(right)).numer_denom()
    except ZeroDivisionError:
        return None
    return [list(map(int, row)) for row in numerators.tolist()], int(divisor)


def near_inverse(rows: list[list[int]], bits: int) -> list[list[int]]:
    """Nearly 4^bits times the inverse, by Arb. For a matrix that seems singular, it is 0."""
    from flint import arb_mat, ctx

    size = len(rows)
    right = arb_mat([[(1 << 2 * bits) if i == j else 0 for j in range(size)] for i in range(size)])
    with _ARBS_PRECISION:
        precision_before = ctx.prec
        try:
            ctx.prec = bits
            found = arb_mat(rows).solve(right, algorithm="approx")
        except ZeroDivisionError:
            return [[0] * size for _ in rows]
        finally:
            ctx.prec = precision_before
    pairs = ([map(int, value.mid().man_exp()) for value in row] for row in found.tolist())
    return [[digits << shift if shift >= 0 else digits >> -shift for digits, shift in row] for row in pairs]


def determinant(rows: list[list[int]]) -> int:
    from flint import fmpz_mat

    return int(fmpz_mat(rows).det())


def rank(rows: list[list[int]], prime: int) -> int:
    """The rank modulo a prime is never too high, so a full one is a proof."""
    from flint import fmpz_mat, nmod_mat

    matrix, full = fmpz_mat(rows), min(len(rows), len(rows[0]))
    return full if nmod_mat(matrix, prime).rank() == full else int(matrix.rank())


def reduced_rows(rows: list[list[int]]) -> list[list[int]]:
    from flint import fmpz_mat

    reduced, _, count = fmpz_mat(rows).rref()
    return [list(map(int, row)) for row in reduced.tolist()[:count]]


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.path, name, arguments, answer = pickle.load(sys.stdin.buffer)
    with open(answer, "wb") as stream:
        pickle.dump(globals()[name](*arguments), stream)
