"""A solution's answers as JSON, in the form that ``verify`` reads too."""

from collections.abc import Callable, Sequence
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..budget import require_within
from ..errors import FLSError
from ..exact.printing import text
from ..exact.rounding import rounded, with_decimals
from ..geometry.vertices import Vertices, count_text
from ..solution.cut import Cut
from ..solution.solution import Solution
from .strict_json import FORMAT


def _require_listable(count: int) -> None:
    require_within("vertices", count, f"a list of {count_text(count)}")


def _listed(vertices: Vertices) -> Vertices:
    _require_listable(vertices.size)
    return vertices


class _Writer:
    def __init__(self, digits: int | None) -> None:
        self._digits = digits

    def exact(self, value: Any) -> Any:
        if isinstance(value, (sp.Tuple, tuple, list, Vertices)):
            return list(map(self.exact, value))
        if not isinstance(value, Expr):
            return text(value) if isinstance(value, sp.Basic) else value
        if self._digits is None:
            return text(value)
        return (
            text(with_decimals(value, self._digits)) if value.free_symbols else rounded(value, self._digits)
        )

    def add(self, document: dict[str, Any], key: str, find: Callable[[], Any]) -> bool:
        """Add what exists; for what does not, say why under "omitted"."""
        try:
            document[key] = self.exact(find())
        except FLSError as error:
            document.setdefault("omitted", {})[key] = str(error)
        return key in document

    def cut(self, cut: Cut, solution: Solution) -> dict[str, Any]:
        document = {"alpha": text(cut.level)}
        if not solution._is_regular:
            self.add(document, "is_empty", lambda: cut.is_empty)
        self.add(document, "bounds", cut.bounds)
        if self.add(document, "vertices", lambda: _listed(cut.vertices())) or solution._is_regular:
            return document
        unbounded = solution.rank < len(solution.variables)
        if unbounded:
            self.add(document, "free_directions", lambda: cut.free_directions)
        if cut.level.is_Symbol:
            self.add(document, "pieces", lambda: self._pieces(cut, unbounded))
        elif unbounded:
            self.add(document, "section_vertices", lambda: _listed(cut.section_vertices()))
        return document

    def _pieces(self, cut: Cut, section: bool) -> list[dict[str, Any]]:
        pieces, key = cut.pieces(section=section), "section_vertices" if section else "vertices"
        _require_listable(sum(vertices.size for _, vertices in pieces))
        return [{"levels": list(map(text, levels)), key: self.exact(vertices)} for levels, vertices in pieces]


def answer_document(
    solution: Solution, levels: Sequence[Expr], points: Sequence[Sequence[Expr]], digits: int | None = None
) -> dict[str, Any]:
    writer = _Writer(digits)
    document: dict[str, Any] = {"format": FORMAT}
    if not solution._is_regular:
        document["rank"] = solution.rank
        for key in ("height", "is_bounded", "best_point", "conflicts"):
            writer.add(document, key, lambda: getattr(solution, key))  # noqa: B023
    document["variables"] = [variable.name for variable in solution.variables]
    if digits is not None:
        document["digits"] = digits
    if solution.conditions is not S.true:
        document["conditions"] = text(solution.conditions)
    writer.add(document, "crisp", lambda: solution.crisp)
    writer.add(
        document,
        "marginals",
        lambda: [
            {"lower": writer.exact(u.lower), "upper": writer.exact(u.upper)} for u in solution.marginals()
        ],
    )
    document["cuts"] = [writer.cut(solution.cut(level), solution) for level in levels]
    document["points"] = []
    for x in points:
        entry = {"x": list(map(text, x)), "possibility": writer.exact(solution.possibility(x))}
        writer.add(entry, "is_solution", lambda: x in solution)  # noqa: B023
        document["points"].append(entry)
    return document
