"""Exact integrals over a range of levels."""

from fractions import Fraction
from functools import lru_cache, partial

import mpmath
import sympy as sp
from sympy import Expr, S

from ..errors import UnboundedError, UndecidableError
from ..machinery.metering import ATTEMPT, attempt
from ..scalars import approximate, brief, checked_formula, enclose, tidy, to_fraction
from ..scalars.formulas import INFINITIES, alpha, expanded_terms, nodes
from .levels import at_level, limit_at, value_at

# One variable for all integrals, so that equal ones cancel.
_VARIABLE = sp.Dummy("t", dummy_index=2, positive=True)


def integral(formula: Expr, start: Expr, end: Expr) -> Expr:
    """A closed form where SymPy's table methods soon find one that checks out, else an ``Integral``."""
    if formula.is_polynomial(alpha):
        antiderivative = sp.Poly(formula, alpha).integrate().as_expr()
        return tidy(at_level(antiderivative, end) - at_level(antiderivative, start))
    if not _converges(formula, start):
        raise UnboundedError(f"the integral of {brief(formula)} is infinite; use the cuts at levels above 0")
    whole = _unevaluated(formula, start, end)
    return whole if expanded_terms(formula) > 40 else attempt(partial(_by_terms, formula, start, end), whole)


def _by_terms(formula: Expr, start: Expr, end: Expr) -> Expr:
    terms = [term.as_independent(alpha, as_Add=False) for term in sp.Add.make_args(sp.expand(formula))]
    if not all(_converges(shape, start) and _converges_at(shape, end) for _, shape in terms):
        terms = [(sp.S.One, formula)]
    return tidy(sp.Add(*(weight * _integral_of_shape(shape, start, end) for weight, shape in terms)))


def _unevaluated(formula: Expr, start: Expr, end: Expr) -> Expr:
    return sp.Integral(at_level(formula, _VARIABLE), (_VARIABLE, start, end))


def _converges_at(formula: Expr, end: Expr) -> bool:
    return limit_at(formula, end, "-") not in INFINITIES


def _converges(formula: Expr, start: Expr) -> bool:
    """By comparison with powers of alpha; only a side's value at level 0 can be infinite."""
    if start != 0 or value_at(formula, start) is not None:
        return limit_at(formula, start, "+") not in INFINITIES
    if limit_at(formula * alpha ** sp.Rational(999, 1000), start, "+") not in INFINITIES:
        return True
    if limit_at(formula * alpha, start, "+") != 0:
        return False
    raise UndecidableError(f"cannot decide whether the integral of {brief(formula)} is finite; use the cuts")


@lru_cache(maxsize=256)
def _integral_of_shape(shape: Expr, start: Expr, end: Expr) -> Expr:
    """One term without its weight. SymPy's answer counts only if quadrature agrees with it."""
    unevaluated = _unevaluated(shape, start, end)
    if (start, end) == (0, 1) and (value := _gamma_integral(shape)) is not None:
        return value
    is_nested = any(call.args[0].atoms(sp.Function) for call in shape.atoms(sp.Function))
    is_long = sum(1 for _ in nodes(shape)) > 40
    if is_nested or is_long or shape.free_symbols - {alpha}:
        return unevaluated  # Tables seldom have these, and the search is long.
    form = _substituted(shape, start, end)
    try:
        value = checked_formula(attempt(lambda: form.doit(heurisch=False), S.NaN, ATTEMPT / 2))
        # SymPy's definite integrals are sometimes off by a branch.
        estimate = _quadrature(shape, start, end)
        agrees = abs(estimate - approximate(value)) < (1 + abs(estimate)) / 10**12
    except (ValueError, NotImplementedError, TypeError):
        return unevaluated
    return value if agrees else unevaluated


def _substituted(shape: Expr, start: Expr, end: Expr) -> Expr:
    """The integral in the variable that suits it: α = exp(−t) for logarithms, α = sin t for round sides."""
    t = _VARIABLE
    if start == 0 and shape.has(sp.log(alpha)):
        return sp.Integral(at_level(shape, sp.exp(-t)) * sp.exp(-t), (t, -sp.log(end), sp.oo))
    if shape.has(1 - alpha**2, sp.asin(alpha), sp.acos(alpha)):
        angles = {1 - alpha**2: sp.cos(t) ** 2, sp.asin(alpha): t, sp.acos(alpha): sp.pi / 2 - t}
        integrand = shape.xreplace({**angles, alpha: sp.sin(t)}).replace(sp.Abs, lambda cosine: cosine)
        return sp.Integral(integrand * sp.cos(t), (t, sp.asin(start), sp.asin(end)))
    return _unevaluated(shape, start, end)


def _quadrature(shape: Expr, start: Expr, end: Expr) -> Fraction:
    """A numerical estimate, in a context of its own so that mpmath's precision is left alone."""
    context = mpmath.MPContext()
    context.prec = 100

    def height(level: mpmath.mpf) -> mpmath.mpf:
        return context.make_mpf(enclose(shape, 200, (level._mpf_, level._mpf_))[0])

    ends = [context.make_mpf(enclose(start, 200)[1]), context.make_mpf(enclose(end, 200)[0])]
    estimate = context.quad(height, ends)
    if not context.isfinite(estimate):
        raise ValueError("the quadrature failed")
    return to_fraction(estimate._mpf_)


def _gamma_integral(shape: Expr) -> Expr | None:
    """∫ αᵖ·(−log α)^q dα = Γ(q + 1)/(p + 1)^(q + 1) over [0, 1], which covers Gaussian sides."""
    depth = sp.Dummy(positive=True)
    weight, rest = shape.xreplace({sp.log(alpha): -depth}).as_independent(alpha, depth, as_Add=False)
    powers = rest.as_powers_dict()
    p, q = (sp.S(powers.pop(base, 0)) for base in (alpha, depth))
    is_covered = not powers and p.is_Rational and q.is_Rational and min(p, q) > -1
    return weight * sp.gamma(q + 1) / (p + 1) ** (q + 1) if is_covered else None
