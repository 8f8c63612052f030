"""Bounds for y = y₀ − H·T·y, where only |T| ≤ R is known of the matrix T (Neumaier and Pownuk, 2007).

If the spectral radius of |H|·R is below 1, then I + H·T is nonsingular for every such T, and

    |(I + H·T)⁻¹·H| ≤ G,    for any G with G ≥ |H| + |H|·R·G.

For any guess ỹ and any D, write e for the residual y₀ − ỹ − H·D·ỹ. Then

    y − ỹ = e − (I + H·T)⁻¹·H·((T − D)·ỹ + T·e),    so    |y − ỹ| ≤ |e| + G·(|T − D|·|ỹ| + R·|e|).

Floats find ỹ and G. Each inequality is then evaluated with its rounding errors added, so it is a proof.
"""

import math
from typing import NamedTuple

from .approximations import Approximation
from .arrays import ROUNDING, Array, PlainFloats

_MOST_SQUARINGS = 14
# The series is summed for a slightly wider R, so that its sum passes the test although it is cut short.
_MARGIN = 1 + math.ldexp(1.0, -20)


class Response(NamedTuple):
    #: ỹ.
    middle: Array
    #: A bound on |y − ỹ|.
    radius: Array
    #: A bound on |(T − D)·ỹ + T·e|.
    load: Array


class PerturbationBound(NamedTuple):
    floats: PlainFloats
    #: H, nearly.
    response: Array
    #: A bound on its error, with room for the rounding of a product with it.
    slack: Array
    #: A bound on |H|.
    sizes: Array
    #: R.
    radii: Array
    #: G.
    bound: Array
    #: How many terms the series for G needed. So many steps make ỹ accurate.
    steps: int

    @property
    def transposed(self) -> "PerturbationBound":
        """For the row z = z₀ − z·T·H."""
        return self._replace(
            response=self.response.T,
            slack=self.slack.T,
            sizes=self.sizes.T,
            radii=self.radii.T,
            bound=self.bound.T,
        )

    def enclose(self, start: Approximation, shift: Array, spread: Array) -> Response:
        """y for y₀ = ``start``, and all T within ``spread`` of D = ``shift``."""
        up, middle = self.floats.rounded_up, self._guess(start.middle, shift)
        size = up(abs(middle))
        residual = start.middle - middle - self.response @ (shift @ middle)
        error = up(abs(residual) + start.slack + size * ROUNDING + self.slack @ up(self.radii @ size))
        load = up(spread @ size + self.radii @ error)
        return Response(middle, up(error + self.bound @ load), load)

    def _guess(self, start: Array, shift: Array) -> Array:
        """ỹ. Where y is 0 for every T, it must be 0 too, or that sign would never be sure."""
        size, _ = self.response.shape
        if size > 4 * self.steps:
            middle = start
            for _ in range(2 * self.steps):
                middle = start - self.response @ (shift @ middle)
            return middle
        middle = self.floats.solved(self.floats.identity(size) + self.response @ shift, start)
        return self.floats.where_nonzero(abs(start) + self.bound @ (self.radii @ abs(start)), middle)


def perturbation_bound(
    floats: PlainFloats, response: Approximation, radii: Array
) -> PerturbationBound | None:
    """None unless the spectral radius is proved to be below 1.

    G is Σ Pⁱ·|H| with P = |H|·R, and each squaring doubles the number of its terms. Nothing is subtracted,
    so even the smallest entries are accurate, and zeros stay zeros.
    """
    up = floats.rounded_up
    sizes, radii = up(abs(response.middle) + response.slack), up(radii)
    loop = up(sizes @ radii)
    ones = floats.column([1.0] * loop.shape[0])
    bound, power = sizes * _MARGIN, loop * _MARGIN
    for squarings in range(1, _MOST_SQUARINGS):
        bound, power = up(bound + power @ bound), up(power @ power)
        if not floats.is_nonnegative(power):
            return None
        is_shrinking = floats.is_nonnegative(ones * 0.5 - power @ ones)
        if is_shrinking and floats.is_nonnegative(bound - up(sizes + loop @ bound)):
            return PerturbationBound(
                floats, response.middle, response.slack, sizes, radii, bound, steps=2 ** (squarings + 1)
            )
    return None
