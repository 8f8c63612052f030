"""A system as JSON, and saving it so that nothing is lost."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any, TypeAlias

from ..errors import FLSError, InputError, in_our_words
from ..fuzzy import Coefficient, Cornered, FuzzyNumber, OneSided, PiecewiseLinear
from ..fuzzy.written import needs_assuming
from ..machinery.paths import PathLike, replace_file
from ..notation import text
from ..reading.strict_json import (
    DIFFERENTIAL_FORMAT,
    FIT_FORMAT,
    FOLDED_FORMAT,
    FORMAT,
    FUZZY_FORMAT,
    INEQUALITY_FORMAT,
    LIMIT_KEYS,
    MODEL_FORMAT,
    PROGRAM_FORMAT,
    Json,
)
from ..reading.system_json import read_json
from ..scalars import alpha, as_expr, brief, stated_assumptions
from ..system import NOT_FOLDED, FuzzyDifferentialSystem, FuzzyLinearProgram, FuzzyLinearSystem, WrittenSide


def system_document(system: FuzzyLinearSystem) -> dict[str, Json]:
    """A key is left out unless the system needs it, so that older releases can read the file."""
    version = _oldest_format_for(system)
    document: dict[str, Json] = {"format": version, "variables": [symbol.name for symbol in system.variables]}
    if symbols := {symbol.name: facts for symbol in system.symbols if (facts := stated_assumptions(symbol))}:
        document["symbols"] = symbols
    rows, columns = map(system.coefficients, range(system.shape[0])), range(system.shape[1])
    document["A"] = [[_written(row[j]) if j in row else "0" for j in columns] for row in rows]
    document["b"] = list(map(_written, system.b))
    if system.quantities:
        document["quantities"] = {
            symbol.name: _written(number) for symbol, number in system.quantities.items()
        }
    if system.folding != NOT_FOLDED:
        document["folding"] = {key: value for key, value in system.folding._asdict().items() if value}
    if system.has_moved_terms:
        document["moved_terms"] = True
    if system.written:
        document["equations"] = [
            {"left": _side(left), "right": _side(right)} for left, right in system.written
        ]
    if system.origin.fitted:
        places = range(system.shape[1] + 1)
        document["fitted"] = [[_written(row.get(j, 0)) for j in places] for row in system.origin.fitted]
    return document


def program_document(program: FuzzyLinearProgram) -> dict[str, Json]:
    whole = system_document(program.whole)
    (costs, *A), (_, *b) = whole["A"], whole["b"]
    objective: dict[str, Json] = {"sense": "max" if program.is_maximum else "min", "costs": costs}
    if not program.constant.is_crisp or program.constant.crisp != 0:
        objective["constant"] = _written(program.constant)
    if any(program.names):
        objective["names"] = list(program.names)
    return whole | {"format": PROGRAM_FORMAT, "A": A, "b": b, "objective": objective}


def differential_document(problem: FuzzyDifferentialSystem) -> dict[str, Json]:
    terms = [
        {"function": function, "order": order} | ({} if when is None else {"at": text(when)})
        for function, order, when in problem.terms
    ]
    document = system_document(problem.whole) | {"format": DIFFERENTIAL_FORMAT}
    if stated := {
        x.name: facts for x in (problem.time, *problem.parameters) if (facts := stated_assumptions(x))
    }:
        document["symbols"] = document.get("symbols", {}) | dict(sorted(stated.items()))
    return document | {"differential": {"time": text(problem.time), "terms": terms}}


Problem: TypeAlias = FuzzyLinearSystem | FuzzyLinearProgram | FuzzyDifferentialSystem
_DOCUMENTS: dict[type, Callable[[Any], dict[str, Json]]] = {
    FuzzyLinearSystem: system_document,
    FuzzyLinearProgram: program_document,
    FuzzyDifferentialSystem: differential_document,
}


def _oldest_format_for(system: FuzzyLinearSystem) -> int:
    if system.has_inequalities:
        return INEQUALITY_FORMAT
    if system.origin.fitted:
        return FIT_FORMAT
    if system.folding != NOT_FOLDED:
        return FOLDED_FORMAT
    if system.written or system.quantities:
        return MODEL_FORMAT
    return FUZZY_FORMAT if system.fuzzy_rows else FORMAT


def _side(side: WrittenSide) -> Json:
    terms = [{"coefficient": _written(coefficient), "column": column} for coefficient, column in side.terms]
    return {"terms": terms, "constant": _written(side.constant)}


def _written(number: Coefficient) -> Json:
    if not isinstance(number, FuzzyNumber):
        return text(as_expr(number))
    if isinstance(number, OneSided):
        return {LIMIT_KEYS[number.direction]: _written(number.limit)}
    if isinstance(number, Cornered):
        return list(map(text, number.corners))
    if isinstance(number, PiecewiseLinear):
        return {"cuts": [list(map(text, cut)) for cut in number.cuts]}
    sides = {"lower": text(number.lower), "upper": text(number.upper), "level": alpha.name}
    return sides | {"assume_monotone": True} if needs_assuming(number) else sides


def write_document(document: dict[str, Json], *, ascii_only: bool = False) -> str:
    """One key to a line, and one line for each row of a matrix or item of a list of objects."""

    def flat(value: Json) -> str:
        return json.dumps(value, ensure_ascii=ascii_only)

    def block(value: Json) -> str:
        if isinstance(value, list) and any(isinstance(item, (list, dict)) for item in value):
            return "[\n" + ",\n".join(f"    {flat(item)}" for item in value) + "\n  ]"
        return flat(value)

    return "{\n" + ",\n".join(f"  {flat(key)}: {block(value)}" for key, value in document.items()) + "\n}"


@in_our_words
def save(system: Problem, path: PathLike) -> None:
    """Write ``system``, a program or a differential problem to ``path`` as JSON.

    An existing file is replaced in one step, or left as it was.

    The file has the oldest format that can hold the system.
    """
    document_of = next((find for kind, find in _DOCUMENTS.items() if isinstance(system, kind)), None)
    if document_of is None:
        raise InputError(
            f"save takes a system and then a path, not {brief(system)}; for an answer, save S.system, "
            "P.program or X.problem"
        )
    text = write_document(document_of(system)) + "\n"
    try:
        survives = read_json(text).problem() == system
    except FLSError as error:
        raise type(error)(f"nothing was saved, since the file could not be loaded again: {error}") from None
    if not survives:
        raise InputError("nothing was saved, since the file would load as another system; rename its symbols")
    replace_file(path, text.encode("utf-8", "backslashreplace"))
