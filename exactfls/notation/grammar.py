"""The one grammar for formulas in text. It builds SymPy objects directly and evaluates no text.

::

    sum       = product (("+" | "-") product)*
    product   = signed (("*" | "/") signed | power)*
    signed    = ("+" | "-")* power
    power     = atom [superscript | "^" signed]
    atom      = number | name | "√" power | "(" sum ")" | function "(" sum ("," sum)* ")"
              | "|" sum "|" | "Piecewise" "(" branch ("," branch)* ")"
"""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import chain

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, NotLinearError
from ..machinery.budget import require_within
from ..scalars import ALPHA_NAMES, IMAGINARY_UNIT, LEVEL_NAMES, alpha, as_expr, degree, literal, only_reals
from . import operations
from .conditions import Branches
from .conventions import USUAL, Conventions
from .cursor import Cursor
from .imaginary import IMAGINARY_HINT, unit_among, with_declared_unit
from .operations import require_size
from .plain_numbers import plain_number
from .tokens import (
    BEFORE_A_BRACKET,
    CALLABLE,
    CLOSERS,
    NOT_NUMBERS,
    Source,
    Token,
    closing,
    ended,
    is_symbol_like,
    outermost,
)

# Without a bracket behind them, these are the names of parameters.
_ALSO_NAMES = ("gamma", "sign", "min", "max", "sec")
_OF_COMPLEX_NUMBERS = {
    "re": sp.re,
    "im": sp.im,
    "Re": sp.re,
    "Im": sp.im,
    "arg": sp.arg,
    "conj": sp.conjugate,
}
_LOST_EXPONENT = re.compile(
    r"""(?: (?: [×*·⋅] | \\times | \\cdot ) [ ]* 10 [-−–] (?P<negative> [0-9]{1,2} )
      | × [ ]* 10 (?P<positive> [2-9] | 1[0-9] )
    ) (?! [0-9.^] )""",
    re.VERBOSE,
)
Names = Mapping[str, sp.Symbol]


class Parser(Cursor):
    """Reads formulas from tokens. ``names`` gives the symbols that carry assumptions.

    ``unknown`` tells which names are unknowns, and returns the symbol for each. They may occur only linearly.
    """

    def __init__(
        self,
        source: Source,
        tokens: list[Token],
        names: Names | None = None,
        unknown: Callable[[str], sp.Symbol | None] = lambda name: None,
    ) -> None:
        super().__init__(source, tokens)
        self._names, self._unknown = names or {}, unknown
        self._unknowns_read = 0
        self._is_between_bars = False

    def _not_linear(self, token: Token) -> InputError:
        mends = [
            "if a name is a quantity, put 'where' before its definition",
            "if it is a parameter, list the unknowns in a first line such as 'variables: x, y'",
        ]
        if not self.source.conventions.imaginary and (unit := unit_among(self.tokens)):
            mends.append(IMAGINARY_HINT.format(unit))
        message = f"the equation is not linear in its unknowns; {'; '.join(mends)}"
        error = NotLinearError(self.source.remark(token.start, message))
        error.offset = token.start
        return error

    def sum(self, *, factored: bool = False) -> Expr:
        """With ``factored``, 3*(a + b) is not multiplied out, so that it can join a larger product."""
        first, terms = self.next, [self.product()]
        while sign := self.accept("+", "-"):
            terms.append(self.product() if sign == "+" else -self.product())
        return terms[0] if factored and len(terms) == 1 else self.added(terms, first)

    def added(self, terms: Sequence[Expr], first: Token) -> Expr:
        """The sum of the terms, with like ones gathered."""
        if len(terms) == 1 and not terms[0].is_Mul:
            return terms[0]
        weights: dict[Expr, Expr] = {}
        with self.source.pointing_at(first):
            for term in chain.from_iterable(map(sp.Add.make_args, terms)):
                weight, shape = term.as_coeff_Mul()
                # One by one, so that a growing denominator is caught early.
                weights[shape] = require_size(weights.get(shape, S.Zero) + weight)
        return sp.Add(*(weight * shape for shape, weight in weights.items()))

    def product(self) -> Expr:
        """Factors joined by ``*``, ``/`` or nothing. At most one may hold an unknown, and no divisor.

        The rational weight is kept apart from the rest, so that 3*(a + b) is not multiplied out.
        """
        unknowns_at_start = self._unknowns_read
        sign = self._signs()
        weight, shape = self._power().as_coeff_Mul()
        operator = None
        while self.sees("*", "/") or self._sees_factor():
            token, unknowns_so_far = self.next, self._unknowns_read
            follows_divisor = operator == "/"
            operator = self.accept("*", "/")
            if follows_divisor and not operator:
                self._refuse_unclear_divisor(shape)
            if operator == "*" and self.next.text.startswith("10"):
                self._warn_of_lost_exponent()
            factor = self._signed() if operator else self._power()
            has_unknown = self._unknowns_read > unknowns_so_far
            if has_unknown and (unknowns_so_far > unknowns_at_start or operator == "/"):
                raise self._not_linear(token)
            with self.source.pointing_at(token):
                if operator == "/":
                    factor = operations.power(factor, S.NegativeOne)
                number, rest = factor.as_coeff_Mul()
                weight = require_size(weight * number)
                shape = require_size(shape * rest)
                require_within("degree", degree(shape), "the degree of a product")
        weight *= sign
        return sp.Mul(weight, shape, evaluate=not shape.is_Add or weight in (0, 1))

    def _sees_factor(self) -> bool:
        """Whether a factor follows with no ``*``. A number does not, so ``2 3`` is refused."""
        if self.next.kind == "number":
            return self.tokens[self.position - 1].kind == "imaginary"  # As in j 1000 L.
        if self.sees("|"):  # In a condition, it means "or".
            return not self._is_between_bars and not any(token.is_word("Piecewise") for token in self.tokens)
        return self.next.kind in ("name", "quoted", "placeholder", "imaginary") or self.sees(
            *CLOSERS, "√", "∛"
        )

    def _warn_of_lost_exponent(self) -> None:
        """Text that is copied from a PDF has 2×10-3 for 2×10⁻³, and 2×105 for 2×10⁵."""
        mantissa, times = self.tokens[self.position - 2 : self.position]
        lost = _LOST_EXPONENT.match(self.source.plain, times.start)
        if lost and mantissa.kind == "number":
            exponent = f"-{lost['negative']}" if lost["negative"] else lost["positive"]
            reading = "a product and a difference" if lost["negative"] else f"a product with 10{exponent}"
            self.source.warn(
                self.next.start, f"this is read as {reading}; for a power of ten, write 10^{exponent}"
            )

    def _refuse_unclear_divisor(self, quotient: Expr) -> None:
        """``2/3x`` and ``1/R x`` are clear; ``V/2R`` and ``1/2pi`` are read both ways in print."""
        token, last = self.next, self.tokens[self.position - 1]
        if token.is_name and token.text not in (*CALLABLE, "pi") and self._unknown(token.text) is not None:
            return
        is_spaced = token.start > last.end
        follows_number = quotient.is_Rational and (is_spaced or token.text in (*LEVEL_NAMES, "("))
        if follows_number or (is_spaced and self.sees("(")):
            return
        raise self.source.error(token.start, "a/bc is ambiguous; write a/(b*c) or a/b*c")

    def _signs(self) -> int:
        product = 1
        while sign := self.accept("+", "-"):
            product *= -1 if sign == "-" else 1
        return product

    def _signed(self) -> Expr:
        return -self._power() if self._signs() < 0 else self._power()

    def _power(self) -> Expr:
        before = self._unknowns_read
        base, token = self._in_radians(self._atom()), self.next
        if token.kind == "superscript":
            self.position += 1
            with self.source.pointing_at(token):
                exponent = literal(token.text)
        elif self.accept("^"):
            exponent = self.nested(self._signed)
        else:
            return base
        if self._unknowns_read > before:
            raise self._not_linear(token)
        with self.source.pointing_at(token):
            return operations.power(base, exponent)

    def _in_radians(self, value: Expr) -> Expr:
        degrees = self.next
        if degrees.kind != "other" or degrees.text != "°":
            return value
        self.position += 1
        if self.next.is_word("C", "F", "K") and self.next.start == degrees.end:
            raise self.source.error(degrees.start, "this is a unit of temperature; leave it out")
        return value * sp.pi / 180

    def _atom(self) -> Expr:
        """A number, a name, a call, a root sign with its radicand, or a sum in brackets."""
        token = self.next
        if token.kind == "number":
            self.position += 1
            with self.source.pointing_at(token):
                return literal(token.text)
        if token.kind == "imaginary":
            self.position += 1
            if token.text.lstrip("-") != "1" and (self.sees("^") or self.next.kind == "superscript"):
                raise self.source.error(token.start, "this power is ambiguous; write j*5^2 or (j*5)^2")
            with self.source.pointing_at(token):
                return literal(token.text) * IMAGINARY_UNIT
        if token.kind == "placeholder":
            self.position += 1
            return token.symbol
        if token.is_name:
            self.position += 1
            return self._named(token)
        if root := self.accept("√", "∛"):
            return self._call(token, "sqrt" if root == "√" else "cbrt", lambda: [self._power()])
        if opener := self.accept(*CLOSERS):
            return self._up_to(CLOSERS[opener])
        if self.accept("|"):
            return self._call(token, "Abs", lambda: [self._up_to("|")])
        raise self.unexpected("a number, a name or a bracket")

    def _up_to(self, closer: str) -> Expr:
        outside, self._is_between_bars = self._is_between_bars, closer == "|"
        value = self.nested(lambda: self.sum(factored=True))
        self.expect(closer)
        self._is_between_bars = outside
        return value

    def _named(self, token: Token) -> Expr:
        """A constant, a call, an unknown or a parameter. A name in quotes is always one of the last two."""
        name = token.text
        if token.kind == "name":
            if name == "pi":
                return sp.pi
            if name in BEFORE_A_BRACKET and self.sees("("):
                argument = Branches(self, self.sum).branch if name == "Piecewise" else self.sum
                return self._call(token, name, lambda: self.bracketed(argument))
            if name in _OF_COMPLEX_NUMBERS and self.source.conventions.imaginary and self.sees("("):
                return self._call(token, name, lambda: self.bracketed(self.sum))
            if problem := self._problem_with(name):
                raise self.source.error(token.start, problem)
        symbol = self._unknown(name)
        if symbol is not None:
            self._unknowns_read += 1
            return symbol
        return alpha if name in ALPHA_NAMES else self._names.get(name) or sp.Symbol(name)

    def _problem_with(self, name: str) -> str | None:
        """Why the name that was just read cannot be a symbol, if it cannot."""
        if name.lower() in NOT_NUMBERS:
            return f"{name} is not a finite number; put a number in its place"
        if name in CALLABLE and name not in _ALSO_NAMES:
            return f"{name} is a function; write {name}(...)"
        if self.sees("[") and self._sees_index():
            return f"an index is a whole number, as in {name}[1]; for a product, write {name}*(...)"
        if self.sees("(") and not (is_symbol_like(name) and self._sees_bracketed_sum()):
            return unknown_function(name)
        return None

    def _inside_bracket(self) -> list[Token]:
        return self.tokens[self.position + 1 : closing(self.tokens, self.position)]

    def _sees_index(self) -> bool:
        """``x[-1]`` and ``x[1.5]`` are bad indices, while ``a[b + c]`` is a product."""
        inner = self._inside_bracket()
        return len(inner) <= 2 and not any(token.is_name or token.kind == "placeholder" for token in inner)

    def _sees_bracketed_sum(self) -> bool:
        """``r(1 + r)`` is a product, while ``f(r)`` is a call."""
        inner = self._inside_bracket()
        return any(inner[k].sign in ("+", "-") for k in outermost(inner))

    def _call(self, token: Token, name: str, rule: Callable[[], list[sp.Basic]]) -> Expr:
        before, unknown = self._unknowns_read, self._unknown
        if name in ("CRootOf", "ImplicitRoot"):  # Their variable is their own, whatever its name.
            self._unknown = lambda name: None
        arguments = self.nested(rule)
        self._unknown = unknown
        if self._unknowns_read > before:
            raise self._not_linear(token)
        with self.source.pointing_at(token), only_reals():
            if name in _OF_COMPLEX_NUMBERS and len(arguments) == 1:
                return _OF_COMPLEX_NUMBERS[name](*arguments, evaluate=False)
            if name == "atan2":
                return operations.angle(arguments, takes_symbols=self.source.conventions.takes_angles)
            return sp.Piecewise(*arguments) if name == "Piecewise" else operations.call(name, arguments)


def unknown_function(name: str) -> str:
    hint = f"; {IMAGINARY_HINT.format(name)}" if name in ("i", "j") else ""
    return f"unknown function {name}; for a product, write {name}*(...){hint}"


def parse_tokens(source: Source, tokens: list[Token], names: Names | None = None) -> Expr:
    """One formula, from tokens that are closed by one of kind ``end``."""
    parser = Parser(source, tokens, names)
    value = parser.sum()
    parser.finish()
    return value


def parse_formula(
    typed: str, names: Names | None = None, *, fold: bool = True, conventions: Conventions = USUAL
) -> Expr:
    if (number := plain_number(typed)) is not None:
        return as_expr(number)
    source = Source(typed, conventions, fold=fold)
    return parse_tokens(source, ended(with_declared_unit(source, source.tokens()), len(typed)), names)
