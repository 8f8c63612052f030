"""Claimed algebraic solutions, as ``exactfls solve --concept algebraic`` writes them in JSON or CSV."""

from collections.abc import Sequence

import sympy as sp

from ...concepts.algebraic import AlgebraicSolutions
from ...concepts.family import FuzzyVector
from ...errors import InputError
from ...notation import point, spelling
from ...reading.strict_json import Json, as_list, as_object
from ...reading.tables.grid import Grid
from ...writing.algebraic import corners_in
from .matching import vertex_findings
from .referee import Referee


def _answer(referee: Referee) -> AlgebraicSolutions:
    if not isinstance(referee.answer, AlgebraicSolutions):
        raise InputError("these are claims on algebraic solutions; add --concept algebraic")
    if not referee.answer.is_straight:
        raise InputError("solutions under the exact product have no corners to compare; use audit")
    return referee.answer


def verify_algebraic(referee: Referee, document: dict[str, Json]) -> None:
    """The isolated solutions may come in any order, and so may the vertices of all families."""
    answer = _answer(referee)
    if "count" in document:
        referee.fact("count", str(answer.count), str(document["count"]).removesuffix(".0"))
    if "isolated" in document:
        _match(referee, "isolated", answer.isolated, as_list(document["isolated"], "isolated"))
    if "families" not in document:
        return
    keys = ("dimension", "inequalities", "vertices", "omitted")
    families = [
        as_object(one, "a family", required=(), optional=keys)
        for one in as_list(document["families"], "families")
    ]
    referee.fact("families", str(len(answer.families)), str(len(families)))
    if all("dimension" in one for one in families):
        claimed = sorted(str(one["dimension"]).removesuffix(".0") for one in families)
        referee.fact("dimensions", str(sorted(str(one.dimension) for one in answer.families)), str(claimed))
    pairs = [(true, one["vertices"]) for true, one in zip(answer.families, families) if "vertices" in one]
    exact = [vertex for true, _ in pairs for vertex in true.vertices()]
    _match(referee, "vertices", exact, [x for _, given in pairs for x in as_list(given, "vertices")])


def is_algebraic_table(grid: Grid) -> bool:
    return bool(grid.rows) and grid.rows[0].cells[:2] == ["solution", "variable"]


def verify_algebraic_table(referee: Referee, grid: Grid) -> None:
    """It has a row for each unknown of each isolated solution, and of each vertex of a family."""
    answer = _answer(referee)
    names = [spelling(x.name) for x in answer.system.variables]
    vectors: dict[str, dict[str, list[str]]] = {}
    for line, cells in grid.rows[1:]:
        if len(cells) < 3:
            raise InputError(f"line {line}: a cell is empty; fill it in")
        vectors.setdefault(cells[0], {})[spelling(cells[1].removeprefix("'"))] = cells[2:]
    for label, vector in vectors.items():
        if vector.keys() != set(names):
            raise InputError(f"{label}: give one row for each of {', '.join(names)}")
    claimed = [[vector[name] for name in names] for vector in vectors.values()]
    _match(referee, "solutions", list(answer.vectors("a CSV").values()), claimed)


def _match(referee: Referee, what: str, exact: Sequence[FuzzyVector], claimed: Sequence[Json]) -> None:
    """All the corners of one solution count as one point."""
    answer, tolerance = _answer(referee), referee.tolerance_of(0)
    true = [point(sp.flatten(corners_in(number, answer.shape) for number in vector)) for vector in exact]
    size = answer.system.shape[1] * len(answer.shape.corners)
    claims = [
        [tolerance.read(x, what) for number in as_list(vector, what) for x in as_list(number, what)]
        for vector in claimed
    ]
    if any(len(claim) != size for claim in claims):
        raise InputError(f"{what}: give {', '.join(answer.shape.corners)} for each unknown")
    if not true and not claims:
        referee.fact(what, "none", "none")
    referee.add(vertex_findings([tolerance] * size, what, true, claims))
