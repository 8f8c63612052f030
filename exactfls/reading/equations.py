"""Statements, from plain text or LaTeX, read as linear equations. Terms may stand on either side."""

from collections.abc import Callable
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ..errors import InputError
from ..fuzzy import FuzzyNumber, read_fuzzy
from ..notation import Source, Token, ended
from ..scalars import as_expr
from ..system import Coefficient
from .declarations import Declarations, is_declaring
from .doubts import warn_of_names, warn_of_slips
from .draft import Draft
from .linear_forms import Form, read_form
from .naming import join_bracketed_indices, natural_order, unify_spellings, with_products
from .stand_ins import StandIns
from .statements import Statement


class _Sides(NamedTuple):
    left: Statement
    right: Statement


def read_equations(source: Source, statements: list[Statement]) -> Draft:
    return _Reader(source, statements).draft()


class _Reader:
    def __init__(self, source: Source, statements: list[Statement]) -> None:
        join_bracketed_indices(statements)
        words = unify_spellings(statements)
        self._source = source
        self._equations, declaring = sp.sift(statements, lambda tokens: not is_declaring(tokens), binary=True)
        self._declared = Declarations(source, declaring)
        self._numbers = StandIns(source, self._declared.symbols, words)
        self._unknowns = dict(self._declared.unknowns)

    def draft(self) -> Draft:
        """The left sides come first, since undeclared unknowns are the names that stand there."""
        equations = [self._sides(tokens) for tokens in self._equations]
        lefts = [self._left_form(sides.left) for sides in equations]
        if not equations or not self._unknowns:
            raise InputError("there is no equation with an unknown; write lines such as 3x + 5y = (1, 2, 4)")
        names = list(self._declared.unknowns) or natural_order(list(self._unknowns))
        columns = {name: j for j, name in enumerate(names)}
        rows, b, has_moved_terms = [], [], self._declared.has_moved_terms
        for left, sides in zip(lefts, equations):
            right = self._form(sides.right, self._unknowns.__contains__)
            has_moved_terms |= bool(right.terms) or self._numbers.is_fuzzy(left.constant)
            b.append(self._right_side(right.constant - left.constant, sides.right[0]))
            rows.append(self._row(left, right, columns, sides.left[0]))
        warn_of_slips(self._source, self._equations)
        if not self._declared.unknowns:
            parameters = {symbol.name for number in b for symbol in number.parameters}
            warn_of_names(self._unknowns, parameters, len(rows))
        variables = list(map(self._declared.symbol, names))
        return Draft(rows, len(names), b, variables, has_moved_terms=has_moved_terms)

    def _sides(self, tokens: Statement) -> _Sides:
        """The two sides. One that is a fuzzy number alone counts as the right, wherever it stands."""
        equals = [k for k, token in enumerate(tokens) if token.text == "=" and token.sign]
        if len(equals) != 1:
            odd = [token for token in tokens if token.kind == "other" or token.sign in ("<=", ">=")]
            culprits = [*odd, *(tokens[k] for k in equals[1:]), tokens[-1]]
            raise self._source.error(
                culprits[0].start,
                "write one equation to a line, with one '=', as in 3x + 5y = (1, 2, 4); "
                "put # in front of a title",
            )
        (k,) = equals
        left = self._numbers.put_into(ended(tokens[:k], tokens[k].start))
        right = self._numbers.put_into(tokens[k + 1 :])
        is_mirrored = [token.kind for token in left[:3]] == ["stand-in", "end"]
        return _Sides(left=right, right=left) if is_mirrored else _Sides(left, right)

    def _left_form(self, tokens: Statement) -> Form:
        if self._declared.unknowns:
            tokens = with_products(tokens, self._unknowns, kept=self._declared.symbols)
            return self._form(tokens, self._unknowns.__contains__)
        return self._form(tokens, self._add_unknown)

    def _add_unknown(self, name: str) -> bool:
        self._unknowns[name] = None
        return True

    def _form(self, tokens: Statement, is_unknown: Callable[[str], bool]) -> Form:
        form = read_form(self._source, tokens, self._declared.symbols, is_unknown)
        self._numbers.refuse_units(tokens, self._unknowns)
        return form

    def _right_side(self, constant: Expr, place: Token) -> FuzzyNumber:
        entry = self._numbers.entry(constant, place, self._unknowns)
        with self._source.pointing_at(place):
            return read_fuzzy(entry, "the right-hand side")

    def _row(self, left: Form, right: Form, columns: dict[str, int], place: Token) -> dict[int, Coefficient]:
        weights = left.weights()
        for name, weight in right.weights().items():
            weights[name] = as_expr(weights.get(name, 0)) - as_expr(weight)
        in_order = sorted(weights, key=columns.__getitem__)
        return {columns[name]: self._numbers.entry(weights[name], place, self._unknowns) for name in in_order}
