"""Splitting a box in which an extreme may lie inside the ranges, by a closed form or by halving."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import sympy as sp
from sympy import Expr

from ....errors import UndecidableError
from ....machinery.budget import Budget, limit
from ....machinery.metering import attempt_within
from ....scalars import ENDS, LOWER, UPPER, alpha, bit_size, symbols_of
from ....sides import in_order, norm
from ..problem.box import Box, QuantityRange
from .critical_points import critical_equations
from .turning_points import slope_in_quantity, zeros_between

# After so many halvings, an extreme that no closed form has found is taken to have none.
_MOST_HALVINGS = 12
# Floats can tell no smaller parts apart.
_MOST_HALVINGS_IN_FLOATS = 48
# Halving rules out most of a box, and most of the critical points, for less work than a formula needs.
_HALVINGS_BEFORE_A_FORMULA = 4
_MONOTONE = (
    sp.exp,
    sp.log,
    sp.atan,
    sp.asin,
    sp.acos,
    sp.sinh,
    sp.tanh,
    sp.asinh,
    sp.acosh,
    sp.atanh,
    sp.erf,
)

Face = tuple[QuantityRange | None, ...]


class Inside:
    """For one function of the quantities. ``formula_of`` gives it in those that are not at a point.

    Unless it ``is_rational``, its formula is costly, and is used only for an exact bound.
    """

    def __init__(self, formula_of: Callable[[Box, Budget], Expr], *, is_rational: bool = False) -> None:
        self._formula_of, self._is_rational = formula_of, is_rational
        # None stands for a failure. As that may be the limit's fault, the limit is part of the key.
        self._formulas: dict[tuple[Face, int], Expr | None] = {}
        self._equations: dict[tuple[Expr, int], list[Expr] | None] = {}

    def branches(self, box: Box, budget: Budget, *, is_exact: bool = True) -> list[Box] | None:
        """Boxes that hold both extremes between them. None once a quantity has been halved too often."""
        widest = min(box.free, key=lambda k: box.ranges[k].halvings)
        halvings = box.ranges[widest].halvings
        is_narrow = halvings >= _HALVINGS_BEFORE_A_FORMULA
        is_wanted = is_exact or (halvings <= _MOST_HALVINGS and self._is_rational)
        # In many quantities, a formula that did not help before the first halving seldom helps after it.
        is_promising = len(box.free) <= 3 or not any(box.ranges[k].halvings for k in box.free)
        is_worth_trying = is_wanted and is_promising and (box.dependence.is_small or is_narrow)
        if is_worth_trying and (found := self._by_formula(box, budget, is_narrow)):
            return found
        if halvings >= (_MOST_HALVINGS if is_exact else _MOST_HALVINGS_IN_FLOATS):
            return None
        return [box.moved({widest: half}) for half in box.ranges[widest].halves]

    def _by_formula(self, box: Box, budget: Budget, is_narrow: bool) -> list[Box] | None:
        """A formula that has once been too long to find or to use is not tried again."""
        key = tuple(one if one.is_point else None for one in box.ranges), limit("work")
        if key not in self._formulas:
            find = partial(self._formula_of, box, budget)
            formula = find() if len(box.free) == 1 else attempt_within(budget, find)
            self._formulas[key] = None if formula is None else core_of(formula)
            budget.spend(0 if formula is None else bit_size(formula))  # Long numbers are slow to cancel.
        if (formula := self._formulas[key]) is None:
            return None
        found = attempt_within(budget, partial(_by_turning_points, box, formula), bit_size(formula))
        if found is None and (is_narrow or not self._is_rational):
            self._formulas[key] = None
        if not found and is_narrow and len(box.free) in (2, 3):
            return self._by_critical_points(box, formula, budget)
        return found

    def _by_critical_points(self, box: Box, formula: Expr, budget: Budget) -> list[Box] | None:
        """All faces, and the slices in which the first quantity is at a critical value."""
        symbols = [box.dependence.symbols[k] for k in box.free]
        first, own, key = box.free[0], box.ranges[box.free[0]], (formula, limit("work"))

        def equations() -> list[Expr] | None:
            with suppress(UndecidableError):
                found = critical_equations(formula, symbols, budget)
                if all(norm(equation.xreplace({symbols[0]: alpha})) is not None for equation in found):
                    return found
            return None

        def roots(found: list[Expr]) -> list[Expr]:
            return in_order([x for one in found for x in zeros_between(one, symbols[0], own.low, own.high)])

        if key not in self._equations:
            self._equations[key] = attempt_within(budget, equations, bit_size(formula))
        known = self._equations[key]
        values = None if known is None else attempt_within(budget, partial(roots, known))
        if values is None:
            return None
        faces = [box.at_end(k, way) for k in box.free for way in ENDS]
        return faces + [box.moved({first: QuantityRange.at(value)}) for value in values]


def core_of(formula: Expr) -> Expr:
    """Without the monotone functions round it, which leave its extremes where they are."""
    varying = [part for part in formula.args if symbols_of(part)]
    if len(varying) != 1:
        return formula
    if formula.is_Pow:
        is_monotone = varying[0] is formula.exp or not (formula.exp.is_even and formula.exp.is_positive)
    else:
        is_monotone = formula.is_Add or formula.is_Mul or isinstance(formula, _MONOTONE)
    return core_of(varying[0]) if is_monotone else formula


def _by_turning_points(box: Box, formula: Expr) -> list[Box]:
    """One quantity goes to its ends and its turning points, if those do not depend on the others."""
    options = {}
    for k in box.free:
        with suppress(UndecidableError):
            if not (slope := slope_in_quantity(formula, box, k)).mixed:
                options[k] = slope.turning_points
    if not options:
        return []
    k = min(options, key=lambda k: len(options[k]))
    return [
        box.at_end(k, LOWER),
        box.at_end(k, UPPER),
        *(box.moved({k: QuantityRange.at(x)}) for x in options[k]),
    ]
