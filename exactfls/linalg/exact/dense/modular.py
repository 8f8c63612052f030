"""Arithmetic modulo a small prime on float64 arrays. ``lifting`` shows why no float is ever rounded."""

from typing import Any

from ....machinery.progress import progress
from ...integers import backend

Array = Any  # NumPy and FLINT are imported on use, as they are optional and slow to load.

_LIMB_BITS = 16
_ENTRIES_AT_ONCE = 4096
_DIGITS_AT_ONCE = 2**9
OWN_INVERSE_FROM = 80  # Below this, the calls to NumPy cost more than the conversions for FLINT.


def reduced(values: Array, prime: int) -> Array:
    result = values / prime
    result.round(out=result)
    result *= -prime
    result += values
    return result


def _inverse_by_flint(matrix: Array, prime: int) -> Array | None:
    import flint
    import numpy as np

    try:
        inverse = flint.nmod_mat(flint.fmpz_mat(matrix.astype("int64").tolist()), prime).inv()
    except ZeroDivisionError:
        return None
    return reduced(np.fromiter(map(int, inverse.entries()), np.float64).reshape(matrix.shape), prime)


def inverse_modulo(matrix: Array, prime: int) -> Array | None:
    """Gauss-Jordan in place, on halves of halves of the rows, so that nearly all of it is matrix products."""
    if len(matrix) < OWN_INVERSE_FROM:
        return _inverse_by_flint(matrix, prime)
    work, order = reduced(matrix, prime), list(range(len(matrix)))

    def apply(done: slice, others: slice) -> None:
        weights = work[others, done].copy()
        work[others, done] = 0
        work[others] = reduced(work[others] + weights @ work[done], prime)

    def eliminate(start: int, end: int) -> bool:
        """Pivot on each of these rows; False if one has no pivot. Columns are swapped to find one."""
        if end - start > 1:
            middle = (start + end) // 2
            first, second = slice(start, middle), slice(middle, end)
            for done, others in ((first, second), (second, first)):
                if not eliminate(done.start, done.stop):
                    return False
                apply(done, others)
            return True
        row = work[start]
        if not row[start]:
            other = start + abs(row[start:]).argmax()
            work[:, [start, other]] = work[:, [other, start]]
            order[start], order[other] = order[other], order[start]
        if not row[start]:
            return False
        reciprocal = pow(int(row[start]), -1, prime)
        row[start] = -1
        row[:] = reduced(row * float(min(-reciprocal, prime - reciprocal, key=abs)), prime)
        return True

    if not eliminate(0, len(work)):
        return None
    work[order] = work.copy()
    return work


def assemble(digits: list[Array], prime: int) -> list[int]:
    """Σ digits[k]·primeᵏ for each entry. Short runs of digits are joined in pairs, again and again."""
    if len(digits) <= _DIGITS_AT_ONCE:
        return _assemble_short(digits, prime)
    number = backend.long_integer(len(digits) * prime.bit_length())
    starts = range(0, len(digits), _DIGITS_AT_ONCE)
    with progress("collecting digits", 2 * len(starts)) as task:
        runs = []
        for start in starts:
            runs.append(list(map(number, _assemble_short(digits[start : start + _DIGITS_AT_ONCE], prime))))
            task.done += 1
        shift = number(prime) ** _DIGITS_AT_ONCE
        while len(runs) > 1:
            pairs = zip(runs[::2], runs[1::2])
            unpaired = runs[-1:] if len(runs) % 2 else []
            runs = [[a + shift * b for a, b in zip(low, high)] for low, high in pairs] + unpaired
            shift *= shift
            task.done += len(starts) // len(starts).bit_length()
    return list(map(int, runs[0]))


def _assemble_short(digits: list[Array], prime: int) -> list[int]:
    """The same, by way of each sum's two's-complement bytes.

    One matrix product multiplies the digits with the 16-bit limbs of the powers. Carrying then leaves the
    limbs of each sum, which Python reads as one integer.
    """
    import numpy as np

    digits = [digit.ravel() for digit in digits]
    limbs = (prime ** len(digits)).bit_length() // _LIMB_BITS + 2
    width = 2 * limbs  # In bytes.
    powers = b"".join((prime**k).to_bytes(width, "little") for k in range(len(digits)))
    table = np.frombuffer(powers, dtype="<u2").reshape(len(digits), limbs).T.astype(np.float64)
    entries: list[int] = []
    with progress("collecting digits", len(digits[0])) as task:
        for first in range(0, len(digits[0]), _ENTRIES_AT_ONCE):
            block = np.array([digit[first : first + _ENTRIES_AT_ONCE] for digit in digits], dtype=np.float64)
            sums = (table @ block).astype(np.int64)
            for limb in range(1, limbs):
                sums[limb] += sums[limb - 1] >> _LIMB_BITS
            data = sums.astype("<u2").T.tobytes()
            for k in range(0, len(data), width):
                entries.append(int.from_bytes(data[k : k + width], "little", signed=True))
            task.done = len(entries)
    return entries
