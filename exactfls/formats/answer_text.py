"""A solution's answers for a reader: exact while they fit on a screen, and marked as rounded beyond."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..budget import limit
from ..display import Document, Phrase, Section, as_latex, as_text, bracketed
from ..errors import FLSError, SingularMatrixError
from ..exact.printing import latex, text
from ..exact.rounding import with_decimals
from ..fuzzy.linear import Trapezoidal, Triangular
from ..fuzzy.sets import FuzzySet
from ..geometry.vertices import Vertices, count_text
from ..solution.cut import Cut
from ..solution.solution import Solution
from ..solution.steps import equation_rows, equations_section

Rows = list[list[Any]]

_SCREEN_UNKNOWNS = 12
_SCREEN_DIGITS = 100
_SCREEN_VERTICES = 32
_MOST_UNKNOWNS = 100
_GLANCE_DIGITS = 8


def answer_report(
    solution: Solution,
    levels: Sequence[Expr],
    points: Sequence[Sequence[Expr]],
    digits: int | None = None,
    *,
    steps: bool = False,
) -> Document:
    return Document(_Report(solution, digits).sections(levels, points, steps))


def _or_reason(find: Callable[[], Rows]) -> Rows:
    try:
        return find()
    except FLSError as error:
        return [[f"not available: {error}"]]


def _name(variable: sp.Symbol) -> Phrase:
    return Phrase(variable.name, latex(variable))


class _Report:
    def __init__(self, solution: Solution, digits: int | None) -> None:
        self._solution, self._digits = solution, digits
        self._is_large = len(solution.variables) > _SCREEN_UNKNOWNS
        with suppress(FLSError):  # Each section gives its own reason for what is missing.
            solution.height  # noqa: B018
            for marginal in () if self._is_large else solution.marginals():
                numbers = marginal.support.atoms(sp.Rational)
                self._is_large |= sum(len(text(number)) for number in numbers) * 2 > _SCREEN_DIGITS
        if digits is None and self._is_large:
            self._digits = _GLANCE_DIGITS

    def _shown(self, value: Any) -> Any:
        if isinstance(value, (sp.Tuple, tuple)):
            return tuple(map(self._shown, value))
        if self._digits is None or not isinstance(value, Expr):
            return value
        return with_decimals(value, self._digits)

    def _interval(self, ends: Sequence[Expr]) -> Phrase:
        shown = self._shown(tuple(ends))
        return Phrase(f"[{', '.join(map(as_text, shown))}]", bracketed(map(as_latex, shown), "[]"))

    def _fuzzy(self, number: FuzzySet) -> Any:
        if isinstance(number, (Triangular, Trapezoidal)):
            return self._shown(number.corners)
        cut = self._interval(number._top_formulas())
        if number.height == 1:
            return cut
        top = number.height
        return Phrase(f"{cut} for alpha <= {text(top)}", rf"{as_latex(cut)},\ \alpha \le {latex(top)}")

    def _by_unknown(self, cells: Callable[[int], list[Any]]) -> Rows:
        variables = self._solution.variables
        rows = [[_name(variable), *cells(i)] for i, variable in enumerate(variables[:_MOST_UNKNOWNS])]
        return rows + [[f"... ({len(variables)} unknowns)"]] * (len(variables) > _MOST_UNKNOWNS)

    def sections(
        self, levels: Sequence[Expr], points: Sequence[Sequence[Expr]], steps: bool
    ) -> Iterator[Section]:
        solution = self._solution
        yield Section(f"Solution: {solution._headline()}")
        if self._digits is not None:
            mend = "use --format json without --digits" if self._is_large else "leave out --digits"
            yield Section(f"Decimals are rounded to {self._digits} digits; for exact values, {mend}.")
        if steps:
            yield from solution.steps()._sections
        else:
            yield from [equations_section(solution.system)] * (not self._is_large)
            yield from [Section("Provided that", [[solution.conditions]])] * (
                solution.conditions is not S.true
            )
        yield from self._centre()
        marginals = _or_reason(lambda: self._by_unknown(lambda i: [self._fuzzy(solution.marginals()[i])]))
        yield Section("Marginals (the set's shadows: their box also holds non-solutions)", marginals)
        for level in levels or [S.Zero]:
            yield from self._cut(solution.cut(level), with_bounds=bool(levels))
        for x in points:
            explained = solution.explain(x)._rows()
            yield Section("Point", [[name, self._brief(value)] for name, value in explained])

    def _brief(self, value: Any) -> Any:
        if isinstance(value, sp.Tuple) and len(value) > _SCREEN_UNKNOWNS:
            return (*self._shown(value[:_SCREEN_UNKNOWNS]), "...")
        return self._shown(value)

    def _centre(self) -> Iterator[Section]:
        solution = self._solution
        try:
            yield Section("Crisp solution", self._by_unknown(lambda i: [self._shown(solution.crisp[i])]))
        except SingularMatrixError:
            with suppress(FLSError):
                if solution.conflicts:
                    yield Section("Equations in conflict", equation_rows(solution.system, solution.conflicts))
                if best := solution.best_point:
                    yield Section(
                        "A point of the greatest possibility",
                        self._by_unknown(lambda i: [self._shown(best[i])]),
                    )

    def _vertex_rows(self, vertices: Vertices) -> Rows:
        if (
            vertices.size <= min(_SCREEN_VERTICES, limit("vertices"))
            and len(self._solution.variables) <= _SCREEN_UNKNOWNS
        ):
            return [[self._shown(vertex)] for vertex in vertices]
        fits = vertices.size <= limit("vertices")
        return [
            [f"{count_text(vertices.size)}; " + ("--format json lists them" if fits else "too many to list")]
        ]

    def _cut(self, cut: Cut, with_bounds: bool) -> Iterator[Section]:
        solution, title = self._solution, f"Cut at level {text(cut.level)}"
        try:
            if cut.is_empty is True:
                yield Section(f"{title}: empty")
                return
            free = cut.free_directions
        except FLSError as error:
            yield Section(
                title, [[relation] for relation in cut.inequalities()] + [[f"no more is available: {error}"]]
            )
            return
        if with_bounds:
            yield Section(f"{title}: bounds", _or_reason(lambda: self._bounds(cut)))
        if free:
            yield Section(f"{title}: free directions", [[self._brief(direction)] for direction in free])
        title += ": vertices" + " across the free directions" * bool(free)
        if solution._is_regular or not cut.level.is_Symbol:
            yield Section(title, _or_reason(lambda: self._vertex_rows(cut.section_vertices())))
            return
        try:
            for (start, end), vertices in cut.pieces(section=True):
                yield Section(
                    f"{title}, from level {text(start)} to {text(end)}", self._vertex_rows(vertices)
                )
        except FLSError as error:
            yield Section(title, [[f"not available: {error}"]])

    def _bounds(self, cut: Cut) -> Rows:
        bounds = cut.bounds()
        return self._by_unknown(lambda i: [self._interval(bounds[i])])
