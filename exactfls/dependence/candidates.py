"""The choices of ends among which c·x is greatest at every level of a range. Formulas in α are made of them.

The box is that of the lowest level, and an end of a range is all that one side runs through. What is proved
of a derivative there holds at each level.
"""

from collections.abc import Iterator
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ..errors import UndecidableError
from ..linalg import EntryRow, weighted_solution
from ..machinery.budget import Budget
from ..machinery.metering import WHOLE, attempt
from .box import Box, Range
from .closed_forms import Slope, slope_of
from .narrowing import Narrowing, corner_branches, has_rank_one
from .search import Search

_HALVINGS_FOR_A_SIGN = 7


class Candidate(NamedTuple):
    #: For each quantity, 1 for its upper side and −1 for its lower.
    directions: list[int]
    #: Turning points, which take the place of those sides. Each counts only while the cut holds it.
    #: The last may be a formula in the other quantities.
    inner: dict[int, Expr]


def candidates(search: Search, weights: EntryRow, budget: Budget) -> Iterator[Candidate]:
    """For a matrix that is regular in the whole box."""
    whole = search.box
    narrowing = Narrowing(
        whole.dependence, weights, lambda box: search.enclosure_of(box, budget), budget.spend
    )
    formula = cache(partial(_closed_form, whole, weights, budget))
    waiting: list[tuple[Box, dict[int, Expr]]] = [(whole, {})]
    while waiting:
        box, inner = waiting.pop()
        node = narrowing.narrowed(box, search.enclosure_of(whole, budget))
        box = node.box
        if not box.free:
            yield Candidate(
                [1 if one is own.end(1) else -1 for one, own in zip(box.ranges, whole.ranges)], inner
            )
            continue
        is_worth_a_formula = box.dependence.is_small or not any(has_rank_one(box, k) for k in box.free)
        slopes = _slopes(formula(), box, inner) if is_worth_a_formula else {}
        if moves := {
            k: box.ranges[k].end(slope.sign) for k, slope in slopes.items() if slope.sign is not None
        }:
            waiting.append((box.moved(moves), inner))
        elif parts := corner_branches(node):
            waiting += [(part, inner) for part in parts]
        else:
            waiting += [(part, inner | more) for part, more in _inner_choices(box, slopes)]


def _closed_form(box: Box, weights: EntryRow, budget: Budget) -> Expr | None:
    return attempt(lambda: weighted_solution(box.rows(), weights, budget), None, WHOLE)


def _slopes(formula: Expr | None, box: Box, inner: dict[int, Expr]) -> dict[int, Slope]:
    """Those that can be found in a short time."""
    if formula is None:
        return {}
    formula = formula.xreplace({box.dependence.symbols[k]: value for k, value in inner.items()})
    found = {}
    for k in box.free:
        try:
            found[k] = attempt(partial(slope_of, formula, box, k, _HALVINGS_FOR_A_SIGN), None, WHOLE)
        except UndecidableError:
            continue
    return {k: slope for k, slope in found.items() if slope is not None}


def _inner_choices(box: Box, slopes: dict[int, Slope]) -> Iterator[tuple[Box, dict[int, Expr]]]:
    """One quantity goes to its ends and its turning points. Those of the last may move with the others."""
    for k, slope in sorted(slopes.items(), key=lambda item: len(item[1].mixed)):
        own = box.ranges[k]
        moving = (
            [] if slope.is_valley else [_zeros(factor, box.dependence.symbols[k]) for factor in slope.mixed]
        )
        if not all(moving) or (moving and len(box.free) > 1):
            continue
        for direction in (-1, 1):
            yield box.moved({k: own.end(direction)}), {}
        for value in slope.turning_points:
            yield box.moved({k: Range(value, value)}), {k: value}
        for formula in chain(*moving):
            yield box.moved({k: Range(own.low, own.high)}), {k: formula}
        return
    raise UndecidableError(
        f"a bound may lie inside the cuts of {box.named(box.free)}, and no formula in alpha was found; "
        "use numbers for the levels, or give some of these quantities crisp values with subs"
    )


def _zeros(factor: Expr, symbol: sp.Symbol) -> list[Expr]:
    """Formulas for them, if the factor is linear or quadratic in the symbol; and else none."""
    polynomial = factor.as_poly(symbol)
    if polynomial is None or polynomial.degree() > 2:
        return []
    a, b, c = (polynomial.nth(power) for power in (2, 1, 0))
    if a == 0:
        return [-c / b]
    root = sp.sqrt(sp.expand(b * b - 4 * a * c))
    # At levels where the other quantities make a vanish, the last formula is the one that holds.
    return [(root - b) / (2 * a), (-root - b) / (2 * a), *([-c / b] if a.free_symbols and b != 0 else [])]
