"""The choices of ends among which a goal is greatest at every level of a range, for formulas in α.

The box is that of the lowest level, and an end of a range is all that one side runs through. What is proved
of a derivative there holds at each level.
"""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...errors import UndecidableError
from ...machinery.budget import Budget
from ...machinery.metering import attempt_within, within
from ...scalars import ENDS, LOWER, UPPER, End, bit_size, with_values
from ...scalars.enclosures.intervals import interval_sign
from ..in_a_box.branch_and_bound.narrowing import Narrowing, Node
from ..in_a_box.branch_and_bound.search import Search
from ..in_a_box.branch_and_bound.splitting import branches_at_ends, ends_suffice, has_rank_one
from ..in_a_box.inner_extremes.turning_points import Slope, slope_in_quantity
from ..in_a_box.problem.box import Box, QuantityRange
from ..in_a_box.problem.closed_form import closed_form
from ..in_a_box.problem.goal import Goal
from ..in_a_box.problem.rank_one_terms import members_of, set_of

_HALVINGS_FOR_A_SIGN = 7


class Candidate(NamedTuple):
    #: The side that each quantity takes.
    ways: list[End]
    #: Turning points, which take the place of those sides. Each counts only while the cut holds it.
    #: Each may be a formula in the quantities that come later here, and in those that are not here.
    inner: dict[int, Expr]


def candidates(
    search: Search, goal: Goal, formulas: dict[Hashable, Expr | None], budget: Budget, *, are_cheap: bool
) -> Iterator[Candidate]:
    """For a matrix that is regular in the whole box. ``formulas`` keeps the goal's closed forms.

    Rational candidates ``are_cheap`` to compare. Then two ends of rank one cost less than one slope.
    """
    whole, narrowing = search.box, Narrowing(search, goal)
    waiting: list[tuple[Box, dict[int, Expr]]] = [(whole, {})]
    seen = set()

    def formula() -> Expr | None:
        key = tuple(one.low if one.is_point else None for one in whole.ranges)
        if key not in formulas:
            formulas[key] = attempt_within(budget, partial(closed_form, whole, goal, budget))
        return formulas[key]

    while waiting:
        box, inner = waiting.pop()
        node = narrowing.examined(box, search.enclosure_of(whole, budget), budget)
        while node.box.free_set and (narrower := narrowing.narrower(node, budget)):
            node = narrower
        box = node.box
        if (key := (box.key, *inner.items())) in seen:
            continue
        seen.add(key)
        if not box.free:
            yield Candidate(
                [UPPER if one is own.end(UPPER) else LOWER for one, own in zip(box.ranges, whole.ranges)],
                inner,
            )
            continue
        curved = _needing_slopes(node, goal, are_cheap)
        slopes = _slopes(formula(), box, curved, inner, budget) if curved else {}
        if signs := {k: slope.sign for k, slope in slopes.items() if slope.sign is not None}:
            upper = set_of(k for k, sign in signs.items() if sign > 0)
            waiting.append((box.at_ends(set_of(signs) & ~upper, upper), inner))
        elif parts := branches_at_ends(box, goal, node.derivatives, budget):
            waiting += [(part, inner) for part in parts]
        else:
            choices = within(budget, partial(_inner_choices, box, slopes), "the formula of an extreme")
            waiting += [(part, inner | more) for part, more in choices]


def _needing_slopes(node: Node, goal: Goal, are_cheap: bool) -> list[int]:
    box = node.box
    plain = {k for k in members_of(ends_suffice(box, goal, node.derivatives)) if has_rank_one(box, k)}
    if plain and not box.dependence.is_small:
        return []
    return [k for k in box.free if not (are_cheap and k in plain)]


def _slopes(
    formula: Expr | None, box: Box, quantities: list[int], inner: dict[int, Expr], budget: Budget
) -> dict[int, Slope]:
    """Those that can be found in a short time."""
    if formula is None:
        return {}
    for k, value in inner.items():
        formula = with_values(formula, {box.dependence.symbols[k]: value})
    found = {}
    for k in quantities:
        with suppress(UndecidableError):
            slope = partial(slope_in_quantity, formula, box, k, _HALVINGS_FOR_A_SIGN)
            found[k] = attempt_within(budget, slope, bit_size(formula))
    return {k: one for k, one in found.items() if one is not None}


def _inner_choices(box: Box, slopes: dict[int, Slope]) -> list[tuple[Box, dict[int, Expr]]]:
    """One quantity goes to its ends and its turning points, which may move with the others."""

    def degrees(k: int) -> list[int]:
        polynomials = (factor.as_poly(box.dependence.symbols[k]) for factor in slopes[k].mixed)
        return sorted((3 if one is None else one.degree() for one in polynomials), reverse=True)

    for k in sorted(slopes, key=degrees):
        own, slope = box.ranges[k], slopes[k]
        moving = [] if slope.is_valley else [_zeros(factor, box, k) for factor in slope.mixed]
        if not all(moving):
            continue
        return [
            *((box.at_end(k, way), {}) for way in ENDS),
            *((box.moved({k: QuantityRange.at(value)}), {k: value}) for value in slope.turning_points),
            *((box.moved({k: QuantityRange(own.low, own.high)}), {k: formula}) for formula in chain(*moving)),
        ]
    raise UndecidableError(
        f"a bound may lie inside the cuts of {box.named(box.free)}, and no formula in alpha was found; "
        "use numbers for the levels, or give some of these quantities crisp values with subs"
    )


def _zeros(factor: Expr, box: Box, k: int) -> list[Expr]:
    """Formulas for them, if the factor is linear or quadratic in quantity k; and else none."""
    polynomial = factor.as_poly(box.dependence.symbols[k])
    if polynomial is None or polynomial.degree() > 2:
        return []
    a, b, c = (polynomial.nth(power) for power in (2, 1, 0))
    if a == 0:
        return [-c / b]
    holds_free = any(a.has(box.dependence.symbols[other]) for other in box.free)
    if holds_free and not interval_sign(box.enclose(a)):  # The extreme could lie just where a vanishes.
        return []
    root = sp.sqrt(sp.expand(b * b - 4 * a * c))
    # At levels where the other quantities make a vanish, the last formula is the one that holds.
    return [(root - b) / (2 * a), (-root - b) / (2 * a), *([-c / b] if a.free_symbols and b != 0 else [])]
