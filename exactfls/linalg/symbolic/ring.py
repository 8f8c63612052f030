"""A matrix of formulas as one of polynomials with whole coefficients.

Each symbol or irrational part, such as √2 or log 3, is a generator of the ring.
"""

from collections.abc import Sequence
from functools import reduce

import sympy as sp
from sympy import Expr

from ...scalars import is_root
from .polynomials import Polynomial


class PolynomialRows:
    """Row i of the matrix is ``rows[i] / scales[i]``. With ``whole_products``, √2·π is one generator."""

    def __init__(self, entries: Sequence[Sequence[Expr]], *, whole_products: bool = False) -> None:
        self._whole_products = whole_products
        self._masks: dict[Expr, Expr] = {}
        plain = [[self._masked(entry).as_numer_denom() for entry in row] for row in entries]
        self.generators = list(self._masks)
        self.domain = sp.ZZ.poly_ring(*self._masks.values() or [sp.Dummy()])
        self.rows: list[list[Polynomial]] = []
        self.scales: list[Polynomial] = []
        for row in plain:
            pairs = [(self.domain.from_sympy(top), self.domain.from_sympy(bottom)) for top, bottom in row]
            scale = reduce(self.domain.lcm, (bottom for _, bottom in pairs))
            self.rows.append([top * scale.exquo(bottom) for top, bottom in pairs])
            self.scales.append(scale)

    def _masked(self, value: Expr) -> Expr:
        if is_generator(value):
            return self._masks.setdefault(value, sp.Dummy())
        if value.is_Mul and self._whole_products:
            factors, others = sp.sift(
                value.args, lambda part: is_generator(part) and not part.is_Symbol, binary=True
            )
            if len(factors) > 1:
                return sp.Mul(
                    self._masks.setdefault(sp.Mul(*factors), sp.Dummy()), *map(self._masked, others)
                )
        return value.func(*map(self._masked, value.args)) if value.args else value


def is_generator(value: Expr) -> bool:
    arithmetic = value.is_Rational or value.is_Add or value.is_Mul or (value.is_Pow and value.exp.is_Integer)
    return is_root(value) or not arithmetic
