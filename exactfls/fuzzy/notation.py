"""One fuzzy number in text, such as ``(1, 2, 3)`` or ``[r, 2 - r]``."""

import re
from collections.abc import Callable
from decimal import Decimal
from math import gcd
from typing import cast

import sympy as sp
from sympy import Expr

from ..errors import InputError, UndecidableError
from ..notation import (
    USUAL,
    Conventions,
    Names,
    Source,
    Token,
    ended,
    parse_tokens,
    sign_token,
    with_declared_unit,
)
from ..python_input import infinity_of
from ..scalars import LEVEL_NAMES, alpha
from .calls import called
from .linear import Trapezoidal, Triangular, trapezoid_from_spreads
from .lists import split_list, take_apart
from .number import FuzzyNumber
from .one_sided import half_line
from .parametric import Parametric, refuse_unnamed_level
from .triples import maker_of_triples

_TWO_QUOTIENTS = re.compile(r"\({0}/{0}[,;]{0}/{0}\)".format(r" *(-?[0-9]+(?:\.[0-9]+)?) *"))
_LETTERS_AND_DIGIT = re.compile(r"\\?(?P<level>[^\W\d_]+)(?P<power>[2-9])")


def kind_with(parts: int, conventions: Conventions) -> Callable[..., FuzzyNumber]:
    if parts == 3:
        return maker_of_triples(conventions)
    return Parametric if parts == 2 else Trapezoidal


def parse_coefficient(source: Source, tokens: list[Token], names: Names | None = None) -> Expr | FuzzyNumber:
    if len(take_apart(source, tokens).parts) > 1:
        return parse_fuzzy(source, tokens, names)
    return parse_tokens(source, tokens, names)


def parse_fuzzy(source: Source, tokens: list[Token], names: Names | None = None) -> FuzzyNumber:
    written = take_apart(source, tokens)
    is_pair = len(written.parts) == 2 and written.call in ("", "interval", "infsup", "parametric")
    if is_pair and any(map(_infinity_in, written.parts)):
        lower, upper = (_infinity_in(part) or parse_tokens(source, part, names) for part in written.parts)
        with source.pointing_at(tokens[0]):
            return cast(FuzzyNumber, half_line(lower, upper))
    values = [parse_tokens(source, part, names) for part in written.parts]
    if len(values) == 2 and not written.suffix:
        _warn_of_lost_powers(source, tokens, names or {})
        _warn_of_buckley(source, tokens)
    with source.pointing_at(tokens[0]):
        if written.call:
            return called(written.call, values)
        if written.suffix:
            return _with_suffix(values, written.suffix)
        return _bare(values, source.conventions)


def _infinity_in(part: list[Token]) -> Expr | None:
    if len(part) > 3 or any(token.kind == "quoted" for token in part):
        return None
    return infinity_of("".join(token.text for token in part[:-1]).replace("∞", "oo"))


def _warn_of_lost_powers(source: Source, tokens: list[Token], names: Names) -> None:
    """Text that is copied from a PDF has r2 for r²."""
    for token in tokens:
        typed = source.plain[token.start : token.end]
        lost = _LETTERS_AND_DIGIT.fullmatch(typed) if token.kind == "name" else None
        if (
            lost
            and lost["level"] in (*LEVEL_NAMES, source.conventions.level_name)
            and token.text not in names
        ):
            power = f"{lost['level']}^{lost['power']}"
            source.warn(
                token.start, f"{typed} is read as a parameter; for a power of the level, write {power}"
            )


def _warn_of_buckley(source: Source, tokens: list[Token]) -> None:
    """He writes the trapezoid with the corners a, b, c, d as (a/b, c/d). (1/2, 3/4) is surely an interval."""
    typed = source.plain[tokens[0].start : tokens[-1].end].replace("−", "-")
    if found := _TWO_QUOTIENTS.match(typed):
        corners = list(map(Decimal, found.groups()))
        are_usual = all(
            0 < p < q < 10 and p % 1 == q % 1 == 0 and gcd(int(p), int(q)) == 1
            for p, q in (corners[:2], corners[2:])
        )
        if corners == sorted(corners) and not are_usual:
            source.warn(
                tokens[0].start,
                "this is read as an interval between two fractions; for that, write square brackets, "
                f"and for a trapezoid ({', '.join(found.groups())})",
            )


def parse_list(typed: str, names: Names | None = None, conventions: Conventions = USUAL) -> list[Expr]:
    """Formulas separated as the parts of a fuzzy number are; the brackets may be left out."""
    source = Source(typed, conventions)
    tokens = with_declared_unit(source, source.tokens())
    bracketed = [sign_token("(", 0), *tokens, sign_token(")", len(typed))]
    parts = split_list(source, tokens) or split_list(source, bracketed) or [ended(tokens, len(typed))]
    return [parse_tokens(source, part, names) for part in parts]


def _with_suffix(values: list[Expr], suffix: str) -> FuzzyNumber:
    if suffix == "gaussian":
        return called(suffix, values)
    if suffix.upper() == "LR" and len(values) == 3:
        return Triangular.from_spreads(*values)
    if suffix.upper() == "LR" and len(values) == 4:
        return trapezoid_from_spreads(*values)
    if suffix in ("alpha", "assumed") and len(values) == 2:
        return Parametric(*values, level=alpha, assume_monotone=suffix == "assumed")
    raise InputError(f"_{suffix} does not fit here; write (peak, left, right)_LR or [lower, upper]_alpha")


def _bare(values: list[Expr], conventions: Conventions) -> FuzzyNumber:
    if len(values) == 1:
        return Triangular(values[0], values[0], values[0])
    if len(values) == 2:
        return _pair(values[0], values[1], conventions.level_name)
    if len(values) > 4:
        advice = f"with decimal commas, separate by ';'{about_polygons(len(values))}"
        raise InputError(f"a fuzzy number has 2, 3 or 4 parts, not {len(values)}; {advice}")
    return kind_with(len(values), conventions)(*values)


def _pair(lower: Expr, upper: Expr, level_name: str) -> FuzzyNumber:
    """In text, the level is r or alpha, or what a remark names. Without it, the pair is an interval."""
    if level_name not in ("", *LEVEL_NAMES):
        symbols = lower.free_symbols | upper.free_symbols
        if level_name in map(str, symbols):
            return Parametric(lower, upper, level=level_name)
    if not any(symbol.name in LEVEL_NAMES for symbol in lower.free_symbols | upper.free_symbols):
        refuse_unnamed_level(lower, upper)
        return Parametric(lower, upper, level=alpha)
    try:
        return Parametric(lower, upper)
    except UndecidableError as error:
        if any(
            power.base.is_Symbol and power.base.name == "e" for power in sp.Tuple(lower, upper).atoms(sp.Pow)
        ):
            raise UndecidableError(
                "e is read as a parameter, so the sides cannot be proved monotone; write exp(r) for e^r"
            ) from None
        raise UndecidableError(
            f"{error} (in text: [lower, upper]_assumed, with the level called alpha)"
        ) from None


def about_polygons(count: int) -> str:
    """The end of an error on five or more corners."""
    if not 5 <= count <= 8:
        return ""
    return (
        ". If these are the corners of a polygon, papers give the inner ones different levels; state yours, "
        "as in PiecewiseLinear([(0, 1, 5), (0.75, 2, 4), (1, 3, 3)]), with a level and two ends in each cut"
    )
