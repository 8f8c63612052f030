"""Whether [1 2 3; 4 5 6] is a crisp matrix, or a column of two fuzzy numbers. One rule serves every equation.

The question arises only for a matrix that ends a term without the unknown, and only if a column fits there.
A small letter, such as b, is then the column. A capital is the matrix, if something else is fuzzy. If nothing
is, the user must say which is meant.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...fuzzy import FuzzyComplex, is_fuzzy_value
from ...notation import Source
from ...python_input import is_complex
from ..draft import Draft
from .expressions import Node
from .shapes import Shapes

_SAY_WHICH = (
    "For the column, give it a small letter, or write [(1, 2, 3); (4, 5, 6)]; "
    "for the matrix, write one entry as a fuzzy number without spread, as in (1, 1, 1)"
)


def with_columns(
    source: Source, given: Mapping[str, Draft], relations: Sequence[Node], unknown: str, has_numbers: bool
) -> dict[str, Draft]:
    """``has_numbers`` says whether anything is fuzzy outside the matrices."""
    places = _places(given, relations, unknown)
    small = [name for name in places if name.islower()]
    for names in (small, list(places)):
        columns = _as_columns(source, given, relations, names)
        if columns is None:
            continue
        try:
            read = {name: _column(given[name], count) for name, count in columns.items()}
        except InputError as error:
            if names is small and Shapes.fit(source, given, relations):
                source.warn(places[names[0]], f"{names[0]} is read as a matrix, since as a column, {error}")
            elif names is small:
                raise
            continue
        if names is small:
            return {**given, **read}
        _doubt(source, given, {name: places[name] for name in names}, unknown, has_numbers)
    return dict(given)


def _places(given: Mapping[str, Draft], relations: Sequence[Node], unknown: str) -> dict[str, int]:
    """The matrices that may be columns, each with its place in the text."""
    ends = [end for relation in relations for end in _ends_of_terms(relation, unknown)]
    everywhere = [name for relation in relations for name in relation.names()]
    return {
        end.name: end.start
        for end in ends
        if end.name in given
        and given[end.name].width > 1
        and (len(given[end.name].rows) == 1 or not any(map(_is_fuzzy, _entries(given[end.name]))))
        and everywhere.count(end.name) == sum(other.name == end.name for other in ends)
    }


def _ends_of_terms(node: Node, unknown: str) -> Iterator[Node]:
    if node.kind == "name":
        yield node
    elif node.kind in ("relation", "sum"):
        for part in node.parts:
            yield from _ends_of_terms(part, unknown)
    elif node.kind == "product":
        *others, last = [part for part in node.parts if any(part.names())] or [node.parts[0]]
        if not any(unknown in other.names() for other in others):
            yield from _ends_of_terms(last, unknown)


def _as_columns(
    source: Source, given: Mapping[str, Draft], relations: Sequence[Node], names: Sequence[str]
) -> dict[str, int] | None:
    """The height of each, if they fit as columns. One row may also be a column that was typed across."""
    heights = {name: len(given[name].rows) for name in names}
    across = {name: given[name].width if height == 1 else height for name, height in heights.items()}
    for counts in (heights, across) if names else ():
        blank = {name: Draft([{}] * count, 1) for name, count in counts.items()}
        if Shapes.fit(source, {**given, **blank}, relations):
            return counts
    return None


def _column(matrix: Draft, count: int) -> Draft:
    return replace(matrix, rows=[{0: x} for x in matrix.as_right_side(count)], width=1, variables=None)


def _doubt(
    source: Source, given: Mapping[str, Draft], places: Mapping[str, int], unknown: str, has_numbers: bool
) -> None:
    """For capitals. A small unknown, or rows in round brackets, speak against the rule."""
    (name, place), *_ = places.items()
    size = f"{len(given[name].rows)} x {given[name].width}"
    if any(_is_fuzzy(entry) for other in places for entry in _entries(given[other])):
        return
    if not (has_numbers or any(_is_fuzzy(entry) for matrix in given.values() for entry in _entries(matrix))):
        problem = f"{name} may be a crisp {size} matrix, or a column with a fuzzy number in each row"
        raise source.error(place, f"{problem}. {_SAY_WHICH}")
    if unknown.islower() or given[name].has_tuples:
        source.warn(place, f"{name} is read as a crisp {size} matrix. {_SAY_WHICH}")


def _entries(matrix: Draft) -> Iterator[Any]:
    return (entry for row in matrix.rows for entry in row.values())


def _is_fuzzy(entry: Any) -> bool:
    if is_complex(entry):
        return isinstance(entry, FuzzyComplex) and not (entry.real.is_crisp and entry.imag.is_crisp)
    return is_fuzzy_value(entry)
