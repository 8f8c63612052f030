"""What a search makes greatest: a formula in the unknowns and the quantities.

The unknowns enter through linear *forms*, such as x or 2x − y, and a symbol stands for each. The enclosure
bounds the forms and their derivatives, and the chain rule does the rest.
"""

from collections.abc import Mapping, Sequence

import sympy as sp
from sympy import Expr, S

from ....linalg import EntryRow, as_row
from ....machinery.keeping import cached_property
from ....scalars import evaluated, is_root, symbols_of
from .rank_one_terms import derivative_of

_ONLY_FORM = sp.Dummy("form", real=True)


class Goal:
    def __init__(self, formula: Expr, forms: Mapping[sp.Symbol, EntryRow]) -> None:
        self.formula, self.forms = formula, dict(forms)
        self.is_linear = formula in forms
        #: The quantities that stand in the formula itself.
        self.own_symbols = symbols_of(formula).difference(forms)
        self._derivatives: dict[sp.Symbol, Expr] = {}

    @classmethod
    def linear(cls, weights: EntryRow) -> "Goal":
        return cls(_ONLY_FORM, {_ONLY_FORM: weights})

    @classmethod
    def of(cls, formula: Expr, unknowns: Sequence[sp.Symbol]) -> "Goal":
        """The terms of each sum that are constant multiples of unknowns become one form."""
        columns = {unknown: j for j, unknown in enumerate(unknowns)}
        symbols: dict[tuple[tuple[int, Expr], ...], sp.Symbol] = {}

        def with_forms(part: Expr) -> Expr:
            if is_root(part) or symbols_of(part).isdisjoint(columns):
                return part
            weights: dict[int, Expr] = {}
            others = []
            for term in sp.Add.make_args(part):
                weight, rest = term.as_independent(*symbols_of(term), as_Add=False)
                if rest in columns:
                    weights[columns[rest]] = weights.get(columns[rest], S.Zero) + weight
                else:
                    others.append(with_forms(term) if part.is_Add else term.func(*map(with_forms, term.args)))
            if not weights:
                return sp.Add(*others)
            scale = weights[min(weights)]  # So 2x and −x are one form.
            form = tuple((j, weights[j] / scale) for j in sorted(weights))
            return sp.Add(scale * symbols.setdefault(form, sp.Dummy("form", real=True)), *others)

        plain = with_forms(formula)
        return cls(
            plain, {symbol: as_row(form) for form, symbol in symbols.items() if symbol in symbols_of(plain)}
        )

    def __neg__(self) -> "Goal":
        if self.is_linear:
            return Goal.linear({j: -weight for j, weight in self.forms[self.formula].items()})
        return Goal(-self.formula, self.forms)

    def derivative(self, symbol: sp.Symbol) -> Expr:
        """In a form, or in a quantity with the forms held."""
        if symbol not in self._derivatives:
            self._derivatives[symbol] = derivative_of(self.formula, symbol)
        return self._derivatives[symbol]

    def at(self, forms: Sequence[Expr], quantities: Mapping[Expr, Expr]) -> Expr:
        """With values or formulas for the forms, and for some quantities."""
        if self.is_linear:
            return forms[0]
        return evaluated(self.formula, {**quantities, **dict(zip(self.forms, forms))})

    @cached_property
    def is_monotone_on_lines(self) -> bool:
        """Whether it is linear in the forms, or a quotient of two that are, plus anything without them."""
        if self.is_linear:
            return True
        parts = (part.as_poly(*self.forms) if self.forms else None for part in self.formula.as_numer_denom())
        return all(part is not None and part.total_degree() <= 1 for part in parts)

    @cached_property
    def vanishing_parts(self) -> list["Goal"]:
        """The f of each factor f² or |f|. Where one of them changes its sign, the goal touches 0."""
        parts = []
        for factor in sp.Mul.make_args(self.formula):
            is_square = factor.is_Pow and factor.exp.is_even and factor.exp.is_positive
            if (is_square or isinstance(factor, sp.Abs)) and symbols_of(inner := factor.args[0]):
                parts.append(Goal(inner, {s: row for s, row in self.forms.items() if s in symbols_of(inner)}))
        return parts

    def as_composition(self, symbol: sp.Symbol) -> "tuple[Expr, Goal] | None":
        """A formula in one symbol, and the simplest goal to put in for it; None if that is this goal."""
        if self.is_linear:
            return None
        if len(self.forms) == 1 and not self.own_symbols:
            ((inner, weights),) = self.forms.items()
            return self.formula.xreplace({inner: symbol}), Goal.linear(weights)
        inner = self.formula
        while len(varying := [part for part in inner.args if symbols_of(part)]) == 1:
            (inner,) = varying
        outer = self.formula.xreplace({inner: symbol})
        return (
            (outer, Goal(inner, self.forms)) if outer not in (symbol, -symbol) and symbols_of(inner) else None
        )
