"""A square system, as one search for tight bounds at each level."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, lru_cache, partial
from itertools import product
from typing import NamedTuple, NoReturn, Protocol

import sympy as sp
from sympy import Expr, S

from ...errors import (
    FLSError,
    InputError,
    LimitError,
    SingularInsideError,
    SingularMatrixError,
    UnboundedError,
    UndecidableError,
    UndefinedError,
)
from ...fuzzy import FuzzyNumber, Straightening
from ...linalg import as_row, unit_vectors
from ...machinery.budget import DEFAULTS, Budget, exceeded, limit, limits
from ...machinery.failures import remembers_failure
from ...machinery.keeping import cached_property
from ...machinery.progress import progress
from ...notation import box_of, point
from ...scalars import ENDS, INFINITIES, UPPER, End, brief, holds, requirements, sign, symbols_of, tidy
from ...sides import Side
from ...values import TEXT
from ..in_a_box import Box, BranchAndBound, Goal, QuantityRange, Reached, Search, closed_form, zero_between
from .formulas_in_alpha import FormsInAlpha, side_of
from .model import Model
from .target import Target, without_extrema

SEARCH = "the search for tight bounds"
ENCLOSURES_HINT = "S.cut(level).enclosures() gives proved bounds in any case"
_MOST_UNKNOWNS_UNASKED = 4
_MOST_QUANTITIES_UNASKED = 6
_LEVELS_KEPT = 32
# So many bounds must have been found before the cheapest of them foretells the rest.
_BOUNDS_FOR_A_FORECAST = 8


class Searched(Protocol):
    """What the search needs of a system. Its model is costly, and is made only when it is asked for."""

    @property
    def shape(self) -> tuple[int, int]: ...
    @property
    def variables(self) -> Sequence[sp.Symbol]: ...
    @property
    def parameters(self) -> frozenset[sp.Symbol]: ...
    @property
    def quantities(self) -> Mapping[sp.Symbol, FuzzyNumber]: ...
    @property
    def model(self) -> Model: ...
    @property
    def straightening(self) -> Straightening: ...


class _Level(NamedTuple):
    search: Search
    #: By target and way.
    bound_searches: dict[Hashable, BranchAndBound]
    #: The formulas that are proved to have a value in the whole cut.
    defined: set[Expr]

    @classmethod
    def of(cls, system: Searched, level: Expr) -> "_Level":
        return cls(Search(system.model.box(level)), {}, set())


class LevelSearch:
    height = S.One

    def __init__(self, system: Searched, rank: int) -> None:
        self.system, self.rank = system, rank
        self._angle = cache(self._angle_of)
        self._at = lru_cache(maxsize=_LEVELS_KEPT)(partial(_Level.of, system))

    def refuse_parameters(self, weights: Sequence[Expr] = ()) -> None:
        if symbols := self.system.parameters.union(
            *(symbols_of(one) for one in weights if not one.is_Rational)
        ):
            names = ", ".join(sorted(map(str, symbols)))
            raise InputError(f"these bounds need numbers; give values to {names} with subs")

    def require_square(self) -> None:
        self.refuse_parameters()
        count, width = self.system.shape
        if count != width and self.system.model.essential.size != width:
            raise InputError(
                f"A is {count} x {width}, and with quantities or irrational fuzzy entries, bounds need a "
                "square A; use S.possibility(x), or give the quantities crisp values with subs"
            )

    def require_square_for(self, formula: Expr) -> None:
        count, width = self.system.shape
        if self.rank < width or (count > width and not self.system.quantities):
            raise InputError(
                f"{brief(formula)} is not linear, so it needs a square, nonsingular A, and this one is "
                f"{count} x {width} with rank {self.rank}; use a linear formula, or S.possibility(x)"
            )

    def regular(self, level: Expr) -> Search:
        """The search at a level, once A is proved nonsingular for all values in the cuts."""
        self.require_square()
        search = self._at(level).search
        with progress("proving that A is nonsingular"):
            singular = search.singular_point
        if singular is None:
            return search
        named = self.named(
            singular, [k for k in range(len(singular.ranges)) if singular.dependence.is_in_matrix(k)]
        )
        if not named:
            raise SingularMatrixError(
                f"A has rank {self.rank}, so there are no bounds; use S.possibility(x)", self.rank
            )
        message = f"A is singular at {named}, within the cuts at level {brief(level)}"
        if self.system.shape[0] > self.system.shape[1]:
            raise UndecidableError(
                f"without its surplus equations, {message}; remove others, or use a higher level"
            )
        if self.rank < self.system.shape[1]:
            raise SingularMatrixError(f"{message}, and at the crisp parts; check the model", self.rank)
        raise SingularInsideError(f"{message}, so the cut is unbounded; use a higher level", self.rank)

    def is_connected(self, level: Expr) -> bool:
        """Whether A is regular there. Then a range holds all that lies between its ends."""
        try:
            self.regular(level)
        except SingularMatrixError:
            return False
        except UnboundedError:  # Nothing is known of a support without end, but each cut above it is tested.
            pass
        return True

    def greatest_level(self, target: Target, low: Expr, high: Expr) -> NoReturn:
        """Where the cuts may have gaps, it is not computed."""
        raise SingularInsideError(
            "this needs a cut that holds a singular A, and may have gaps; use S.possibility(x), or values "
            "nearer the core",
            self.rank,
        )

    def named(self, place: Box, quantities: Sequence[int]) -> str:
        values = list(self.system.model.by_name([one.low for one in place.ranges]).items())
        return ", ".join(
            TEXT.few([values[k] for k in quantities], lambda pair: f"{pair[0]} = {brief(pair[1])}")
        )

    def _smooth(self, formula: Expr) -> Expr:
        return without_extrema(formula).replace(sp.atan2, self._angle)

    def _angle_of(self, y: Expr, x: Expr) -> Expr:
        """By one quotient, which holds on a half-plane: one that has the support, or else the crisp value."""
        halves = [(x, y, 0), (y, -x, 2), (-y, x, -2), (x + y, y - x, 1), (x - y, x + y, -1)]
        angles = {along: k * sp.pi / 4 + sp.atan(across / along) for along, across, k in halves if along != 0}
        for along, angle in angles.items():
            with suppress(FLSError):
                if not self._point_above(-along, UPPER, S.Zero, S.Zero, Budget(SEARCH), or_at=True):
                    return angle
        for along, angle in angles.items():
            if sign(self.crisp_value(along)) > 0:
                return angle
        raise UndefinedError(
            "arg jumps on the negative real axis, where the crisp value lies; negate its argument"
        )

    def goal(self, target: Target, way: End) -> Goal:
        if isinstance(target, Expr):
            return self.system.model.goal(way * self._smooth(target), self.system.variables)
        self.refuse_parameters(target)
        return Goal.linear({j: way * weight for j, weight in as_row(enumerate(target)).items()})

    def require_values(self, target: Target, level: Expr) -> Search:
        """The search at a level, once the target is proved to have a value everywhere in the cut."""
        search = self.regular(level)
        if not isinstance(target, Expr):
            self.refuse_parameters(target)
        elif target not in (defined := self._at(level).defined):
            self._require_defined(target, level)
            defined.add(target)
        return search

    @contextmanager
    def bound_search(self, target: Target, way: End, level: Expr) -> Iterator[BranchAndBound]:
        """The search for the greatest value of way·target, as far as it has come.

        The caller works on a copy. That is kept in its turn, unless anything but our own error ends the work.
        """
        kept, key = (
            self._at(level).bound_searches,
            (target if isinstance(target, Expr) else tuple(target), way),
        )
        if earlier := kept.get(key):
            own = earlier.copy()
        else:
            own = BranchAndBound(self.require_values(target, level), self.goal(target, way))
        try:
            yield own
        except FLSError:
            kept[key] = own
            raise
        kept[key] = own

    def _greatest(self, target: Target, way: End, level: Expr) -> Reached:
        with self.bound_search(target, way, level) as bound_search:
            return bound_search.finished(Budget(SEARCH))

    def _point_above(
        self, target: Target, way: End, level: Expr, threshold: Expr, budget: Budget, *, or_at: bool = False
    ) -> Box | None:
        with self.bound_search(target, way, level) as bound_search:
            return bound_search.point_above(threshold, budget, or_at=or_at)

    @cached_property
    def _at_crisp_parts(self) -> Search:
        ranges = [QuantityRange.at(number.crisp) for number in self.system.model.numbers]
        return Search(Box.of(self.system.model.essential, ranges))

    def crisp_value(self, target: Target) -> Expr:
        """One solve, which like that of ``S.crisp`` a low limit does not stop."""
        search = self._at_crisp_parts
        with limits(work=max(limit("work"), DEFAULTS["work"])):
            if search.singular_point is not None:
                raise SingularMatrixError("A is singular at the crisp parts", self.rank)
            budget = Budget("the crisp solution")
            for part, need in requirements(self._smooth(target)) if isinstance(target, Expr) else ():
                if holds(search.value_at(search.box, self.goal(part, UPPER), budget), need) is not S.true:
                    raise self._undefined(target, part, search.box, S.One)
            return search.value_at(search.box, self.goal(target, UPPER), budget)

    @remembers_failure
    def _require_defined(self, formula: Expr, level: Expr) -> None:
        """Each divisor, radicand and the like must keep the sign that it needs, from the inside out."""
        budget = Budget("the proof that the formula is defined in the whole cut")
        for part, need in requirements(self._smooth(formula)):
            if holds(part, need) is S.true:
                continue
            usual = sign(self.crisp_value(part))
            if usual == 0 and need != "nonnegative":
                raise self._undefined(formula, part, self._at_crisp_parts.box, level)
            way = usual if need == "nonzero" else 1
            if place := self._point_above(
                part, End(-way), level, S.Zero, budget, or_at=need != "nonnegative"
            ):
                if need == "nonzero":
                    formula_in = partial(closed_form, goal=self.goal(part, UPPER), budget=budget)
                    place = zero_between(self._at_crisp_parts.box, place, formula_in)
                raise self._undefined(formula, part, place, level)

    def _undefined(self, formula: Expr, part: Expr, place: Box, level: Expr) -> UndefinedError:
        value = self._at_crisp_parts.value_at(place, self.goal(part, UPPER), Budget("one solution"))
        named = self.named(place, range(len(place.ranges))) or "the crisp solution"
        mend = "use another formula" if level == 1 else "use a higher level, or another formula"
        return UndefinedError(
            f"{brief(formula)} is not defined in the whole cut at level {brief(level)}, as {brief(part)} is "
            f"{brief(value)} at {named}; {mend}"
        )

    @remembers_failure
    def extents(self, targets: Sequence[Target], level: Expr) -> list[sp.Tuple]:
        """They share one budget. If even the cheapest bound so far would break it, the rest is not tried."""
        found, costs, budget = [], [], Budget(SEARCH)
        self.require_square()
        with naming_enclosures(), progress("finding the bounds", len(targets)) as task, ExitStack() as stack:
            wanted = product(targets, ENDS)
            bound_searches = [
                stack.enter_context(self.bound_search(target, way, level)) for target, way in wanted
            ]
            open_count = len(
                [bound_search for bound_search in bound_searches if not bound_search.is_finished]
            )
            for bound_search in bound_searches:
                was_open, spent_before = not bound_search.is_finished, budget.spent
                found.append(bound_search.finished(budget).value)
                costs += [budget.spent - spent_before] if was_open else []
                if (
                    len(costs) >= _BOUNDS_FOR_A_FORECAST
                    and min(costs) * (open_count - len(costs)) > 1.5 * budget.left
                ):
                    raise exceeded("work", f"{SEARCH}, by the first {len(costs)} of its {open_count} bounds,")
                task.done = len(found) // 2
        return [point((tidy(-negated), most)) for negated, most in zip(found[::2], found[1::2])]

    def extent(self, target: Target, level: Expr) -> sp.Tuple:
        (ends,) = self.extents([target], level)
        return ends

    def point_beyond(
        self, target: Target, way: End, level: Expr, end: Expr, budget: Budget
    ) -> list[Expr] | None:
        """Values at which the target passes ``end`` in one way; None if there are none."""
        place = self._point_above(target, way, level, way * end, budget)
        return None if place is None else [one.low for one in place.ranges]

    def bounds(self, level: Expr) -> sp.Tuple:
        return box_of(self.extents(unit_vectors(self.system.shape[1]), level))

    def is_bounded(self) -> bool:
        try:
            self.regular(S.Zero)
        except SingularInsideError:
            return False
        except UnboundedError as error:
            raise UndecidableError(f"whether the solution is bounded is open, as {error}") from None
        has_endless_support = any(number.support.has(*INFINITIES) for number in self.system.model.numbers)
        return not has_endless_support or not self.bounds(S.Zero).has(*INFINITIES)

    def values_at_bound(self, target: Target, way: End, level: Expr) -> list[Expr]:
        if level.is_Symbol:
            raise InputError("the extremes may change with the level; give it a number")
        self.require_square()
        with naming_enclosures(), progress("finding a bound"):
            _, reached = self._greatest(target, way, level)
        if reached is None:
            raise UnboundedError("this bound is infinite, so no values reach it; use a level above 0")
        return [one.low for one in reached.ranges]

    @property
    def has_cheap_formulas(self) -> bool:
        is_small = self.system.shape[1] <= _MOST_UNKNOWNS_UNASKED
        return is_small and len(self.system.model.numbers) <= _MOST_QUANTITIES_UNASKED

    @cached_property
    def _forms_in_alpha(self) -> FormsInAlpha:
        model = self.system.model
        return FormsInAlpha(model, list(map(self.system.straightening.straightened, model.numbers)))

    @remembers_failure
    def side(self, target: Target, way: End, start: Expr = S.Zero, end: Expr = S.One) -> Side:
        search, first = self.require_values(target, start), None
        with progress("finding formulas in alpha"):
            if not (search.unbounded and isinstance(target, Expr)):  # Else only the formula has that limit.
                first = tidy(way * self._greatest(target, way, start).value)
            straightening, goal = self.system.straightening, self.goal(target, way)
            start, end = straightening.straight_level(start), straightening.straight_level(end)
            return straightening.side(side_of(self._forms_in_alpha, goal, way, start, end, first))


@contextmanager
def naming_enclosures() -> Iterator[None]:
    """Where no exact bound comes, say what does."""
    try:
        yield
    except (LimitError, UndecidableError) as error:
        if ENCLOSURES_HINT not in str(error):
            error.args = (f"{error}. {ENCLOSURES_HINT}",)
        raise
