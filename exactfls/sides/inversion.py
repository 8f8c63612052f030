"""Closed forms for the level at which a rising formula takes a given value.

Functions are undone from the outside in. A rising formula never crosses from one branch of an inverse
to another, so the branch that holds at one inner level holds on the whole range.
"""

from functools import reduce
from math import gcd
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import UndecidableError
from ..scalars import (
    applied,
    approximate,
    compare,
    narrow,
    possible_signs,
    sign,
    tidy,
    tidy_if_constant,
    with_proved_calls,
    with_values,
)
from ..scalars.basics.formulas import INFINITIES, alpha, as_expr, as_fraction, nodes
from .levels import ROOT_VARIABLE, at_level, between, rational_parts, roots_between

# Values of the unknown: at an inner level, then at the two ends of the range.
Samples = tuple[Expr, ...]

_TARGET = sp.Dummy()
_INVERSES = {
    **{sp.exp: sp.log, sp.log: sp.exp, sp.sinh: sp.asinh, sp.asinh: sp.sinh, sp.tanh: sp.atanh},
    **{sp.atanh: sp.tanh, sp.acosh: sp.cosh, sp.asin: sp.sin, sp.acos: sp.cos, sp.atan: sp.tan},
    sp.LambertW: lambda value: value * sp.exp(value),
}


def closed_inverse(formula: Expr, target: Expr, start: Expr, end: Expr) -> Expr | None:
    """The level in (start, end) at which ``formula`` equals ``target``, given that there is exactly one."""
    equation = formula - target
    parts = rational_parts(equation)
    rational = parts is not None and all(node.is_Rational for node in nodes(equation) if node.is_number)
    if parts and rational:
        return _algebraic_level(equation, parts.zeros, start, end)
    if equation.free_symbols == {alpha} and (formula.count(alpha) > 1 or not target.is_Rational):
        guess = as_expr(as_fraction(narrow(equation, start, end, 60)[0]).limit_denominator(10**6))
        is_inside = compare(start, guess) < 0 < compare(end, guess)
        if is_inside and possible_signs(at_level(equation, guess)) == {0}:
            return guess
    level = _try_undo(formula, target, alpha, (between(start, end), start, end))
    return _algebraic_level(equation, parts.zeros, start, end) if level is None and parts else level


def inverse_formula(formula: Expr, target: Expr, start: Expr, end: Expr) -> Expr | None:
    """The same for a symbolic target and any monotone formula, on a range from 0 up that need not end."""
    inside = start + 1 if end in INFINITIES else between(start, end)
    return _try_undo(formula, target, alpha, (inside, start, end))


def _algebraic_level(equation: Expr, polynomial: sp.Poly, start: Expr, end: Expr) -> Expr:
    """The root of the polynomial that solves the equation, in radicals where real ones exist."""
    roots = roots_between(polynomial, start, end)
    if len(roots) > 1:  # The others belong to conjugate equations.
        bits = 30
        while len(roots) > 1:
            bits *= 2
            low, high = narrow(equation, start, end, bits)
            roots = [root for root in roots if compare(low, root.value) <= 0 <= compare(high, root.value)]
    ((root, factor),) = roots
    if factor.degree() <= 2:
        return root
    radical = _try_undo(factor.as_expr(), S.Zero, ROOT_VARIABLE, (root,))
    return root if radical is None else radical


def _try_undo(formula: Expr, target: Expr, unknown: Expr, samples: Samples) -> Expr | None:
    try:
        level = _undo(formula, target, unknown, samples)
    except UndecidableError:  # The branch depends on a parameter, or there is no closed form.
        return None
    return tidy_if_constant(with_proved_calls(level))


class _Step(NamedTuple):
    """A simpler equation with the same root: ``formula = target``."""

    formula: Expr
    target: Expr


def _undo(formula: Expr, target: Expr, unknown: Expr, samples: Samples, substitutions: int = 2) -> Expr:
    """Solve ``formula = target`` by the first rule that simplifies it, again and again."""
    if formula == unknown:
        return target
    constant, rest = formula.as_independent(unknown, as_Add=True)
    weight, rest = rest.as_independent(unknown, as_Add=False)
    target = (target - constant) / weight
    if rest == unknown:
        return target
    step = _outermost(rest, target, unknown, samples)
    if step is None and rest.is_rational_function(unknown):
        step = _rational(rest, target, unknown, samples)
    if step is None:
        step = _lambert(rest, target, unknown, samples)
    if step is None and substitutions:
        step = _by_substitution(rest, target, unknown, samples, substitutions - 1)
    if step is None:
        raise UndecidableError("no closed form")
    return _undo(step.formula, step.target, unknown, samples, substitutions)


def _outermost(formula: Expr, target: Expr, unknown: Expr, samples: Samples) -> _Step | None:
    """Undo one power or function: give its argument and the value that the argument must take."""
    if formula.is_Pow and unknown not in formula.base.free_symbols:
        return _Step(formula.exp, applied(sp.log, target) / applied(sp.log, formula.base))
    if not (formula.is_Function or (formula.is_Pow and unknown not in formula.exp.free_symbols)):
        return None
    inner = formula.args[0]
    values = [with_values(inner, {unknown: sample}) for sample in samples]
    if formula.is_Pow:
        return _Step(inner, _real_root(target, formula.exp, values))
    if type(formula) in _INVERSES:
        return _Step(inner, with_values(_INVERSES[type(formula)](_TARGET), {_TARGET: target}))
    if isinstance(formula, sp.cosh):
        return _Step(inner, sign(values[0]) * sp.acosh(target))
    if isinstance(formula, (sp.sec, sp.csc)):
        reciprocal = sp.cos if isinstance(formula, sp.sec) else sp.sin
        return _Step(reciprocal(inner), 1 / target)
    if isinstance(formula, (sp.sin, sp.cos, sp.tan, sp.cot)):
        return _Step(inner, _angle(type(formula), target, near=values[0]))
    return None


def _angle(function: type, target: Expr, near: Expr) -> Expr:
    """The angle at which a trigonometric function takes a value, on the branch that holds ``near``."""
    if function is sp.cot:
        return sp.pi * (_floor(near / sp.pi) + S.Half) - sp.atan(target)
    if function is sp.cos:
        turns = _floor(near / sp.pi)
        return sp.pi * (turns + 1) - sp.acos(target) if turns % 2 else sp.pi * turns + sp.acos(target)
    turns = _floor(near / sp.pi + S.Half)
    if function is sp.sin:
        return sp.pi * turns - sp.asin(target) if turns % 2 else sp.pi * turns + sp.asin(target)
    return sp.pi * turns + sp.atan(target)


def _floor(value: Expr) -> int:
    nearest = round(approximate(value))
    return nearest - 1 if compare(value, sp.Integer(nearest)) < 0 else nearest


def _real_root(target: Expr, exponent: Expr, bases: list[Expr]) -> Expr:
    """The base that gives ``target`` under a power. Its values at the samples, ``bases``, tell its sign."""
    if not exponent.is_Integer:
        if exponent.is_integer is None and possible_signs(bases[0]) != {1}:
            raise UndecidableError("the sign of the base is open")
        return target ** (1 / exponent)
    if exponent == -1:
        return 1 / target
    if exponent.is_even:
        return sign(bases[0]) * target ** (1 / exponent)
    ends = [base for base in bases[1:] if not base.has(sp.nan, sp.zoo, sp.AccumBounds, *INFINITIES)]
    signs = possible_signs(target)
    if len(signs) > 1 and len(ends) == 2:
        signs = possible_signs(ends[0]) | possible_signs(ends[1])
    if {1, -1} <= signs:
        return applied(sp.sign, target) * applied(sp.Abs, target) ** (1 / exponent)
    side = -1 if -1 in signs else 1
    return side * (side * target) ** (1 / exponent)


def _rational(formula: Expr, target: Expr, unknown: Expr, samples: Samples) -> _Step | None:
    """Clear the denominator, and solve the polynomial that remains."""
    numerator, denominator = formula.as_numer_denom()
    polynomial = sp.poly(numerator, unknown) - sp.poly(target * denominator, unknown)
    if polynomial.degree() == 1:
        slope, constant = polynomial.all_coeffs()
        return _Step(unknown, -constant / slope)
    may_drop = 0 in possible_signs(polynomial.LC())
    if not denominator.has(unknown):
        is_solvable = polynomial.degree() > 1 and not may_drop
        return _polynomial(polynomial.to_field().monic(), unknown, samples) if is_solvable else None
    if polynomial.degree() != 2 or not target.free_symbols:
        return None
    # Here the parabola moves with the target, so the branch is read off the slope of the formula.
    a, b, c = polynomial.all_coeffs()
    side = sign(with_values((formula.diff(unknown) * denominator), {unknown: samples[0]}))
    root = side * sp.sqrt(sp.expand(b * b - 4 * a * c))
    if not may_drop:
        return _Step(unknown, (root - b) / (2 * a))
    if (centre := sp.cancel(-b / (2 * a))).is_number:
        return _Step(unknown, centre + sign(samples[0] - centre) * sp.sqrt(sp.cancel(centre**2 - c / a)))
    return _Step(unknown, _root_of_a_moving_parabola(formula, a, b, c, root, unknown, samples))


def _root_of_a_moving_parabola(
    formula: Expr, a: Expr, b: Expr, c: Expr, root: Expr, unknown: Expr, samples: Samples
) -> Expr:
    """(root − b)/2a, where a is 0 for one target. That is the formula's value at infinity."""
    top, bottom = (sp.poly(part, unknown) for part in formula.as_numer_denom())
    far = top.nth(2) / bottom.nth(2)
    usual = (root - b) / (2 * a)
    ends = [tidy(with_values(formula, {unknown: end})) - far for end in samples[1:]]
    if len(ends) == 2 and not sp.Tuple(*ends).has(sp.nan, sp.zoo) and sign(ends[0]) * sign(ends[1]) > 0:
        return usual
    return sp.Piecewise((-c / b, sp.Eq(a, 0)), (usual, True))


def _polynomial(monic: sp.Poly, unknown: Expr, samples: Samples) -> _Step | None:
    """Solve ``monic = 0`` through a shifted power, a decomposition, or Cardano's formula."""
    centre = -monic.nth(monic.degree() - 1) / monic.degree()
    shifted = monic.shift(centre)
    step = reduce(gcd, (power for (power,) in shifted.monoms()))
    if step > 1:
        inner = (unknown - centre) ** step
        outer = sp.Add(*(value * unknown ** (power // step) for (power,), value in shifted.terms()))
    elif len(chain := (monic - monic.nth(0)).retract(field=True).decompose()) > 1:
        inner = reduce(sp.Poly.compose, chain[1:]).as_expr()
        outer = chain[0].as_expr() + monic.nth(0)
    elif monic.degree() == 3:
        root = _cardano(shifted.nth(1), shifted.nth(0))
        return None if root is None else _Step(unknown, centre + root)
    else:
        return None
    values = tuple(with_values(inner, {unknown: sample}) for sample in samples)
    return _Step(inner, _undo(outer, S.Zero, unknown, values, substitutions=0))


def _cardano(p: Expr, q: Expr) -> Expr | None:
    """The root of t³ + pt + q if it is the only real one; three real roots have no real radicals."""
    discriminant = sp.expand(q**2 / 4 + p**3 / 27)
    if possible_signs(p) == {1}:
        return sp.cbrt(sp.sqrt(discriminant) - q / 2) - sp.cbrt(sp.sqrt(discriminant) + q / 2)
    if sign(discriminant) <= 0:
        return None
    return sp.Add(*(_real_root(side * sp.sqrt(discriminant) - q / 2, sp.Integer(3), []) for side in (1, -1)))


def _lambert(formula: Expr, target: Expr, unknown: Expr, samples: Samples) -> _Step | None:
    """Solve (p·t + q)·exp(c·t + d) = target, or p·t + q·exp(c·t + d) = target."""
    growths = {node for node in nodes(formula) if node.as_base_exp()[1].has(unknown)}
    if len(growths) != 1:
        return None
    (growth,), mask = growths, sp.Dummy()
    base, exponent = growth.as_base_exp()
    rate = exponent.diff(unknown) * sp.log(base)
    polynomial = formula.xreplace({growth: mask}).as_poly(unknown, mask)
    if rate.has(unknown) or base.has(unknown) or polynomial is None:
        return None
    terms, scale = dict(polynomial.terms()), with_values(growth, {unknown: S.Zero})
    target, q = target - terms.pop((0, 0), 0), terms.pop((0, 1), S.Zero)
    if len(terms) != 1 or 0 in possible_signs(rate * sp.Mul(*terms.values())):
        return None
    if p := terms.get((1, 1)):
        branch = sign(rate * (samples[0] + q / p) + 1)
        argument, offset, side = target * rate / p * sp.exp(rate * q / p) / scale, -q / p, 1
    elif p := terms.get((1, 0)):
        branch = sign(rate * q / p * with_values(growth, {unknown: samples[0]}) + 1)
        argument, offset, side = rate * q / p * scale * sp.exp(rate * target / p), target / p, -1
    else:
        return None
    return _Step(unknown, offset + side * sp.LambertW(argument, 0 if branch > 0 else -1) / rate)


def _by_substitution(
    formula: Expr, target: Expr, unknown: Expr, samples: Samples, substitutions: int
) -> _Step | None:
    """Solve first for a root, logarithm, exponential or other function inside the formula."""
    for inner in dict.fromkeys(nodes(formula)):
        is_function = inner.is_Function or (inner.is_Pow and not inner.exp.is_Integer)
        if inner == formula or not inner.has(unknown) or not is_function:
            continue
        fresh = sp.Dummy(positive=True) if inner.is_Pow or isinstance(inner, sp.exp) else sp.Dummy(real=True)
        try:
            outer = formula.subs(inner, fresh)
            if outer.has(unknown) and (inner.is_Pow or isinstance(inner, sp.log)):
                outer = outer.xreplace({unknown: _undo(inner, fresh, unknown, samples, substitutions=0)})
            if not outer.has(unknown):
                values = tuple(with_values(inner, {unknown: sample}) for sample in samples)
                return _Step(inner, _undo(outer, target, fresh, values, substitutions))
        except UndecidableError:
            continue
    return None
