"""What every α-cut of a solution offers, whatever the shape of A."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, Protocol, cast

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError, UnboundedError, UndecidableError
from ..fuzzy import FuzzySet
from ..geometry import Part, Vertices
from ..geometry.generators import Generators
from ..geometry.polyhedra.polyhedron import Polyhedron
from ..linalg import unit_vectors
from ..machinery.budget import Budget
from ..machinery.keeping import cached_property
from ..machinery.kinds import make
from ..notation import as_interval, point
from ..python_input import PointLike, ScalarLike, UnknownLike, level_apart
from ..scalars import (
    ENDS,
    INFINITIES,
    LOWER,
    UPPER,
    End,
    absolute,
    alpha,
    applied,
    brief,
    decided,
    holds,
    possible_signs,
    with_values,
)
from ..sides import at_level
from ..system import FuzzyLinearSystem
from ..tight_bounds.by_levels import (
    NOTHING_PROVED,
    SETBACKS,
    Asked,
    Enclosure,
    LevelSearch,
    Proved,
    Target,
    enclosure_of,
    proved_ranges,
    read_rtol,
)
from ..values import NOT_GIVEN, ByUnknown, Value, as_mapping
from . import paper
from .asking.targets import TargetLike, read_target
from .lazy.ranges import Ranges
from .points.point_checks import image_of, widened
from .points.possibility import lies_in

#: Pairs of a range of levels and the vertices on it.
Pieces = tuple[tuple[sp.Tuple, Vertices], ...]


def least_squares_hint(system: FuzzyLinearSystem) -> str:
    """For a message that says that no point is a solution."""
    return ", or use least_squares for the best fit" if system.suits_a_fit else ""


class SolvedBy(Protocol):
    """What a cut needs of its method."""

    system: FuzzyLinearSystem
    search: LevelSearch

    @property
    def marginals(self) -> tuple[FuzzySet, ...]: ...

    def range_of(self, asked: Asked) -> FuzzySet: ...


class Outline(NamedTuple):
    """The shadow of a cut on two axes, for a picture."""

    #: The corners of each convex part.
    parts: list[Sequence[sp.Tuple]]
    is_exact: bool = True


class Cut(
    Value,
    kind="Cut",
    public="level vertices bounds extremes extreme_points enclosure enclosures volume dimension is_empty "
    "free_directions section_vertices parts project tolerable pieces inequalities subs "
    "free_symbols generators",
):
    """The crisp set lower(α) ≤ A·x ≤ upper(α). :meth:`Solution.cut` makes it, and ``x in cut`` tests a point.

    With fuzzy coefficients or quantities, it holds each x that some values in their cuts allow. Then it need
    not be convex.
    At a symbolic level every answer is a formula in that symbol. Formulas for vertices and bounds have no
    value (``nan``) above the solution's height, where the cut is empty.
    """

    #: A number in [0, 1], or a symbol.
    level: Expr
    system: FuzzyLinearSystem

    def __init__(self, method: SolvedBy, level: Expr) -> None:
        self._solved_by, self.system, self.search, self.level = method, method.system, method.search, level

    def refusal(self, missing: str) -> InputError:
        """For what the method does not offer."""
        return InputError(f"by this method the cut has no {missing}; use bounds() or S.marginals()")

    def require_points(self) -> None:
        if self.is_empty is True:
            mend = f"use a lower level, up to S.height{least_squares_hint(self.system)}"
            raise InputError(f"the cut at level {brief(self.level)} is empty; {mend}")

    @property
    def is_symbolic(self) -> bool:
        return bool(self.level.is_Symbol)

    @property
    def renaming(self) -> dict[Expr, Expr]:
        """Formulas are worked out in ``alpha``, and then take the user's symbol."""
        return {alpha: self.level} if self.is_symbolic and self.level != alpha else {}

    @cached_property
    def box(self) -> tuple[sp.Tuple, ...]:
        return paper.prism(self.system.b, alpha if self.is_symbolic else self.level)

    @property
    def by_facets(self) -> Cut:
        """For a crisp matrix: the same set, as a cut whose equations are its bounding planes."""
        return self

    def vertices(self) -> Vertices:
        """The vertices, without repeats. An unbounded cut raises ``UnboundedError``.

        For a nonsingular square A they are made as they are asked for. Vertex k is the image of the
        corner of b's box that k + 1 spells in binary: one digit for each equation whose cut has a width,
        the first equation first, and 1 for the upper end. The corner of all lower ends comes last, which
        gives the paper's order A′, B′, C′, D′. For other crisp matrices the order is lexicographic.
        For a regular fuzzy matrix they are Rohn's points, whose convex hull is that of the cut.
        """
        raise self.refusal("vertices")

    def bounds(self) -> sp.Tuple:
        """The range ``(low, high)`` of each unknown, infinite where it is unbounded.

        This is the smallest box around the cut. In general it holds points that are not solutions. It is
        exact, or an error; :meth:`enclosures` gives proved bounds where it fails or takes long.
        """
        cuts = (marginal.cut_at(self.level) for marginal in self._solved_by.marginals)
        return point(ends if ends is S.EmptySet else as_interval(ends) for ends in cuts)

    def extremes(self, unknown: TargetLike) -> tuple[Mapping[sp.Symbol, Expr], Mapping[sp.Symbol, Expr]]:
        """The values of the quantities at which an unknown is least, and those at which it is greatest.

        ``unknown`` is an index, a name, weights, or a formula as for ``evaluate``. A must be square.
        Each fuzzy entry counts as a quantity, and is named by its place, such as ``A[0][1]`` or ``b[2]``.
        :meth:`Solution.subs` takes either mapping, and so checks it.

        >>> from exactfls import solve
        >>> solve("R i = V \\n where R = (9, 10, 11), V = (11, 12, 13)").cut(0).extremes("i")
        ({R: 11, V: 11}, {R: 9, V: 13})
        """
        target, _ = self._read_target(unknown)
        if isinstance(target, Expr):
            ends = [self.search.values_at_bound(target, way, self.level) for way in ENDS]
        else:
            ends = [self.values_at_bound(target, way) for way in ENDS]
        lowest, highest = map(self.system.model.by_name, ends)
        return lowest, highest

    def extreme_points(self, what: TargetLike) -> tuple[sp.Tuple | None, sp.Tuple | None]:
        """A point of the cut at which ``what`` is least, and one at which it is greatest.

        ``what`` is an unknown, weights, or a linear formula. An infinite bound has ``None`` for its point.

        >>> from exactfls import solve
        >>> solve("x + 2y <= (8, 8, 12); 3x + y <= (9, 9, 11); x, y >= 0").cut(0).extreme_points("2x + 3y")
        ((0, 0), (2, 5))
        """
        weights, _ = read_target(self.system, what)
        if isinstance(weights, Expr):
            raise InputError(f"{brief(weights)} is not linear in the unknowns alone; use extremes for it")
        return self.extreme_point(weights, LOWER), self.extreme_point(weights, UPPER)

    def extreme_point(self, weights: Sequence[Expr], way: End) -> sp.Tuple | None:
        """Where way·weights·x is greatest."""
        raise self.refusal("extreme points")

    def _read_target(self, what: TargetLike) -> Asked:
        asked = read_target(self.system, what)
        if isinstance(asked.target, Expr):
            self.search.require_square_for(asked.target)
        return asked

    def enclosure(self, what: TargetLike, rtol: ScalarLike = "1e-6") -> Enclosure:
        """Two intervals with rational ends. The range of ``what`` lies in the outer, and contains the inner.

        ``what`` is an unknown, weights, or a formula. The search for the exact bounds runs until both gaps
        are within ``rtol`` times the outer width. At the ``work`` limit it gives what it has proved, and
        raises no error. With a large crisp A, it needs no exact answer; see :doc:`decimals`.

        >>> from exactfls import solve
        >>> S = solve("x = sin(p*q) + cos(p - q^2) where p = (0, 1, 2), q = (0, 1, 2)")
        >>> found = S.cut("1/2").enclosure("x", rtol="1e-4")
        >>> found.is_tight, found.inner[1] <= 2 <= found.outer[1]
        (True, True)
        """
        (target, offset), tolerance = self._read_target(what), read_rtol(rtol)
        (found,) = self._enclosures(self.ranges([target]), 1, offset, tolerance)
        return found

    def enclosures(self, rtol: ScalarLike = "1e-6") -> tuple[Enclosure, ...]:
        """The :meth:`enclosure` of each unknown, to within ``rtol``. They share the ``work`` limit."""
        found = self._enclosures(self.ranges(), self.system.shape[1], S.Zero, read_rtol(rtol))
        return ByUnknown(found, self.system.variables)

    def _enclosures(self, ranges: Ranges, count: int, offset: Expr, rtol: Expr) -> tuple[Enclosure, ...]:
        if self.is_symbolic:
            raise InputError("an enclosure needs a number for the level; for formulas, use bounds()")
        self.search.refuse_parameters([offset])
        if (proved := ranges.proved(rtol)) is None:
            return (Enclosure(S.EmptySet, S.EmptySet, rtol),) * count
        return tuple(enclosure_of(one.shifted(offset), rtol) for one in proved)

    def ranges(self, targets: Sequence[Target] | None = None) -> Ranges:
        """Those of some weighted sums or formulas; by default, those of all unknowns."""
        return Ranges(partial(self._exact_ranges, targets), partial(self.proved_ranges, targets))

    def _exact_ranges(self, targets: Sequence[Target] | None) -> Sequence[sp.Tuple] | None:
        if self.is_empty is True:
            return None
        if targets is None:
            return cast(Sequence[sp.Tuple], self.bounds())
        return [self._solved_by.range_of(Asked(target)).cut_at(self.level) for target in targets]

    def proved_ranges(self, targets: Sequence[Target] | None, rtol: Expr) -> Sequence[Proved] | None:
        """What can be proved within the limits, at a number. None if the cut is empty."""
        targets = targets or unit_vectors(self.system.shape[1])
        weights = [target for target in targets if not isinstance(target, Expr)]
        self.search.refuse_parameters([weight for row in weights for weight in row])
        with suppress(*SETBACKS):
            if weights and (exact := self.extents_without_a_search(weights)):
                return None if S.EmptySet in exact else list(map(Proved.exactly, exact))
        if weights and not self._can_be_searched:
            return [NOTHING_PROVED] * len(targets)
        return proved_ranges(self.search, targets, self.level, rtol)

    @property
    def _can_be_searched(self) -> bool:
        return bool(self.system.quantities) or self.system.is_square

    def extents_without_a_search(self, objectives: Sequence[Sequence[Expr]]) -> list[sp.Tuple] | None:
        """The exact range of each weighted sum at a number, unless that is left to the search."""
        return [self._solved_by.range_of(Asked(weights)).cut_at(self.level) for weights in objectives]

    def values_at_bound(self, weights: Sequence[Expr], way: End) -> list[Expr]:
        """Those of all quantities of the model, where way·weights·x is greatest."""
        raise InputError("extremes() needs equations with a square, nonsingular A; use extreme_points()")

    def values_beyond(
        self, weights: Sequence[Expr], way: End, end: Expr, budget: Budget
    ) -> list[Expr] | None:
        """Those at which weights·x passes ``end``; None if it is proved that there are none."""
        return self.search.point_beyond(weights, way, self.level, end, budget)

    @property
    def volume(self) -> Expr:
        """The volume in the space of all the unknowns: 0 if the cut is flat or empty."""
        raise self.refusal("formula for its volume")

    @property
    def dimension(self) -> int | Expr:
        """The dimension, −1 if the cut is empty. At a symbolic level it is that of the widest cut.

        It is an ``int``, or a ``Piecewise`` sum where a symbolic spread may be zero.
        """
        raise self.refusal("known dimension")

    @property
    def is_empty(self) -> bool | Boolean:
        """A ``bool``; at a symbolic level with a height below 1, the condition ``level > height``."""
        return False

    @property
    def free_directions(self) -> tuple[sp.Tuple, ...]:
        """A basis of the directions d with A·d = 0, along which the cut never ends."""
        return ()

    def section_vertices(self) -> Vertices:
        """The vertices of the slice through the origin at right angles to the free directions.

        The cut is their convex hull plus the span of :attr:`free_directions`.
        """
        return self.vertices()

    def generators(self) -> Generators:
        """The corners, rays and lines of a convex cut whose numbers are rational. It may be unbounded.

        >>> from exactfls import solve
        >>> solve("x + y >= (1, 2, 2); x - y <= 1; x, y >= 0").cut(0).generators()
        Generators
          corners: (0, 1), (1, 0)
          rays: (0, 1), (1, 1)
        """
        if self.system.fuzzy_rows:
            if len(parts := self.parts()) > 1:
                raise InputError("the cut need not be convex; use the generators() of its parts()")
            return parts[0].generators() if parts else Generators((), (), ())
        if not self.system.has_crisp_matrix:
            raise self.refusal("corners and rays")
        cut = self.by_facets
        ends = (end for ends in cut.box for end in ends if end not in INFINITIES)
        if self.is_symbolic or not (cut.system.matrix.is_rational and all(end.is_Rational for end in ends)):
            raise InputError(
                "generators() needs a number for the level, and rational entries there; use inequalities()"
            )
        return Generators(
            *Polyhedron.of_formulas(cut.system.matrix.rows, self.system.shape[1], cut.box).generators
        )

    def parts(self) -> tuple[Cut | Part, ...]:
        """The convex parts, one to an orthant, each with ``vertices()`` and ``inequalities()``.

        With a crisp matrix, the cut itself is the one part. An empty cut has none.
        """
        return () if self.is_empty is True else (self,)

    def tolerable(self) -> Cut | Part:
        """The tolerable set: the points x with A·x in the cut of b for *every* A in its cut.

        It is convex, lies inside this cut, and may be empty. With a crisp matrix it is the cut itself; with
        fuzzy coefficients it is a :class:`~exactfls.geometry.part.Part`, and needs a number for the level.
        """
        return self

    def project(self, i: UnknownLike, j: UnknownLike) -> Vertices:
        """The corners of the projection on two axes, counter-clockwise from the lowest of the leftmost.

        ``i`` and ``j`` are two unknowns, by index or name.
        """
        axes = self.system.index_of(i), self.system.index_of(j)
        if axes[0] == axes[1]:
            raise InputError("project needs two different unknowns; for one, use bounds()")
        return Vertices(corner.xreplace(self.renaming) for corner in self.shadow(*axes))

    def shadow(self, i: int, j: int) -> list[sp.Tuple]:
        raise self.refusal("polygon as its projection")

    def outline(self, axes: Sequence[int]) -> Outline:
        return Outline([part.project(*axes) for part in self.parts()])

    def pieces(self, *, section: bool = False) -> Pieces:
        """For a symbolic level: pairs of a range ``(start, end)`` of levels and the vertices on it.

        The formulas hold on (start, end], and at ``start`` too unless a side jumps there. At the two ends
        vertices may meet. With ``section=True`` they are those of :meth:`section_vertices`.
        """
        if not self.is_symbolic:
            raise InputError("pieces() describes all levels at once; call it on S.cut(alpha)")
        return self.moving_vertices(section)

    def moving_vertices(self, section: bool) -> Pieces:
        raise self.refusal("vertices")

    def inequalities(self) -> sp.Tuple:
        """The defining relations: two for each equation, or one equality where it is crisp.

        With fuzzy coefficients they are Oettli and Prager's, and hold absolute values.
        """
        if self.is_symbolic and self.level.name in map(str, self.system.variables):
            raise InputError(f"level: {self.level} is also an unknown; use another symbol for the level")
        x, relations = self.system.variables, []
        for i, (least, most) in enumerate(self._reach(x, self.system.matrix.times(x))):
            low, high = self.box[i]
            relation = _as_it_stands if self.system.coefficients(i) else applied
            if low == high and least == most:
                relations.append(relation(sp.Eq, least, low))
                continue
            for smaller, larger in ((low, most), (least, high)):
                if smaller not in INFINITIES and larger not in INFINITIES:
                    relations.append(relation(sp.Le, smaller, larger))
        return point(relations).xreplace(self.renaming)

    def _reach(self, x: Sequence[Expr], image: Sequence[Expr]) -> Iterator[tuple[Expr, Expr]]:
        """The least and greatest value of each left-hand side, as the coefficients run through their cuts."""
        for i, value in enumerate(image):
            shifts, reaches = [], []
            for j, number in self.system.fuzzy_rows.get(i, {}).items():
                low, high = number.cut_at(alpha if self.is_symbolic else self.level)
                if {low, high} & set(INFINITIES):
                    raise UnboundedError(f"A[{i}][{j}] has an unbounded support; use a level above 0")
                shifts += [(low + high) / 2 * x[j], -number.crisp * x[j]]
                reaches.append((high - low) / 2 * absolute(x[j]))
            yield sp.Add(value, *shifts, *(-reach for reach in reaches)), sp.Add(value, *shifts, *reaches)

    def __contains__(self, x: PointLike) -> bool:
        return self.has_point(self.system.read_point(x))

    def has_point(self, x: Sequence[Expr]) -> bool:
        """Whether a point is in the cut. At a symbolic level, the answer must be the same at all levels."""
        if self.is_symbolic:
            x = [with_values(value, {self.level: alpha}) for value in x]
        image = image_of(self.system, x)
        # A point that moves with the level cannot be a weight of fuzzy coefficients.
        can_widen = not (self.system.fuzzy_rows and any(value.has(alpha) for value in x))
        sides = [widened(self.system, i, x) for i in range(len(image))] if can_widen else []
        if can_widen and not self.is_symbolic:
            box = paper.prism(sides, self.level) if self.system.fuzzy_rows else self.box
            return decided(sp.And(*map(lies_in, box, image)), "whether this point is in the cut")
        verdict = self._by_the_signs_of_the_gaps(x, image)
        if verdict is not None:
            return verdict
        if can_widen and not any(value.has(alpha) for value in image):
            if all(lies_in(side.core, value) is S.true for side, value in zip(sides, image)):
                return True
            if any(lies_in(side.support, value) is S.false for side, value in zip(sides, image)):
                return False
        raise UndecidableError(
            f"whether this point is in the cut depends on {self.level}; "
            "it is in the cuts up to S.possibility(x)"
        )

    def _by_the_signs_of_the_gaps(self, x: Sequence[Expr], image: Sequence[Expr]) -> bool | None:
        """True if every inequality holds at all levels, False if one holds at none, and else None."""
        gaps = []
        for (low, high), (least, most) in zip(self.box, self._reach(x, image)):
            gaps += [gap for gap, end in ((most - low, low), (high - least, high)) if end not in INFINITIES]
        odds = sp.Dummy(nonnegative=True)  # Then odds/(1 + odds) is any level below 1.
        signs = [possible_signs(at_level(gap, odds / (1 + odds))) for gap in gaps]
        if all(-1 not in possible for possible in signs):
            return True
        for gap, possible in zip(gaps, signs):
            if possible == {-1} and holds(-at_level(gap, S.One), "positive") is S.true:
                return False
        return None

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        """The level if it is a symbol, and the parameters."""
        return set(self.level.free_symbols | self.system.parameters)

    def subs(self, values: Any, new: object = NOT_GIVEN) -> Cut:
        """The cut with ``values`` for its level and for parameters; or with ``new`` for one symbol."""
        level, others = level_apart(as_mapping(values, new), self.level, self.system.parameters)
        system = self.system.subs(others) if others else self.system
        return cast(Cut, make("Cut", system, self.level if level is None else level))

    def definition(self) -> tuple[object, ...]:
        return self.system, self.level


def _as_it_stands(relation: type, left: Expr, right: Expr) -> Boolean:
    return relation(left, right, evaluate=False)
