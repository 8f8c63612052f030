"""Scalars as text and as LaTeX. The text reads back through the grammar, at any number of digits."""

import itertools
import json
import re
import unicodedata
from collections.abc import Callable
from math import lcm
from typing import NamedTuple

import sympy as sp
from sympy import Expr
from sympy.logic.boolalg import Boolean
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE

from ..scalars import (
    DigitPrinter,
    alpha,
    digits_of,
    is_fraction,
    is_real_constant,
    nodes,
    printed,
    rational_text,
    with_constants,
)
from .numerals import ABOUT, Numerals
from .tokens import GREEK, is_plain_name

EVERY_SYMBOL = sp.Dummy()
_ESCAPES = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": "$<$", ">": "$>$", "|": "$|$", "\n": " ", "\r": " ", ABOUT: r"$\approx$"},
}

_EXPONENT = re.compile("[eE](?P<power>[-+]?[0-9]+)")
_STEM_AND_INDEX = re.compile(r"(?P<stem>[^\W\d_]+)(?:_?(?P<index>[0-9]+))?")


def name_text(name: str) -> str:
    return name if is_plain_name(name) else _in_quotes(name)


def _in_quotes(name: str) -> str:
    return json.dumps(name, ensure_ascii=not name.isprintable())


def _greek_name(letter: str) -> str | None:
    """LaTeX's name for a Greek letter, from Unicode's, such as GREEK SMALL LETTER BETA."""
    match unicodedata.name(letter, "").replace("LAMDA", "LAMBDA").split():
        case ["GREEK", size, _, word]:
            name = word.lower() if size == "SMALL" else word.capitalize()
            return name if name in GREEK else None
    return None


def greek_letter(name: str) -> str:
    size = "CAPITAL" if name[0].isupper() else "SMALL"
    return unicodedata.lookup(f"GREEK {size} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")


def escaped(words: str) -> str:
    """Words made safe for LaTeX's text mode."""
    return "".join(_ESCAPES.get(c) or (f"$\\{_greek_name(c)}$" if _greek_name(c) else c) for c in words)


def name_latex(name: str) -> str:
    """A letter with an optional number is mathematics; any other name is text. Each reads back as itself."""
    match = _STEM_AND_INDEX.fullmatch(name)
    if match and name != "pi":
        stem = match["stem"]
        index = f"_{{{match['index']}}}" if match["index"] else ""
        if len(stem) == 1 and (greek := _greek_name(stem)) and greek not in ("pi", "alpha"):
            return rf"\mathit{{\{greek}}}{index}"
        if stem in GREEK:
            return rf"\{stem}{index}"
        if len(stem) == 1 and stem.isascii():
            return r"\mathit{e}" if name == "e" else stem + index
    has_odd_spaces = name != " ".join(name.split())
    needs_quotes = not name.isprintable() or has_odd_spaces or name.startswith('"') or ":" in name
    return rf"\text{{{escaped(_in_quotes(name) if needs_quotes else name)}}}"


def _float_text(number: sp.Float) -> str:
    return str(number).removesuffix(".").replace(".e", "e") if number else "0"


def decimal_latex(decimal: str) -> str:
    with_power = _EXPONENT.sub(lambda found: rf" \cdot 10^{{{int(found['power'])}}}", decimal.strip())
    return with_power.replace(ABOUT, r"{\approx}").replace("%", r"\%").replace(",", "{,}").replace("_", r"\,")


class _Numeral(sp.AtomicExpr):  # type: ignore[misc]
    """The size of a constant, as it is to be printed. SymPy's printers place it as they place a number."""

    __slots__ = ("constant", "decimal")
    is_commutative = is_number = is_positive = True
    precedence = PRECEDENCE["Mul"] + 1

    def __new__(cls, constant: Expr, decimal: str) -> "_Numeral":
        numeral = super().__new__(cls)
        numeral.constant, numeral.decimal = constant, decimal
        return numeral  # type: ignore[no-any-return]

    def _hashable_content(self) -> tuple[Expr, str]:
        return self.constant, self.decimal

    def sort_key(self, order: str | None = None) -> object:
        return sp.S.One.sort_key(order)

    def __complex__(self) -> complex:
        return 1 + 0j  # Only for the order of terms.


def _with_numerals(value: object, numerals: Numerals | None) -> object:
    def numeral(constant: Expr) -> Expr:
        decimal = numerals.in_a_formula(constant) if numerals else None
        if decimal is None:
            return constant
        size = _Numeral(constant, decimal.replace("-", "", 1) if _is_negative(decimal) else decimal)
        return -size if _is_negative(decimal) else size

    return with_constants(value, numeral) if numerals and isinstance(value, sp.Basic) else value


def _is_negative(decimal: str) -> bool:
    return decimal.removeprefix(ABOUT).startswith("-")


class _Between(NamedTuple):
    """A condition such as 0 < x <= 1, in its printed parts."""

    low: str
    below: str
    middle: str
    above: str
    high: str


class _Latex(LatexPrinter):  # type: ignore[misc]
    def _print_Rational(self, number: sp.Rational) -> str:
        if number.q == 1:
            return digits_of(number.p)
        return rf"{'- ' if number.p < 0 else ''}\frac{{{digits_of(abs(number.p))}}}{{{digits_of(number.q)}}}"

    def _print_Float(self, number: sp.Float) -> str:
        return decimal_latex(_float_text(number))

    def _print__Numeral(self, numeral: _Numeral) -> str:
        return decimal_latex(numeral.decimal)

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        return name_latex(symbol.name)

    def _print(self, value: object, **options: object) -> str:
        return r"\mathrm{e}" if value is sp.E else str(super()._print(value, **options))

    def _print_Pow(self, power: Expr) -> str:
        is_higher_root = power.exp.is_Rational and power.exp.q > 2 and abs(power.exp.p) == 1
        if is_higher_root and not power.base.is_nonnegative:  # A radical sign would mean the real root.
            return str(self._helper_print_standard_power(power, "%s^{%s}"))
        return str(super()._print_Pow(power))

    def _print_gamma(self, call: Expr, exp: str | None = None) -> str:
        name = "W" if isinstance(call, sp.LambertW) else "gamma"
        power = f"^{{{exp}}}" if exp else ""
        arguments = ", ".join(map(self._print, call.args))
        return rf"\operatorname{{{name}}}{power}\left({arguments}\right)"

    _print_LambertW = _print_gamma

    def _print_ComplexRootOf(self, root: sp.CRootOf) -> str:
        polynomial = root.poly.as_expr().xreplace({root.poly.gen: sp.Symbol("x")})
        return rf"\operatorname{{CRootOf}}\left({self._print(polynomial)}, {root.index}\right)"

    def _print_Mul(self, product: Expr) -> str:
        try:
            return str(super()._print_Mul(product))
        except ValueError:  # SymPy calls str() on a factor, which Python refuses for long integers.
            return r" \cdot ".join(self.parenthesize(factor, 50, strict=True) for factor in product.args)


class _Text(DigitPrinter):
    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return name_text(symbol.name)

    def _print_Float(self, number: sp.Float) -> str:
        return _float_text(number)

    def _print__Numeral(self, numeral: _Numeral) -> str:
        return str(numeral.decimal)

    def _print_ComplexRootOf(self, root: sp.CRootOf) -> str:
        polynomial = root.poly.as_expr().xreplace({root.poly.gen: sp.Symbol("x")})
        return f"CRootOf({self._print(polynomial)}, {root.index})"


def _has_other_fraction(term: Expr) -> bool:
    """Besides its rational weight. A decimal counts as one."""
    _, rest = term.as_coeff_Mul()
    parts = (part for part in nodes(rest) if not part.is_Rational and isinstance(part, Expr))
    return any(isinstance(part, _Numeral) or any(map(is_fraction, sp.Add.make_args(part))) for part in parts)


class _Rising:
    """Sums in the level go by rising powers over one denominator, and a range reads from left to right."""

    level: Expr = alpha  # Or EVERY_SYMBOL.
    _print: Callable[..., str]
    _as_ordered_terms: Callable[..., list[Expr]]

    def _over(self, numerator: str, denominator: str) -> str:
        return f"({numerator})/{denominator}"

    def _print_Add(self, total: Expr, order: str | None = None) -> str:
        plainly = super()._print_Add  # type: ignore[misc]
        if not self._varies(total):
            return str(plainly(total, order))
        terms = sorted(self._as_ordered_terms(total), key=self._power)
        weights = [term.as_coeff_Mul()[0] for term in terms]
        divisor = 1
        if all(weight.is_Rational for weight in weights) and not any(map(_has_other_fraction, terms)):
            divisor = lcm(*(weight.q for weight in weights))
        numerator = plainly(sp.Add(*(term * divisor for term in terms), evaluate=False), "none")
        return str(numerator) if divisor == 1 else self._over(numerator, digits_of(divisor))

    def _varies(self, part: Expr) -> bool:
        return bool(part.free_symbols) if self.level is EVERY_SYMBOL else self.level in part.free_symbols

    def _power(self, term: Expr) -> Expr:
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(term) if self._varies(factor)]
        return sum(
            exponent if base.is_Symbol and exponent.is_Rational else sp.oo for base, exponent in powers
        )

    def _range(self, condition: Boolean) -> "_Between | None":
        """The parts of a condition that is two comparisons with one middle term."""
        if len(condition.args) != 2 or not all(hasattr(relation, "gts") for relation in condition.args):
            return None
        for low, high in itertools.permutations(condition.args):
            if low.gts == high.lts:
                below, above = ("<=" if "=" in relation.rel_op else "<" for relation in (low, high))
                return _Between(
                    self._print(low.lts), below, self._print(low.gts), above, self._print(high.gts)
                )
        return None


class _PaperText(_Rising, _Text):
    def _print_And(self, condition: Boolean) -> str:
        span = self._range(condition)
        if span is None:
            return str(super()._print_And(condition))
        return f"({span.low} {span.below} {span.middle}) & ({span.middle} {span.above} {span.high})"


class _PaperLatex(_Rising, _Latex):
    def _over(self, numerator: str, denominator: str) -> str:
        return rf"\frac{{{numerator}}}{{{denominator}}}"

    def _print_And(self, condition: Boolean) -> str:
        parts = self._range(condition)
        return " ".join(parts).replace("<=", r"\le") if parts else str(super()._print_And(condition))


def text(value: object, numerals: Numerals | None = None) -> str:
    """In SymPy's own order, as files hold it."""
    if isinstance(value, sp.Rational):
        return (numerals and numerals(value)) or rational_text(value)
    return printed(_Text, _with_numerals(value, numerals))


def paper_text(value: object, level: Expr = alpha, numerals: Numerals | None = None) -> str:
    if numerals and is_real_constant(value) and (decimal := numerals(value)):
        return decimal
    if isinstance(value, sp.Rational):
        return rational_text(value)
    return printed(_PaperText, _with_numerals(value, numerals), level=level)


def latex(value: object, level: Expr = alpha, numerals: Numerals | None = None) -> str:
    if numerals and is_real_constant(value) and (decimal := numerals(value)):
        return decimal_latex(decimal)
    return printed(_PaperLatex, _with_numerals(value, numerals), level=level)
