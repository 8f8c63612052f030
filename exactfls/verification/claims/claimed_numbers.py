"""A claimed fuzzy number, as two formulas in the level. It need not be a valid one."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...errors import InputError, located
from ...fuzzy import FuzzySet, parse_fuzzy, take_apart
from ...notation import USUAL, Conventions, Source, Token, ended, parse_tokens
from ...python_input import listed, read_formula
from ...reading.latex import LatexReader, is_latex
from ...reading.strict_json import as_object
from ...scalars import alpha, with_values
from ..tolerance import PRINTED, Claim, special_value

_SIGNS_BEFORE_EXACT = re.compile(r"(\^[({]?-?|[<>=])$")  # Before an exponent, or the bound of a case.

# By whether the last two are spreads, and by their number.
_PARTS = {
    (False, 3): ("lower", "peak", "upper"),
    (False, 4): ("lower", "core_lower", "core_upper", "upper"),
    (True, 3): ("peak", "left_spread", "right_spread"),
    (True, 4): ("core_lower", "core_upper", "left_spread", "right_spread"),
}


class PrintedDecimal(NamedTuple):
    digits: str
    #: Whether a minus stands before it. It is shown with that sign, though its symbol is positive.
    is_negated: bool
    claim: Claim


class Formulas(NamedTuple):
    lower: Expr
    upper: Expr


Decimals = dict[sp.Symbol, PrintedDecimal]


class ClaimedNumber(NamedTuple):
    """In a printed claim a symbol stands in for each decimal, so that its rounding can be followed."""

    sides: Formulas
    decimals: Decimals
    #: The same three numbers as (peak, left spread, right spread), where the text does not say which.
    as_spreads: Formulas | None = None
    #: Its parts as they were given, and the call or the suffix that came with them.
    parts: tuple[Expr, ...] = ()
    form: str = ""

    @property
    def by_spreads(self) -> "ClaimedNumber":
        return self._replace(sides=self.as_spreads, form="LR") if self.as_spreads else self

    def name_of(self, decimal: sp.Symbol) -> str:
        """That of the corner or the spread in which it was printed. Empty if that is a whole side."""
        names = _PARTS.get((self.form.upper() == "LR", len(self.parts)), ())
        return next((name for name, part in zip(names, self.parts) if part.has(decimal)), "")

    @property
    def formulas(self) -> Formulas:
        return Formulas(self.as_printed(self.sides.lower), self.as_printed(self.sides.upper))

    def as_printed(self, formula: Expr) -> Expr:
        return with_values(formula, {symbol: one.claim.value for symbol, one in self.decimals.items()})

    def rounding(self, formula: Expr) -> Expr:
        """How far the last places of its decimals may move a formula, to first order."""
        moves = (self.as_printed(formula.diff(s)) * one.claim.last_place for s, one in self.decimals.items())
        return sp.Add(*map(sp.Abs, moves))


def read_claimed(value: object, place: str, printed: bool, conventions: Conventions = USUAL) -> ClaimedNumber:
    """From a fuzzy number, text, two formulas, or three or four corners."""
    with located(place):
        if isinstance(value, FuzzySet):
            return _assembled([value.lower, value.upper], decimals={})
        if isinstance(value, str):
            source = Source(value, conventions)
            return claimed_in(source, tokens_of(source), printed)
        if isinstance(value, Mapping):
            sides = as_object(dict(value), "it", required=("lower", "upper"), optional=())
            return claimed_by_parts([sides["lower"], sides["upper"]], printed)
        return claimed_by_parts(listed(value, "it"), printed, conventions)


def tokens_of(source: Source) -> list[Token]:
    statements = LatexReader(source).statements() if is_latex(source.text) else []
    return statements[0] if len(statements) == 1 else ended(source.tokens(), len(source.text))


def claimed_in(source: Source, tokens: list[Token], printed: bool) -> ClaimedNumber:
    decimals: Decimals = {}
    written = take_apart(source, tokens)
    if written.call in ("piecewiselinear", "lr"):
        number = parse_fuzzy(source, tokens)
        return _assembled([number.lower, number.upper], decimals)
    values = [_formula(source, part, decimals if printed else None) for part in written.parts]
    with source.pointing_at(tokens[0]):
        if written.call.startswith("±"):
            peak, spread = values
            reach = spread if written.call == "±" else abs(peak) * spread / 100
            return _assembled([peak, reach, reach], decimals, "LR")
        return _assembled(values, decimals, written.call or written.suffix, source.conventions)


def claimed_by_parts(
    parts: Sequence[object], printed: bool, conventions: Conventions = USUAL, form: str = ""
) -> ClaimedNumber:
    """From one formula for each part. The ``form`` is "LR" if the last two are spreads."""
    decimals: Decimals = {}
    values = []
    for part in parts:
        if (special := special_value(part)) is not None:
            values.append(special)
        elif isinstance(part, (str, Decimal)):
            source = Source(str(part))
            tokens = ended(source.tokens(), len(source.text))
            values.append(_formula(source, tokens, decimals if printed else None))
        elif printed and (isinstance(part, float) or (isinstance(part, sp.Basic) and part.has(sp.Float))):
            raise InputError(f"a float has lost its printed digits; give the string '{part}'")
        else:
            values.append(read_formula(part, "binary"))
    return _assembled(values, decimals, form, conventions)


def from_ends(lower: ClaimedNumber, upper: ClaimedNumber) -> ClaimedNumber:
    """From two claims of one formula each."""
    return ClaimedNumber(Formulas(lower.sides.lower, upper.sides.upper), lower.decimals | upper.decimals)


def claimed_end(source: Source, tokens: list[Token], printed: bool) -> ClaimedNumber:
    """One formula in the level, as both sides of a claim."""
    decimals: Decimals = {}
    formula = _formula(source, tokens, decimals if printed else None)
    with source.pointing_at(tokens[0]):
        return _assembled([formula, formula], decimals)


def _formula(source: Source, tokens: list[Token], decimals: Decimals | None) -> Expr:
    """One formula. If ``decimals`` is given, each of them gets a symbol and is added there."""
    if len(tokens) < 4 and (special := special_value("".join(token.text for token in tokens))) is not None:
        return special
    value = _with_infinities(source, tokens)
    if decimals is None:
        return value
    marked = list(tokens)
    for k, token in enumerate(tokens):
        if _may_be_rounded(tokens, k):
            symbol = sp.Dummy("decimal", real=True)
            is_negated = k > 0 and tokens[k - 1].sign == "-"
            decimals[symbol] = PrintedDecimal(token.text, is_negated, PRINTED.read(token.text, "a decimal"))
            marked[k] = token._replace(kind="placeholder", symbol=symbol)
    with suppress(InputError):  # 1/2.5 r is clear, and 1/c r is not; then its decimals count as exact.
        return _with_infinities(source, marked)
    return value


def _with_infinities(source: Source, tokens: list[Token]) -> Expr:
    """A side of an unbounded marginal is oo up to its height. The grammar itself takes no infinity."""
    endless = sp.Dummy("oo", positive=True)
    marked = [
        token._replace(kind="placeholder", symbol=endless) if token.is_word("oo", "inf") else token
        for token in tokens
    ]
    return parse_tokens(source, marked).xreplace({endless: sp.oo})


def _may_be_rounded(tokens: list[Token], k: int) -> bool:
    """Whole numbers, exponents and the bounds of cases are exact."""
    if tokens[k].kind != "number" or "." not in tokens[k].text:
        return False
    before = "".join(token.sign or " " for token in tokens[max(k - 3, 0) : k])
    return not _SIGNS_BEFORE_EXACT.search(before) and not tokens[k + 1].sign.startswith(("<", ">"))


def _straight(a: Expr, b: Expr, c: Expr, d: Expr) -> Formulas:
    """The sides of a trapezoid. A vertical one stays as it is, as it may be infinite."""
    return Formulas(a if a == b else a + (b - a) * alpha, d if c == d else d + (c - d) * alpha)


def _by_spreads(values: Sequence[Expr]) -> Formulas:
    *core, left, right = values
    return _straight(core[0] - left, core[0], core[-1], core[-1] + right)


def _assembled(
    given: list[Expr], decimals: Decimals, form: str = "", conventions: Conventions = USUAL
) -> ClaimedNumber:
    """``form`` is the call or the suffix with which it was written. Any one symbol is the level."""
    symbols = sp.Tuple(*given).free_symbols - set(decimals)
    if len({symbol.name for symbol in symbols}) > 1 or (symbols and len(given) != 2):
        raise InputError(
            f"{', '.join(sorted(map(str, symbols)))} cannot all be the level; "
            "write two formulas in r or alpha"
        )
    values = [with_values(value, dict.fromkeys(symbols, alpha)) for value in given]
    if not form and len(values) == 3 and conventions.triples_are_spreads:
        form = "LR"
    return _by_form(values, decimals, form)._replace(parts=tuple(values), form=form)


def _by_form(values: list[Expr], decimals: Decimals, form: str) -> ClaimedNumber:
    match form, values:
        case "gaussian", [mean, deviation]:
            reach = deviation * sp.sqrt(-2 * sp.log(alpha))
            return ClaimedNumber(Formulas(mean - reach, mean + reach), decimals)
        case "midrad", [middle, radius]:
            return ClaimedNumber(Formulas(middle - radius, middle + radius), decimals)
        case "triangular", [low, peak, high]:
            return ClaimedNumber(_straight(low, peak, peak, high), decimals)
        case "" | "alpha" | "assumed" | "parametric" | "interval" | "infsup", [_] | [_, _]:
            return ClaimedNumber(Formulas(values[0], values[-1]), decimals)
        case "", [low, peak, high]:
            return ClaimedNumber(_straight(low, peak, peak, high), decimals, as_spreads=_by_spreads(values))
        case "" | "trapezoidal", [a, b, c, d]:
            return ClaimedNumber(_straight(a, b, c, d), decimals)
    if form.upper() == "LR" and len(values) in (3, 4):
        return ClaimedNumber(_by_spreads(values), decimals)
    raise InputError("write two formulas in the level, three or four corners, or (peak, left, right)_LR")
