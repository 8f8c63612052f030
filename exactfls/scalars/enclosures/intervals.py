"""Certified enclosures of formulas and of roots, on mpmath's interval arithmetic.

An interval is a pair of raw mpmath numbers, and precision is always an argument. Formulas must already
be known to be real and finite: where rounding lets an argument stray from its domain, it is cut back.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce, singledispatch

import sympy as sp
from sympy import Expr, S
from sympy.core.function import AppliedUndef

from ...errors import UndecidableError
from ...polynomials import brackets_of
from ..basics.formulas import (
    RootInAlpha,
    SelfBracketing,
    alpha,
    as_expr,
    as_fraction,
    refuse_unnamed_functions,
    symbols_of,
    whole_coefficients,
)
from . import libmp
from .libmp import finf, fninf, fnone, fone, fzero, mpf_gt, mpf_lt

#: One of mpmath's raw numbers: its sign, its mantissa, its exponent, and the bits of its mantissa.
Raw = tuple[int, int, int, int]
Interval = tuple[Raw, Raw]
WHOLE_LINE: Interval = (fninf, finf)
_ONE: Interval = (fone, fone)
_MANY_TIMES, _SMALLEST_ROOT = 64, Fraction(1, 2**8000)
_SMALLEST_START = _SMALLEST_ROOT**2
_MOST_BITS_OF_A_FRACTION = 2**25
_ARGUMENT = sp.Dummy(real=True)
_HUGE = libmp.from_int(2**60)
# A narrow Gaussian gives levels such as exp(−10³⁰).
_LARGEST_EXPONENT = libmp.from_int(2**8192)


def enclose(expr: Expr, bits: int, level: Interval | None = None) -> Interval:
    """An interval that holds the value of ``expr`` for every ``alpha`` in ``level``."""
    return enclose_over(expr, bits, {} if level is None else {alpha: level})


def enclose_over(expr: Expr, bits: int, ranges: Mapping[Expr, Interval]) -> Interval:
    """The same for several symbols, each in its own range."""
    if expr.is_Rational:
        return libmp.from_rational(expr.p, expr.q, bits, "f"), libmp.from_rational(expr.p, expr.q, bits, "c")
    if expr.is_Symbol:
        return ranges.get(expr, WHOLE_LINE)
    if type(expr) in REWRITES:
        argument = enclose_over(expr.args[0], bits, ranges)
        return enclose_over(_rewritten(expr.func), bits, {_ARGUMENT: argument})
    if not is_operation(expr):
        return enclose_leaf(expr, bits)
    return enclose_operation(expr, [enclose_over(argument, bits, ranges) for argument in expr.args], bits)


@cache
def _rewritten(function: type) -> Expr:
    """In a symbol: with a constant in it, SymPy would evaluate it by estimates."""
    return REWRITES[function](_ARGUMENT)


def is_operation(expr: Expr) -> bool:
    return bool(expr.is_Add or expr.is_Mul or expr.is_Pow or type(expr) in _RULES)


def enclose_operation(expr: Expr, parts: Sequence[Interval], bits: int) -> Interval:
    """The outermost operation of a formula, on enclosures of its arguments."""
    if expr.is_Add or expr.is_Mul:
        operation = libmp.mpi_add if expr.is_Add else libmp.mpi_mul
        return reduce(lambda left, right: operation(left, right, bits), parts)
    if expr.is_Pow:
        base, exponent = parts
        return _power(base, expr.exp, exponent, bits)
    return _pair(_RULES[type(expr)](*parts, bits=bits))


@singledispatch
def enclose_leaf(expr: Expr, bits: int) -> Interval:
    """A named constant or a root; ``quadrature`` adds integrals. Of anything else, nothing is known."""
    if isinstance(expr, AppliedUndef):
        refuse_unnamed_functions(expr)
    if expr is S.Pi:
        return _pair(libmp.mpi_pi(bits))
    if expr is S.Exp1:
        return _exp(_ONE, bits)
    if isinstance(expr, sp.CRootOf):
        return _polynomial_root(expr, bits)
    if isinstance(expr, RootInAlpha) or (isinstance(expr, SelfBracketing) and not symbols_of(expr)):
        low, high = expr.bracket(bits)
        return hull(low, high, bits)
    return WHOLE_LINE


def binary_exponent(number: Raw) -> int:
    """The least e for which a finite number other than 0 is below 2ᵉ in size."""
    _, _, exponent, mantissa_bits = number
    return exponent + mantissa_bits


def hull(low: Expr, high: Expr, bits: int) -> Interval:
    return enclose(low, bits)[0], enclose(high, bits)[1]


def interval_sign(interval: Interval) -> int | None:
    low, high = interval
    if mpf_gt(low, fzero):
        return 1
    if mpf_lt(high, fzero):
        return -1
    return 0 if low == high == fzero else None


def is_finite(interval: Interval) -> bool:
    return not {finf, fninf, libmp.fnan} & set(interval)


def has_bits(interval: Interval, bits: int) -> bool:
    """Whether its ends agree in so many bits."""
    low, high = interval
    width, (_, size) = libmp.mpf_sub(high, low, bits, "c"), libmp.mpi_abs(interval)
    return is_finite(interval) and not mpf_gt(libmp.mpf_shift(width, bits), size)


def to_fraction(number: Raw) -> Fraction:
    if abs(binary_exponent(number)) > _MOST_BITS_OF_A_FRACTION:
        raise UndecidableError(
            "a level or a bound lies too near to 0 or to infinity for a fraction; use a number for the level"
        )
    numerator, denominator = libmp.to_rational(number)
    return Fraction(int(numerator), int(denominator))


def narrow(rising: Expr, start: Expr, end: Expr, bits: int) -> tuple[Expr, Expr]:
    """Rationals, ``bits`` bits apart, around the one place in (start, end) where ``rising`` passes zero.

    A secant step proposes a cell of a grid, and certified signs accept or reject it. The grid is squared
    after each success, so convergence is quadratic, and never worse than cutting off a quarter.
    """
    outer_low, low = map(to_fraction, enclose(start, bits + 20))
    high, outer_high = map(to_fraction, enclose(end, bits + 20))
    # Sums with a smaller fraction take seconds.
    low = max(low, _SMALLEST_START) if low > 0 and high > _SMALLEST_ROOT else low
    below: Raw | None = None  # The values at ``low`` and ``high``, once a probe has moved them.
    above: Raw | None = None
    grid_bits = 2
    for _ in range(4 * bits + 2000):
        goal = max(abs(low), abs(high)) / 2**bits
        if high - low <= goal:
            return as_expr(low if below else outer_low), as_expr(high if above else outer_high)
        step = (high - low) / 2**grid_bits
        probes = [(low + high) / 2]
        if 0 <= low < high / _MANY_TIMES and above:
            if high < _SMALLEST_ROOT:
                break
            probes = [_between_in_size(low, high)]
        elif below and above:
            cell = _secant_cell(below, above, grid_bits)
            probes = [low + step * (cell - 1), low + step * (cell + 1)]
        for probe in probes:
            if low < probe < high:
                place, value = _probe(rising, probe, min(step, high - probe, probe - low) / 4)
                if mpf_lt(value, fzero):
                    low, below = place, value
                else:
                    high, above = place, value
        if below and above and high - low <= 3 * step:
            bits_missing = int((high - low) / goal).bit_length() + 2
            grid_bits = min(2 * grid_bits, bits_missing)
        else:
            grid_bits = max(2, grid_bits // 2)
    raise UndecidableError(
        "a root lies too close to 0 to be bracketed; use a number for the level, or a point nearer the core"
    )


def _between_in_size(low: Fraction, high: Fraction) -> Fraction:
    """A power of two. A Gaussian's side passes 0 at levels such as 2⁻¹⁰⁰⁰, which halving is slow to reach."""
    bottom, top = (x.numerator.bit_length() - x.denominator.bit_length() for x in (low, high))
    return Fraction(2) ** ((bottom + top) // 2 if low else min(2 * top, top - 2))


def _secant_cell(below: Raw, above: Raw, grid_bits: int) -> int:
    """The line of the grid nearest to where the secant through two values meets zero."""
    precision = grid_bits + 9
    share = libmp.mpf_div(below, libmp.mpf_sub(below, above, precision), precision)
    return int(libmp.to_int(libmp.mpf_shift(share, grid_bits), "n"))


def _probe(rising: Expr, at: Fraction, nudge: Fraction) -> tuple[Fraction, Raw]:
    """A place at or beside ``at``, and a value there whose sign is certain."""
    bits = 2 * int((abs(at) or Fraction(1)) / nudge).bit_length() + 128
    for _ in range(6):
        for place in (at, at + nudge):  # The first may be the root itself.
            value = enclose(rising, bits, enclose(as_expr(place), bits))
            if interval_sign(value) and is_finite(value):
                return place, libmp.mpi_mid(value, bits)
        bits *= 2
    raise UndecidableError("a side cannot be evaluated near its root; write it with simpler functions")


@lru_cache(maxsize=256)
def _polynomial_root(root: sp.CRootOf, bits: int) -> Interval:
    low, high = map(as_expr, brackets_of(whole_coefficients(root.poly))[root.index])
    polynomial = root.poly.as_expr().xreplace({root.poly.gen: alpha})
    return hull(*narrow(polynomial * sp.sign(root.poly.eval(high)), low, high, bits), bits)


def _pair(interval: Sequence[Raw]) -> Interval:
    low, high = interval
    return WHOLE_LINE if libmp.fnan in interval else (low, high)


def _least(*numbers: Raw) -> Raw:
    return reduce(lambda a, b: a if mpf_lt(a, b) else b, numbers)


def _greatest(*numbers: Raw) -> Raw:
    return reduce(lambda a, b: a if mpf_gt(a, b) else b, numbers)


def _clip(x: Interval, low: Raw, high: Raw = finf) -> Interval:
    if mpf_lt(x[1], low) or mpf_gt(x[0], high):
        raise UndecidableError("a formula is not real where it is needed; check its roots and logarithms")
    return _greatest(x[0], low), _least(x[1], high)


def _reciprocal(x: Interval, bits: int) -> Interval:
    low, high = x
    if (mpf_lt(low, fzero) and mpf_gt(high, fzero)) or low == high == fzero:
        return WHOLE_LINE
    return (
        fninf if high == fzero else libmp.mpf_div(fone, high, bits, "f"),
        finf if low == fzero else libmp.mpf_div(fone, low, bits, "c"),
    )


def _power(base: Interval, exponent: Expr, exponents: Interval, bits: int) -> Interval:
    if exponent.is_Rational and exponent.q <= 2:
        if exponent.q == 2:
            base = libmp.mpi_sqrt(_clip(base, fzero), bits)
        power = _pair(libmp.mpi_pow_int(base, abs(exponent.p), bits))
        return power if exponent.p > 0 else _reciprocal(power, bits)
    return _exp(libmp.mpi_mul(_log(base, bits), exponents, bits), bits)


def _exp(x: Interval, bits: int) -> Interval:
    # mpmath would need as many bits as the argument has, which may be billions.
    least, most = libmp.mpf_neg(_LARGEST_EXPONENT), _LARGEST_EXPONENT
    ends = [end if end in (fninf, finf) else _least(_greatest(end, least), most) for end in x]
    low, high = _widened(libmp.mpi_exp(ends, bits), x, bits)
    return fzero if mpf_lt(x[0], least) else low, finf if mpf_gt(x[1], most) else high


def _log(x: Interval, bits: int) -> Interval:
    # mpmath 1.3 takes 1/4 + ε for a number beside 1, if it is much longer than the precision.
    short = libmp.mpi_pos(_clip(x, fzero), bits + 10)
    return _widened(libmp.mpi_log(short, bits), None, bits)


def _widened(value: Interval, argument: Interval | None, bits: int) -> Interval:
    """mpmath rounds an approximation outward, not the true value, so leave room for its error.

    A value at the argument 0 is exact, and stays so.
    """
    slack = libmp.from_man_exp(1, 2 - bits)
    low, high = libmp.mpi_mul(value, (libmp.mpf_sub(fone, slack), libmp.mpf_add(fone, slack)), bits)
    if argument is not None and argument[0] == fzero:
        low = value[0]
    if argument is not None and argument[1] == fzero:
        high = value[1]
    return low, high


def _wave(function: Callable[..., Interval]) -> Callable[..., Interval]:
    def rule(x: Interval, bits: int) -> Interval:
        too_large = any(binary_exponent(end) > 10**6 for end in x)
        return (fnone, fone) if too_large else function(x, bits)

    return rule


def _rising(
    function: Callable[[Raw, int], Raw], low: Raw = fninf, high: Raw = finf
) -> Callable[..., Interval]:
    def rule(x: Interval, bits: int) -> Interval:
        x = _clip(x, low, high)
        return _widened((function(x[0], bits + 20), function(x[1], bits + 20)), x, bits)

    return rule


def _lambert(x: Interval, branch: Interval | None = None, *, bits: int) -> Interval:
    """W rises on its principal branch and falls on the other, so the two ends of x decide."""
    low, high = x
    is_principal = branch is None
    # The end that is farther from the branch point must be a value that can be bracketed.
    _, beside_branch_point = enclose(-sp.exp(-1) + sp.Rational(16, 2**bits), bits)
    near = _lambert_at(low, is_principal, bits)
    far = _lambert_at(_greatest(high, beside_branch_point), is_principal, bits)
    return (near[0], far[1]) if is_principal else (far[0], near[1])


def _lambert_at(value: Raw, is_principal: bool, bits: int) -> Interval:
    """A bracket of the w with w·exp(w) = value."""
    if value in (fzero, finf):
        return (value, value) if is_principal else (fninf, fnone)
    _, branch_point = enclose(-sp.exp(-1), bits)
    if not mpf_gt(value, branch_point):
        return fnone, fnone
    equation = alpha * sp.exp(alpha) - as_expr(to_fraction(value))
    far = sp.Integer(2 * abs(binary_exponent(value)) + 4)
    if not is_principal:
        return hull(*narrow(-equation, -far, S.NegativeOne, bits), bits)
    start, end = (S.Zero, far) if mpf_gt(value, fzero) else (S.NegativeOne, S.Zero)
    return hull(*narrow(equation, start, end, bits), bits)


def _gamma(x: Interval, bits: int) -> Interval:
    usable = mpf_gt(x[0], fzero) and mpf_lt(x[1], _HUGE)
    bits = min(bits, 1200)  # Beyond this, mpmath spends many seconds on its tables.
    return _widened(libmp.mpi_gamma(x, bits), None, bits) if usable else (fzero, finf)


_RULES: dict[type, Callable[..., Sequence[Raw]]] = {
    sp.exp: _exp,
    sp.log: _log,
    sp.sin: _wave(libmp.mpi_sin),
    sp.cos: _wave(libmp.mpi_cos),
    sp.atan: _rising(libmp.mpf_atan),
    sp.asin: _rising(libmp.mpf_asin, fnone, fone),
    sp.asinh: _rising(libmp.mpf_asinh),
    sp.erf: _rising(libmp.mpf_erf),
    sp.gamma: _gamma,
    sp.LambertW: _lambert,
    sp.Abs: lambda x, bits: libmp.mpi_abs(x, bits),
    sp.sign: lambda x, bits: tuple(libmp.from_int(libmp.mpf_sign(end)) for end in x),
    sp.Min: lambda *xs, bits: tuple(_least(*ends) for ends in zip(*xs)),
    sp.Max: lambda *xs, bits: tuple(_greatest(*ends) for ends in zip(*xs)),
}
#: The functions that are enclosed by way of others.
REWRITES: dict[type, Callable[[Expr], Expr]] = {
    sp.tan: lambda x: sp.sin(x) / sp.cos(x),
    sp.cot: lambda x: sp.cos(x) / sp.sin(x),
    sp.sec: lambda x: 1 / sp.cos(x),
    sp.csc: lambda x: 1 / sp.sin(x),
    sp.acos: lambda x: sp.pi / 2 - sp.asin(x),
    sp.acot: lambda x: sp.atan(1 / x),
    sp.sinh: lambda x: (sp.exp(x) - sp.exp(-x)) / 2,
    sp.cosh: lambda x: (sp.exp(x) + sp.exp(-x)) / 2,
    sp.tanh: lambda x: 1 - 2 / (sp.exp(2 * x) + 1),
    sp.acosh: lambda x: sp.log(x + sp.sqrt(x**2 - 1)),
    sp.atanh: lambda x: (sp.log(1 + x) - sp.log(1 - x)) / 2,
    sp.erfc: lambda x: 1 - sp.erf(x),
}


def approximate(value: Expr, bits: int = 64) -> Fraction:
    """A rational within ``2**-bits`` of a constant, relatively or absolutely, whichever is wider."""
    if value.is_Rational:
        return as_fraction(value)
    for precision in (bits * 2**doubling + 30 for doubling in range(14)):
        interval = enclose(value, precision)
        if is_finite(interval):
            low, high = (
                Fraction(0) if binary_exponent(end) < -4 * precision else to_fraction(end) for end in interval
            )
            if high - low <= max(abs(low), Fraction(1)) / 2**bits:
                return (low + high) / 2
    raise UndecidableError("a number cannot be evaluated; write it with simpler functions")
