"""Proving that a formula is a side: real, finite and monotone at every level above 0."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, pairwise

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError, LimitError, UndecidableError
from ..machinery.metering import ATTEMPT, attempt, metered
from ..scalars import (
    LOWER,
    UPPER,
    End,
    brief,
    domain_of,
    factored,
    holds,
    only_reals,
    possible_signs,
    refuse_unnamed_functions,
    rounded,
    sign,
    tidy,
    with_values,
)
from ..scalars.basics.formulas import INFINITIES, alpha, as_fraction, nodes, slope_of
from ..scalars.basics.functions import KINKED, Requirement, requirements
from ..scalars.enclosures.intervals import interval_sign
from .levels import (
    at_level,
    between,
    enclose_between,
    in_order,
    limit_at,
    rational_parts,
    roots_between,
    value_at,
)
from .positivity import counterexample, sign_at
from .root import level_of
from .side import Piece, Side, Span

_MOST_HALVINGS = 8


@metered("the proof that a side is monotone")
def prove_side(
    formula: Expr, way: End, name: str, *, assume: bool = False, start: Expr = S.Zero, end: Expr = S.One
) -> tuple[Side, Boolean]:
    """The side, and what its parameters must satisfy. With ``assume``, only a refutation stops it."""
    proof = _Proof(way, name, assume)
    try:
        ranges = list(smooth_parts(formula, start, end, keeps_extrema=assume))
    except UndecidableError as error:
        raise UndecidableError(
            f"{name} changes formula at levels that cannot be found ({error}); write it as a Piecewise "
            "with numbers in its conditions, which assume_monotone=True needs too"
        ) from None
    pieces = [proof.piece(*part) for part in ranges]
    for piece, following in zip(pieces, [*pieces[1:], None]):
        proof.check_joint(formula, piece, following)
    return Side.joined(pieces, way), sp.And(*proof.conditions)


def prove_sides(lower: Expr, upper: Expr, *, assume: bool = False) -> tuple[Side, Side, Boolean]:
    """A lower and an upper side that do not cross, and what their parameters must satisfy."""
    is_interval = lower.is_Rational and upper.is_Rational and as_fraction(lower) <= as_fraction(upper)
    if is_interval:  # Interval matrices have thousands of these.
        low = Side((Piece(S.Zero, S.One, lower, lower, lower),), LOWER)
        high = Side((Piece(S.Zero, S.One, upper, upper, upper),), UPPER)
        return low, high, S.true
    return _prove_curves(lower, upper, assume)


@metered("the proof that these sides are monotone")
def _prove_curves(lower: Expr, upper: Expr, assume: bool) -> tuple[Side, Side, Boolean]:
    with only_reals(UndecidableError):  # A proof that breaks off refutes nothing.
        low, low_conditions = prove_side(lower, LOWER, "the lower side", assume=assume)
        high, high_conditions = prove_side(upper, UPPER, "the upper side", assume=assume)
    cases = {case for piece in low.pieces + high.pieces for case in piece.formula.atoms(sp.Piecewise)}
    domains = [low_conditions, high_conditions, *map(domain_of, cases)]
    conditions = sp.And(*domains, holds(high.last - low.last, "nonnegative"))
    if conditions is S.false:
        raise InputError(
            f"at level 1 the lower side is {brief(low.last)} and the upper side {brief(high.last)}; "
            "the lower side comes first, and must not pass the upper"
        )
    return low, high, conditions


class _Proof:
    """The checks on one side. Each refutes it, passes, or adds a condition on its parameters."""

    def __init__(self, way: End, name: str, assume: bool) -> None:
        self.way, self.name, self.assume = way, name, assume
        self.conditions: list[Boolean] = []

    def _not_real(self, level: Expr, how: str = "at") -> InputError:
        shown = brief(level) if how == "at" else rounded(level, 6)
        return InputError(
            f"{self.name} is not real and finite {how} level {shown}; it must be on all of (0, 1] "
            "(for an odd root of a negative number, write sign(u)*Abs(u)**(1/3))"
        )

    def _wrong_way(self, level: Expr) -> InputError:
        verb = "fall" if self.way is LOWER else "rise"
        return InputError(
            f"{self.name} {verb}s at level {brief(level)}; it must never {verb} as the level grows"
        )

    def _require(self, expr: Expr, need: Requirement, refusal: InputError) -> None:
        self.conditions.append(holds(expr, need))
        if self.conditions[-1] is S.false:
            raise refusal

    def _prove(self, claim: str, check: Callable[[], None]) -> None:
        """Run a check within a budget. If it stays open, only ``assume`` lets the side pass."""
        bounded = metered("the search for a proof", ATTEMPT if self.assume else 3 * ATTEMPT)(check)
        try:
            bounded()
        except (UndecidableError, LimitError) as error:
            if not self.assume:
                raise UndecidableError(
                    f"cannot prove or refute that {self.name} is {claim} ({error}); "
                    "if you know that it is, pass assume_monotone=True"
                ) from None

    def piece(self, start: Expr, end: Expr, formula: Expr) -> Piece:
        """A smooth formula with its two limits, once it is proved real, finite and monotone."""
        if formula.has(sp.nan, sp.zoo, sp.I, *INFINITIES):
            raise self._not_real(between(start, end))
        for part, need in requirements(formula):
            self._prove("real and finite", partial(self._check_domain, part, need, start, end))
        if not (self.assume and formula.has(sp.Min, sp.Max)):  # Such a piece has no one slope.
            self._prove("monotone", partial(self._check_slope, -self.way * slope_of(formula), start, end))
        first, last = self._limit(formula, start, "+"), self._limit(formula, end, "-")
        for level, value in ((start, first), (end, last)):
            if value in INFINITIES and level != 0:
                raise self._not_real(level)
        if first not in INFINITIES:
            rise = -self.way * (last - first)
            self._require(rise, "nonnegative", self._wrong_way(between(start, end)))
        return Piece(start, end, formula, first, last)

    def _limit(self, formula: Expr, level: Expr, side: str) -> Expr:
        offset, rest = formula.as_independent(alpha, as_Add=True)
        weight, shape = rest.as_independent(alpha, as_Add=False)
        value = limit_at(shape, level, side)
        if value not in INFINITIES:
            return tidy(offset + weight * value)
        self._require(weight, "nonzero", self._not_real(level))
        return self.way * sp.oo

    def _check_domain(self, part: Expr, need: Requirement, start: Expr, end: Expr) -> None:
        """Prove that a divisor, or the argument of a root or a logarithm, has its sign on the whole range.

        With parameters it must split into a weight without alpha, which gives a condition, and a shape.
        """
        middle = between(start, end)
        if alpha not in part.free_symbols:
            self._require(part, need, self._not_real(middle))
        elif part.free_symbols != {alpha}:
            signs = _signs_between(part, start, end)
            if signs != {1} and (signs != {-1} or need != "nonzero"):
                weight, shape = factored(part).as_independent(alpha, as_Add=False)
                if shape.free_symbols != {alpha}:
                    raise UndecidableError(f"the sign of {brief(part)} depends on its parameters")
                side = sign_at(shape, middle) or 1
                self._require(side * weight, need, self._not_real(middle))
                self._check_domain(side * shape, need, start, end)
        elif need == "nonzero":
            part *= sign_at(part, middle) or 1
            if (level := counterexample(part, start, end, strict=True)) is not None:
                raise self._pole(part, middle, level)
        elif (level := counterexample(part, start, end, strict=need == "positive")) is not None:
            raise self._not_real(level)
        elif need == "nonnegative" and counterexample(part, start, end, strict=True) is not None:
            raise UndecidableError(f"{brief(part)} touches zero inside the range")

    def _pole(self, divisor: Expr, positive: Expr, negative: Expr) -> InputError:
        """The refusal for a divisor that changes sign between two levels."""
        for _ in range(24):
            if sign_at(divisor, negative) == 0:
                return self._not_real(negative)
            middle = between(*in_order([positive, negative]))
            positive, negative = (middle, negative) if sign_at(divisor, middle) > 0 else (positive, middle)
        return self._not_real(negative, "near")

    def _check_slope(self, slope: Expr, start: Expr, end: Expr) -> None:
        """Prove that a slope is never negative. With parameters: if it factors, or is linear."""
        middle = between(start, end)
        refuse_unnamed_functions(slope)
        if slope.free_symbols <= {alpha}:
            if (level := counterexample(slope, start, end)) is not None:
                raise self._wrong_way(level)
            return
        weight, shape = factored(slope).as_independent(alpha, as_Add=False)
        if shape.free_symbols <= {alpha}:
            side = sign_at(shape, middle) or 1
            self._require(side * weight, "nonnegative", self._wrong_way(middle))
            self._check_slope(side * shape, start, end)
        elif alpha not in slope.diff(alpha).free_symbols:
            for level in (start, end):
                self._require(at_level(slope, level), "nonnegative", self._wrong_way(level))
        elif len(signs := _signs_between(shape, start, end) - {0}) == 1:
            self._require(min(signs) * weight, "nonnegative", self._wrong_way(middle))
        else:
            raise UndecidableError(f"the sign of {brief(slope)} depends on its parameters")

    def check_joint(self, formula: Expr, piece: Piece, following: Piece | None) -> None:
        """At a breakpoint the formula's own value must lie between its limits."""
        value = value_at(formula, piece.end)
        if value is None:
            raise self._not_real(piece.end)
        for before, after in pairwise([piece.last, value, *([following.first] if following else [])]):
            self._require(-self.way * (after - before), "nonnegative", self._wrong_way(piece.end))


def _signs_between(formula: Expr, start: Expr, end: Expr) -> frozenset[int]:
    """The possible signs of a formula with parameters, from their assumptions."""
    odds = sp.Dummy(positive=True)
    inside = at_level(formula, (start + end * odds) / (1 + odds))
    return possible_signs(inside.replace(lambda node: node.is_Add, factored))


def smooth_parts(formula: Expr, start: Expr, end: Expr, *, keeps_extrema: bool = False) -> Iterator[Span]:
    """Split the range at every kink and jump, and give each part its plain formula.

    With ``keeps_extrema``, a ``Min`` or a ``Max`` stays whole if its kinks cannot be found.
    """
    kinks = [n for n in nodes(formula) if isinstance(n, (*KINKED, sp.Piecewise)) and alpha in n.free_symbols]
    if not kinks:
        yield Span(start, end, formula)
        return
    kink = kinks[-1]  # The outermost, since a branch need not exist outside its own range.
    if isinstance(kink, sp.Piecewise):
        switches = [test.lhs - test.rhs for _, condition in kink.args for test in condition.atoms(sp.Rel)]
    else:
        switches = [a - b for a, b in combinations(kink.args, 2)] or [kink.args[0]]
    found = (level for switch in switches for level in crossings(switch, start, end))
    may_stay = keeps_extrema and all(isinstance(one, (sp.Min, sp.Max)) for one in kinks)
    levels = _if_soon_found(found) if may_stay else list(found)
    if levels is None:
        yield Span(start, end, formula)
        return
    for low, high in pairwise(in_order([start, end, *levels])):
        branch = with_values(formula, {kink: _branch(kink, between(low, high))})
        yield from smooth_parts(branch, low, high, keeps_extrema=keeps_extrema)


def _if_soon_found(levels: Iterator[Expr]) -> list[Expr] | None:
    try:
        return attempt(lambda: list(levels), None, ATTEMPT / 2)
    except UndecidableError:
        return None


def _branch(kink: Expr, level: Expr) -> Expr:
    """The smooth formula that a ``Piecewise``, ``Abs``, ``sign``, ``Min`` or ``Max`` equals at a level."""
    if isinstance(kink, sp.Piecewise):
        for value, condition in kink.args:
            truths = {t: t.func(sign(at_level(t.lhs - t.rhs, level)), 0) for t in condition.atoms(sp.Rel)}
            if condition.xreplace(truths):
                return value
        return S.NaN
    if isinstance(kink, (sp.Abs, sp.sign)):
        side = sp.Integer(sign(at_level(kink.args[0], level)))
        return side * kink.args[0] if isinstance(kink, sp.Abs) else side
    best = kink.args[0]
    for rival in kink.args[1:]:
        if sign(at_level(rival - best, level)) == (1 if isinstance(kink, sp.Max) else -1):
            best = rival
    return best


def crossings(switch: Expr, start: Expr, end: Expr) -> Iterator[Expr]:
    """Levels that include every one at which ``switch`` is zero or changes sign."""
    if switch.free_symbols - {alpha}:
        raise UndecidableError(f"the sign of {brief(switch)} depends on its parameters")
    for low, high, formula in smooth_parts(switch, start, end):
        yield high
        if alpha not in formula.free_symbols:
            continue
        if parts := rational_parts(formula):
            yield from (root for part in parts for root, _ in roots_between(part, low, high))
            continue
        yield from _zeros(formula, low, high, _MOST_HALVINGS)


def _zeros(formula: Expr, low: Expr, high: Expr, halvings: int) -> Iterator[Expr]:
    """Halve the range until, on each part, the formula keeps clear of zero or is monotone."""
    if interval_sign(enclose_between(formula, low, high, 80)):
        return
    middle = between(low, high)
    rising = formula * (sign_at(slope_of(formula), middle) or 1)
    try:
        prove_side(rising, LOWER, "it", start=low, end=high)
    except (InputError, UndecidableError) as error:
        if halvings == 0 or isinstance(error, UndecidableError):
            raise UndecidableError(f"the zeros of {brief(formula)} cannot be isolated") from None
        yield from _zeros(formula, low, middle, halvings - 1)
        if sign_at(formula, middle) == 0:
            yield middle
        yield from _zeros(formula, middle, high, halvings - 1)
        return
    if sign(limit_at(rising, low, "+")) < 0 < sign(limit_at(rising, high, "-")):
        yield level_of(rising, S.Zero, low, high)
