"""Matrices that are known to within a proved error, and solving a system in floats with such a proof."""

from typing import NamedTuple

from .arrays import ROUNDING, Array, PlainFloats


class Approximation(NamedTuple):
    middle: Array
    #: A bound on its error, with room for the rounding of a product with it. It is 0 only for a true 0.
    slack: Array

    @classmethod
    def rounded(cls, floats: PlainFloats, nearest: Array) -> "Approximation":
        """For entries that are off by a unit in their last place at most."""
        return cls(nearest, floats.rounded_up(abs(nearest)) * ROUNDING)

    @property
    def transposed(self) -> "Approximation":
        return Approximation(self.middle.T, self.slack.T)

    def under(self, floats: PlainFloats, rounded: Array) -> "Approximation":
        """The product with a matrix of rounded entries on the left."""
        up = floats.rounded_up
        slack = up(abs(rounded)) @ up(self.slack + up(abs(self.middle)) * ROUNDING)
        return Approximation(rounded @ self.middle, up(slack) * 2)


def proved_solution(floats: PlainFloats, matrix: Array, right: Array) -> Approximation | None:
    """A⁻¹·B for rounded A and B; None unless that proves A nonsingular.

    Let R be nearly A⁻¹, and let G ≥ |I − R·A| have no row sum above ½. The error E of any X solves
    E = R·(B − A·X) + (I − R·A)·E. So no entry of a column of E is above twice the largest of the first term.
    """
    up, (size, _) = floats.rounded_up, matrix.shape
    identity, ones = floats.identity(size), floats.column([1.0] * size)
    inverse = floats.solved(matrix, identity)
    sizes, inverse_sizes = up(abs(matrix)), up(abs(inverse))
    row_sums = up(
        up(abs(identity - inverse @ matrix) + up(identity + inverse_sizes @ sizes) * ROUNDING) @ ones
    )
    if not floats.is_nonnegative(ones * 0.5 - row_sums):
        return None
    middle = inverse @ right
    residual = up(abs(right - matrix @ middle) + up(up(abs(right)) + sizes @ up(abs(middle))) * ROUNDING)
    first = up(inverse_sizes @ residual)
    error = up(first + row_sums @ up(ones.T @ first) * 2)
    return Approximation(middle, error) if floats.is_nonnegative(error) else None
