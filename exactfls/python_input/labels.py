"""The labels of a series, a frame or a record.

They are matched by name, and those that do not fit are refused. Numbers that only count upwards are no
labels. In another order, they are positions.
"""

import numbers
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeAlias

from ..errors import InputError, located, warn
from ..notation import spelling
from ..scalars import brief
from .containers import column_labels, is_frame, items, row_labels

Labels: TypeAlias = Sequence[Any] | None


def _spelt(labels: Collection[object]) -> list[str]:
    return [spelling(str(label)) for label in labels]


def are_labels(labels: Labels, names: Collection[object] = ()) -> bool:
    """Codes such as 11 and 22 count upwards too. They are labels if they are among the ``names``."""
    if not labels:
        return False
    keys = [label if type(label) is tuple else (label,) for label in labels]
    if not all(isinstance(part, numbers.Integral) for key in keys for part in key):
        return True
    if any(before >= after for before, after in pairwise(keys)):
        return True
    return list(labels) != list(range(len(labels))) and set(_spelt(labels)) <= set(_spelt(names))


def names_some(labels: Labels, names: Collection[object]) -> bool:
    return are_labels(labels, names) and not set(_spelt(labels or ())).isdisjoint(_spelt(names))


def keyed(
    labels: Sequence[Any], values: Sequence[Any], names: Collection[object], place: str
) -> dict[Any, Any]:
    """A number that is one of the ``names`` becomes that name."""
    are_names = set(_spelt(labels)) <= set(_spelt(names))
    found = dict(zip(map(str, labels) if are_names else labels, values))
    if len(found) < len(labels):
        twice = next(label for k, label in enumerate(labels) if label in labels[:k])
        raise InputError(f"{place}: the label {brief(twice)} stands twice; keep one")
    return found


def by_label(vector: Any, names: Collection[object], place: str) -> Any:
    """A mapping, for a labelled series, record, or table of one row or one column.

    Else the vector as it is.
    """
    if fields := getattr(vector, "_fields", None):
        return keyed(fields, vector, names, place) if names_some(fields, names) else vector
    down, across = row_labels(vector), column_labels(vector)
    if across is None:
        return keyed(down, items(vector, place), names, place) if down and are_labels(down, names) else vector
    rows = [vector] if vector.ndim == 0 else items(vector, place)
    is_column = (
        len(across) == 1 and not names_some(across, names) and (len(rows) > 1 or are_labels(down, names))
    )
    if is_column and down and are_labels(down, names):
        return keyed(down, [row[0] for row in rows], names, place)
    if len(rows) == 1 and are_labels(across, names):
        values = [vector[name][()] for name in across] if vector.ndim == 0 else rows[0]
        return keyed(across, values, names, place)
    return vector


def rows_by_label(table: Any, names: Collection[object], place: str) -> list[Any]:
    """The rows, each as a mapping if the columns have labels."""
    rows, across = items(table, place), column_labels(table)
    if across and are_labels(across, names):
        keys = list(keyed(across, across, names, place))
        return [dict(zip(keys, row)) for row in rows]
    return rows


def in_order_of_names(
    given: Mapping[Any, Any], index_of: Callable[[Any], int], count: int, place: str, default: object = None
) -> list[Any]:
    """One value for each of so many unknowns. Only with a ``default`` may some be left out."""
    with located(place):
        found = {index_of(key): value for key, value in given.items()}
    if len(found) < len(given) or (default is None and len(found) < count):
        raise InputError(f"{place}: give each unknown exactly one value")
    return [found.get(k, default) for k in range(count)]


def positions_of(labels: Labels, known: Labels, count: int, place: str) -> list[int]:
    """Where each of the ``known`` labels stands. If none are known, they cannot be matched."""
    if not labels or len(labels) != count or not are_labels(labels, known or ()):
        return list(range(len(labels or ()) or count))
    places = {name: k for k, name in enumerate(_spelt(labels))}
    for wanted in (_spelt(known or ()), _spelt(range(count))):
        if places.keys() == set(wanted) and len(places) == count:
            return [places[name] for name in wanted]
    if known:
        raise InputError(f"{place}: the labels {brief(list(labels))} are not {brief(list(known))}; use those")
    warn(f"{place}: the labels {brief(list(labels))} have no partners, and are read by position")
    return list(range(count))


def require_aligned(first: Labels, second: Labels, what: str, owner: str) -> None:
    """For the parts of one system, such as the rows of A and of b."""
    one, other = _spelt(first or ()), _spelt(second or ())
    if one == other or len(one) != len(other):
        return
    if sorted(one) == sorted(other):
        raise InputError(f"{what} has the labels of {owner} in another order; align it with .loc or .reindex")
    if are_labels(first, other) and are_labels(second, one):
        odd = next((label for label in other if label not in one), other[-1])
        raise InputError(
            f"the label {odd!r} of {what} has no partner among {owner}; rename it, "
            "or drop the labels with .to_numpy()"
        )


def is_labelled(vector: Any) -> bool:
    return are_labels(column_labels(vector) if is_frame(vector) and len(vector) == 1 else row_labels(vector))
