"""Proving that a formula in alpha keeps its sign on a range of levels.

Rational functions are settled by root isolation. For the rest the range is halved until interval
arithmetic settles each part; a part that ends in an exact zero is settled by the derivative's sign.
The formula must be analytic inside the range, though it may be singular at the ends.
"""

from collections import deque
from functools import lru_cache
from itertools import pairwise

import sympy as sp
from sympy import Expr, S

from ..errors import UndecidableError
from ..scalars import alpha, bit_size, brief, factored, possible_signs, proves_zero, sign, slope_of
from ..scalars.enclosures import libmp
from ..scalars.enclosures.intervals import enclose, interval_sign
from .levels import at_level, between, enclose_between, in_order, rational_parts, roots_between, value_at

_MOST_PARTS = 2000
_MOST_DERIVATIVES = 8


def counterexample(formula: Expr, start: Expr, end: Expr, *, strict: bool = False) -> Expr | None:
    """A level in (start, end) where the formula is negative (or zero, if ``strict``), or None."""
    middle = between(start, end)
    found = sign_at(formula, middle)
    if found < _least_sign(strict):
        return middle
    if alpha not in formula.free_symbols or _enclosed(formula, start, end, strict):
        return None
    if found == 0 and proves_zero(formula):
        return None
    if parts := rational_parts(formula):
        roots = in_order([root for part in parts for root, _ in roots_between(part, start, end)])
        samples = [between(low, high) for low, high in pairwise([start, *roots, end])]
        if strict:
            samples += roots
        return next((x for x in samples if sign_at(formula, x) < _least_sign(strict)), None)
    if found > 0 and _factors_keep_their_signs(formula, start, end, strict):
        return None
    return _bisect(formula, start, end, strict)


def _least_sign(strict: bool) -> int:
    return 1 if strict else 0


def sign_at(formula: Expr, level: Expr) -> int:
    return interval_sign(enclose(formula, 80, enclose(level, 80))) or sign(at_level(formula, level))


def _enclosed(formula: Expr, start: Expr, end: Expr, strict: bool) -> bool:
    bits = 80 + 2 * bit_size(start) + 2 * bit_size(end)
    low, _ = enclose_between(formula, start, end, bits)
    if libmp.mpf_sign(low) >= _least_sign(strict):
        return True
    if start != 0 or not formula.has(sp.log(alpha)):
        return False
    # Beside 0, one term of a Gaussian's slope outgrows the others. Over one denominator, they vanish.
    top, bottom = (enclose_between(part, start, end, bits) for part in _as_quotient(formula))
    way = interval_sign(top) or 0
    return way != 0 and all(way * libmp.mpf_sign(limit) >= 0 for limit in bottom)


@lru_cache(maxsize=64)
def _as_quotient(formula: Expr) -> tuple[Expr, Expr]:
    top, bottom = sp.together(formula).as_numer_denom()
    return sp.expand_mul(top), bottom


def _factors_keep_their_signs(formula: Expr, start: Expr, end: Expr, strict: bool) -> bool:
    """A product that is positive at one level stays so if no factor changes its sign."""
    factors = [f for f in sp.Mul.make_args(factored(formula)) if f.has(alpha) and not isinstance(f, sp.exp)]
    if any(f.count(alpha) >= formula.count(alpha) and not f.is_Pow for f in factors):
        return False  # Factoring gained nothing.
    bases = [f.base if f.is_Pow else f for f in factors if strict or not (f.is_Pow and f.exp.is_even)]
    middle = between(start, end)
    try:
        return all(
            counterexample(base * (sign_at(base, middle) or 1), start, end, strict=strict) is None
            for base in bases
        )
    except UndecidableError:
        return False


def _bisect(formula: Expr, start: Expr, end: Expr, strict: bool) -> Expr | None:
    """Halve the range until each part is enclosed above zero, or a counterexample turns up."""
    parts = deque([(start, end)])
    for _ in range(_MOST_PARTS):
        if not parts:
            return None
        low, high = parts.popleft()
        if _enclosed(formula, low, high, strict):
            continue
        middle = between(low, high)
        if bit_size(middle) > 200:
            break
        if sign_at(formula, middle) < _least_sign(strict):
            return middle
        if not any(_leaves_zero_upward(formula, low, high, side) for side in (1, -1)):
            parts += [(low, middle), (middle, high)]
    raise UndecidableError(f"cannot decide the sign of {brief(formula)}")


def _leaves_zero_upward(formula: Expr, low: Expr, high: Expr, side: int) -> bool:
    """Whether derivatives vanish at one end up to an order at which the derivative has the right sign."""
    end = low if side > 0 else high
    for _ in range(_MOST_DERIVATIVES):
        if interval_sign(enclose(formula, 80, enclose(end, 80))):
            return False
        value = value_at(formula, end)
        if value is None or (value is not S.Zero and possible_signs(value) != {0}):
            return False
        formula = side * slope_of(formula)
        if _enclosed(formula, low, high, strict=False):
            return True
    return False
