"""The exact level at which a side takes a value, where no closed form exists."""

from __future__ import annotations

from functools import lru_cache, partial
from typing import SupportsIndex

import sympy as sp
from sympy import Expr, S
from sympy.printing.printer import Printer

from ..errors import UndecidableError
from ..machinery.kinds import MAKERS, Recipe, make
from ..machinery.metering import ATTEMPT, attempt
from ..scalars import (
    RootInAlpha,
    Translatable,
    alpha,
    as_expr,
    bisect_level,
    compare,
    narrow,
    refuse_unnamed_functions,
    slope_of,
    tidy_if_constant,
    with_proved_calls,
    with_values,
)
from ..scalars.enclosures import libmp
from .inversion import closed_inverse
from .levels import at_level, limit_at

# Stands for alpha inside a root, out of reach of substitutions. The fixed index keeps pickles equal.
_BOUND = sp.Dummy("alpha", dummy_index=1, nonnegative=True)
_ANY_TARGET = sp.Dummy(real=True)


class ImplicitRoot(RootInAlpha, Translatable, Expr):  # type: ignore[misc]
    """The level from ``start`` to ``end`` at which ``formula``, which rises in alpha, equals ``target``.

    It is ``start`` or ``end`` if they never meet. Like any SymPy number it can be compared, pickled,
    evaluated and passed to ``lambdify``. The digits come from a bracket that interval arithmetic certifies.
    Once its arguments are numbers it becomes a closed form, if there is one.

    >>> from exactfls import Parametric, alpha
    >>> from sympy import sin
    >>> level = Parametric(alpha + sin(alpha), 3 - alpha).membership(1)
    >>> level
    ImplicitRoot(alpha + sin(alpha), 1, 0, 1)
    >>> level.evalf(15)
    0.510973429388569
    """

    is_real = True
    is_nonnegative = True
    is_commutative = True

    def __new__(cls, formula: Expr, target: Expr | float, start: Expr | float, end: Expr | float) -> Expr:
        given = sp.Tuple(formula.xreplace({_BOUND: alpha}), *map(_as_number, (target, start, end)))
        floats = given.atoms(sp.Float)  # As evalf and the user's own subs put them in.
        level = _root(*given.xreplace({number: sp.Rational(number) for number in floats}))
        return level.evalf(libmp.prec_to_dps(max(x._prec for x in floats))) if floats else level

    def __reduce_ex__(self, protocol: SupportsIndex) -> Recipe:
        return make, ("ImplicitRoot", *self._arguments)

    @property
    def _arguments(self) -> tuple[Expr, ...]:
        return (self.args[0].xreplace({_BOUND: alpha}), *self.args[1:])

    @property
    def equation(self) -> Expr:
        """The formula in ``alpha`` that is zero at this level."""
        formula, target, _, _ = self._arguments
        return formula - target

    @property
    def start(self) -> Expr:
        return self.args[2]

    @property
    def end(self) -> Expr:
        return self.args[3]

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set(super().free_symbols) - {_BOUND}

    @property
    def is_number(self) -> bool:
        return not self.free_symbols

    def bracket(self, bits: int) -> tuple[Expr, Expr]:
        """Two rationals around the root that agree to ``bits`` bits."""
        return _bracket(self.equation, self.start, self.end, bits)

    def _eval_evalf(self, bits: int) -> Expr | None:
        return sp.Float(self.bracket(bits + 10)[0], precision=bits) if self.is_number else None

    def _eval_derivative(self, symbol: sp.Symbol) -> Expr:
        return at_level(-self.equation.diff(symbol) / self.equation.diff(alpha), self)

    def _sympystr(self, printer: Printer) -> str:
        return f"ImplicitRoot({', '.join(map(printer.doprint, self._arguments))})"

    def _latex(self, printer: Printer) -> str:
        formula, target, start, end = map(printer._print, self._arguments)  # noqa: SLF001 (SymPy's protocol)
        return rf"\operatorname{{root}}_{{\alpha \in [{start}, {end}]}}\left({formula} = {target}\right)"

    def code(self, printer: Printer) -> str:
        level = sp.Symbol("_level")
        one = sp.Float(1, 20)  # A float of the printer's own kind starts the halving.
        formula, target, start, end = (printer.doprint(x.xreplace({_BOUND: level})) for x in self.args)
        printer.module_imports[bisect_level.__module__].add("bisect_level")
        return f"bisect_level(lambda {level}: {formula}, {target}, {start}, ({end})*{printer.doprint(one)})"


def _as_number(value: Expr | float) -> Expr:
    return sp.Float(value) if isinstance(value, float) else as_expr(value)


MAKERS["ImplicitRoot"] = ImplicitRoot
_bracket = lru_cache(maxsize=256)(narrow)


@lru_cache(maxsize=256)
def _root(formula: Expr, target: Expr, start: Expr, end: Expr) -> Expr:
    if target.has(sp.nan, sp.zoo) or formula.has(sp.nan, sp.zoo):
        return S.NaN
    # SymPy's simplify tries complex forms of the formula, which are left alone until it turns them back.
    if not target.free_symbols and formula.free_symbols <= {alpha} and not formula.has(sp.I):
        if compare(target, limit_at(formula, end, "-")) >= 0:
            return end
        if compare(target, limit_at(formula, start, "+")) <= 0:
            return start
        if (level := _closed_form(formula, target, start, end)) is not None:
            return level
    return Expr.__new__(ImplicitRoot, at_level(formula, _BOUND), target, start, end)


def level_of(formula: Expr, target: Expr, start: Expr, end: Expr) -> Expr:
    """The level in (start, end) at which a rising formula equals a target that lies in its range."""
    refuse_unnamed_functions(formula)
    slope = slope_of(formula)
    if alpha not in slope.free_symbols:
        return (target - at_level(formula, S.Zero)) / slope
    if target.is_Rational and (inverse := _inverse_for_any_target(formula, start, end)) is not None:
        return tidy_if_constant(with_proved_calls(with_values(inverse, {_ANY_TARGET: target})))
    if (formula - target).free_symbols != {alpha}:
        level = _closed_form(formula, target, start, end)
        if level is not None:
            return level
    return _root(formula, target, start, end)


@lru_cache(maxsize=256)
def _inverse_for_any_target(formula: Expr, start: Expr, end: Expr) -> Expr | None:
    """Where the level stands only once, one formula serves every point, and gives its simplest form."""
    is_plain = formula.free_symbols == {alpha} and formula.count(alpha) == 1
    return _closed_form(formula, _ANY_TARGET, start, end) if is_plain else None


def _closed_form(*arguments: Expr) -> Expr | None:
    """The root stays implicit, and as exact, where the search for a formula takes too long."""
    try:
        return attempt(partial(closed_inverse, *arguments), None, 2 * ATTEMPT)
    except UndecidableError:
        return None
