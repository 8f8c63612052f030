"""A solution's answers for a reader: exact while they fit on a screen, and marked as rounded beyond."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..errors import FLSError
from ..fuzzy import FuzzySet
from ..fuzzy.written import side_formulas
from ..geometry import Vertices, count_text
from ..machinery.budget import little_work
from ..notation import EXACT, latex, point, text
from ..scalars import INFINITIES, with_decimals
from ..solution import Cut, CutShape, Solution, shown_name
from ..tight_bounds.by_levels import ENCLOSURES_HINT, Enclosure, SearchedSet
from ..values.documents import Look, Rows, Section, in_a_row, phrase
from .answer import (
    Description,
    add_bounds,
    add_if_found,
    at_digits,
    describe_cut,
    describe_pieces,
    listed_vertices,
)
from .enclosures import safe_ends, shown_ends
from .evaluations import Evaluation, range_in
from .steps import equation_rows, premises, worked_solution
from .unknowns import rows_by_unknown
from .values import explanation_rows, headline

_LONGEST_PLAIN = 4  # In characters, as in -3/4.
_DIGITS_BESIDE = 6
_SCREEN_UNKNOWNS = 12
_SCREEN_DIGITS = 100
_SCREEN_VERTICES = 32
_MOST_UNKNOWNS = 100
_DIGITS_WHEN_LARGE = 8


_NOT_EXACT = "the exact bounds were not found, so these are proved enclosures"
_LEFT_OUT = "Formulas in alpha that would take long are left out; --alpha alpha asks for them."


class AnswerLayout:
    """Each section is worked out only when its turn comes, so those before it can be printed."""

    def __init__(self, solution: Solution, digits: int | None = None) -> None:
        self._solution, self._digits = solution, digits
        #: It gives the exact answers, unless they are costly. Then they are long too, and are shown rounded.
        self.rounded = at_digits(solution, digits or _DIGITS_WHEN_LARGE)
        self._is_large = len(solution.variables) > _SCREEN_UNKNOWNS or solution.method.is_costly
        self._has_left_out = self._has_shown_supports = self._lacks_marginals = False

    def sections(
        self,
        levels: Sequence[Expr],
        points: Sequence[Sequence[Expr]],
        steps: bool,
        evaluations: Sequence[Evaluation] = (),
    ) -> Iterator[Section]:
        """The system, what holds of the whole solution, and then each cut and point that was asked for."""
        solution = self._solution
        yield Section(f"Solution: {headline(solution).summary}")
        if not self._is_large and solution.method.cut_shape is CutShape.CONVEX:
            with suppress(FLSError):  # These need no search.
                self._is_large = _are_long(marginal.support for marginal in solution.marginals())
        if self._is_large or self._digits:
            yield self._note_on_rounding()
        yield from worked_solution(solution) if steps else premises(solution, equations=not self._is_large)
        yield from self._best_points()
        yield from self._marginals()
        for evaluation in evaluations:
            yield from self._evaluation(evaluation, levels)
        if self._has_left_out and not any(level.is_Symbol for level in levels):
            yield Section(_LEFT_OUT)
        for level in levels or [S.Zero]:
            yield from self._cut(solution.cut(level), with_bounds=bool(levels))
        for x in points:
            rows = explanation_rows(solution.explain(x))
            yield Section("Point", [[name, self._shown(value)] for name, value in rows])

    def _best_points(self) -> Iterator[Section]:
        """The crisp solution if there is one. Else the rows in conflict, and the points that come nearest."""
        solution = self._solution
        answer: Description = {}
        add_if_found(answer, "crisp", partial(self.rounded.crisp, _MOST_UNKNOWNS))
        for key in () if solution.method.has_inverse else ("conflicts", "best_point"):
            add_if_found(answer, key, partial(getattr, solution, key))
        if "crisp" in answer:
            yield Section("Crisp solution", self._point_rows(answer, "crisp"))
        if answer.get("conflicts"):
            yield Section("Equations in conflict", equation_rows(solution.system, answer["conflicts"]))
        if answer.get("best_point", ()) is None and solution.system.suits_a_fit:
            yield Section("No point is a solution. For the best fit, use --concept least-squares.")
        if "crisp" not in answer and answer.get("best_point"):
            best = self._point_rows(answer, "best_point")
            yield Section("A point of the greatest possibility", best)
        if answer.get("conflicts") and answer.get("best_point") and solution.system.has_crisp_matrix:
            yield self._leximin_point()

    def _leximin_point(self) -> Section:
        answer: Description = {}
        add_if_found(answer, "leximin_point", lambda: self._solution.leximin_point)
        title = "The leximin point, at which no row gives way more than it must"
        return Section(title, self._point_rows(answer, "leximin_point"))

    def _note_on_rounding(self) -> Section:
        self._digits = self._digits or _DIGITS_WHEN_LARGE
        mend = "use --format json without --digits" if self._is_large else "leave out --digits"
        return Section(f"Decimals are rounded to {self._digits} digits; for exact values, {mend}.")

    def _marginals(self) -> Iterator[Section]:
        """Those that need a search share one for their supports, which need not be made again later."""
        title = "Marginals (the range of each unknown; not every combination is a solution)"
        answer: Description = {}
        add_if_found(answer, "marginals", self.rounded.marginals)
        self._lacks_marginals = "marginals" not in answer
        if any(isinstance(marginal, SearchedSet) for marginal in answer.get("marginals", ())):
            add_bounds(answer, self._solution.cut(S.Zero), self.rounded)
        if "enclosures" in answer:
            self._has_shown_supports = True
            yield from self._enclosures(answer, "Marginals at level 0")
            return
        if not self._digits and _are_long(answer.get("bounds", ())):
            self._is_large = True
            yield self._note_on_rounding()
        supports = dict(zip(map(id, answer.get("marginals", ())), answer.get("bounds", ())))
        yield Section(
            title, self._by_unknown(answer, "marginals", lambda u: self._fuzzy(u, supports.get(id(u))))
        )

    def _enclosures(self, answer: Description, title: str) -> Iterator[Section]:
        rows = self._by_unknown(answer, "enclosures", lambda outer: self._enclosure(outer.enclosure))
        yield Section(f"{title}: {_NOT_EXACT}", rows)
        yield Section(
            "Why they are not exact", [[answer["omitted"]["bounds"].removesuffix(f". {ENCLOSURES_HINT}")]]
        )

    def _enclosure(self, enclosure: Enclosure) -> Look:
        outer, inner = safe_ends(enclosure, self._digits)
        return in_a_row("within ", partial(shown_ends, outer), ", contains ", partial(shown_ends, inner))

    def _evaluation(self, evaluation: Evaluation, levels: Sequence[Expr]) -> Iterator[Section]:
        """Its sides if they are soon found, and its cut at each level."""
        name, formula, number = evaluation
        rows: Rows = [["formula", formula]]
        for level in levels or [S.Zero]:
            try:
                ends = range_in(self._solution.cut(level), evaluation)
            except FLSError as error:
                shown: object = f"not available: {error}"
            else:
                shown = "empty" if ends is S.EmptySet else self._range(ends)
            rows.append([f"at level {text(level)}", shown])
        if not any(level.is_Symbol for level in levels):
            is_at_hand = number.has_cheap_formulas
            self._has_left_out |= not is_at_hand
            rows += [["fuzzy number", self._fuzzy(number)]] if is_at_hand else []
        yield Section(f"The range of {name}", rows)

    def _range(self, ends: sp.Tuple | Enclosure) -> Look:
        if isinstance(ends, Enclosure):
            return in_a_row("not exact, but proved: ", self._enclosure(ends))
        return self._bounds(ends)

    def _shown(self, value: object) -> object:
        if isinstance(value, (sp.Tuple, tuple)):
            first = tuple(map(self._shown, value[:_SCREEN_UNKNOWNS]))
            return (*first, "...") if len(value) > _SCREEN_UNKNOWNS else first
        return with_decimals(value, self._digits) if self._digits and isinstance(value, Expr) else value

    def _point_rows(self, answer: Description, key: str) -> Rows:
        """With decimals beside it, if an entry is hard to read."""
        rows, entries = self._by_unknown(answer, key, self._shown), answer.get(key, sp.Tuple())
        if self._digits or entries.free_symbols or not any(map(_is_hard_to_read, entries)):
            return rows
        decimals = self._by_unknown(answer, key, partial(with_decimals, digits=_DIGITS_BESIDE))
        for row, beside in zip(rows, decimals):
            row[1::2] = [
                exact if isinstance(exact, sp.Integer) else in_a_row(exact, ", about ", near)
                for exact, near in zip(row[1::2], beside[1::2])
            ]
        return rows

    def _interval(self, ends: Sequence[Expr]) -> Look:
        return lambda style: style.interval(map(self._shown, ends))

    def _bounds(self, ends: Sequence[Expr]) -> Look:
        """With decimals beside them, if one is hard to read."""
        if self._digits or not any(map(_is_hard_to_read, ends)) or any(end.free_symbols for end in ends):
            return self._interval(ends)
        decimals = [with_decimals(end, _DIGITS_BESIDE) for end in ends]
        return in_a_row(self._interval(ends), ", about ", lambda style: style.interval(decimals))

    def _fuzzy(self, number: FuzzySet, support: sp.Tuple | None = None) -> object:
        if not number.has_cheap_formulas:
            ends = support or number.support
            # Only then are there formulas.
            self._has_left_out = self._solution.system.is_square and not ends.has(*INFINITIES)
            return in_a_row(self._interval(ends), " at level 0")
        if corners := number.trapezoid:
            a, b, c, d = corners
            return self._shown(
                (a, b, d) if b == c or (not point(corners).free_symbols and number.is_triangle) else corners
            )
        cut = self._interval(side_formulas(number))
        if number.height == 1:
            return cut
        top = phrase(f" for alpha <= {text(number.height)}", rf",\ \alpha \le {latex(number.height)}")
        return in_a_row(cut, top)

    def _by_unknown(self, answer: Description, key: str, cell: Callable[[Any], object]) -> Rows:
        if key not in answer:
            return [[f"not available: {answer['omitted'][key]}"]]
        variables = self._solution.variables
        try:
            rows = rows_by_unknown(self._solution.system, list(map(cell, answer[key][:_MOST_UNKNOWNS])))
        except FLSError as error:  # Some marginals are worked out only as they are shown.
            return [[f"not available: {error}"]]
        if len(variables) > _MOST_UNKNOWNS:
            rows.append([f"... ({len(variables)} unknowns)"])
        return rows

    def _vertex_rows(self, vertices: Vertices) -> Rows:
        if vertices.size <= _SCREEN_VERTICES and len(self._solution.variables) <= _SCREEN_UNKNOWNS:
            return [[self._shown(vertex)] for vertex in self.rounded.listed(vertices)]
        return [[f"{count_text(vertices.size)}; --format json lists them"]]

    def _cut(self, cut: Cut, with_bounds: bool) -> Iterator[Section]:
        """Its bounds, and its parts or vertices. Without bounds, its inequalities describe it."""
        title = f"Cut at level {text(cut.level)}"
        is_vast = len(self._solution.variables) > _SCREEN_UNKNOWNS and self._solution.system.has_inequalities
        if is_vast or (self._solution.method.is_costly and not cut.is_symbolic):
            yield from self._large_cut(cut, title, with_bounds or self._lacks_marginals)
            return
        answer = describe_cut(cut, at_digits(self._solution, None))
        if answer.get("is_empty") is True:
            yield Section(f"{title}: empty")
            return
        if cut.is_symbolic and "vertices" in answer and not self._solution.method.has_inverse:
            # The range of levels reads better than a case distinction in each vertex.
            answer["pieces"] = describe_pieces(cut, section=False)
        is_curved = not self._solution.method.cut_shape.is_polyhedral
        if "enclosures" in answer:
            if with_bounds or not self._has_shown_supports:
                yield from self._enclosures(answer, title)
            return
        if "bounds" not in answer and not is_curved:
            yield Section(title, [[relation] for relation in cut.inequalities()])
        if with_bounds or self._lacks_marginals or "bounds" not in answer or "extremes" in answer:
            yield Section(f"{title}: bounds", self._by_unknown(answer, "bounds", self._bounds))
        if "extremes" in answer:
            yield Section(f"{title}: where the bounds are reached", self._extreme_rows(answer["extremes"]))
        if not is_curved:
            listed = (
                self._parts(answer, title)
                if "parts" in answer
                else self._corners_and_rays(cut, answer, title)
            )
            yield from listed or self._vertices(answer, title)

    def _corners_and_rays(self, cut: Cut, answer: Description, title: str) -> list[Section]:
        """For a cut that has no vertices, as inequalities leave it unbounded."""
        if cut.system.has_inequalities and not answer.keys() & {"vertices", "section_vertices", "pieces"}:
            with suppress(FLSError), little_work():
                named = zip(("corners", "rays", "lines"), cut.generators())
                return [
                    Section(f"{title}: {name}", self._vertex_rows(points)) for name, points in named if points
                ]
        return []

    def _large_cut(self, cut: Cut, title: str, with_bounds: bool) -> Iterator[Section]:
        """Only the vertices of a parallelepiped are counted without a search."""
        answer: Description = {}
        if with_bounds:
            add_bounds(answer, cut, self.rounded, _MOST_UNKNOWNS)
            yield Section(f"{title}: bounds", self._by_unknown(answer, "bounds", self._bounds))
        if not (self._solution.system.quantities or self._solution.system.has_inequalities):
            add_if_found(answer, "vertices", partial(listed_vertices, cut))
            yield from self._vertices(answer | {"bounds": ()}, title)

    def _extreme_rows(self, extremes: Sequence[Description]) -> Rows:
        names = list(extremes[0]["lower"])
        if max(len(names), len(extremes)) > _SCREEN_UNKNOWNS:
            return [["--format json lists the values of the quantities"]]
        rows: Rows = [["", "", *map(shown_name, names)]]
        for x, ends in zip(self._solution.variables, extremes):
            rows += [[x, end, *map(self._shown, values.values())] for end, values in ends.items()]
        return rows

    def _parts(self, answer: Description, title: str) -> Iterator[Section]:
        for k, part in enumerate(answer["parts"], 1):
            if "vertices" in part:
                rows = self._vertex_rows(part["vertices"])
            else:
                rows = [[relation] for relation in part["inequalities"]]
            yield Section(f"{title}: convex part {k}", rows)

    def _vertices(self, answer: Description, title: str) -> Iterator[Section]:
        key, heading = "vertices", f"{title}: vertices"
        if free := answer.get("free_directions"):
            yield Section(f"{title}: free directions", [[self._shown(direction)] for direction in free])
            key, heading = "section_vertices", f"{heading} across the free directions"
        for piece in answer.get("pieces", [answer]):
            levels = ", from level {} to {}".format(*piece["levels"]) if "levels" in piece else ""
            if key in piece:
                yield Section(heading + levels, self._vertex_rows(piece[key]))
            elif "bounds" in answer:
                *_, last_reason = answer["omitted"].values()
                yield Section(heading, [[f"not available: {last_reason}"]])


def _are_long(supports: Iterable[sp.Tuple]) -> bool:
    lengths = (sum(len(text(number)) for number in ends.atoms(sp.Rational)) for ends in supports)
    return any(2 * length > _SCREEN_DIGITS for length in lengths)


def _is_hard_to_read(value: Expr) -> bool:
    return len(text(value)) > _LONGEST_PLAIN and not value.is_Integer and not EXACT(value)
