"""Bounds on c·x and on its derivatives, over a box of quantities.

Let x̂ = (x, −1), and let w solve Aᵀ·w = c. A term t·u·vᵀ of [A | b] gives c·x the derivative −(w·u)(v·x̂)
in t. We call z = w·u the term's *left factor*, and y = v·x̂ its *right factor*. Let U and V hold the vectors,
and let T hold how far each multiple is from a centre. With H = V·A⁻¹·U at that centre,

    y = y₀ − H·T·y,    z = z₀ − z·T·H,    c·x = c·x₀ − z₀·T·y.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ....linalg import Entry, EntryRow
from ....linalg.verified.floats.approximations import Approximation
from ....linalg.verified.floats.arrays import LONGEST_SUM, Array, floats_for
from ....linalg.verified.floats.intervals import WHOLE_LINE, Ball, FloatInterval
from ....linalg.verified.floats.perturbation import PerturbationBound, Response, perturbation_bound
from ....machinery import costs
from ....machinery.accelerators import has_standard_floats
from ....machinery.budget import Budget
from ....machinery.keeping import cached_property
from ....scalars import LOWER, UPPER
from ..problem.box import Box, Frame
from ..problem.rank_one_terms import Term
from .centre import centre_of

_BITS_OF_A_CENTRE = 6


class Factors(NamedTuple):
    """The factors by the positions of their vectors, and the value."""

    lefts: dict[int, FloatInterval]
    rights: dict[int, FloatInterval]
    value: FloatInterval
    #: For each left vector, about how far its terms load the system; and the same for each right vector.
    left_loads: dict[int, float]
    right_loads: dict[int, float]


class EnclosedForm(NamedTuple):
    """z₀ and c·x₀."""

    lefts: Approximation
    value: Approximation


class _Options(NamedTuple):
    """For each term in turn: over its quantity's range in a frame, at the lower end, and at the upper end."""

    shifts: Array
    radii: Array


class _Shared(NamedTuple):
    """What all forms over one box have in common."""

    #: D.
    shift: Array
    #: A bound on |T − D|.
    spread: Array
    #: y.
    rights: Response


class BoxEnclosure:
    """It is made for one box, and serves every box inside. Without ``perturbation``, it proves nothing."""

    def __init__(self, box: Box, budget: Budget) -> None:
        self.box, dependence = box, box.dependence
        self.perturbation: PerturbationBound | None = None
        budget.spend(costs.POLYNOMIAL + dependence.cost_of_multiples)
        if not has_standard_floats():
            return
        balls = [
            box.frame.ball(m, [box.ranges[k] for k in held])
            for m, held in enumerate(dependence.quantities_in)
        ]
        if not all(math.isfinite(ball.middle + ball.radius) for ball in balls):
            return

        values: list[Entry] = []
        self._terms: list[Term] = []
        self._centres: list[float] = []
        for m, terms in enumerate(dependence.terms_of_multiple):
            value = box.value(m) if box.is_settled(m) else None
            # An irrational value is left in, as a very narrow range.
            if not isinstance(value, (int, Fraction)):
                centre = _short_centre(balls[m])
                value = int(centre) if centre.is_integer() else Fraction(centre)
                self._terms += terms
                self._centres += [centre] * len(terms)
            values.append(value)
        self._lefts = list(dict.fromkeys(term.left for term in self._terms))
        self._rights = list(dict.fromkeys(term.right for term in self._terms))
        self._shape = height, width = len(self._lefts), len(self._rights)
        is_too_long = len(self._terms) > LONGEST_SUM * max(height, width) or height + width > LONGEST_SUM
        if self._terms and not is_too_long and dependence.size < LONGEST_SUM:
            self._prepare(dependence.rows_with(values), balls, budget)

    def _prepare(self, augmented: Sequence[EntryRow], balls: Sequence[Ball], budget: Budget) -> None:
        """Solve at the centre, and try to prove the perturbation weak."""
        dependence = self.box.dependence
        self._floats = floats = floats_for(max(*self._shape, dependence.size // 2))
        matrix, right = dependence.parted(augmented)
        lefts, rights = (
            [dependence.lefts[a] for a in self._lefts],
            [dependence.rights[b] for b in self._rights],
        )
        budget.spend(costs.POLYNOMIAL + 2 * len(lefts) * len(rights))
        centre = centre_of(floats, matrix, [right, *lefts], rights, budget)
        if centre is None:
            return
        self._centre = centre

        row_of = {a: i for i, a in enumerate(self._lefts)}
        column_of = {b: j for j, b in enumerate(self._rights)}
        self._places = floats.places([row_of[a] * len(column_of) + column_of[b] for _, a, b in self._terms])
        quantities = [dependence.quantities_in[term.multiple] for term in self._terms]
        self._owners = floats.places([held[0] for held in quantities])
        #: The terms whose multiples hold several quantities.
        self._joint = [t for t, held in enumerate(quantities) if len(held) > 1]
        self._options = lru_cache(maxsize=4)(self._options_in)

        own = (balls[term.multiple] for term in self._terms)
        radii = [abs(middle - at) + radius for (middle, radius), at in zip(own, self._centres)]
        with floats.quietly():
            self._start = centre.solution_times(rights)
            reach = floats.scattered(self._places, radii, self._shape)
            self.perturbation = perturbation_bound(floats, centre.images_times(rights), reach)

    @property
    def cost(self) -> int:
        """What ``factors`` counts against the ``work`` limit, for one form."""
        height, width = self._shape
        return 300 + 8 * (height + width) + 20 * len(self._joint) + (len(self._terms) + height * width) // 20

    def form(self, weights: EntryRow) -> EnclosedForm:
        with self._floats.quietly():
            return EnclosedForm(
                self._centre.images_times([weights]).transposed, self._centre.solution_times([weights])
            )

    def _options_in(self, frame: Frame) -> _Options:
        """Those of a joint term, or of a range that reaches out of this box, are never selected."""
        quantities_in, shifts, radii = frame.dependence.quantities_in, [], []
        for (m, _, _), centre in zip(self._terms, self._centres):
            first, *others = quantities_in[m]
            own = frame.ranges[first]
            for one in (own, own.end(LOWER), own.end(UPPER)):
                middle, radius = Ball(0.0, 0.0) if others else frame.ball(m, [one])
                shifts.append(middle - centre)
                radii.append(radius)
        return _Options(self._floats.vector(shifts), self._floats.vector(radii))

    def _shared_in(self, box: Box) -> _Shared:
        floats = self._floats
        chosen = floats.choices(self._owners, box.lower, box.upper)
        shifts, radii = (floats.taken(options, chosen) for options in self._options(box.frame))
        for t in self._joint:
            middle, radii[t] = box.ball(self._terms[t].multiple)
            shifts[t] = middle - self._centres[t]
        shift = floats.scattered(self._places, shifts, self._shape)
        spread = floats.rounded_up(floats.scattered(self._places, radii, self._shape))
        assert self.perturbation is not None
        return _Shared(shift, spread, self.perturbation.enclose(self._start, shift, spread))

    @cached_property
    def _shared_in_own_box(self) -> _Shared:
        """The search for every goal starts there."""
        return self._shared_in(self.box)

    def factors(self, box: Box, forms: Sequence[EnclosedForm]) -> list[Factors] | None:
        """For each form, over a box inside this one. None if a float overflows."""
        floats, perturbation, found = self._floats, self.perturbation, []
        if perturbation is None:
            return None
        with floats.quietly():
            shift, spread, rights = self._shared_in_own_box if box is self.box else self._shared_in(box)
            for form in forms:
                lefts = perturbation.transposed.enclose(form.lefts, shift.T, spread.T)
                if not (floats.is_nonnegative(lefts.radius) and floats.is_nonnegative(rights.radius)):
                    return None
                value = self._value(form, perturbation, shift, lefts, rights)
                left_loads = dict(zip(self._lefts, floats.values(rights.load)))
                right_loads = dict(zip(self._rights, floats.values(lefts.load)))
                spans = self._spans(self._lefts, lefts), self._spans(self._rights, rights)
                found.append(Factors(*spans, value, left_loads, right_loads))
        return found

    def _value(
        self,
        form: EnclosedForm,
        perturbation: PerturbationBound,
        shift: Array,
        lefts: Response,
        rights: Response,
    ) -> FloatInterval:
        """c·x is one more row of y, in which z takes the place of (I + H·T)⁻¹·H."""
        floats, up = self._floats, self._floats.rounded_up
        (middle,) = floats.values(form.value.middle - form.lefts.middle.T @ (shift @ rights.middle))
        slack = form.value.slack + form.lefts.slack.T @ up(perturbation.radii @ up(abs(rights.middle)))
        (radius,) = floats.values(up(slack + up(abs(lefts.middle) + lefts.radius).T @ rights.load))
        return (
            FloatInterval(middle - radius, middle + radius) if math.isfinite(middle + radius) else WHOLE_LINE
        )

    def _spans(self, positions: Sequence[int], response: Response) -> dict[int, FloatInterval]:
        """The radius has room for the rounding of these two sums."""
        lows, highs = map(
            self._floats.values, (response.middle - response.radius, response.middle + response.radius)
        )
        return dict(zip(positions, map(FloatInterval, lows, highs)))


def _short_centre(ball: Ball) -> float:
    """A float near the middle with few binary digits, as they make the exact solve quick."""
    _, exponent = math.frexp(ball.radius)
    grid = math.ldexp(1.0, exponent - _BITS_OF_A_CENTRE)
    return round(ball.middle / grid) * grid
