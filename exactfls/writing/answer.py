"""The one description of a solution's answers. JSON holds it as it is, and ``answer_text`` lays it out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..errors import FLSError
from ..fuzzy import FuzzySet
from ..geometry import Part, Vertices, count_text
from ..machinery.budget import require_within
from ..notation import text
from ..reading.strict_json import FORMAT, Json
from ..scalars import rounded, with_decimals
from ..solution import NOT_FOUND, Cut, CutShape, Rounded, Solution
from ..tight_bounds.by_levels import Enclosure
from .enclosures import safe_ends
from .evaluations import Evaluation, enclosures_so_far, range_in

_MOST_UNKNOWNS_WITH_PARTS = 6


#: The keys of the JSON output, with values that are still exact objects.
Description = dict[str, Any]
_FACTS_WITHOUT_INVERSE = ("rank", "height", "is_bounded", "best_point", "conflicts")


@dataclass(frozen=True)
class Outer:
    """One interval of an enclosure. In decimals, it is rounded the safe way."""

    enclosure: Enclosure


@dataclass(frozen=True)
class Inner:
    enclosure: Enclosure


def add_if_found(answer: Description, key: str, find: Callable[[], object]) -> None:
    """Add what exists; for what does not, say why under "omitted"."""
    try:
        answer[key] = find()
    except FLSError as error:
        answer.setdefault("omitted", {})[key] = str(error)


def at_digits(solution: Solution, digits: int | None) -> Rounded:
    return Rounded(solution, partial(rounded, digits=digits) if digits else None)


def add_bounds(answer: Description, cut: Cut, shown: Rounded, count: int | None = None) -> None:
    """Where the search for them fails, what it has proved stands under other keys."""
    try:
        answer["bounds"] = shown.bounds(cut, count)
    except FLSError as error:
        answer.setdefault("omitted", {})["bounds"] = str(error)
        if isinstance(error, NOT_FOUND) and (enclosures := enclosures_so_far(cut)):
            answer["enclosures"] = [Outer(one) for one in enclosures]
            answer["inner_bounds"] = [Inner(one) for one in enclosures]


def describe_evaluation(evaluation: Evaluation, cuts: Sequence[Cut]) -> Description:
    answer: Description = {"name": evaluation.name, "formula": text(evaluation.formula), "cuts": []}
    for cut in cuts:
        entry: Description = {"alpha": text(cut.level)}
        add_if_found(entry, "bounds", partial(range_in, cut, evaluation))
        if isinstance(entry.get("bounds"), Enclosure):
            enclosure = entry.pop("bounds")
            entry |= {"enclosure": Outer(enclosure), "inner_bounds": Inner(enclosure)}
            entry["omitted"] = {"bounds": "the exact bounds were not found"}
        elif entry.get("bounds") is S.EmptySet:
            entry = {"alpha": entry["alpha"], "is_empty": True}
        answer["cuts"].append(entry)
    if evaluation.number.has_cheap_formulas:
        answer["sides"] = evaluation.number
    return answer


def _listed(vertices: Vertices, count: int = 0) -> Vertices:
    count = count or vertices.size
    require_within("vertices", count, f"a list of {count_text(count)}")
    return vertices


def listed_vertices(cut: Cut) -> Vertices:
    return _listed(cut.vertices())


def describe_cut(cut: Cut, shown: Rounded) -> Description:
    """The bounds and the vertices; or, where there is no one list of vertices, what takes its place."""
    answer: Description = {"alpha": text(cut.level)}
    solution = shown.solution
    has_inverse = solution.method.has_inverse
    if not has_inverse:
        add_if_found(answer, "is_empty", lambda: cut.is_empty)
    add_bounds(answer, cut, shown)
    if solution.system.quantities and "bounds" in answer and not cut.is_symbolic:
        add_if_found(answer, "extremes", lambda: [_extremes(cut, x) for x in solution.variables])
    if not solution.method.cut_shape.is_polyhedral:
        return answer
    add_if_found(answer, "vertices", lambda: shown.listed(listed_vertices(cut)))
    if "vertices" in answer or has_inverse:
        return answer
    if solution.method.cut_shape is CutShape.PARTS and not cut.is_symbolic:
        if not solution.method.is_onto or len(solution.variables) <= _MOST_UNKNOWNS_WITH_PARTS:
            add_if_found(answer, "parts", lambda: list(map(_part, cut.parts())))
        return answer
    is_unbounded = solution.rank < len(solution.variables)
    if is_unbounded:
        add_if_found(answer, "free_directions", lambda: cut.free_directions)
    if cut.is_symbolic:
        add_if_found(answer, "pieces", lambda: describe_pieces(cut, section=is_unbounded))
    elif is_unbounded:
        add_if_found(answer, "section_vertices", lambda: _listed(cut.section_vertices()))
    return answer


def _part(part: Cut | Part) -> Description:
    answer: Description = {"inequalities": part.inequalities()}
    add_if_found(answer, "vertices", lambda: _listed(part.vertices()))
    return answer


def _extremes(cut: Cut, unknown: sp.Symbol) -> Description:
    ends = zip(("lower", "upper"), cut.extremes(unknown))
    return {end: {name.name: value for name, value in values.items()} for end, values in ends}


def describe_pieces(cut: Cut, section: bool) -> list[Description]:
    pieces, key = cut.pieces(section=section), "section_vertices" if section else "vertices"
    count = sum(vertices.size for _, vertices in pieces)
    return [{"levels": list(map(text, levels)), key: _listed(vertices, count)} for levels, vertices in pieces]


def describe_answer(
    solution: Solution, levels: Sequence[Expr], points: Sequence[Sequence[Expr]], digits: int | None = None
) -> Description:
    """What was asked (levels, points, conditions) is text already, so that it is never rounded."""
    answer: Description = {"format": FORMAT}
    if not solution.method.has_inverse:
        for key in _FACTS_WITHOUT_INVERSE:
            add_if_found(answer, key, partial(getattr, solution, key))
        if answer.get("conflicts") and solution.system.has_crisp_matrix:
            add_if_found(answer, "leximin_point", lambda: solution.leximin_point)
    answer["variables"] = [variable.name for variable in solution.variables]
    if digits is not None:
        answer["digits"] = digits
    if solution.conditions is not S.true:
        answer["conditions"] = text(solution.conditions)
    shown = at_digits(solution, digits)
    add_if_found(answer, "crisp", shown.crisp)
    add_if_found(answer, "marginals", shown.marginals)
    answer["cuts"] = [describe_cut(solution.cut(level), shown) for level in levels]
    answer["points"] = [{"x": list(map(text, x)), "possibility": solution.possibility(x)} for x in points]
    for entry, x in zip(answer["points"], points):
        add_if_found(entry, "is_solution", partial(solution.__contains__, x))
    return answer


def as_json(value: object, digits: int | None = None) -> Json:
    """A description with its numbers and formulas as strings."""
    if isinstance(value, FuzzySet):
        return {"lower": as_json(value.lower, digits), "upper": as_json(value.upper, digits)}
    if isinstance(value, (Outer, Inner)):
        ends = value.enclosure.outer if isinstance(value, Outer) else value.enclosure.inner
        if digits is None:
            return [] if ends is S.EmptySet else list(map(text, ends))
        outer, inner = safe_ends(value.enclosure, digits)
        return outer if isinstance(value, Outer) else inner
    if isinstance(value, dict):
        return _object_as_json(value, digits)
    if isinstance(value, (sp.Tuple, tuple, list, Vertices)):
        return [as_json(item, digits) for item in value]
    if digits is None or not isinstance(value, Expr):
        return text(value) if isinstance(value, sp.Basic) else value
    return text(with_decimals(value, digits)) if value.free_symbols else rounded(value, digits)


def _object_as_json(answer: Description, digits: int | None) -> Json:
    """A marginal's formulas may be found only now, and may fail. Then they too are omitted."""
    written: Description = {"omitted": dict(answer["omitted"])} if "omitted" in answer else {}
    for key, value in answer.items():
        if key != "omitted":
            add_if_found(written, key, partial(as_json, value, digits))
    return {key: written[key] for key in (*answer, "omitted") if key in written}
