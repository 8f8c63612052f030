"""JSON whose numbers keep their digits, and whose repeated keys and deep nesting are refused."""

import json
import re
from collections import Counter
from collections.abc import Collection
from typing import Any, TypeAlias

from ..errors import InputError
from ..machinery.budget import require_within
from ..notation import Source
from ..scalars import brief

FORMAT = 1
FUZZY_FORMAT = 2  # It adds fuzzy coefficients.
MODEL_FORMAT = 3  # It adds quantities, and the equations as they were written.
FOLDED_FORMAT = 4  # It adds the shape of complex and matrix unknowns.
FIT_FORMAT = 5  # It adds the rows that normal equations come from.
INEQUALITY_FORMAT = 6  # It adds right sides that are open on one side.
PROGRAM_FORMAT = 7  # It adds an objective, and the names of its rows.
DIFFERENTIAL_FORMAT = 8  # It says which derivative each unknown is.
NEWEST_FORMAT = DIFFERENTIAL_FORMAT
LIMIT_KEYS = {1: "at_least", -1: "at_most"}


#: A value of a JSON document, with a ``Numeral`` for each number. The ``as_`` functions check its shape.
Json: TypeAlias = Any
_ALL_BUT_BRACKETS = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?|[^"\[\]{}]+')
_VERSION = re.compile(r"[1-9][0-9]{0,8}(\.0)?")


class Numeral(str):
    """A JSON number as it was written. NaN and Infinity, which some programs write, are among them."""


def read_document(text: str) -> dict[str, Json]:
    """The object that a text holds, if its format is one that this release knows."""
    depth = 0
    for bracket in _ALL_BUT_BRACKETS.sub("", text):
        depth += 1 if bracket in "[{" else -1
        require_within("nesting", depth, "the nesting of the JSON")
    try:
        document = json.loads(
            text, parse_int=Numeral, parse_float=Numeral, parse_constant=Numeral, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        mend = "give one object to a file" if error.msg == "Extra data" else "check the commas and quotes"
        remark = Source(text, has_lines=True).remark(error.pos, f"bad JSON ({error.msg}); {mend}")
        raise InputError(remark.replace(": column", ", column", 1)) from None
    if not isinstance(document, dict):
        raise InputError("the JSON must be one object; put it in braces, with named keys")
    version = document.get("format", str(FORMAT))
    if not isinstance(version, str) or not _VERSION.fullmatch(version):
        raise InputError(f"format: expected a version number, not {brief(version)}; write {FORMAT}")
    if float(version) > NEWEST_FORMAT:
        raise InputError(
            f"this file has format {version}, and this release reads up to {NEWEST_FORMAT}; upgrade exactfls"
        )
    return document


def _unique(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    found = dict(pairs)
    if len(found) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {brief(key)} stands twice in one object; keep one")
    return found


def as_list(value: Json, place: str) -> list[Json]:
    if not isinstance(value, list):
        raise InputError(f"{place}: expected a list in square brackets, not {brief(value)}")
    return value


def as_object(
    value: Json, place: str, required: Collection[str], optional: Collection[str]
) -> dict[str, Json]:
    if not isinstance(value, dict):
        raise InputError(f"{place}: expected an object in braces, not {brief(value)}")
    for key in required:
        if key not in value:
            raise InputError(f"{place}: the key {key!r} is missing; add it")
    for key in value:
        if key not in required and key not in optional:
            raise InputError(
                f"{place}: unknown key {brief(key)}; the keys are {', '.join([*required, *optional])}"
            )
    return value
