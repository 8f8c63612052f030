"""Quantities that act only together, as R and C do in ω·R·C.

One can be traded for the other, with no change in the goal, until one of them is at an end. So the faces
where that happens hold all the values of the box, and on each of them the merged quantities are one fewer.
This is how a ridge ends.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain, combinations, islice

import sympy as sp
from sympy import Expr

from ....linalg import Matrix, common_denominator, solutions
from ....linalg.integers import backend
from ....linalg.verified.floats.intervals import FloatInterval, Sign, kept_sign
from ....machinery import costs
from ....machinery.budget import Budget
from ....scalars import ENDS, factored, is_finite, sign
from ....scalars.enclosures.intervals import interval_sign
from ..enclosing.derivatives import Derivatives, Signs
from ..problem.box import Box
from ..problem.goal import Goal
from ..problem.rank_one_terms import Dependence, members_of, operation_count

#: The way that each quantity goes in a trade. None stands for either, and 0 for a quantity that stays.
Trade = Mapping[int, Sign]

_MOST_PAIRS = 50


def merged_branches(box: Box, goal: Goal, derivatives: Derivatives | None, budget: Budget) -> list[Box]:
    """The faces on which one trade ends; none if no trade is found."""
    trades = _trades_in_the_system(box, goal, budget)
    if not goal.is_monotone_on_lines:
        trades = chain(
            _trades_in_the_forms(box, goal, budget), _trades_in_a_row(box, goal, derivatives), trades
        )
    trade = next(trades, {})
    return [box.at_end(k, end) for k, way in trade.items() for end in ENDS if way in (end, None)]


def _trades_in_the_system(box: Box, goal: Goal, budget: Budget) -> Iterator[Trade]:
    """Where ∂/∂p is a/b times ∂/∂q in all of [A | b] and in the goal, (b, −a) is such a direction."""
    dependence, by_places = box.dependence, defaultdict(list)
    budget.spend(costs.OPERATION * len(box.free))
    for k in box.free:
        by_places[
            frozenset(place for m in dependence.multiples_of[k] for place in dependence.patterns[m])
        ].append(k)
    pairs = chain.from_iterable(combinations(group, 2) for group in by_places.values())
    for p, q in islice(pairs, _MOST_PAIRS):
        ratio = _ratio(dependence, p, q, *(goal.derivative(dependence.symbols[k]) for k in (p, q)))
        if ratio is None:
            continue
        budget.spend(costs.OPERATION * sum(map(operation_count, ratio)))
        a, b = map(box.enclose, ratio)
        if is_finite(a) and is_finite(b) and (interval_sign(a) or interval_sign(b)):  # So it never stalls.
            way = kept_sign(a)
            yield {p: kept_sign(b), q: None if way is None else -way}


@lru_cache(maxsize=1024)
def _ratio(dependence: Dependence, p: int, q: int, own_p: Expr, own_q: Expr) -> tuple[Expr, Expr] | None:
    """a and b, without a common factor. ``own_p`` and ``own_q`` are the goal's two derivatives."""
    pairs = [(slope, dependence.slopes(q)[place]) for place, slope in dependence.slopes(p).items()]
    pairs = [pair for pair in (*pairs, (own_p, own_q)) if pair != (0, 0)]
    if not pairs or any(0 in pair for pair in pairs):
        return None
    ratios = {factored(top / bottom) for top, bottom in pairs}
    if len(ratios) > 1:
        return None
    (ratio,) = ratios
    is_continuous = (
        not ratio.has(sp.sign, sp.zoo, sp.nan) and ratio.free_symbols <= dependence.position.keys()
    )
    return tuple(ratio.as_numer_denom()) if is_continuous else None


def _movable(box: Box, goal: Goal) -> list[int]:
    """The free quantities with one term, whose multiple is monotone and holds no other, outside the goal."""
    dependence, (rising, falling) = box.dependence, box.frame.monotone
    return [
        k
        for k in members_of(box.free_set & (rising | falling))
        if dependence.symbols[k] not in goal.own_symbols
        and dependence.quantities_in[dependence.multiples_of[k][0]] == [k]
    ]


def _trades_in_a_row(box: Box, goal: Goal, derivatives: Derivatives | None) -> Iterator[Trade]:
    """Two terms with one left vector leave all of x as it is, while Δt·y + Δt′·y′ = 0."""
    dependence, movable = box.dependence, set(_movable(box, goal))
    rights = (
        Signs.of(derivatives.factors.rights, dependence.sharing_right, FloatInterval.sure_sign)
        if derivatives
        else Signs()
    )
    pushes = rights.times(Signs(*box.frame.monotone))
    for sharing in dependence.sharing_left.values():
        group = [k for k in members_of(sharing & box.free_set) if k in movable]
        if len(group) > 1:
            p, q, *_ = sorted(group, key=lambda k: pushes.at(k) is None)
            first, second = pushes.at(p), pushes.at(q)
            yield {p: first, q: -second} if first and second else {p: None, q: None}


def _trades_in_the_forms(box: Box, goal: Goal, budget: Budget) -> Iterator[Trade]:
    """With a crisp A, each term moves the r forms along a constant vector, and any r + 1 can cancel."""
    dependence, chosen = box.dependence, _movable(box, goal)[: len(goal.forms) + 1]
    moves = _moves_of_forms(dependence, goal) if len(chosen) > len(goal.forms) > 0 else None
    if moves is None:
        return
    budget.spend(costs.TIDYING * len(chosen))
    rows = [common_denominator(row[k] for k in chosen).numerators for row in moves]
    pace = Signs(*box.frame.monotone)
    yield {
        k: sign(sp.Integer(step)) * (pace.at(k) or 0) for k, step in zip(chosen, backend.null_space(rows)[0])
    }


@lru_cache(maxsize=16)
def _moves_of_forms(dependence: Dependence, goal: Goal) -> list[dict[int, Expr]] | None:
    """Each form's derivative in the multiple of each quantity with one term, if all are rational."""
    size = dependence.size
    if any(map(dependence.is_in_matrix, range(len(dependence.symbols)))):
        return None
    matrix, _ = dependence.parted(dependence.constant)
    solved = solutions(Matrix(matrix, size).transpose.rows, list(goal.forms.values())) or []
    terms = {k: term for k, term in enumerate(dependence.only_terms) if term}
    moves = [
        {
            k: row.times(dependence.lefts[term.left]) * dependence.rights[term.right][size]
            for k, term in terms.items()
        }
        for row in solved
    ]
    return moves if moves and all(move.is_Rational for row in moves for move in row.values()) else None
