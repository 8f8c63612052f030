"""Solving with a dense integer matrix by p-adic lifting, with float64 products as integer arithmetic.

With d = |det A|, the matrix Y = d·A⁻¹ is integral. Let C = A⁻¹ mod p, let e₀, e₁, … be the digits of d
in base p, and start from R = 0. Step k computes

    T = R + eₖ·I,    Xₖ = C·T mod p,    R = (T − A·Xₖ) / p,

which keeps A·Σ Xⱼpʲ + R·pᵏ⁺¹ = Σ eⱼpʲ·I. So once the digits of d are used up and R = 0, Σ Xⱼpʲ is Y.
The stop is itself the proof of the result. With the digits of a vector b in place of eₖ·I, K steps give
A⁻¹·b modulo pᴷ.

Why no float is ever rounded. Integers up to 2⁵³ are exact in float64, and a matrix product is exact, in
any order of summation and with or without fused operations, if Σ|aᵢₖ||bₖⱼ| ≤ 2⁵³. Let N be the largest
row or column sum of |A|, and h = (p + 1)/2.

* Reduction is x − p·rint(x/p). For |x| ≤ 2⁵² the quotient is off by at most 1/(2p), so the result is
  at most p/2 + 1/2 = h in size; and p·rint(x/p) is an integer below 2⁵³. C is reduced in the same way.
* C·(T mod p), and each product in finding C, has sums of at most n·h². The prime keeps n·h² ≤ 2⁵².
* |R| ≤ N + 2 by induction: |T − A·X| ≤ (N + 2) + p + N·h, and dividing by p ≥ 5 gives at most N + 2.
  The prime also keeps (N + 2)·(p + 1) ≤ 2⁵², which covers those sums.
* The division by p has an integral result, so it is exact.
* Digits become integers through a product with the 16-bit limbs of the powers of p. It takes 2⁹
  digits at a time, and h < 2²⁷, so its sums are below 2⁵². Digits are stored as int32.

Large entries force a small prime. Below ``SMALLEST_PRIME``, or if the prime divides the determinant, the
matrix is left to ``wide_lifting`` or FLINT.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import isqrt, log2

import sympy as sp

from ....machinery.progress import progress
from .modular import Array, assemble, inverse_modulo, reduced

EXACT = 2**52
SMALLEST_PRIME = 2**10


@lru_cache
def _prime_up_to(ceiling: int) -> int:
    return int(sp.prevprime(ceiling + 1))


def choose_prime(size: int, largest_sum: int) -> int | None:
    ceiling = min(2 * isqrt(EXACT // size) - 1, EXACT // (largest_sum + 2) - 1)
    prime = _prime_up_to(ceiling) if ceiling >= SMALLEST_PRIME else 0
    return prime if prime >= SMALLEST_PRIME else None


def lifting_for(rows: list[list[int]]) -> "Lifting | None":
    """None if the entries are too large for this kernel, or the matrix is singular modulo its prime."""
    import numpy as np

    try:
        matrix = np.array(rows, dtype=np.int64).astype(np.float64)
    except OverflowError:
        return None
    # A sum that is rounded is past 2⁵³, and no prime is chosen for it.
    prime = choose_prime(len(rows), int(max(abs(matrix).sum(axis).max() for axis in (0, 1))))
    if prime is None or (inverse := inverse_modulo(matrix, prime)) is None:
        return None
    return Lifting(matrix, inverse, prime)


class Lifting:
    def __init__(self, matrix: Array, inverse: Array, prime: int) -> None:
        self._matrix, self._inverse, self._prime = matrix, inverse, prime
        self._digits: list[Array] = []

    def residues(self, right: Sequence[int], bits: int, of_transpose: bool) -> tuple[list[int], int]:
        """The solution modulo a number of at least so many bits, and that number."""
        matrix, inverse = (self._matrix.T, self._inverse.T) if of_transpose else (self._matrix, self._inverse)
        prime, digits = self._prime, []
        residual = 0 * matrix[0]
        rest = list(right)  # The digits of the right-hand side that have not been fed in yet.
        with progress("solving", int(bits / log2(prime)) + 2) as task:
            for _ in range(task.total):
                if any(rest):
                    higher = [value // prime if value >= 0 else -(-value // prime) for value in rest]
                    residual += [value - prime * high for value, high in zip(rest, higher)]
                    rest = higher
                digits.append(self._next_digit(matrix, inverse, residual))
                task.done += 1
        return assemble(digits, prime), prime ** len(digits)

    def _next_digit(self, matrix: Array, inverse: Array, residual: Array) -> Array:
        digit = reduced(inverse @ reduced(residual, self._prime), self._prime)
        residual -= matrix @ digit
        residual /= self._prime
        return digit.astype("int32")

    def _adjugate_digits(self, determinant: int) -> list[Array]:
        if not self._digits:
            residual, digits = 0 * self._matrix, []
            diagonal = residual.ravel()[:: len(residual) + 1]
            with progress("inverting", int(determinant.bit_length() / log2(self._prime)) + 1) as task:
                while determinant or residual.any():
                    determinant, digit = divmod(determinant, self._prime)
                    diagonal += digit
                    digits.append(self._next_digit(self._matrix, self._inverse, residual))
                    task.done += 1
            self._digits = digits
        return self._digits

    def adjugate(self, determinant: int) -> list[list[int]]:
        """Y, for d = |det A|."""
        entries, size = assemble(self._adjugate_digits(determinant), self._prime), len(self._matrix)
        return [entries[i * size : (i + 1) * size] for i in range(size)]

    def weighted_ends(self, determinant: int, table: Sequence[Sequence[int]]) -> list[list[int]] | None:
        """``matrix.weighted_ends`` for each row of Y, digit by digit; None if the sums would be too long."""
        import numpy as np

        if sum(max(map(abs, line)) for line in table) * self._prime > EXACT:
            return None
        digits, ends = self._adjugate_digits(determinant), np.array(table, dtype=np.float64)
        leading = digits[-1]
        for digit in reversed(digits):  # The highest digit that is not 0 gives the sign.
            if leading.all():
                break
            leading = np.where(leading, leading, digit)
        negatives = np.where(leading < 0, 1.0, 0.0)
        carry = 0 * ends
        sums: list[Array] = []
        while len(sums) < len(digits) or carry.any():
            if len(sums) < len(digits):
                digit = digits[len(sums)].astype(np.float64)
                # With the carry, at most (h + 1)·Σ|ends| in size. The second product is at most twice that.
                carry = carry + digit @ ends + (digit * negatives) @ (ends[:, ::-1] - ends)
            sums.append(reduced(carry, self._prime))
            carry = (carry - sums[-1]) / self._prime
        entries, width = assemble(sums, self._prime), len(table[0])
        return [entries[k : k + width] for k in range(0, len(entries), width)]
