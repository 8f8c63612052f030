"""The extremes of a rational function that lie inside a box of two or three quantities.

There the numerators of the gradient vanish. The function is constant on each connected piece of their common
zeros, so a piece that reaches a face of the box is found on that face. Any other piece is a point, or a
closed ridge, and has a point with the least first coordinate. Resultants eliminate the other quantities, and
leave polynomials in the first whose roots include all those coordinates.

Where the eliminated equations share a curve, the piece lies above it. It can end only where that curve turns,
or meets another, above which the sheets of a surface fold or run off.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from math import lcm, prod

import sympy as sp
from sympy import Expr

from ....errors import UndecidableError
from ....machinery import costs
from ....machinery.budget import Budget, exceeded
from ....polynomials import Converter, Polynomial, generators_in
from ....scalars import algebraic_degree, is_zero, symbols_of

_LARGEST_DEGREE = 600


def critical_equations(formula: Expr, symbols: Sequence[sp.Symbol], budget: Budget) -> list[Expr]:
    """Polynomials in the first symbol. Raises ``UndecidableError`` for a formula of any other kind."""
    formula = _without_roots(formula)
    constants = [generator for generator in generators_in([formula]) if generator not in symbols]
    if any(map(symbols_of, constants)) or algebraic_degree(*constants) is None:
        raise UndecidableError("the formula is not rational")
    converter = Converter([*symbols, *constants], budget.spend, size=100)
    top, bottom = converter.quotient(formula)
    budget.spend(costs.ENTRY * len(symbols) * len(top) * len(bottom))
    elimination, poles = (
        _Elimination(converter, len(symbols), budget),
        [base for base, _ in bottom.factors()[1]],
    )
    gradient = [top.derivative(j) * bottom - top * bottom.derivative(j) for j in range(len(symbols))]
    # The formula is defined in the whole box, so a factor of the denominator is 0 nowhere in it.
    equations = [[base for base in elimination.factors(rise) if base not in poles] for rise in gradient]
    found = elimination.in_space(equations) if len(symbols) == 3 else elimination.in_plane(equations, 1, [])
    return [converter.formula(polynomial) for polynomial in dict.fromkeys(found) if polynomial.degrees[0]]


def _without_roots(formula: Expr) -> Expr:
    """A power of a product of roots and absolute values, which is critical wherever that has an extreme."""
    formula = formula.replace(sp.Abs, lambda inner: sp.Pow(inner**2, sp.S.Half, evaluate=False))
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(formula) if symbols_of(factor)]
    if not all(exponent.is_Rational for _, exponent in powers):
        return formula
    order = lcm(*(exponent.q for _, exponent in powers))
    return sp.Mul(*(base ** (exponent * order) for base, exponent in powers))


#: An equation, as the irreducible factors of which one must vanish.
Factors = list[Polynomial]


class _Elimination:
    """The first ``count`` generators are quantities, and the others algebraic numbers."""

    def __init__(self, converter: Converter, count: int, budget: Budget) -> None:
        self._converter, self._count, self._budget = converter, count, budget

    def factors(self, polynomial: Polynomial) -> Factors:
        """Those that hold a quantity. The ring is blind to relations among the numbers, so each is tested."""
        self._budget.spend(costs.FORMULA * len(polynomial))
        bases = [base for base, _ in polynomial.factors()[1]]
        with_numbers = (base for base in bases if any(base.degrees[self._count :]))
        if not polynomial or any(is_zero(self._converter.formula(base)) for base in with_numbers):
            raise UndecidableError("an elimination leaves no equation")
        return [base for base in bases if any(base.degrees[: self._count])]

    def _eliminated(self, one: Polynomial, others: Factors, j: int) -> Factors:
        """An equation without generator j that holds wherever both do. The first holds that generator."""
        found = []
        for other in others:
            if other.degrees[j] == 0:
                found.append(other)
                continue
            degrees = [one.degrees[j] * a + other.degrees[j] * b for a, b in zip(other.degrees, one.degrees)]
            size = prod(degree + 1 for k, degree in enumerate(degrees) if k != j)
            if degrees[0] > _LARGEST_DEGREE:
                raise exceeded("work", "the degree of a resultant")
            self._budget.spend(costs.FRACTION * size * (one.degrees[j] + other.degrees[j]) ** 2)
            found += self.factors(one.resultant(other, j))
        return list(dict.fromkeys(found))

    def in_plane(self, equations: Sequence[Factors], j: int, borders: Factors) -> Iterator[Polynomial]:
        """For equations in generators 0 and j. A piece on a common curve may end at the ``borders``."""
        first, *others = sorted(equations, key=lambda equation: sum(map(len, equation)))
        for curve in first:
            crossing = [equation for equation in others if curve not in equation]
            if curve.degrees[j] == 0:
                yield curve
            elif crossing:
                eliminated = [self._eliminated(curve, equation, j) for equation in crossing]
                yield from self._shared(eliminated)
            else:
                rivals = [other for other in chain(*equations, borders) if other != curve]
                yield from self._eliminated(curve, [*self.factors(curve.derivative(j)), *rivals], j)

    def _shared(self, equations: Sequence[Factors]) -> Factors:
        """In one quantity, two irreducible factors have no common root, unless numbers stand in them."""
        first, *others = equations
        if len(self._converter.generators) > self._count:
            return first
        return [factor for factor in first if all(factor in other for other in others)]

    def in_space(self, equations: Sequence[Factors]) -> Iterator[Polynomial]:
        """For equations in generators 0, 1 and 2. The common zeros lie on one surface of the first."""
        first, *rest = sorted(equations, key=lambda equation: sum(map(len, equation)))
        for surface in first:
            held = [j for j in (1, 2) if surface.degrees[j]]
            if not held:
                yield surface
                continue
            j = min(held, key=surface.degrees.__getitem__)
            others = [equation for equation in rest if surface not in equation]
            if not others:  # The whole surface is critical. At its least point, it is upright.
                others = [self.factors(surface.derivative(k)) for k in held]
            folds = self._eliminated(surface, self.factors(surface.derivative(j)), j)
            coefficients = [
                base for part in surface.coefficients_in(j).values() for base in self.factors(part)
            ]
            shadows = [self._eliminated(surface, equation, j) for equation in others]
            yield from self.in_plane(shadows, 3 - j, [*folds, *coefficients])
