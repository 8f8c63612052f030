"""Signs and order, proved or left open. Symbols stand for real numbers."""

from collections.abc import Iterable
from functools import lru_cache, reduce

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ...errors import UndecidableError
from ...polynomials import brackets_of, irreducible_factors
from ..basics.formulas import (
    INFINITIES,
    alpha,
    bit_size,
    degree,
    has_part,
    is_long_polynomial,
    is_sum_of_monomials,
    renamed,
    symbols_of,
    whole_coefficients,
)
from ..basics.functions import Requirement, requirements
from ..basics.quoting import brief
from ..enclosures.estimates import cancelling_parts
from ..enclosures.intervals import enclose, enclose_over, interval_sign
from ..simplifying.factoring import factored, negated
from ..simplifying.tidying import tidy
from .exponential_sums import starting_values
from .zeros import proves_zero

Signs = frozenset[int]
_ANY: Signs = frozenset({-1, 0, 1})
_EVEN_DEGREES = range(2, 13, 2)
_ALLOWED = {"positive": {1}, "nonnegative": {0, 1}, "nonzero": {-1, 1}}
_RELATIONS = {"positive": sp.Gt, "nonnegative": sp.Ge, "nonzero": sp.Ne}


def sign(value: Expr) -> int:
    """The sign of a constant: -1, 0 or 1."""
    if value.is_Rational:
        if value.p == 0:
            return 0
        return 1 if value.p > 0 else -1
    if value in INFINITIES:
        return 1 if value is S.Infinity else -1
    signs = possible_signs(value)
    if len(signs) == 1:
        return min(signs)
    mend = "give its symbols values or assumptions" if symbols_of(value) else "if it is zero, write 0"
    raise UndecidableError(f"cannot decide the sign of {brief(value)}; {mend}")


def compare(left: Expr, right: Expr) -> int:
    if left.is_Rational and right.is_Rational:
        return sign(sp.Integer(left.p * right.q - right.p * left.q))
    return 0 if left == right else sign(_difference(left, right))


def _difference(left: Expr, right: Expr) -> Expr:
    if left in INFINITIES:
        return left
    return -right if right in INFINITIES else left - right


@lru_cache(maxsize=4096)
def possible_signs(expr: Expr) -> Signs:
    """The signs that cannot be ruled out."""
    if expr.is_Rational or expr in INFINITIES:
        return frozenset({sign(expr)})
    if not symbols_of(expr):
        return _constant_signs(expr)
    if unnamed := [part for part in symbols_of(expr) if not part.is_Symbol]:
        return possible_signs(renamed(expr, {part: sp.Dummy(real=True) for part in unnamed}))
    signs = _structural_signs(expr)
    if expr.is_Add and len(signs) > 1:
        signs &= (
            _structural_signs(factored(expr)) & _signs_on_the_whole_line(expr) & _signs_from_zero_on(expr)
        )
        if 0 in signs and not _takes_nonzero_value(expr) and proves_zero(_with_real_symbols(expr)):
            return frozenset({0})
    return signs


def _signs_on_the_whole_line(total: Expr) -> Signs:
    """For sums such as 2 + sin k and k² + k + 1, whose terms differ in sign."""
    if has_part(total, (sp.sin, sp.cos, sp.tanh, sp.atan)):
        found = interval_sign(enclose_over(total, 64, {}))
        return frozenset({found}) if found else _ANY
    symbol, *others = symbols_of(total)
    if others or symbol == alpha or degree(total) not in _EVEN_DEGREES or not is_sum_of_monomials(total):
        return _ANY
    if not total.is_polynomial(symbol):
        return _ANY
    factors = irreducible_factors(whole_coefficients(sp.Poly(total, symbol)))
    if any(len(factor) == 2 or brackets_of(factor) for factor in factors):
        return _ANY
    return frozenset({sign(renamed(total, {symbol: S.Zero}))})


def _signs_from_zero_on(total: Expr) -> Signs:
    """For sums such as 1 − exp(−k·t), where t is not negative. The level has proofs of its own."""
    times = {symbol for symbol in symbols_of(total) if symbol.is_nonnegative} - {alpha}
    if not times:  # Most sums end here, without a walk through their terms.
        return _ANY
    for time in sorted(times & sp.Tuple(*total.atoms(sp.exp)).free_symbols, key=str):
        if (values := starting_values(total, time)) is not None:
            each = [possible_signs(value) for value in values]
            if not (signs := frozenset().union(*each)) >= {-1, 1}:
                is_strict = any(0 not in one for one in (each if time.is_positive else each[:1]))
                return signs - {0} if is_strict else signs
    return _ANY


def _constant_signs(value: Expr) -> Signs:
    """Enclose the value at growing precision, and try once on the way to prove it zero."""
    size = bit_size(value)
    bits, most = 64, 4096 + 8 * size
    suspicious = 256 + 2 * size  # From here on a zero is likelier than a near miss.
    while bits <= 4 * most:
        found = interval_sign(enclose(value, bits))
        if found is not None:
            return frozenset({found})
        if suspicious <= bits < 4 * suspicious and proves_zero(_without_kinks(value)):
            return frozenset({0})
        bits *= 4
    return _ANY


def _without_kinks(value: Expr) -> Expr:
    try:
        value = value.replace(sp.Min, lambda *xs: least(xs)).replace(sp.Max, lambda *xs: greatest(xs))
        return value.replace(sp.Abs, absolute).replace(sp.sign, lambda part: sp.Integer(sign(part)))
    except UndecidableError:
        return value


def _structural_signs(expr: Expr) -> Signs:
    """The rules of signs for products, powers and sums; failing those, SymPy's assumptions."""
    if expr.is_Mul:
        parts = map(possible_signs, expr.args)
        return reduce(lambda left, right: frozenset(a * b for a in left for b in right), parts)
    if expr.is_Pow:
        base = possible_signs(expr.base) - ({0} if expr.exp.is_negative else set())
        if expr.exp.is_odd:
            return base or _ANY
        if expr.exp.is_even or expr.exp.is_integer is False or -1 not in base:
            return frozenset({1, *map(abs, base)})
    if isinstance(expr, sp.Piecewise):
        return frozenset().union(*(possible_signs(value) for value, _ in expr.args))
    if expr.is_Add:
        for side in (1, -1):
            if all(-side not in possible_signs(term) for term in expr.args):
                is_strict = any(0 not in possible_signs(term) for term in expr.args)
                return frozenset({side} if is_strict else {side, 0})
        if is_long_polynomial(expr):
            return _ANY
    real = _with_real_symbols(renamed(expr, {part: _with_its_sign(part) for part in cancelling_parts(expr)}))
    # To SymPy, an infinity is not positive.
    facts = {-1: real.is_extended_negative, 0: real.is_zero, 1: real.is_extended_positive}
    return frozenset(side for side, holds in facts.items() if holds is not False) or _ANY


def _with_its_sign(constant: Expr) -> Expr:
    """A symbol of which SymPy knows what we have proved, and so can estimate nothing."""
    facts = {frozenset({1}): "positive", frozenset({-1}): "negative", frozenset({0}): "zero"}
    return sp.Dummy(**{facts.get(possible_signs(constant), "real"): True})


def _relation(kind: type, left: Expr, right: Expr) -> Boolean:
    """SymPy may know more of it than we do, but not by an estimate."""
    is_safe = not any(is_long_polynomial(side) or cancelling_parts(side) for side in (left, right))
    return kind(left, right, evaluate=is_safe)


def _with_real_symbols(expr: Expr) -> Expr:
    unknown = [symbol for symbol in expr.free_symbols if symbol.is_real is None]
    return renamed(expr, {s: sp.Dummy(s.name, **{**s.assumptions0, "real": True}) for s in unknown})


def _takes_nonzero_value(expr: Expr) -> bool:
    """Whether the formula is proved non-zero at one of a few sample points, and so is not always zero."""
    if is_sum_of_monomials(expr):
        return True
    symbols = sorted(expr.free_symbols, key=lambda symbol: symbol.name)
    for attempt in range(6):
        values = {s: _sample(s, 3 * k * k + 7 * k + attempt, attempt) for k, s in enumerate(symbols)}
        if None in values.values():
            return False
        try:
            if all(holds(renamed(part, values), need) is S.true for part, need in requirements(expr)):
                value = renamed(expr, values)
                if not value.free_symbols and interval_sign(enclose(value, 256 + 2 * bit_size(value))):
                    return True
        except (UndecidableError, TypeError):  # The sample is outside the domain of a branch.
            continue
    return False


def _sample(symbol: sp.Symbol, seed: int, attempt: int) -> Expr | None:
    """An unremarkable number that meets the symbol's assumptions, or None if none of a few does."""
    sizes = [sp.Rational(seed + 3, (seed + 11) if attempt < 4 else 2), *map(sp.Integer, (seed + 2, seed + 3))]
    sides = (-1, 1) if attempt % 2 else (1, -1)
    for value in (side * size for size in (*sizes, sp.Integer(3), sp.sqrt(2), sp.pi) for side in sides):
        if all(getattr(value, f"is_{fact}", None) == truth for fact, truth in symbol.assumptions0.items()):
            return value
    return None


def is_surely_zero(expr: Expr) -> bool:
    """Whether it is proved to be 0. A quotient of polynomials needs no search for its signs."""
    factors = (factor.base if factor.is_Pow else factor for factor in sp.Mul.make_args(expr))
    return not all(map(is_sum_of_monomials, factors)) and possible_signs(expr) == {0}


def is_zero(expr: Expr) -> bool:
    """Whether a formula is zero for all values of its symbols."""
    signs = possible_signs(expr)
    if signs == {0}:
        return True
    if unnamed := [part for part in symbols_of(expr) if not part.is_Symbol]:
        return is_zero(renamed(expr, {part: sp.Dummy(real=True) for part in unnamed}))
    if 0 not in signs or (expr.free_symbols and _takes_nonzero_value(expr)):
        return False
    if expr.free_symbols and proves_zero(_with_real_symbols(expr)):
        return True
    raise UndecidableError(f"cannot decide whether {brief(expr)} is zero; if it is, write 0")


def holds(expr: Expr, need: Requirement) -> Boolean:
    """``true``, ``false``, or the condition on the symbols under which ``expr`` is as needed."""
    signs = possible_signs(expr) if symbols_of(expr) else {sign(expr)}
    if signs <= _ALLOWED[need]:
        return S.true
    if not signs & _ALLOWED[need]:
        return S.false
    factors = sp.Mul.make_args(factored(expr))
    if need == "nonzero":
        tops = [f for f in factors if not (f.is_Pow and f.exp.is_negative)]
        bases = [f.base if f.is_Pow and f.exp.is_Rational else f for f in tops]
        doubtful = [base for base in bases if 0 in possible_signs(base)]
        return sp.And(*(_relation(sp.Ne, base, S.Zero) for base in doubtful))
    kept = [sign(f) if possible_signs(f) in ({1}, {-1}) else f for f in factors]
    return _relation(_RELATIONS[need], sp.Mul(*kept), S.Zero).canonical


def at_most(left: Expr, right: Expr, *, strict: bool = False) -> Boolean:
    """``left <= right``, decided where it can be, and otherwise written as given."""
    gap = S.Zero if left == right else _difference(right, left)
    signs = possible_signs(gap) if symbols_of(gap) else {sign(gap)}
    allowed = _ALLOWED["positive" if strict else "nonnegative"]
    if signs <= allowed or not signs & allowed:
        return S.true if signs <= allowed else S.false
    relation = _relation(sp.Lt if strict else sp.Le, left, right)
    if relation.is_Relational and (twice := relation.canonical.canonical).canonical != twice:
        # SymPy's canonical form of this one never settles, and a Piecewise would recurse on it forever.
        return _relation(sp.Gt if strict else sp.Ge, gap, S.Zero)
    return relation


def decided(condition: Boolean, question: str) -> bool:
    if condition in (S.true, S.false):
        return bool(condition)
    raise UndecidableError(
        f"{question} depends on {brief(condition)}; give the symbols values or assumptions"
    )


def absolute(expr: Expr) -> Expr:
    """The size of a formula, with ``Abs`` only round the factors whose sign is open."""
    if expr.is_Rational:
        return abs(expr)
    signs = possible_signs(expr) if symbols_of(expr) else {sign(expr)}
    if signs == {0}:
        return S.Zero
    if -1 not in signs:
        return expr
    if 1 not in signs:
        return -expr
    if expr.is_Pow and expr.exp.is_Integer:
        return absolute(expr.base) ** expr.exp
    factors = sp.Mul.make_args(expr if expr.is_Mul else tidy(expr))
    if len(factors) > 1:
        return sp.Mul(*map(absolute, factors))
    (factor,) = factors
    content, factor = (S.One, factor) if is_long_polynomial(factor) else factor.primitive()
    return content * sp.Abs(_with_fewer_minus_signs(factor), evaluate=False)


def _with_fewer_minus_signs(formula: Expr) -> Expr:
    """The formula or its negative, as SymPy would choose. A long one is not evaluated again."""
    if is_long_polynomial(formula):
        negative = [term for term in formula.args if term.as_coeff_Mul()[0].p < 0]
        if 2 * len(negative) != len(formula.args):
            return negated(formula) if 2 * len(negative) > len(formula.args) else formula
    return -formula if formula.could_extract_minus_sign() else formula


def least(values: Iterable[Expr]) -> Expr:
    """The minimum. Constants are compared rigorously; formulas stay under a ``Min``."""
    formulas, constants = sp.sift(dict.fromkeys(values), lambda value: bool(symbols_of(value)), binary=True)
    if constants:
        formulas.append(reduce(lambda best, value: value if compare(value, best) < 0 else best, constants))
    return formulas[0] if len(formulas) == 1 else sp.Min(*formulas, evaluate=False)


def greatest(constants: Iterable[Expr]) -> Expr:
    return reduce(lambda best, value: value if compare(value, best) > 0 else best, constants)
