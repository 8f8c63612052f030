"""Splitting the levels into ranges on each of which one choice holds, and the greatest of some formulas."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key, lru_cache, partial
from itertools import chain, pairwise
from typing import Generic, NamedTuple, TypeVar

import sympy as sp
from sympy import Expr

from ..machinery.budget import Budget
from ..machinery.metering import within
from ..polynomials import Converter, generators_in
from ..scalars import alpha, compare
from .levels import ROOT_VARIABLE, between, in_order, roots_between
from .norms import sign_changes
from .positivity import sign_at
from .side import Span

Chosen = TypeVar("Chosen")

_COMPARISON = "the comparison of two formulas in alpha"


@dataclass(frozen=True)
class Range(Generic[Chosen]):
    start: Expr
    end: Expr
    chosen: Chosen


class Quotient(NamedTuple):
    """Two polynomials in the level. The bottom keeps one sign on the range where the quotient is used."""

    top: sp.Poly
    bottom: sp.Poly

    def formula(self, start: Expr, end: Expr) -> Expr:
        """In lowest terms, with whole coefficients and a denominator that is positive on a range."""
        top, bottom = self.top.cancel(self.bottom, include=True)
        if bottom.degree() == 0:
            return top.as_expr(alpha) / bottom.LC()
        side = 1 if bottom.eval(between(start, end)) > 0 else -1
        return (side * top).as_expr(alpha) / (side * bottom).as_expr(alpha)


def partition(
    start: Expr, end: Expr, choose: Callable[[Expr], tuple[Chosen, list[sp.Poly]]]
) -> list[Range[Chosen]]:
    """``choose`` gives what holds at a level, and guards: polynomials whose signs keep it so.

    A choice is made at a sample, and holds as far as the nearest root of a guard on either side. What remains
    to the left and right is split in the same way.
    """
    found: list[Range[Chosen]] = []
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
            found.append(Range(left, right, chosen))
        waiting += [(right, high), (low, left)]
    found.sort(key=cmp_to_key(lambda a, b: compare(a.start, b.start)))
    return _joined(found)


def _nearest_roots(guards: Iterable[sp.Poly], sample: Expr, left: Expr, right: Expr) -> tuple[Expr, Expr]:
    for guard in guards:
        for root, _ in roots_between(guard, left, right):
            if compare(left, root) < 0 < compare(right, root):
                left, right = (root, right) if compare(root, sample) < 0 else (left, root)
    return left, right


def _joined(ranges: Iterable[Range[Chosen]]) -> list[Range[Chosen]]:
    kept: list[Range[Chosen]] = []
    for one in ranges:
        if kept and kept[-1].chosen == one.chosen:
            kept[-1] = replace(kept[-1], end=one.end)
        else:
            kept.append(one)
    return kept


def joined_spans(spans: Iterable[Span]) -> list[Span]:
    """Neighbours with the same formula become one."""
    return [Span(one.start, one.end, one.chosen) for one in _joined(Range(*span) for span in spans)]


def upper_envelope(
    rivals: Sequence[Quotient], start: Expr, end: Expr, spend: Callable[[], None]
) -> list[Range[Quotient]]:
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
            spend = partial(budget.spend, 500 * len(quotients) * (degree + 1))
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


def _position(wanted: Quotient, quotients: Sequence[Quotient]) -> int:
    return next(k for k, (top, bottom) in enumerate(quotients) if top * wanted.bottom == wanted.top * bottom)


def _greater(span: Span, rival: Expr) -> list[Span]:
    start, end, formula = span
    lead = rival - formula
    return [
        Span(low, high, rival if sign_at(lead, between(low, high)) > 0 else formula)
        for low, high in pairwise([start, *sign_changes(lead, start, end), end])
    ]
