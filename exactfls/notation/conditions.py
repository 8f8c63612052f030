"""The branches of a ``Piecewise`` in text. ``formula`` is the rule that reads one formula at the cursor.

::

    branch    = "(" formula "," condition ")"
    condition = comparisons, joined by "&" and "|", negated by "~"
"""

from collections.abc import Callable

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError
from ..scalars import applied, only_reals
from .cursor import Cursor
from .tokens import Token

_COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}


class Branches:
    def __init__(self, cursor: Cursor, formula: Callable[[], Expr]) -> None:
        self._cursor, self._formula = cursor, formula

    def branch(self) -> tuple[Expr, Boolean]:
        self._cursor.expect("(")
        value = self._formula()
        self._cursor.expect(",")
        condition = self._condition()
        self._cursor.expect(")")
        return value, condition

    def _condition(self) -> Boolean:
        alternatives = [[self._comparison()]]
        while joint := self._cursor.accept("&", "|"):
            if joint == "|":
                alternatives.append([])
            alternatives[-1].append(self._comparison())
        return sp.Or(*(sp.And(*parts) for parts in alternatives))

    def _comparison(self) -> Boolean:
        """One test. A bracket may open a formula or a whole condition, so the formula is tried first."""
        cursor = self._cursor
        start, token = cursor.position, cursor.next
        if cursor.accept("~"):
            return sp.Not(cursor.nested(self._comparison))
        if token.is_word("True"):
            cursor.position += 1
            return S.true
        if token.is_word("Eq", "Ne"):
            cursor.position += 1
            return self._equality(token)
        try:
            left = self._formula()
        except InputError:
            cursor.position = start
            if not cursor.accept("("):
                raise
            condition = cursor.nested(self._condition)
            cursor.expect(")")
            return condition
        operator = cursor.accept(*_COMPARISONS)
        if not operator:
            raise cursor.unexpected("a comparison such as r <= 1/2")
        right = self._formula()
        with cursor.source.pointing_at(token), only_reals():
            return applied(_COMPARISONS[operator], left, right)

    def _equality(self, name: Token) -> Boolean:
        sides = self._cursor.nested(lambda: self._cursor.bracketed(self._formula))
        if len(sides) != 2:
            raise self._cursor.source.error(name.start, f"{name.text} compares two formulas; give it two")
        return applied(sp.Eq if name.text == "Eq" else sp.Ne, *sides)
