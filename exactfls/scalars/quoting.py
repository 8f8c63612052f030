"""A value as a message quotes it, at any number of digits."""

from decimal import Decimal

import sympy as sp
from sympy import Expr
from sympy.printing.printer import Printer
from sympy.printing.str import StrPrinter


class DigitPrinter(StrPrinter):  # type: ignore[misc]
    def _print_Rational(self, number: sp.Rational) -> str:
        return rational_text(number)

    _print_Integer = _print_Rational

    def _print_Exp1(self, _: Expr) -> str:
        return "exp(1)"


def rational_text(number: sp.Rational) -> str:
    return digits_of(number.p) + ("" if number.q == 1 else "/" + digits_of(number.q))


def digits_of(integer: int) -> str:
    """``str(integer)``, without Python's limit on its length."""
    return format(Decimal(int(integer)), "f")


def printed(kind: type[Printer], value: object, level: Expr | None = None) -> str:
    """Print with a new printer of one kind, which may order sums by ``level``."""

    def attempt(**settings: str) -> str:
        printer = kind({"order": None, **settings})  # Some libraries change SymPy's default order.
        printer.level = level
        return str(printer.doprint(value))

    try:
        return attempt()
    except ValueError:  # Sorting terms calls str() too.
        return attempt(order="none")


def shortened(words: str, width: int = 80) -> str:
    return words if len(words) <= width else f"{words[: width // 2]}...{words[-width // 4 :]}"


def brief(value: object) -> str:
    """A value as a message may quote it."""
    if isinstance(value, sp.Basic):
        return shortened(printed(DigitPrinter, value))
    try:
        return shortened(repr(value))
    except ValueError:
        return f"a very long {type(value).__name__}"
