"""Claims read from JSON, in the form that ``exactfls solve --format json`` prints."""

import sympy as sp
from sympy import S

from ...concepts import Embedding
from ...errors import InputError, located, warn
from ...notation import read_digits, spelling
from ...python_input import read_scalar
from ...reading.strict_json import Json, Numeral, as_list, as_object
from ...reading.system_json import CASE_KEYS, SYSTEM_KEYS
from ...scalars import ALPHA_NAMES, Floats, brief
from ...solution import Solution
from ...writing.answer import as_json
from ..tolerance import Finding
from .algebraic_claims import verify_algebraic
from .referee import Referee
from .report import Report
from .verifying import explained_report

_OF_CONCEPTS = (
    "concept",
    "solution",
    "is_strong",
    "nonnegative",
    "product",
    "corners",
    "count",
    "isolated",
    "families",
    "reason",
)
_NOTES = ("digits", "steps", "omitted")
_UNCHECKED = ("conditions", "best_point", "leximin_point", "conflicts", "evaluations")
_UNCHECKED_IN_CUTS = ("free_directions", "section_vertices", "pieces", "parts", "extremes", "inner_bounds")


def verify_results(referee: Referee, document: dict[str, Json], floats: Floats = "decimal") -> Report:
    """With ``floats="binary"``, a JSON number stands for the nearest binary64 and not for its digits."""
    digits = (
        read_digits(read_scalar(document["digits"], "digits"), "digits") if "digits" in document else None
    )
    if digits:
        referee.widen(rtol=sp.Rational(5, 10**digits))
    if floats == "binary":
        document = with_doubles(document)
    known = (*SYSTEM_KEYS, *CASE_KEYS, "rank", "height", "is_bounded", *_OF_CONCEPTS, *_NOTES, *_UNCHECKED)
    as_object(document, "the results", required=(), optional=known)
    _warn_of_unchecked(document, _UNCHECKED, "")
    _require_same_variables(referee, document.get("variables"))
    _whole_solution(referee, document)
    for key in sorted({"marginals", "solution"} & document.keys()):
        _sides(referee, as_list(document[key], key), digits)
    if document.keys() & {"count", "isolated", "families"}:
        verify_algebraic(referee, document)
    for k, entry in enumerate(as_list(document.get("cuts", []), "cuts")):
        keys = ("bounds", "enclosures", "vertices", "is_empty", *_NOTES, *_UNCHECKED_IN_CUTS)
        _cut(referee, as_object(entry, f"cuts[{k}]", required=("alpha",), optional=keys), f"cuts[{k}]")
    for k, entry in enumerate(as_list(document.get("points", []), "points")):
        _point(referee, entry, k)
    return explained_report(referee)


def _whole_solution(referee: Referee, document: dict[str, Json]) -> None:
    if "rank" in document:
        referee.fact("rank", referee.solution.rank, read_scalar(document["rank"], "rank"))
    if "height" in document:
        referee.number("height", referee.solution.height, document["height"], S.One)
    if "is_bounded" in document:
        referee.fact("is_bounded", referee.solution.is_bounded, document["is_bounded"])
    if "crisp" in document:
        referee.crisp(document["crisp"])
    if "inverse" in document:
        referee.inverse(document["inverse"])
    if "is_strong" in document:
        if not isinstance(referee.answer, Embedding):
            raise InputError("is_strong is a claim on an embedding; name its concept with --concept")
        referee.fact("is_strong", referee.answer.is_strong, document["is_strong"])


def _sides(referee: Referee, claimed: list[Json], digits: int | None) -> None:
    """The true formulas with each constant rounded are right, though their breaks have moved."""
    answer = referee.answer
    if digits and isinstance(answer, (Solution, Embedding)):
        true = (
            answer.marginals()
            if isinstance(answer, Solution)
            else [{"lower": a, "upper": b} for a, b in zip(answer.lower, answer.upper)]
        )
        if as_json(true, digits) == claimed:
            referee.add(Finding(f"marginals[{j}]", "rounded") for j in range(len(claimed)))
            return
    referee.marginals(claimed)


def _point(referee: Referee, entry: Json, k: int) -> None:
    as_object(
        entry, f"points[{k}]", required=("x",), optional=("possibility", "is_solution", "kind", *_NOTES)
    )
    x = referee.solution.system.read_point(entry["x"], f"points[{k}].x")
    if "possibility" in entry:
        referee.possibility(k, x, entry["possibility"])
    if "is_solution" in entry:
        referee.fact(f"is_solution[{k}]", x in referee.solution, entry["is_solution"])


def with_doubles(value: Json, is_given: bool = False) -> Json:
    """Levels and points are given, not claimed, so they become the exact values of their doubles."""
    if isinstance(value, dict):
        return {key: with_doubles(item, key in ("x", "alpha")) for key, item in value.items()}
    if isinstance(value, list):
        return [with_doubles(item, is_given) for item in value]
    if not isinstance(value, Numeral):
        return value
    return read_scalar(float(value), "a level or a point", "binary") if is_given else float(value)


def _warn_of_unchecked(document: dict[str, Json], keys: tuple[str, ...], place: str) -> None:
    if found := [key for key in keys if key in document]:
        warn(f"{place}not checked: {', '.join(found)}")


def _require_same_variables(referee: Referee, given: Json) -> None:
    names = [variable.name for variable in referee.answer.system.variables]
    claimed = names if given is None else as_list(given, "variables")
    if [spelling(str(name)) for name in claimed] != list(map(spelling, names)):
        raise InputError(f"variables: the system has {brief(names)}, not {brief(given)}; use those, in order")


def _cut(referee: Referee, entry: dict[str, Json], place: str) -> None:
    level = entry["alpha"]
    if level in ALPHA_NAMES:
        warn(f"{place}: not checked, as its level is a symbol")
        return
    _warn_of_unchecked(entry, _UNCHECKED_IN_CUTS, f"{place}: ")
    with located(place):
        if "bounds" in entry:
            referee.bounds(level, entry["bounds"])
        if "enclosures" in entry:
            referee.enclosures(level, entry["enclosures"])
        if "vertices" in entry:
            referee.vertices(level, entry["vertices"])
        if "is_empty" in entry:
            referee.fact(f"is_empty({level})", referee.solution.cut(level).is_empty, entry["is_empty"])
