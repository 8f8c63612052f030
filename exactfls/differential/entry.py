"""An entry of exp(A·t) as an exact number, where the eigenvalues have no usable closed form."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, SupportsIndex

import sympy as sp
from sympy import Expr
from sympy.printing.printer import Printer

from ..linalg import Ball, exponential
from ..machinery.kinds import MAKERS, Recipe, make
from ..scalars import SelfBracketing, Translatable, as_expr, possible_signs, sympy_float

_GUARD_BITS = 64


class ExpEntry(SelfBracketing, Translatable, Expr):  # type: ignore[misc]
    """It is printed as ``exp(A*t)[i, j]``. Only the time is an argument, so nothing rewrites the matrix."""

    is_real = True
    is_commutative = True
    rows: sp.Tuple
    place: tuple[int, int]

    def __new__(cls, rows: sp.Tuple, place: tuple[int, int], time: Expr | float) -> Expr:
        time = sp.Float(time) if isinstance(time, float) else as_expr(time)
        if time == 0:
            return sp.Integer(place[0] == place[1])
        entry = Expr.__new__(cls, sp.Rational(time) if time.is_Float else time)
        entry.rows, entry.place = rows, place
        return entry.evalf() if time.is_Float else entry

    @property
    def func(self) -> Callable[[Expr], Expr]:
        return _maker(self.rows, self.place)

    def _hashable_content(self) -> tuple[object, ...]:
        return *self.place, *self.args, self.rows

    def sort_key(self, order: object = None) -> tuple[object, ...]:
        parts = (self.args[0], *map(sp.Integer, self.place))
        return self.class_key(), (3, tuple(x.sort_key() for x in parts)), sp.S.One.sort_key(), sp.S.One

    def __reduce_ex__(self, protocol: SupportsIndex) -> Recipe:
        return make, ("ExpEntry", self.rows, self.place, *self.args)

    def bracket(self, bits: int) -> tuple[Expr, Expr]:
        ball = _ball(self.rows, self.args[0], (1 << (bits - 1).bit_length()) + _GUARD_BITS)
        middle = ball.middle[self.place[0]][self.place[1]]
        return sp.Rational(middle - ball.radius, 1 << ball.bits), sp.Rational(
            middle + ball.radius, 1 << ball.bits
        )

    def _eval_evalf(self, bits: int) -> Expr | None:
        return None if self.free_symbols else sp.Float(sympy_float(self, bits // 3 + 2), precision=bits)

    def _eval_is_extended_nonnegative(self) -> bool | None:
        """As in compartments: with no negative weight beside the diagonal, nothing turns negative later."""
        beside = (a for i, row in enumerate(self.rows) for j, a in enumerate(row) if i != j)
        return all(-1 not in possible_signs(x) for x in (*self.args, *beside)) or None

    def _eval_derivative(self, symbol: sp.Symbol) -> Expr:
        (i, j), (time,) = self.place, self.args
        terms = (a * entry_of(self.rows, (k, j), time) for k, a in enumerate(self.rows[i]) if a != 0)
        return time.diff(symbol) * sp.Add(*terms)

    def _sympystr(self, printer: Printer) -> str:
        return f"exp({printer.doprint(sp.Symbol('A') * self.args[0])})[{self.place[0]}, {self.place[1]}]"

    def _latex(self, printer: Printer) -> str:
        power = printer._print(sp.Symbol("A") * self.args[0])  # noqa: SLF001 (SymPy's protocol)
        return rf"\left(e^{{{power}}}\right)_{{{self.place[0] + 1},{self.place[1] + 1}}}"

    def code(self, printer: Printer) -> str:
        printer.module_imports[__name__].add("float_entry")
        ball = Ball.around(self.rows, 2 * _GUARD_BITS)
        return f"float_entry({ball.middle}, {self.place}, {printer.doprint(self.args[0])})"


MAKERS["ExpEntry"] = ExpEntry
_ball = lru_cache(maxsize=64)(exponential)


@lru_cache(maxsize=4096)
def _maker(rows: sp.Tuple, place: tuple[int, int]) -> Callable[[Expr], Expr]:
    return partial(ExpEntry, rows, place)


def float_entry(units: Sequence[Sequence[int]], place: tuple[int, int], time: Any) -> Any:
    """For ``lambdify``: at a number, or at each of an array."""
    if getattr(time, "shape", ()):
        values = time.astype(float)
        values.flat = [float_entry(units, place, one) for one in time.flat]
        return values
    rows = tuple(tuple(sp.Rational(x, 4**_GUARD_BITS) for x in row) for row in units)
    ball = _ball(rows, as_expr(Fraction(float(time))), 20 * _GUARD_BITS)
    return ball.middle[place[0]][place[1]] / 2**ball.bits


def entry_of(rows: sp.Tuple, place: tuple[int, int], time: Expr) -> Expr:
    if place in _moving_places(rows):
        return ExpEntry(rows, place, time)
    return sp.Integer(place[0] == place[1])


@lru_cache(maxsize=16)
def _moving_places(rows: sp.Tuple) -> frozenset[tuple[int, int]]:
    """An entry is constant just if it is 0 in A, A², …, Aⁿ (Cayley and Hamilton)."""
    matrix = sp.Matrix(rows).to_DM().to_sparse()
    power, found = matrix, set(matrix.to_dok())
    for _ in rows[1:]:
        if len(found) < len(rows) ** 2:
            power *= matrix
            found.update(power.to_dok())
    return frozenset(found)
