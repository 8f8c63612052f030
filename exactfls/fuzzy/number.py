"""What every fuzzy number can do: Definitions 1 to 5 of the paper, and its summaries."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..errors import InputError
from ..exact.containers import is_container
from ..exact.integrals import integral
from ..exact.language import point
from ..exact.printing import brief
from ..exact.reading import read_scalar, read_values, refuse_level_as_parameter
from ..exact.side import common_ranges, first_that_holds
from ..exact.signs import holds
from ..exact.tidying import tidy
from .sets import FuzzySet


class FuzzyNumber(FuzzySet):
    """The base of all kinds of fuzzy number.

    ``u + v``, ``u - v``, ``-u``, ``k * u``, ``u / k``, ``u + k`` and ``u == v`` follow Definitions 2 to 5,
    level by level. The result is of the simplest kind that holds it.

    >>> from exactfls import Triangular
    >>> 2 * Triangular(1, 2, 4) - Triangular(0, 1, 2)
    Triangular(0, 3, 8)
    """

    # Makes NumPy's scalars leave `k * u` to us.
    __array_ufunc__ = None

    @property
    def core(self) -> sp.Tuple:
        """The cut at level 1."""
        return point(side.last for side in self._sides)

    @property
    def crisp(self) -> Expr:
        """The crisp part (Definition 1): the middle of the core."""
        low, high = self.core
        return low if low == high else tidy((low + high) / 2)

    @property
    def uncertainty(self) -> "FuzzyNumber":
        """The number less its crisp part (Definition 1)."""
        return self._plus(1, self.crisp, -1)

    def expected_value(self) -> Expr:
        """½ ∫ (lower + upper) dα, over [0, 1]."""
        pieces = (piece for side in self._sides for piece in side.pieces)
        return tidy(sp.Add(*(integral(piece.formula, piece.start, piece.end) for piece in pieces)) / 2)

    def centroid(self) -> Expr:
        """∫ x μ(x) dx / ∫ μ(x) dx; for a crisp number, its value."""
        area = moment = S.Zero
        for start, end in common_ranges(self._sides):
            lower, upper = (side.piece_at(end).formula for side in self._sides)
            area += integral(upper - lower, start, end)
            moment += integral(upper**2 - lower**2, start, end) / 2
        has_area = S.true if area.has(sp.Integral) and not area.free_symbols else holds(area, "nonzero")
        if has_area is S.false:
            return self.crisp
        quotient = tidy(moment / area)
        if has_area is S.true or (quotient.is_polynomial() and quotient == self._triangle_centroid()):
            return quotient
        return first_that_holds([(quotient, has_area), (self.crisp, S.true)])

    def _triangle_centroid(self) -> Expr | None:
        corners = self._corners
        return (
            tidy((corners[0] + corners[1] + corners[3]) / 3) if corners and corners[1] == corners[2] else None
        )

    def subs(self, values: Mapping[Any, Any]) -> "FuzzyNumber":
        """The number with values for its parameters, which are given as symbols or by name."""
        exact = read_values(values, self.parameters | self.conditions.free_symbols)
        if self.conditions.subs(exact, simultaneous=True) is S.false:
            raise InputError(f"these values break the condition {brief(self.conditions)}; choose others")
        return self._substituted(exact) if exact else self

    def _substituted(self, values: dict[sp.Symbol, Expr]) -> "FuzzyNumber":
        raise NotImplementedError("each kind of fuzzy number rebuilds itself")

    def _plus(self, sign: int, other: Any, other_sign: int) -> "FuzzyNumber":
        if isinstance(other, FuzzyNumber):
            return _combination([sp.Integer(sign), sp.Integer(other_sign)], [self, other])
        return _combination([sp.Integer(sign)], [self], other_sign * _read_operand(other))

    def __add__(self, other: Any) -> "FuzzyNumber":
        return self._plus(1, other, 1)

    __radd__ = __add__

    def __sub__(self, other: Any) -> "FuzzyNumber":
        return self._plus(1, other, -1)

    def __rsub__(self, other: Any) -> "FuzzyNumber":
        return self._plus(-1, other, 1)

    def __neg__(self) -> "FuzzyNumber":
        return self * -1

    def __mul__(self, factor: Any) -> "FuzzyNumber":
        return _combination([_read_operand(factor)], [self])

    __rmul__ = __mul__

    def __truediv__(self, divisor: Any) -> "FuzzyNumber":
        divisor = _read_operand(divisor)
        nonzero = holds(divisor, "nonzero")
        if nonzero is S.false:
            raise InputError("division of a fuzzy number by zero; check the divisor")
        return _combination([1 / divisor], [self], S.Zero, nonzero)


def _read_operand(value: Any) -> Expr:
    if isinstance(value, FuzzySet) or is_container(value):
        raise InputError(
            f"the operand must be one crisp number, not {brief(value)}; fuzzy numbers only add and subtract"
        )
    operand = read_scalar(value, "the operand")
    refuse_level_as_parameter(frozenset(operand.free_symbols), "the operand")
    return operand


def _combination(weights: Sequence[Expr], numbers: Sequence[FuzzyNumber], *rest: Any) -> FuzzyNumber:
    from .arithmetic import combination  # It builds the subclasses.

    return combination(weights, numbers, *rest)
