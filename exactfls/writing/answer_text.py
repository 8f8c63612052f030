"""A solution's answers for a reader: exact while they fit on a screen, and marked as rounded beyond."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..errors import FLSError
from ..fuzzy import Cornered, FuzzySet
from ..geometry import Vertices, count_text
from ..notation import latex, text
from ..scalars import with_decimals
from ..solution import Cut, Solution
from .answer import Description, describe_answer, describe_cut, describe_pieces
from .documents import Look, Rows, Section, in_a_row, phrase
from .step_parts import shown_name
from .steps import equation_rows, premises, worked_solution
from .values import explanation_rows, headline, side_formulas

_SCREEN_UNKNOWNS = 12
_SCREEN_DIGITS = 100
_SCREEN_VERTICES = 32
_MOST_UNKNOWNS = 100
_DIGITS_WHEN_LARGE = 8


class AnswerLayout:
    def __init__(self, solution: Solution, digits: int | None = None) -> None:
        self._solution, self._answer = solution, describe_answer(solution, [], [])
        self._is_large = len(solution.variables) > _SCREEN_UNKNOWNS or self._has_long_numbers()
        self._digits = _DIGITS_WHEN_LARGE if digits is None and self._is_large else digits

    def _has_long_numbers(self) -> bool:
        with suppress(FLSError):
            for marginal in self._answer.get("marginals", ()):
                numbers = marginal.support.atoms(sp.Rational)
                if 2 * sum(len(text(number)) for number in numbers) > _SCREEN_DIGITS:
                    return True
        return False

    def sections(
        self, levels: Sequence[Expr], points: Sequence[Sequence[Expr]], steps: bool
    ) -> Iterator[Section]:
        """The system, what holds of the whole solution, and then each cut and point that was asked for."""
        solution, answer = self._solution, self._answer
        yield Section(f"Solution: {headline(solution).summary}")
        if self._digits is not None:
            mend = "use --format json without --digits" if self._is_large else "leave out --digits"
            yield Section(f"Decimals are rounded to {self._digits} digits; for exact values, {mend}.")
        yield from worked_solution(solution) if steps else premises(solution, equations=not self._is_large)
        if "crisp" in answer:
            yield Section("Crisp solution", self._by_unknown(answer, "crisp", self._shown))
        if answer.get("conflicts"):
            yield Section("Equations in conflict", equation_rows(solution.system, answer["conflicts"]))
        if "crisp" not in answer and answer.get("best_point"):
            best = self._by_unknown(answer, "best_point", self._shown)
            yield Section("A point of the greatest possibility", best)
        marginals = self._by_unknown(answer, "marginals", self._fuzzy)
        yield Section("Marginals (the range of each unknown; not every combination is a solution)", marginals)
        for level in levels or [S.Zero]:
            yield from self._cut(solution.cut(level), with_bounds=bool(levels))
        for x in points:
            rows = explanation_rows(solution.explain(x))
            yield Section("Point", [[name, self._shown(value)] for name, value in rows])

    def _shown(self, value: object) -> object:
        if isinstance(value, (sp.Tuple, tuple)):
            first = tuple(map(self._shown, value[:_SCREEN_UNKNOWNS]))
            return (*first, "...") if len(value) > _SCREEN_UNKNOWNS else first
        return with_decimals(value, self._digits) if self._digits and isinstance(value, Expr) else value

    def _interval(self, ends: Sequence[Expr]) -> Look:
        return lambda style: style.interval(map(self._shown, ends))

    def _fuzzy(self, number: FuzzySet) -> object:
        if isinstance(number, Cornered):
            return self._shown(number.corners)
        if not number.has_cheap_formulas:
            return in_a_row(self._interval(number.support), " at level 0")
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
            pairs = zip(variables[:_MOST_UNKNOWNS], answer[key])
            rows: Rows = [[phrase(x.name, latex(x)), cell(value)] for x, value in pairs]
        except FLSError as error:  # Some marginals are worked out only as they are shown.
            return [[f"not available: {error}"]]
        if len(variables) > _MOST_UNKNOWNS:
            rows.append([f"... ({len(variables)} unknowns)"])
        return rows

    def _vertex_rows(self, vertices: Vertices) -> Rows:
        if vertices.size <= _SCREEN_VERTICES and len(self._solution.variables) <= _SCREEN_UNKNOWNS:
            return [[self._shown(vertex)] for vertex in vertices]
        return [[f"{count_text(vertices.size)}; --format json lists them"]]

    def _cut(self, cut: Cut, with_bounds: bool) -> Iterator[Section]:
        """Its bounds, and its parts or vertices. Without bounds, its inequalities describe it."""
        answer, title = describe_cut(cut, self._solution), f"Cut at level {text(cut.level)}"
        if answer.get("is_empty") is True:
            yield Section(f"{title}: empty")
            return
        if cut.is_symbolic and "vertices" in answer and not self._solution.method.has_inverse:
            # The range of levels reads better than a case distinction in each vertex.
            answer["pieces"] = describe_pieces(cut, section=False)
        is_curved = self._solution.method.has_curved_cuts
        if "bounds" not in answer and not is_curved:
            yield Section(title, [[relation] for relation in cut.inequalities()])
        if with_bounds or "bounds" not in answer:
            yield Section(f"{title}: bounds", self._by_unknown(answer, "bounds", self._interval))
        if "extremes" in answer:
            yield Section(f"{title}: where the bounds are reached", self._extreme_rows(answer["extremes"]))
        if not is_curved:
            yield from self._parts(answer, title) if "parts" in answer else self._vertices(answer, title)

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
