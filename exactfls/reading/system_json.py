"""A system from JSON."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from sympy import Expr

from ..errors import InputError, located, warn
from ..fuzzy import (
    Coefficient,
    FuzzyNumber,
    Parametric,
    PiecewiseLinear,
    fuzzy_from_text,
    is_fuzzy_text,
    limit_and_direction,
    opened,
    read_fuzzy,
)
from ..notation import UNITS, USUAL, Conventions, Names, parse_formula, plain_number
from ..scalars import assumed_symbol, brief
from ..system import (
    NOT_FOLDED,
    Dynamics,
    Equation,
    FittedRow,
    Folding,
    Origin,
    Term,
    WrittenSide,
    WrittenTerm,
    as_number,
    normal_equations,
)
from .draft import Draft, Objective
from .strict_json import (
    DIFFERENTIAL_FORMAT,
    FIT_FORMAT,
    FOLDED_FORMAT,
    FORMAT,
    LIMIT_KEYS,
    MODEL_FORMAT,
    PROGRAM_FORMAT,
    Json,
    as_list,
    as_object,
    read_document,
)

SYSTEM_KEYS = (
    "format",
    "variables",
    "symbols",
    "A",
    "b",
    "moved_terms",
    "equations",
    "quantities",
    "folding",
    "fitted",
    "objective",
    "differential",
)
# A reference case holds its answers beside its system.
CASE_KEYS = ("name", "family", "crisp", "inverse", "marginals", "cuts", "points")


class _Context(NamedTuple):
    """What the text of every entry is read with."""

    names: Names
    conventions: Conventions


def read_json(source: str, conventions: Conventions = USUAL) -> Draft:
    """A key that we do not know is passed over with a warning, so that users may keep notes in the file."""
    document = read_document(source)
    as_object(document, "the system", required=("A", "b"), optional=document)
    for key in document:
        if key not in SYSTEM_KEYS + CASE_KEYS:
            warn(f"the key {brief(key)} is ignored; a system has the keys {', '.join(SYSTEM_KEYS)}")
    names = _symbols(document.get("symbols", {}))
    context = _Context(names, conventions)
    rows = _rows(document["A"])
    matrix = [
        {j: _coefficient(entry, f"A[{i}][{j}]", context) for j, entry in enumerate(row) if entry != "0"}
        for i, row in enumerate(rows)
    ]
    sides = [_fuzzy(entry, f"b[{i}]", context) for i, entry in enumerate(as_list(document["b"], "b"))]
    variables = document.get("variables")
    if isinstance(variables, list):
        variables = [names.get(name, name) if isinstance(name, str) else name for name in variables]
    draft = Draft(matrix, len(rows[0]), sides, variables)
    written: list[Equation] = []
    if _has_new_key(document, "equations"):
        written = _equations(document["equations"], draft, context)
    if _has_new_key(document, "quantities"):
        given = as_object(document["quantities"], "quantities", (), document["quantities"])
        draft.quantities = {
            name: _fuzzy(entry, f"the quantity {name}", context) for name, entry in given.items()
        }
    has_folding, has_fit = (
        _has_new_key(document, "folding", FOLDED_FORMAT),
        _has_new_key(document, "fitted", FIT_FORMAT),
    )
    draft.origin = Origin(
        has_moved_terms=document.get("moved_terms") is True or any(one.is_dual for one in written),
        written=written,
        folding=_folding(document["folding"]) if has_folding else NOT_FOLDED,
        fitted=_fitted(document["fitted"], draft, context) if has_fit else (),
    )
    if _has_new_key(document, "objective", PROGRAM_FORMAT):
        _add_objective(document["objective"], draft, context)
    if _has_new_key(document, "differential", DIFFERENTIAL_FORMAT):
        draft.dynamics = _dynamics(document["differential"], draft, context)
    return draft


def _dynamics(given: Json, draft: Draft, context: _Context) -> Dynamics:
    as_object(given, "differential", required=("time", "terms"), optional=())
    time, terms = _formula(given["time"], "differential.time", context), []
    for j, term in enumerate(as_list(given["terms"], "differential.terms")):
        place = f"differential.terms[{j}]"
        as_object(term, place, required=("function", "order"), optional=("at",))
        if not re.fullmatch("[0-9]{1,3}", str(term["order"])):
            raise InputError(f"{place}: the order must be a whole number from 0 up")
        when = _formula(term["at"], place, context) if "at" in term else None
        terms.append(Term(str(term["function"]), int(term["order"]), when))
    if not time.is_Symbol or not len(set(terms)) == len(terms) == draft.width or draft.objective:
        raise InputError(
            "differential: give one symbol as the time, another term for each column, and no objective"
        )
    return Dynamics(time, terms)


def _add_objective(given: Json, draft: Draft, context: _Context) -> None:
    as_object(given, "objective", required=("sense", "costs"), optional=("constant", "names"))
    costs, names = (
        as_list(given["costs"], "objective.costs"),
        as_list(given.get("names", []), "objective.names"),
    )
    if (
        given["sense"] not in ("max", "min")
        or len(costs) != draft.width
        or len(names) not in (0, len(draft.rows))
    ):
        raise InputError(
            'objective: give the sense "max" or "min", a cost for each unknown, and a name for each row'
        )
    row = {j: _coefficient(cost, f"objective.costs[{j}]", context) for j, cost in enumerate(costs)}
    constant = _fuzzy(given.get("constant", "0"), "objective.constant", context)
    draft.rows, draft.b = [row, *draft.rows], [-constant, *(draft.b or ())]
    draft.labels, draft.origin = ["", *map(str, names)] if names else None, draft.origin._replace(written=())
    draft.objective = Objective(0, is_maximum=given["sense"] == "max")


def _fitted(given: Json, draft: Draft, context: _Context) -> list[FittedRow]:
    """The search solves these rows in place of A and b, so A and b must be their normal equations."""
    rows = []
    for i, row in enumerate(as_list(given, "fitted")):
        entries = _formulas(row, f"fitted[{i}]", context)
        if len(entries) != draft.width + 1:
            raise InputError(f"fitted[{i}]: expected an entry for each unknown, and then one of b")
        rows.append({j: entry for j, entry in enumerate(entries) if entry != 0})
    A, b = normal_equations(rows, draft.width)
    expected = [{**row, draft.width: right} for row, right in zip(A.rows, b)]
    stated = [{**row, draft.width: right} for row, right in zip(draft.rows, draft.b or ())]
    if len(stated) != len(expected) or not all(map(_same_entries, stated, expected)):
        raise InputError("A and b are not the normal equations of 'fitted'; change both, or remove that key")
    return rows


def _same_entries(one: Mapping[int, Coefficient], other: Mapping[int, Coefficient]) -> bool:
    return all(as_number(one.get(j, 0)) == as_number(other.get(j, 0)) for j in {*one, *other})


def _folding(given: Json) -> Folding:
    as_object(given, "folding", required=(), optional=Folding._fields)
    unit, names = given.get("imaginary", ""), as_list(given.get("repeated", []), "folding.repeated")
    shape = [plain_number(str(size)) for size in as_list(given.get("shape", []), "folding.shape")]
    sizes = tuple(size for size in shape if isinstance(size, int) and size > 0)
    if unit not in ("", *UNITS) or len(sizes) != len(shape) or len(shape) not in (0, 2):
        raise InputError('folding: expected keys such as "imaginary": "i" and "shape": [2, 3]')
    return Folding(unit, sizes, tuple(map(str, names)))


def _has_new_key(document: dict[str, Json], key: str, since: int = MODEL_FORMAT) -> bool:
    """In the older formats, these keys were free for the user's own notes."""
    is_new_format = float(document.get("format", FORMAT)) >= since
    if key in document and not is_new_format:
        warn(f'the key {key!r} is ignored; to have it read, add "format": {since}')
    return key in document and is_new_format


def _rows(A: Json) -> list[list[Json]]:
    rows = [as_list(row, f"A[{i}]") for i, row in enumerate(as_list(A, "A"))]
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"A[{i}] has {len(row)} entries but A[0] has {len(rows[0])}; make the rows equally long"
            )
    if not rows or not rows[0]:
        raise InputError("A is empty; give at least one equation in one unknown")
    return rows


def _equations(given: Json, draft: Draft, context: _Context) -> list[Equation]:
    """The equations as they were written. They must give A and b, or the file would hold two systems."""
    equations = []
    for i, entry in enumerate(as_list(given, "equations")):
        as_object(entry, f"equations[{i}]", required=("left", "right"), optional=())
        left, right = (
            _side(entry[key], f"equations[{i}].{key}", draft.width, context) for key in Equation._fields
        )
        equations.append(Equation(left, right))
    if len(equations) != len(draft.rows):
        raise InputError(
            f"equations has {len(equations)} entries but A has {len(draft.rows)} rows; make them equally long"
        )
    for i, (equation, row, number) in enumerate(zip(equations, draft.rows, draft.b or ())):
        gathered, constant = equation.gathered()
        if constant != limit_and_direction(number)[0] or not _same_entries(gathered, row):
            raise InputError(
                f"equations[{i}] does not give A[{i}] and b[{i}]; change both, or remove the key 'equations'"
            )
    return equations


def _side(given: Json, place: str, width: int, context: _Context) -> WrittenSide:
    as_object(given, place, required=("terms", "constant"), optional=())
    terms = []
    for k, term in enumerate(as_list(given["terms"], f"{place}.terms")):
        where = f"{place}.terms[{k}]"
        as_object(term, where, required=("coefficient", "column"), optional=())
        column = plain_number(term["column"]) if isinstance(term["column"], str) else None
        if not isinstance(column, int) or not 0 <= column < width:
            raise InputError(f"{where}: expected a column from 0 to {width - 1}, not {brief(term['column'])}")
        terms.append(WrittenTerm(_coefficient(term["coefficient"], where, context), column))
    return WrittenSide(tuple(terms), _fuzzy(given["constant"], f"{place}.constant", context))


def _coefficient(entry: Json, place: str, context: _Context) -> Coefficient:
    if isinstance(entry, str) and (number := plain_number(entry)) is not None:
        return number
    is_fuzzy = is_fuzzy_text(entry) if isinstance(entry, str) else isinstance(entry, (list, dict))
    return _fuzzy(entry, place, context) if is_fuzzy else _formula(entry, place, context)


def _symbols(given: Json) -> Names:
    names = {}
    for name, facts in as_object(given, "symbols", (), given).items():
        with located(f"symbols[{brief(name)}]"):
            names[name] = assumed_symbol(name, as_object(facts, "its assumptions", (), facts))
    return names


def _formula(value: Json, place: str, context: _Context) -> Expr:
    with located(place):
        if not isinstance(value, str):
            raise InputError(f"expected a number or a formula in quotes, not {brief(value)}")
        return parse_formula(value, context.names, fold=False)  # A saved name stays as it is, in any script.


def _formulas(values: Json, place: str, context: _Context) -> list[Expr]:
    return [_formula(value, f"{place}[{k}]", context) for k, value in enumerate(as_list(values, place))]


def _fuzzy(entry: Json, place: str, context: _Context) -> FuzzyNumber:
    """A list of corners, text, a table of cuts, an object with two sides, or a limit."""
    if isinstance(entry, list):
        return read_fuzzy(_formulas(entry, place, context), place, conventions=context.conventions)
    with located(place):
        if isinstance(entry, str):
            return fuzzy_from_text(entry, context.names, context.conventions)
        if not isinstance(entry, dict):
            raise InputError(f"expected a fuzzy number such as [1, 2, 4], not {brief(entry)}")
        for direction, key in LIMIT_KEYS.items():
            if key in entry:
                return opened(_fuzzy(as_object(entry, "a limit", (key,), ())[key], key, context), direction)
        if "cuts" in entry:
            cuts = as_list(as_object(entry, "a table of cuts", ("cuts",), ())["cuts"], "cuts")
            return PiecewiseLinear([_formulas(cut, f"cuts[{k}]", context) for k, cut in enumerate(cuts)])
        as_object(entry, "a parametric number", ("lower", "upper"), ("level", "assume_monotone"))
        lower, upper = (_formula(entry[side], side, context) for side in ("lower", "upper"))
        return Parametric(
            lower, upper, level=entry.get("level"), assume_monotone=entry.get("assume_monotone") is True
        )
