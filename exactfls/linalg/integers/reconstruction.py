"""From a solution modulo a large number to the rational one, as in Dixon's method."""

from collections.abc import Sequence
from math import ceil, log2
from operator import mul

from ...machinery.progress import progress
from ..matrix import IntegerRow, Scaled
from . import backend


def hadamard_bits(rows: Sequence[IntegerRow]) -> int:
    """No minor of a matrix without a zero row exceeds 2 to this power."""
    return ceil(sum(log2(sum(map(mul, row.values(), row.values()))) for row in rows) / 2) + 1


def bits_needed(minor_bits: int, right: Sequence[int]) -> int:
    """By Cramer's rule, a modulus of this many bits leaves only one fraction for each unknown."""
    return 2 * minor_bits + sum(map(abs, right)).bit_length() + 2


def from_residues(residues: Sequence[int], modulus: int, minor_bits: int) -> Scaled:
    """The short fractions that have these residues, by Euclid's algorithm stopped halfway.

    The unknowns share most of their denominator. Each residue is first multiplied by what is known of it,
    so Euclid has little to do after the first.
    """
    number = backend.long_integer(minor_bits)
    modulus, denominator = number(modulus), number(1)
    largest_top = modulus >> (minor_bits + 1)
    fractions = []
    with progress("finding the fractions", len(residues)) as task:
        for residue in residues:
            top_before, top = modulus, number(residue) * denominator % modulus
            bottom_before, bottom = 0, 1
            while top > largest_top:
                quotient, rest = divmod(top_before, top)
                top_before, top = top, rest
                bottom_before, bottom = bottom, bottom_before - quotient * bottom
            denominator *= abs(bottom)
            fractions.append((top if bottom > 0 else -top, denominator))
            task.done += 1
    return Scaled([int(top * (denominator // bottom)) for top, bottom in fractions], int(denominator))
