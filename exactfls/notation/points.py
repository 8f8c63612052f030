"""SymPy's tuples and case distinctions, which print as a paper would print them, and at any length."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import SupportsIndex

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean
from sympy.printing.printer import Printer

from ..errors import InputError
from ..machinery.kinds import MAKERS, Recipe, make
from ..scalars import ALPHA_NAMES, INFINITIES, alpha, bit_size, float_at_places, sympy_float, with_constants
from .formats import numerals_for
from .numerals import READABLE, Numerals, read_digits, read_places
from .printing import EVERY_SYMBOL, latex, paper_text

_PRINTABLE_BITS = 14_000  # Python prints integers of up to 4,300 digits.


def point(coordinates: Iterable[sp.Basic]) -> sp.Tuple:
    return sp.Basic.__new__(PrintedTuple, *coordinates)


def as_interval(ends: Iterable[sp.Basic]) -> sp.Tuple:
    return sp.Basic.__new__(Ends, *ends)


def box_of(intervals: Iterable[Iterable[sp.Basic]]) -> sp.Tuple:
    """One interval for each unknown."""
    return point(map(as_interval, intervals))


def own_symbol(key: object, symbols: Iterable[sp.Symbol]) -> object:
    """The one of these that has the name of ``key``, whatever its assumptions. Text is never evaluated."""
    if not isinstance(key, (str, sp.Symbol)) or isinstance(key, sp.Dummy):
        return key
    name = alpha.name if str(key) in ALPHA_NAMES else str(key)
    return next((symbol for symbol in symbols if symbol.name == name), sp.Symbol(name))


def level_in(value: sp.Basic) -> Expr:
    """Any symbol may stand for the level, so the only one in a point is taken for it."""
    symbols = value.free_symbols
    return next(iter(symbols)) if len(symbols) == 1 else alpha


class PrintedTuple(sp.Tuple):  # type: ignore[misc]
    """A ``Tuple`` like any other, which goes through our printers and gives decimals."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return bool(self.args == (other.args if isinstance(other, sp.Tuple) else other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.args)

    def __getitem__(self, index: int | slice) -> sp.Basic:
        return point(self.args[index]) if isinstance(index, slice) else self.args[index]

    def __reduce_ex__(self, protocol: SupportsIndex) -> Recipe:
        """One that SymPy can print by itself opens where only SymPy is installed."""
        is_plain = not self.free_symbols and bit_size(self) <= _PRINTABLE_BITS
        return (sp.Tuple, self.args) if is_plain else (make, ("Point", self.args))

    def __copy__(self) -> "PrintedTuple":
        return self

    def __deepcopy__(self, memo: object) -> "PrintedTuple":
        return self

    def evalf(self, n: int = 15, subs: Mapping[Expr, Expr] | None = None, **options: object) -> sp.Tuple:
        """All ``n`` digits are right, so SymPy's ``options`` for the working precision have no effect."""
        exact = self.subs(subs) if subs else self
        return exact.entrywise(partial(with_constants, new=partial(sympy_float, digits=read_digits(n))))

    n = evalf

    def __round__(self, places: int = 0) -> sp.Tuple:
        rounding = partial(float_at_places, places=read_places(places))
        return self.entrywise(lambda x: with_constants(x, rounding))

    def entrywise(self, change: Callable[[Expr], Expr]) -> sp.Tuple:
        changed = (PrintedTuple.entrywise(x, change) if isinstance(x, sp.Tuple) else change(x) for x in self)
        return sp.Basic.__new__(type(self), *changed)

    def diff(self, *symbols: object, **options: object) -> sp.Tuple:
        own = [own_symbol(symbol, self.free_symbols) for symbol in symbols] or [level_in(self)]
        return self.entrywise(lambda x: x.diff(*own, **options))

    def expand(self, *arguments: object, **hints: object) -> sp.Tuple:
        return self.entrywise(lambda x: sp.expand(x, *arguments, **hints))

    def factor(self, *generators: object, **options: object) -> sp.Tuple:
        return self.entrywise(lambda x: sp.factor(x, *generators, **options))

    def _eval_simplify(self, **options: object) -> sp.Tuple:
        return self.entrywise(lambda x: sp.simplify(x, **options))  # noqa: TID251 (the user has asked)

    def __format__(self, spec: str) -> str:
        numerals = numerals_for(spec)
        return self._shown(numerals, typeset=False) if numerals else format(str(self), spec)

    def __repr__(self) -> str:
        return self._shown(READABLE, typeset=False)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._shown(READABLE, typeset=True)}$"

    def _shown(self, numerals: Numerals | None, *, typeset: bool) -> str:
        level = level_in(self)

        def show(value: sp.Basic, numerals: Numerals | None) -> str:
            if not isinstance(value, sp.Tuple):
                return (latex if typeset else paper_text)(value, level, numerals)
            alike = numerals.among(value.args) if numerals else None
            parts = [show(part, alike) for part in value]
            ending = "," if len(parts) == 1 else ""
            if typeset and isinstance(value, Ends):
                return latex_interval(parts, value.args)
            if typeset:
                return r"\left( " + r", \  ".join(parts) + ending + r"\right)"
            return f"({', '.join(parts)}{ending})"

        return show(self, numerals)

    def _sympystr(self, printer: Printer) -> str:
        return self._shown(None, typeset=False)

    def _latex(self, printer: Printer) -> str:
        return self._shown(None, typeset=True)

    def _sympyrepr(self, printer: Printer) -> str:
        return str(printer.doprint(sp.Tuple(*self.args)))


class Ends(PrintedTuple):
    """The two ends of an interval. LaTeX sets them in square brackets."""

    __slots__ = ()


class EndsOfANumber(Ends):
    """What SymPy makes of a fuzzy number."""

    __slots__ = ()

    def _eval_Eq(self, other: sp.Basic) -> None:
        """SymPy would say False, and the equation would be lost."""
        raise InputError("an Eq cannot hold a fuzzy number; write the equations as text, or give A and b")


def latex_interval(parts: Sequence[str], ends: Sequence[object]) -> str:
    low, high = (isinstance(end, Expr) and end in INFINITIES for end in ends)
    return rf"\left{'(' if low else '['}" + r",\; ".join(parts) + rf"\right{')' if high else ']'}"


class Piecewise(sp.Piecewise):  # type: ignore[misc]
    """Its ranges stay as they are given. SymPy's printers know a function by its name, so it keeps that."""

    def __new__(cls, *given: tuple[Expr, Boolean], **options: object) -> Expr:
        cases = [(value, condition) for value, condition in given if condition is not S.false]
        if not cases or any(condition is S.true for _, condition in cases[:-1]) or len(cases) == 1:
            return sp.Piecewise(*cases) if cases else S.NaN
        return super().__new__(cls, *cases, evaluate=False)

    def __reduce_ex__(self, protocol: SupportsIndex) -> Recipe:
        return make, ("Cases", *map(tuple, self.args))

    def _sympystr(self, printer: Printer) -> str:
        return paper_text(sp.Piecewise(*self.args, evaluate=False), EVERY_SYMBOL)

    def _latex(self, printer: Printer) -> str:
        return latex(sp.Piecewise(*self.args, evaluate=False), EVERY_SYMBOL)


Cases = Piecewise
MAKERS["Cases"] = Cases
MAKERS["Point"] = point
