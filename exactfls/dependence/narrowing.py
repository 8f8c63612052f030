"""Moving quantities to their ends without losing the greatest value of c·x, for a regular matrix.

A quantity whose derivative keeps its sign over the box goes to one end. That narrows the box, so the
enclosures get sharper, and more signs become sure. Only when nothing is gained is the box split.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

from mpmath import libmp
from mpmath.libmp import libmpi

from ..linalg import EntryRow
from ..scalars import Interval
from .box import BITS, Ball, Box, Range, kept_sign
from .enclosure import Enclosure, Factors, Objective
from .terms import Dependence, Term

#: 1 or −1 for a sign that every value has or may be given, 0 if all values are 0, and None if it is in doubt.
Sign = int | None
# Rounding errors are relative to the box for which an enclosure was made. A factor may shrink below them.
_BLURRED_BELOW = 2.0**-20
# A series of so many terms gives a bound far above what a narrower box would need.
_LOOSE_FROM = 64


class Node(NamedTuple):
    box: Box
    enclosure: Enclosure
    #: None where the enclosure proves nothing.
    factors: Factors | None

    @property
    def value(self) -> Ball:
        return self.factors.value if self.factors else Ball(0.0, math.inf)


class Narrowing:
    """For one objective c. ``enclosure_of`` makes an enclosure, and ``spend`` counts work on a box."""

    def __init__(
        self,
        dependence: Dependence,
        weights: EntryRow,
        enclosure_of: Callable[[Box], Enclosure],
        spend: Callable[[int], None],
    ) -> None:
        self._weights, self._enclosure_of, self._spend = weights, enclosure_of, spend
        self._objectives: dict[Enclosure, Objective] = {}
        self._widest: dict[Enclosure, Factors | None] = {}
        self._known_signs = dependence.known_signs(weights)

    def _factors(self, box: Box, enclosure: Enclosure) -> Factors | None:
        if enclosure.feedback is None:
            self._spend(100)
            return None
        if enclosure not in self._objectives:
            self._objectives[enclosure] = enclosure.objective(self._weights)
        self._spend(enclosure.cost)
        factors = enclosure.factors(box, self._objectives[enclosure])
        self._widest.setdefault(enclosure, factors)
        return factors

    def narrowed(self, box: Box, enclosure: Enclosure, floor: float = -math.inf) -> Node:
        """Move quantities until no sign is sure, or the box is proved to stay below ``floor``."""
        while True:
            node = Node(box, enclosure, self._factors(box, enclosure))
            if not box.free or node.value.high < floor:
                return node
            if moves := _sure_moves(node, self._known_signs):
                box = box.moved(moves)
            elif enclosure.box.ranges != box.ranges and self._needs_new_centre(node):
                enclosure = self._enclosure_of(box)
            else:
                return node

    def _needs_new_centre(self, node: Node) -> bool:
        feedback, now, widest = node.enclosure.feedback, node.factors, self._widest.get(node.enclosure)
        if feedback is None or now is None or widest is None or feedback.steps >= _LOOSE_FROM:
            return True
        return _is_blurred(now.lefts, widest.lefts) or _is_blurred(now.rights, widest.rights)


def _is_blurred(now: Mapping[int, Ball], widest: Mapping[int, Ball]) -> bool:
    return any(
        _sign(ball) is None and ball.radius < _BLURRED_BELOW * _size(widest[position])
        for position, ball in now.items()
    )


def _size(ball: Ball) -> float:
    return abs(ball.middle) + ball.radius


def _sign(ball: Ball) -> Sign:
    if abs(ball.middle) < ball.radius:
        return None
    if ball.middle == 0:
        return 0
    return 1 if ball.middle > 0 else -1


@cache
def _product(*signs: Sign) -> Sign:
    if 0 in signs:
        return 0
    return None if None in signs else math.prod(sign for sign in signs if sign)


def _slope_sign(box: Box, m: int, k: int) -> Sign:
    """That of the derivative of a multiple in a quantity."""
    dependence = box.dependence
    return 1 if dependence.multiples[m].is_Symbol else kept_sign(box.enclose(dependence.derivative(m, k)))


def _sure_moves(node: Node, known_signs: Mapping[Term, int]) -> dict[int, Range]:
    box, _, factors = node
    if factors is None:
        return {}
    lefts = {a: _sign(ball) for a, ball in factors.lefts.items()}
    rights = {b: _sign(ball) for b, ball in factors.rights.items()}
    only_terms, moves = box.dependence.only_terms, {}
    for k in box.free:
        if term := only_terms[k]:
            both = known_signs.get(term) or _product(lefts[term.left], rights[term.right])
            falling = _product(both, _slope_sign(box, term.multiple, k))
        else:
            falling = kept_sign(_fall(box, factors, known_signs, k))
        if falling is not None:
            moves[k] = box.ranges[k].end(-falling)
    return moves


def _fall(box: Box, factors: Factors, known_signs: Mapping[Term, int], k: int) -> Interval:
    """Minus the derivative of c·x in a quantity that has several terms."""
    dependence, total = box.dependence, (libmp.fzero, libmp.fzero)
    for m in dependence.multiples_of[k]:
        in_multiple = (libmp.fzero, libmp.fzero)
        for term in dependence.terms_of_multiple[m]:
            left, right = _interval(factors.lefts[term.left]), _interval(factors.rights[term.right])
            product = libmpi.mpi_mul(left, right, BITS)
            if term in known_signs:
                size = libmpi.mpi_abs(product, BITS)
                product = size if known_signs[term] > 0 else libmpi.mpi_neg(size, BITS)
            in_multiple = libmpi.mpi_add(in_multiple, product, BITS)
        slope = box.enclose(dependence.derivative(m, k))
        total = libmpi.mpi_add(total, libmpi.mpi_mul(in_multiple, slope, BITS), BITS)
    return total


def _interval(ball: Ball) -> Interval:
    middle, radius = map(libmp.from_float, ball)
    return libmp.mpf_sub(middle, radius, BITS, "f"), libmp.mpf_add(middle, radius, BITS, "c")


def has_rank_one(box: Box, k: int) -> bool:
    """Then, with the others held, det A and every unknown are monotone in it. So its ends suffice."""
    pace = box.dependence.pace(k)
    return pace is not None and kept_sign(box.enclose(pace)) is not None


def corner_branches(node: Node) -> list[Box]:
    """Two boxes that hold the greatest value between them; or none, if no free quantity has rank one."""
    box, _, factors = node
    if factors and (by_factor := _branches_by_factor(box, factors)):
        return by_factor
    for k in sorted(box.free, key=lambda k: -_influence(box, factors, k)):
        if has_rank_one(box, k):
            return [box.moved({k: box.ranges[k].end(direction)}) for direction in (-1, 1)]
    return []


def _influence(box: Box, factors: Factors | None, k: int) -> float:
    """About how much a quantity moves c·x. It only steers the search."""
    dependence = box.dependence
    if factors is None:
        middle, radius = box.ranges[k].ball
        return radius / (abs(middle) + radius) if dependence.is_in_matrix(k) and radius < math.inf else 0.0
    terms = (term for m in dependence.multiples_of[k] for term in dependence.terms_of_multiple[m])
    return sum(box.balls[m].radius * _size(factors.lefts[a]) * _size(factors.rights[b]) for m, a, b in terms)


def _branches_by_factor(box: Box, factors: Factors) -> list[Box]:
    """Try both signs of one factor, and move all the quantities that waited only for it.

    The terms that share a vector scale its factor by a positive number. So they cannot change its sign.
    """
    waiting: dict[tuple[str, int], dict[int, int]] = defaultdict(dict)
    for k in box.free:
        if term := box.dependence.only_terms[k]:
            left, right = _sign(factors.lefts[term.left]), _sign(factors.rights[term.right])
            factor, other = (("left", term.left), right) if left is None else (("right", term.right), left)
            if sign := _product(other, _slope_sign(box, term.multiple, k)):
                waiting[factor][k] = sign
    if not waiting:
        return []
    group = max(waiting.values(), key=lambda group: sum(_influence(box, factors, k) for k in group))
    return [box.moved({k: box.ranges[k].end(way * sign) for k, sign in group.items()}) for way in (-1, 1)]
