"""Proofs that a formula is zero. Each is a finite computation; failing to find one proves nothing."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, combinations
from math import prod

import sympy as sp
from sympy import Expr, S

from ...machinery.metering import attempt
from ..basics.formulas import RootInAlpha, alpha, bit_size, expanded_terms, nodes
from ..basics.functions import HYPERBOLIC, TRIGONOMETRIC
from ..enclosures import libmp
from ..enclosures.intervals import enclose, interval_sign, is_finite

_MOST_TERMS = 5000
_MOST_BITS = 300_000
_INVERSES = (sp.asin, sp.acos, sp.atan, sp.LambertW)


def proves_zero(expr: Expr) -> bool:
    """True only if ``expr`` is zero for all values of its symbols."""

    def search() -> bool:
        return any(map(_rewrites_to_zero, chain([expr], _equivalent_equations(expr))))

    return attempt(search, fallback=False) or attempt(lambda: _calls_cancel(expr), fallback=False)


def _calls_cancel(expr: Expr) -> bool:
    """As in f(a) − f(b), where a and b are one constant in two forms."""
    calls = [node for node in set(nodes(expr)) if node.is_Function and len(node.args) == 1]
    for one, other in combinations(sorted(calls, key=sp.default_sort_key), 2):
        if one.func is not other.func or (gap := one.args[0] - other.args[0]).free_symbols:
            continue
        if not interval_sign(enclose(gap, 256)) and proves_zero(gap):
            return proves_zero(expr.xreplace({other: one}))
    return False


def _equivalent_equations(expr: Expr) -> Iterator[Expr]:
    """For a constant p·g + q, with g an inverse function's value: what it takes for g to equal -q/p."""
    if expr.free_symbols:
        return
    for value in {node for node in nodes(expr) if isinstance(node, (*_INVERSES, RootInAlpha))}:
        unknown = sp.Dummy(real=True)
        slope = expr.xreplace({value: unknown}).diff(unknown)
        if slope.free_symbols or not interval_sign(enclose(slope, 256)):
            continue
        claim = sp.expand(-expr.xreplace({value: S.Zero}) / slope)
        equation, margins = _definition(value, claim)
        if all(interval_sign(enclose(margin, 256)) == 1 for margin in margins):
            yield sp.expand_trig(equation) if bit_size(claim) < 6 else equation


def _definition(value: Expr, claim: Expr) -> tuple[Expr, list[Expr]]:
    """An equation in ``claim`` that makes it equal ``value``, provided that the margins are positive."""
    inner = value.args[0]
    if isinstance(value, sp.asin):
        return sp.sin(claim) - inner, [sp.pi / 2 - claim, sp.pi / 2 + claim]
    if isinstance(value, sp.atan):
        return sp.sin(claim) - inner * sp.cos(claim), [sp.pi / 2 - claim, sp.pi / 2 + claim]
    if isinstance(value, sp.acos):
        return sp.cos(claim) - inner, [claim, sp.pi - claim]
    if isinstance(value, sp.LambertW):
        return claim * sp.exp(claim) - inner, [(claim + 1) * (value + 1)]
    return value.equation.xreplace({alpha: claim}), [claim - value.start, value.end - claim]


def _rewrites_to_zero(expr: Expr) -> bool:
    """Apply one identity after another, and test after each whether the expanded numerator vanishes."""
    if _algebraic_zero(expr) or _root_satisfies(expr):
        return True
    # No rewrite may reach into the equation that defines a root.
    expr = expr.xreplace(
        {node: sp.Dummy(nonnegative=True) for node in nodes(expr) if isinstance(node, RootInAlpha)}
    )
    for rewrite in (sp.Add, _split_logarithms, _unfold_lambert, _use_exponentials):
        expr = rewrite(expr)
        numerator = sp.together(expr).as_numer_denom()[0]
        if expanded_terms(numerator) > _MOST_TERMS:
            return False
        expr = sp.expand(numerator)
        if _every_coefficient_zero(expr) or _logarithms_cancel(expr):
            return True
    return False


def _height(expr: Expr, degrees: dict[object, int]) -> int | None:
    """A bound in bits on the Weil height of an algebraic number, or None for anything else.

    ``degrees`` collects the degree of each extension of the rationals that the number uses.
    """
    if expr.is_Rational:
        return bit_size(expr)
    if isinstance(expr, sp.CRootOf):
        degrees[expr] = expr.poly.degree()
        return bit_size(sum(map(abs, expr.poly.all_coeffs())))
    if isinstance(expr, TRIGONOMETRIC) and (turns := expr.args[0] / sp.pi).is_Rational:
        degrees[turns.q] = 2 * turns.q
        return 4
    if expr.is_Pow and expr.exp.is_Rational:
        degrees[expr.base, expr.exp.q] = expr.exp.q
        base = _height(expr.base, degrees)
        return None if base is None else int(base * abs(expr.exp)) + 1
    if expr.is_Add or expr.is_Mul or isinstance(expr, sp.Abs):
        total = 0
        for argument in expr.args:
            height = _height(argument, degrees)
            if height is None:
                return None
            total += height + 1
        return total
    return None


def algebraic_degree(*values: Expr) -> int | None:
    """A bound on the degree of the number field of these values, or None if one is not plainly algebraic."""
    degrees: dict[object, int] = {}
    return None if None in [_height(value, degrees) for value in values] else prod(degrees.values())


def _algebraic_zero(expr: Expr) -> bool:
    """Liouville: a non-zero number of degree D and height h bits is at least 2^(-D h) in size."""
    if expr.is_Rational:
        return expr is S.Zero
    degrees: dict[object, int] = {}
    height = _height(expr, degrees)
    if height is None or interval_sign(enclose(expr, 64)):
        return False
    gap = height * prod(degrees.values()) + 1
    smallest = libmp.from_man_exp(1, -gap)
    for bits in (gap + 2 * height + 64, 4 * gap + 8 * height + 256):
        if bits <= _MOST_BITS:
            interval = enclose(expr, bits)
            if is_finite(interval) and all(libmp.mpf_lt(libmp.mpf_abs(end), smallest) for end in interval):
                return True
    return False


def _every_coefficient_zero(expanded: Expr) -> bool:
    """Gather the terms by their transcendental part, and prove each algebraic coefficient zero."""
    coefficients = defaultdict(list)
    for term in sp.Add.make_args(expanded):
        algebraic, rest = sp.sift(sp.Mul.make_args(term), lambda f: _height(f, {}) is not None, binary=True)
        coefficients[sp.Mul(*rest)].append(sp.Mul(*algebraic))
    return all(_algebraic_zero(sp.Add(*terms)) for terms in coefficients.values())


def _logarithms_cancel(expanded: Expr) -> bool:
    """Σ wₖ·log(aₖ) is zero exactly when the product of the aₖ^wₖ is 1."""
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(expanded)]
    if not all(isinstance(part, sp.log) and bit_size(weight) < 8 for weight, part in terms):
        return False
    return _algebraic_zero(sp.Mul(*(part.args[0] ** weight for weight, part in terms)) - 1)


def _root_satisfies(expr: Expr) -> bool:
    """Whether ``expr`` follows from the equation that defines a root in it."""
    if expr.free_symbols:
        return False
    for root in {node for node in nodes(expr) if isinstance(node, (sp.CRootOf, RootInAlpha))}:
        unknown = sp.Dummy(real=True)
        if isinstance(root, sp.CRootOf):
            equation = root.poly.as_expr().xreplace({root.poly.gen: unknown})
        else:
            equation = root.equation.xreplace({alpha: unknown})
        constant, formula = equation.as_independent(unknown, as_Add=True)
        if expr.xreplace({root: unknown}).subs(formula, -constant) is S.Zero:
            return True
        quotient = expr.xreplace({root: unknown}) / equation
        if expanded_terms(quotient) <= _MOST_TERMS:
            divisor = sp.cancel(quotient).as_numer_denom()[1]
            if interval_sign(enclose(divisor.xreplace({unknown: root}), 256)):
                return True
    return False


def _split_logarithms(expr: Expr) -> Expr:
    def split(argument: Expr) -> Expr:
        if not argument.is_Rational or bit_size(argument) > 2000:
            return sp.log(argument)
        factors = sp.factorrat(argument, limit=10_000)
        return sp.Add(*(power * sp.log(factor) for factor, power in factors.items()))

    return expr.replace(sp.log, split)


def _unfold_lambert(expr: Expr) -> Expr:
    for lambert in expr.atoms(sp.LambertW):
        if lambert.args[0].is_nonzero:
            expr = expr.subs(sp.exp(lambert), lambert.args[0] / lambert)
        if lambert.args[0].is_positive:
            expr = expr.subs(sp.log(lambert), sp.log(lambert.args[0]) - lambert)
    return expr


def _use_exponentials(expr: Expr) -> Expr:
    return expr.replace(
        lambda node: isinstance(node, TRIGONOMETRIC + HYPERBOLIC) and _height(node, {}) is None,
        lambda node: node.rewrite(sp.exp),
    )
