"""Where the exact answer is cheap. The extras do not count, so that no result depends on them."""

from ....machinery.budget import limit
from ...integers.reconstruction import hadamard_bits
from ...matrix import Matrix
from ...pattern import blocks_of

#: The bits of an inverse that takes about a second.
CHEAP_INVERSE = 30_000_000
#: For one solve: the unknowns times the square of their bits.
CHEAP_SOLVE = 10**10
#: The unknowns, if some entries are irrational.
CHEAP_WITH_FORMULAS = 8
_MOST_WITH_FORMULAS = 24
_SOLVE_IN_A_STEP = 40_000
_PRODUCTS_OF_FLOATS = 30  # Times the cube of the size, they take as long as so much of a solve.


def has_cheap_inverse(matrix: Matrix) -> bool:
    if not matrix.is_rational:
        return matrix.shape[0] <= CHEAP_WITH_FORMULAS
    rows = matrix.scaled_to_integers.rows
    sizes = (len(block) ** 2 * hadamard_bits([rows[i] for i in block]) for block in blocks_of(matrix))
    return sum(sizes) <= CHEAP_INVERSE


def has_solve_within_limit(matrix: Matrix) -> bool:
    """Whether one exact solve, though not cheap, takes no longer than the ``work`` limit stands for."""
    size = matrix.shape[0]
    if not matrix.is_rational:
        return size <= _MOST_WITH_FORMULAS
    return size * hadamard_bits(matrix.scaled_to_integers.rows) ** 2 <= _SOLVE_IN_A_STEP * limit("work")


def has_cheap_solve(matrix: Matrix) -> bool:
    if not matrix.is_rational:
        return has_cheap_inverse(matrix)
    size, bits = matrix.shape[0], hadamard_bits(matrix.scaled_to_integers.rows)
    return size * bits**2 <= max(CHEAP_SOLVE, _PRODUCTS_OF_FLOATS * size**3) or has_cheap_inverse(matrix)
