"""Fuzzy numbers whose sides are formulas in the level."""

from __future__ import annotations

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from ..errors import InputError, in_our_words, located
from ..python_input import ScalarLike, read_formula, refuse_level_as_parameter
from ..scalars import ALPHA_NAMES, LEVEL_NAMES, Floats, alpha, brief, only_reals, with_values
from ..sides import prove_sides, sides_of
from .number import FuzzyNumber


class Parametric(FuzzyNumber, kind="Parametric", public="from_membership"):
    """The fuzzy number whose cut at level α is [lower(α), upper(α)].

    ``level`` names the level's symbol. Without it, the level is the symbol named ``alpha``, ``α`` or ``r``,
    or else the only symbol. Other symbols are parameters. Constant sides make an interval.

    The sides are proved real, finite and monotone on (0, 1]; at 0 their limits count, and may be infinite.
    ``assume_monotone=True`` accepts sides that can be neither proved nor refuted. At a jump the wider
    cut holds, whichever way the conditions of a ``Piecewise`` are written.

    With it, a side may hold unnamed functions, as in ``fL(alpha)``. Cuts, bounds and vertices are then
    formulas in them.

    ``lower`` and ``upper`` are numbers, SymPy formulas or text, and ``floats`` is as for :func:`solve`.

    >>> from exactfls import alpha
    >>> Parametric(alpha**2, 2 - alpha).membership("1/2")
    sqrt(2)/2
    """

    def __init__(
        self,
        lower: ScalarLike,
        upper: ScalarLike,
        *,
        level: str | sp.Symbol | None = None,
        assume_monotone: bool = False,
        floats: Floats = "decimal",
    ) -> None:
        formulas = []
        for side, given in (("lower", lower), ("upper", upper)):
            with located(f"the {side} side"):
                formulas.append(read_formula(given, floats, also=(AppliedUndef,)))
        symbols = sp.Tuple(*formulas).free_symbols
        names = _level_names(*formulas) if level is None else _given_level(level)
        name = names[0]
        with only_reals():
            renaming = {symbol: alpha for symbol in symbols if symbol.name in names}
            formulas = [with_values(formula, renaming) for formula in formulas]
        refuse_level_as_parameter(frozenset(sp.Tuple(*formulas).free_symbols - {alpha}), "a side")
        if name != "alpha" and alpha in symbols:
            raise InputError(f"the sides use alpha, but the level is {name}; use one name for the level")
        try:
            low, high, self.conditions = prove_sides(*formulas, assume=assume_monotone)
        except InputError as error:
            if level is None and name not in LEVEL_NAMES:
                error.args = (f"{error}. If {name} is a parameter, use Parametric(..., level=alpha)",)
            raise
        self.sides = low, high

    @staticmethod
    @in_our_words
    def from_membership(formula: ScalarLike, x: str | sp.Symbol, *, floats: Floats = "decimal") -> Parametric:
        """The fuzzy number whose membership is a formula or a ``Piecewise`` in the symbol ``x``.

        Where the formula is negative or has no case, the membership is 0. It must be normal and convex, and
        each flank needs an inverse in closed form.

        ``formula`` is text or an expression of SymPy, and ``floats`` is as for :func:`solve`.

        >>> Parametric.from_membership("1 - (x - 2)^2", "x")
        Parametric(2 - sqrt(1 - alpha), 2 + sqrt(1 - alpha))
        """
        with located("the membership"):
            membership = read_formula(formula, floats)
            if [symbol.name for symbol in membership.free_symbols] not in ([], [str(x)]):
                raise InputError(
                    f"{brief(membership)} must hold {x} and no other symbol; give the others values"
                )
            with only_reals():
                sides = sides_of(membership, next(iter(membership.free_symbols), alpha))
            return Parametric(*sides, level=alpha, assume_monotone=True)


def _given_level(level: object) -> tuple[str, ...]:
    if not isinstance(level, (str, sp.Symbol)):
        raise InputError(f"level: expected the level's symbol or its name, not {brief(level)}")
    return ALPHA_NAMES if str(level) in ALPHA_NAMES else (str(level),)


def _level_names(lower: Expr, upper: Expr) -> tuple[str, ...]:
    """The level is r or alpha, whichever stands in the sides; failing both, their only symbol."""
    names = {symbol.name for symbol in lower.free_symbols | upper.free_symbols}
    if "r" in names and names & set(ALPHA_NAMES):
        raise InputError(
            "both r and alpha could be the level; pass level=alpha, or in text write [lower, upper]_alpha"
        )
    if "r" in names or len(names) == 1:
        return _given_level("r" if "r" in names else min(names))
    if not names & set(ALPHA_NAMES):
        refuse_unnamed_level(lower, upper)
    return ALPHA_NAMES


def refuse_unnamed_level(lower: Expr, upper: Expr) -> None:
    """Stop [t, 2 - t] from passing as an interval, while [V - d, V + d] may."""
    for symbol in sorted(lower.free_symbols & upper.free_symbols, key=str):
        slopes = (lower.diff(symbol), -upper.diff(symbol))
        if not any(slope.is_Rational and slope < 0 for slope in slopes) and not (lower / upper).is_Rational:
            raise InputError(
                f"{symbol} could be the level or a parameter; call the level r or alpha, "
                "or write an interval as the trapezoid (low, low, high, high)"
            )
