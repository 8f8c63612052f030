"""Whether a printed answer gives b when it is substituted into the equations as they are written."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...concepts.family import FuzzyVector
from ...concepts.substitution.products import PRODUCTS, side_value
from ...errors import FLSError, InputError, LimitError, UndecidableError
from ...fuzzy import FuzzyNumber, Parametric, from_corners
from ...machinery.keeping import cached_property
from ...scalars import alpha, approximate, compare, sign
from ...sides import SideSpans, at_level, value_at
from ...solution import exact_sides
from ...system import Equation, as_number
from ..claims.claimed_numbers import ClaimedNumber, read_claimed
from ..claims.formula_proofs import number_findings, side_formula
from ..claims.matching import largest
from ..tolerance import Tolerance
from .unrounding import Unrounding, within


class Known(NamedTuple):
    """A known answer that the printed one equals at its digits, or is plainly a misprint of."""

    sides: list[SideSpans]
    is_equal: bool


class Mismatch(NamedTuple):
    """An equation that fails, with the values of its two sides."""

    equation: int
    product: str
    left: FuzzyNumber
    right: FuzzyNumber


class Substituted:
    """For claims that are all fuzzy ``numbers`` as they are printed."""

    def __init__(
        self,
        equations: Sequence[Equation],
        claims: Sequence[ClaimedNumber],
        numbers: FuzzyVector,
        known: Sequence[Known],
        atol: Expr,
    ) -> None:
        self._atol = atol
        self._equations, self._claims, self._numbers, self._known = equations, claims, numbers, known
        #: For each product that gives b, the exact vector that does so, if it was found.
        self.witnesses: dict[str, FuzzyVector | None] = {}
        #: The products of which neither was proved.
        self.undecided: list[str] = []
        terms = (term for equation in equations for _, term in equation.signed_terms())
        self.is_crisp = all(as_number(term.coefficient).is_crisp for term in terms)
        for product in ["exact"] if self.is_crisp else PRODUCTS:
            try:
                self._judge(product)
            except (UndecidableError, LimitError):
                self.undecided.append(product)
        if self.is_crisp and self.witnesses:  # Then the three products agree.
            self.witnesses = dict.fromkeys(PRODUCTS, self.witnesses["exact"])

    def _judge(self, product: str) -> None:
        """An answer gives b if some exact solution has its digits, or lies within the tolerance."""
        if self._is_solved_by(self._numbers, product):
            self.witnesses[product] = self._numbers
            return
        if not (self._atol or any(claim.decimals for claim in self._claims)):
            return
        for known in self._known:
            if known.is_equal and (vector := _as_vector(known.sides)) and self._is_solved_by(vector, product):
                self.witnesses[product] = vector
                return
        if self._unroundings is None:
            self._judge_curves(product)
            return
        for unrounding, may_cut_off in self._unroundings:
            for vector in unrounding.candidates(product, may_cut_off=may_cut_off):
                if self._is_solved_by(vector, product):
                    self.witnesses[product] = vector
                    return

    @cached_property
    def _unroundings(self) -> list[tuple[Unrounding, bool]] | None:
        """One for the printed digits, which may be cut off, and one for the tolerance."""
        try:
            found = [(Unrounding(self._equations, self._claims), True)]
            if self._atol:
                found.append(
                    (Unrounding(self._equations, [within(x, self._atol) for x in self._claims]), False)
                )
        except InputError:
            return None
        return found

    def _judge_curves(self, product: str) -> None:
        """No exact solution can be sought, so each equation must hold within what the digits leave open.

        A known answer is the better judge: the claim has its verdict, or is a misprint of a solution.
        """
        for known in self._known:
            if known.is_equal or (
                (vector := _as_vector(known.sides)) and self._is_solved_by(vector, product)
            ):
                return
        with suppress(InputError):
            if all(map(self._is_within_rounding, self._mismatches(self._numbers, product))):
                self.witnesses[product] = None

    def _mismatches(self, x: FuzzyVector, product: str) -> Iterator[Mismatch]:
        """``InputError`` if the product does not take these factors."""
        for i, equation in enumerate(self._equations):
            left, right = (side_value(side, x, product) for side in equation)
            if left != right:
                yield Mismatch(i, product, left, right)

    def _is_solved_by(self, x: FuzzyVector, product: str) -> bool:
        try:
            return next(self._mismatches(x, product), None) is None
        except InputError:
            return False

    def _is_within_rounding(self, mismatch: Mismatch) -> bool:
        terms = (term for _, term in self._equations[mismatch.equation].signed_terms())
        room = sp.Add(
            *(largest(as_number(a).support) * (_room(self._claims[j]) + self._atol) for a, j in terms)
        )
        tolerance = Tolerance(rtol=0, atol=approximate(room), printed=False)
        claim = read_claimed(mismatch.left, "the left side", printed=False)
        verdicts = {
            found.verdict
            for found in number_findings("", exact_sides(mismatch.right.spans()), claim, tolerance)
        }
        if verdicts != {"ok"} and verdicts <= {"ok", "undecided"}:
            raise UndecidableError("the two sides cannot be compared")
        return verdicts == {"ok"}

    def mismatch(self) -> Mismatch | None:
        """An equation to show: if there is one, the first that fails by more than rounding explains."""
        for product in ("corners", "exact"):
            with suppress(FLSError):
                first = None
                for found in self._mismatches(self._numbers, product):
                    if not self._is_within_rounding(found):
                        return found
                    first = first or found
                return first
        return None


def _as_vector(sides: Sequence[SideSpans]) -> FuzzyVector | None:
    """None unless they are fuzzy numbers."""
    try:
        numbers = [Parametric(*map(side_formula, pair), level=alpha, assume_monotone=True) for pair in sides]
    except InputError:
        return None
    return tuple(numbers)


def _room(claim: ClaimedNumber) -> Expr:
    ends = (value_at(claim.rounding(side), level) for side in claim.sides for level in (S.Zero, S.One))
    return largest([end for end in ends if end is not None])


def as_fuzzy_number(claim: ClaimedNumber) -> FuzzyNumber:
    """``InputError`` if it is none. Sides that cross a little at level 1, by rounding, are mended."""
    lower, upper = claim.formulas
    room = at_level(claim.rounding(claim.sides.upper - claim.sides.lower), S.One)
    overlap = value_at(lower - upper, S.One)
    is_slight = overlap is not None and sign(overlap) > 0 >= compare(overlap, room)
    number = Parametric(lower, upper + overlap if is_slight else upper, level=alpha)
    return from_corners(number.trapezoid) if number.trapezoid else number
