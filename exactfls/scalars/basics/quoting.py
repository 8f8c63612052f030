"""A value as a message quotes it, at any number of digits."""

import sympy as sp
from sympy import Expr
from sympy.printing.printer import Printer
from sympy.printing.str import StrPrinter

from .digits import digits_of, with_digits
from .formulas import as_fraction

_MOST_BITS_QUOTED = 250
_DIGITS_QUOTED = 17


class DigitPrinter(StrPrinter):  # type: ignore[misc]
    def _print_Rational(self, number: sp.Rational) -> str:
        return rational_text(number)

    _print_Integer = _print_Rational

    def _print_Exp1(self, _: Expr) -> str:
        return "exp(1)"


class _BriefPrinter(DigitPrinter):
    def _print_Rational(self, number: sp.Rational) -> str:
        if number.p.bit_length() + number.q.bit_length() <= _MOST_BITS_QUOTED:
            return rational_text(number)
        return f"≈{with_digits(as_fraction(number), _DIGITS_QUOTED):g}"

    _print_Integer = _print_Rational


def rational_text(number: sp.Rational) -> str:
    return digits_of(number.p) + ("" if number.q == 1 else "/" + digits_of(number.q))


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
    if isinstance(value, sp.Tuple):
        return shortened(printed(_BriefPrinter, value.args))
    if isinstance(value, sp.Basic):
        return shortened(printed(_BriefPrinter, value))
    try:
        return shortened(repr(value))
    except ValueError:
        return f"a very long {type(value).__name__}"
