"""Splitting the levels into ranges on each of which one choice holds, and the greatest of some formulas."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key, lru_cache, partial
from itertools import chain, pairwise
from typing import Generic, NamedTuple, TypeVar

import sympy as sp
from sympy import Expr

from ..machinery import costs
from ..machinery.budget import Budget
from ..machinery.metering import within
from ..polynomials import Converter, generators_in
from ..scalars import alpha, compare, factored
from .levels import ROOT_VARIABLE, at_level, between, in_order, roots_between
from .norms import sign_changes
from .positivity import sign_at
from .side import Span

Chosen = TypeVar("Chosen")

_COMPARISON = "the comparison of two formulas in alpha"


@dataclass(frozen=True)
class Choice(Generic[Chosen]):
    start: Expr
    end: Expr
    chosen: Chosen


class Quotient(NamedTuple):
    """Two polynomials in the level. The bottom keeps one sign on the range where the quotient is used."""

    top: sp.Poly
    bottom: sp.Poly

    def formula(self, start: Expr, end: Expr) -> Expr:
        """In lowest terms and in factors, with whole coefficients.

        The denominator is positive on the range.
        """
        top, bottom = self.top.cancel(self.bottom, include=True)
        if bottom.degree() == 0:
            return top.as_expr(alpha) / bottom.LC()
        level = between(start, end)
        side = 1 if bottom.eval(level) > 0 else -1
        (above, top_factors), (below, bottom_factors) = (
            _in_factors(side * part, level) for part in (top, bottom)
        )
        return sp.Mul(above / below, *top_factors, *(1 / factor for factor in bottom_factors))


def _in_factors(polynomial: sp.Poly, level: Expr) -> tuple[Expr, list[Expr]]:
    """A number, and powers whose bases are positive at a level. A lone factor takes the number in."""
    expanded = polynomial.as_expr(alpha)
    number, rest = factored(expanded).as_coeff_Mul() if polynomial.degree() > 1 else (1, expanded)
    if not (rest.is_Mul or rest.is_Pow):
        return sp.S.One, [expanded]
    factors = []
    for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(rest)):
        side = -1 if at_level(base, level) < 0 else 1
        number *= side**power
        factors.append((side * base) ** power)
    return number, factors


def partition(
    start: Expr, end: Expr, choose: Callable[[Expr], tuple[Chosen, list[sp.Poly]]]
) -> list[Choice[Chosen]]:
    """``choose`` gives what holds at a level, and guards: polynomials whose signs keep it so.

    A choice is made at a sample, and holds as far as the nearest root of a guard on either side. What remains
    to the left and right is split in the same way.
    """
    found: list[Choice[Chosen]] = []
    waiting = [(start, end)]
    while waiting:
        low, high = waiting.pop()
        if low == high:
            continue
        sample = between(low, high)
        chosen, guards = choose(sample)
        guards = [guard for guard in dict.fromkeys(guards) if guard.degree() > 0]
        left = right = sample
        if not any(guard.eval(sample) == 0 for guard in guards):  # At a break, the choice holds nowhere else.
            left, right = _nearest_roots(guards, sample, low, high)
            found.append(Choice(left, right, chosen))
        waiting += [(right, high), (low, left)]
    found.sort(key=cmp_to_key(lambda a, b: compare(a.start, b.start)))
    return _joined(found)


def _nearest_roots(guards: Iterable[sp.Poly], sample: Expr, left: Expr, right: Expr) -> tuple[Expr, Expr]:
    for guard in guards:
        for root, _ in roots_between(guard, left, right):
            if compare(left, root) < 0 < compare(right, root):
                left, right = (root, right) if compare(root, sample) < 0 else (left, root)
    return left, right


def _joined(ranges: Iterable[Choice[Chosen]]) -> list[Choice[Chosen]]:
    kept: list[Choice[Chosen]] = []
    for one in ranges:
        if kept and kept[-1].chosen == one.chosen:
            kept[-1] = replace(kept[-1], end=one.end)
        else:
            kept.append(one)
    return kept


def joined_spans(spans: Iterable[Span]) -> list[Span]:
    """Neighbours with the same formula become one."""
    return [Span(one.start, one.end, one.chosen) for one in _joined(Choice(*span) for span in spans)]


def upper_envelope(
    rivals: Sequence[Quotient], start: Expr, end: Expr, spend: Callable[[], None]
) -> list[Choice[Quotient]]:
    """The greatest quotient at each level. ``spend`` is called before each comparison of them all."""

    def choose(level: Expr) -> tuple[Quotient, list[sp.Poly]]:
        spend()
        best = max(rivals, key=lambda rival: rival.top.eval(level) / rival.bottom.eval(level))
        leads = [best.top * rival.bottom - rival.top * best.bottom for rival in rivals]
        return Quotient(*best.top.cancel(best.bottom, include=True)), leads

    return partition(start, end, choose)


def greatest_of(rivals: Sequence[Span], start: Expr, end: Expr, budget: Budget) -> list[Span]:
    """The upper envelope of formulas of any kind, each of which counts on its own range."""
    found = []
    levels = in_order([start, end, *(level for rival in rivals for level in (rival.start, rival.end))])
    for low, high in pairwise(levels):
        present = [rival for rival in rivals if compare(rival.start, low) <= 0 <= compare(rival.end, high)]
        formulas = list(dict.fromkeys(rival.formula for rival in present))
        quotients = [quotient for quotient in map(_as_quotient, formulas) if quotient]
        if len(formulas) > 1 and len(quotients) == len(formulas):
            degree = max(part.degree() for quotient in quotients for part in quotient)
            spend = partial(budget.spend, costs.POLYNOMIAL * len(quotients) * (degree + 1))
            for part in upper_envelope(quotients, low, high, spend):
                found.append(Span(part.start, part.end, formulas[_position(part.chosen, quotients)]))
            continue
        spans = [Span(low, high, formulas[0])]
        for formula in formulas[1:]:
            parts = (within(budget, partial(_greater, span, formula), _COMPARISON) for span in spans)
            spans = joined_spans(chain.from_iterable(parts))
        found += spans
    return found


@lru_cache(maxsize=1024)
def _as_quotient(formula: Expr) -> Quotient | None:
    """None unless it is a quotient of polynomials with rational coefficients."""
    if generators_in([formula]) not in ([], [alpha]):
        return None
    top, bottom = (
        sp.Poly.from_dict(part.terms or {(0,): 0}, ROOT_VARIABLE, domain=sp.QQ)
        for part in Converter([alpha], Budget("the size of a formula").spend, size=50).quotient(formula)
    )
    return Quotient(top, bottom)


def in_lowest_terms(formula: Expr, start: Expr, end: Expr) -> Expr | None:
    """The one form of a quotient of rational polynomials, whichever method has found it.

    None for any other.
    """
    quotient = _as_quotient(formula)
    return quotient and quotient.formula(start, end)


def _position(wanted: Quotient, quotients: Sequence[Quotient]) -> int:
    return next(k for k, (top, bottom) in enumerate(quotients) if top * wanted.bottom == wanted.top * bottom)


def _greater(span: Span, rival: Expr) -> list[Span]:
    start, end, formula = span
    lead = rival - formula
    return [
        Span(low, high, rival if sign_at(lead, between(low, high)) > 0 else formula)
        for low, high in pairwise([start, *sign_changes(lead, start, end), end])
    ]
