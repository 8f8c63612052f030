"""Bounds on c·x and on its derivatives, over a box of quantities.

Let x̂ = (x, −1), and let w solve Aᵀ·w = c. A term t·u·vᵀ of [A | b] gives c·x the derivative −(w·u)(v·x̂)
in t. We call z = w·u the term's *left factor*, and y = v·x̂ its *right factor*. Let U and V hold the vectors,
and let T hold how far each multiple is from a centre. With H = V·A⁻¹·U at that centre,

    y = y₀ − H·T·y,    z = z₀ − z·T·H,    c·x = c·x₀ − z₀·T·y.

H, y₀ and z₀ are solved for exactly and then rounded, so a zero among them is a true one.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from operator import attrgetter, sub
from typing import NamedTuple

from ..linalg import Column, Entry, EntryRow, backend, solutions
from ..linalg.floats.arrays import LONGEST_SUM, ROUNDING, Array, floats_for
from ..linalg.floats.feedback import Feedback, Response, feedback_of
from ..machinery.budget import Budget
from .box import Ball, Box
from .terms import Term

_BITS_OF_A_CENTRE = 6


class Factors(NamedTuple):
    """The factors by the positions of their vectors, and the value c·x."""

    lefts: dict[int, Ball]
    rights: dict[int, Ball]
    value: Ball


class Objective(NamedTuple):
    """z₀ and c·x₀."""

    lefts: Array
    value: float


class Enclosure:
    """It is made for one box, and serves every box inside. Without ``feedback``, it proves nothing."""

    def __init__(self, box: Box, budget: Budget) -> None:
        self.box, dependence = box, box.dependence
        self.feedback: Feedback | None = None
        if not all(math.isfinite(ball.middle + ball.radius) for ball in box.balls):
            return
        values: list[Entry] = []
        self._terms: list[Term] = []
        self._centres: list[float] = []
        for m, terms in enumerate(dependence.terms_of_multiple):
            value = box.value(m) if box.is_settled(m) else None
            # An irrational value is left in, as a very narrow range.
            if not isinstance(value, (int, Fraction)):
                centre = _short_centre(box.balls[m])
                value = int(centre) if centre.is_integer() else Fraction(centre)
                self._terms += terms
                self._centres += [centre] * len(terms)
            values.append(value)
        self._lefts = list(dict.fromkeys(term.left for term in self._terms))
        self._rights = list(dict.fromkeys(term.right for term in self._terms))
        self._shape = height, width = len(self._lefts), len(self._rights)
        if (
            not self._terms
            or len(self._terms) > LONGEST_SUM * max(height, width)
            or height + width > LONGEST_SUM
        ):
            return
        budget.spend(backend.solving_cost(dependence.size) * (1 + height // 8) + 5 * height * width + 1000)
        matrix, right = dependence.parted(dependence.rows_with(values))
        if solved := solutions(matrix, [right, *(dependence.lefts[a] for a in self._lefts)]):
            self._prepare(solved)

    def _prepare(self, solved: Sequence[Column]) -> None:
        """``solved`` holds x₀, and A⁻¹·u for each left vector."""
        self._floats = floats = floats_for(max(self._shape))
        self._solution, *self._images = (
            solved[0].followed_by(-1),
            *(image.followed_by(0) for image in solved[1:]),
        )
        row_of = {a: i for i, a in enumerate(self._lefts)}
        column_of = {b: j for j, b in enumerate(self._rights)}
        self._places = floats.places([row_of[a] * len(column_of) + column_of[b] for _, a, b in self._terms])
        self._multiples = [term.multiple for term in self._terms]
        vectors = [self.box.dependence.rights[b] for b in self._rights]
        self._start = floats.column(list(map(self._solution.rounded_times, vectors)))
        response = floats.matrix([image.rounded_times(v) for image in self._images] for v in vectors)
        balls = map(self.box.balls.__getitem__, self._multiples)
        radii = [abs(middle - centre) + radius for (middle, radius), centre in zip(balls, self._centres)]
        with floats.quietly():
            self.feedback = feedback_of(floats, response, floats.scattered(self._places, radii, self._shape))

    @property
    def cost(self) -> int:
        """What one call of ``factors`` counts against the ``work`` limit."""
        height, width = self._shape
        return 300 + (len(self._terms) + height * width) // 8

    def objective(self, weights: EntryRow) -> Objective:
        lefts = self._floats.column([image.rounded_times(weights) for image in self._images])
        return Objective(lefts, self._solution.rounded_times(weights))

    def factors(self, box: Box, objective: Objective) -> Factors | None:
        """Over a box inside this one. None if a float overflows."""
        floats, feedback = self._floats, self.feedback
        if feedback is None:
            return None
        balls = list(map(box.balls.__getitem__, self._multiples))
        shifts = list(map(sub, map(attrgetter("middle"), balls), self._centres))
        radii = list(map(attrgetter("radius"), balls))
        with floats.quietly():
            shift = floats.scattered(self._places, shifts, self._shape)
            spread = floats.rounded_up(floats.scattered(self._places, radii, self._shape))
            rights = feedback.enclose(self._start, shift, spread)
            lefts = feedback.transposed.enclose(objective.lefts, shift.T, spread.T)
            value = self._value(objective, feedback, shift, lefts, rights)
        if not (floats.is_nonnegative(lefts.radius) and floats.is_nonnegative(rights.radius)):
            return None
        return Factors(self._balls(self._lefts, lefts), self._balls(self._rights, rights), value)

    def _value(
        self, objective: Objective, feedback: Feedback, shift: Array, lefts: Response, rights: Response
    ) -> Ball:
        """c·x is one more row of y, in which z takes the place of (I + H·T)⁻¹·H."""
        floats, up = self._floats, self._floats.rounded_up
        at_centre = floats.column([objective.value])
        middle = at_centre - objective.lefts.T @ (shift @ rights.middle)
        summands = up(abs(at_centre)) + up(abs(objective.lefts)).T @ up(
            feedback.radii @ up(abs(rights.middle))
        )
        radius = up(summands * ROUNDING + up(abs(lefts.middle) + lefts.radius).T @ rights.drive)
        ball = Ball(*floats.values(middle), *floats.values(radius))
        return ball if math.isfinite(ball.middle + ball.radius) else Ball(0.0, math.inf)

    def _balls(self, positions: Sequence[int], response: Response) -> dict[int, Ball]:
        values = self._floats.values
        return dict(zip(positions, map(Ball, values(response.middle), values(response.radius))))


def _short_centre(ball: Ball) -> float:
    """A float near the middle with few binary digits, as they make the exact solve quick."""
    _, exponent = math.frexp(ball.radius)
    grid = math.ldexp(1.0, exponent - _BITS_OF_A_CENTRE)
    return round(ball.middle / grid) * grid
