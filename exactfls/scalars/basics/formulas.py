"""The level symbol, conversions of rationals, and the parts and the size of a formula."""

import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from math import comb, gcd, prod

import sympy as sp
from sympy import Expr, Rational, S, Symbol
from sympy.core.function import AppliedUndef

from ...errors import UndecidableError

#: The level symbol, taken to lie in [0, 1].
alpha = Symbol("alpha", nonnegative=True)

ALPHA_NAMES = ("alpha", "α")
LEVEL_NAMES = (*ALPHA_NAMES, "r")
INFINITIES = (S.Infinity, S.NegativeInfinity)

_LONG_SUM = 13


def ratio(numerator: int, denominator: int) -> Rational:
    """``Rational(numerator, denominator)``, several times faster."""
    divisor = gcd(numerator, denominator)
    if denominator < 0:
        divisor = -divisor
    return Rational.from_coprime_ints(numerator // divisor, denominator // divisor)


def as_expr(value: Expr | Fraction | float) -> Expr:
    """A rational, or an infinite float, as SymPy's. Anything else is left as it is."""
    if isinstance(value, (int, Fraction)):
        return Rational.from_coprime_ints(value.numerator, value.denominator)
    if isinstance(value, float) and math.isinf(value):
        return S.Infinity if value > 0 else S.NegativeInfinity
    return value


def as_fraction(value: Rational) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def sum_of_products(pairs: Iterable[tuple[Expr, Expr]]) -> Expr:
    """Rationals are summed on integers and reduced once, which is several times as quick."""
    top, bottom, others = 0, 1, []
    for a, b in pairs:
        if not (a.is_Rational and b.is_Rational):
            others.append(a * b)
        elif a.p and b.p:
            common = math.lcm(bottom, a.q * b.q)
            top, bottom = top * (common // bottom) + a.p * b.p * (common // (a.q * b.q)), common
    return sp.Add(Rational(top, bottom), *others) if others else Rational(top, bottom)


class SelfBracketing:
    """A kind of number that no formula gives, but that can be enclosed at any precision."""

    def bracket(self, bits: int) -> tuple[Expr, Expr]:
        raise NotImplementedError


class RootInAlpha(SelfBracketing):
    """One that is defined as the level at which ``equation`` is 0."""

    @property
    def equation(self) -> Expr:
        raise NotImplementedError


def is_root(expr: sp.Basic) -> bool:
    """Whether this is a number that brackets itself, such as a root. No rewriting may reach into it."""
    return isinstance(expr, (sp.CRootOf, SelfBracketing))


def nodes(expr: sp.Basic) -> Iterator[sp.Basic]:
    """Every part of a formula, innermost first. A root counts as one part."""
    if not is_root(expr):
        for argument in expr.args:
            yield from nodes(argument)
    yield expr


@lru_cache(maxsize=4096)
def symbols_of(expr: sp.Basic) -> frozenset[Symbol]:
    """``free_symbols``, but a long sum is gone through only once, whatever it stands in.

    The value of an unnamed function counts as a symbol, as nothing more is known of it.
    """
    if expr.is_Mul or expr.is_Pow or isinstance(expr, sp.Abs) or (expr.is_Add and len(expr.args) < _LONG_SUM):
        return frozenset().union(*map(symbols_of, expr.args))
    return frozenset(expr.free_symbols | expr.atoms(AppliedUndef))


@lru_cache(maxsize=4096)
def is_sum_of_monomials(expr: Expr) -> bool:
    """Whether it is a polynomial in symbols, multiplied out and with each monomial once. Then it is not 0."""
    monomials = set()
    for term in sp.Add.make_args(expr):
        factors = [factor for factor in sp.Mul.make_args(term) if not factor.is_Rational]
        bases = [factor.base if factor.is_Pow and factor.exp.is_Integer else factor for factor in factors]
        if term is S.Zero or not all(base.is_Symbol for base in bases) or len(set(bases)) < len(bases):
            return False
        monomials.add(frozenset(factors))
    return len(monomials) == len(sp.Add.make_args(expr))


def is_long_polynomial(expr: Expr) -> bool:
    """SymPy takes seconds over a relation or a sign of such a one, and finds nothing that we do not."""
    return bool(expr.is_Add) and len(expr.args) >= _LONG_SUM and is_sum_of_monomials(expr)


@lru_cache(maxsize=4096)
def has_part(expr: Expr, parts: tuple[object, ...]) -> bool:
    """``has``, which need not go through a long polynomial."""
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        return not is_long_polynomial(expr) and any(has_part(inner, parts) for inner in expr.args)
    if isinstance(expr, sp.Abs):
        return sp.Abs in parts or has_part(expr.args[0], parts)
    return not expr.is_Symbol and not expr.is_Rational and bool(expr.has(*parts))


@lru_cache(maxsize=4096)
def node_count(expr: sp.Basic) -> int:
    """How many parts a formula has, as it is printed."""
    return 1 + sum(map(node_count, expr.args))


def renamed(expr: sp.Basic, symbols: Mapping[Expr, Expr]) -> sp.Basic:
    """``xreplace``, outside any ``CRootOf``. For the numbers that users give, take ``with_values``."""
    return expr.xreplace({root: root for root in expr.atoms(sp.CRootOf)} | dict(symbols))


def refuse_unnamed_functions(formula: Expr) -> None:
    if unnamed := sorted(str(call.func) for call in formula.atoms(AppliedUndef)):
        raise UndecidableError(
            f"this needs values of the unnamed function {unnamed[0]}; give a formula in its place"
        )


def is_real_constant(value: object) -> bool:
    """Whether it has digits."""
    return (
        isinstance(value, Expr)
        and not symbols_of(value)
        and (value.is_Rational or not value.has(sp.I, sp.nan, sp.zoo, *INFINITIES))
    )


def degree(expr: sp.Basic) -> int:
    """A bound on the degree in all irrational parts together, found without expanding."""
    if expr.is_Rational:
        return 0
    if expr.is_Atom or is_root(expr):
        return 1
    if expr.is_Pow and expr.exp.is_Rational:
        return degree(expr.base) * (int(abs(expr.exp)) or 1)
    degrees = [degree(argument) for argument in expr.args]
    return sum(degrees) if expr.is_Mul else max(degrees, default=0)


@lru_cache(maxsize=4096)
def expanded_terms(expr: sp.Basic) -> int:
    """A bound on the number of terms that ``expand`` would make."""
    if expr.is_Atom or is_root(expr):
        return 1
    counts = [expanded_terms(argument) for argument in expr.args]
    if expr.is_Pow and expr.exp.is_Rational:
        power = min(int(abs(expr.exp)), 10_000) or 1
        return comb(min(counts[0], 10**9) + power - 1, power)
    if expr.is_Add:
        return sum(counts)
    return prod(counts) if expr.is_Mul else max(counts, default=1)


@lru_cache(maxsize=4096)
def bit_size(expr: sp.Basic) -> int:
    """The bits of the longest integer in a formula."""
    if expr.is_Rational:
        return int(max(expr.p.bit_length(), expr.q.bit_length()))
    return max((bit_size(argument) for argument in expr.args), default=0)


@lru_cache(maxsize=4096)
def slope_of(formula: Expr) -> Expr:
    """The derivative in alpha, term by term: SymPy would factor a whole sum to ask whether it is zero."""
    return sp.Add(*(term.diff(alpha) for term in sp.Add.make_args(formula)))


def whole_coefficients(polynomial: sp.Poly) -> tuple[int, ...]:
    """Those of a multiple of a rational polynomial in one variable, from the constant upward."""
    _, whole = polynomial.clear_denoms(convert=True)
    return tuple(map(int, reversed(whole.rep.to_list())))
