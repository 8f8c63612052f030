"""The names of a system's unknowns, which must differ from each other and from its parameters."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, TypeAlias

import sympy as sp

from ..errors import InputError, warn
from ..notation import spelling
from ..python_input import column_labels, is_frame, names_some, vector_items
from ..scalars import ALPHA_NAMES, brief
from .headings import is_label_heading

#: Names or symbols, or one string of names such as ``"x y"``.
NamesLike: TypeAlias = Iterable[str | sp.Symbol] | str


def name_of(symbol: sp.Symbol) -> tuple[str, frozenset[tuple[str, bool]]]:
    """What two symbols must share to be the same: x1 and x_1 are, unless their assumptions differ."""
    return spelling(symbol.name), frozenset(symbol.assumptions0.items())


def refuse_namesakes(symbols: Iterable[sp.Symbol]) -> None:
    for name, count in Counter(spelling(symbol.name) for symbol in symbols).items():
        if count > 1:
            raise InputError(
                f"two symbols that differ in assumptions or in an underscore are both named {name}; "
                "use one of them"
            )


def names_of_columns(frame: object, given: NamesLike | None) -> NamesLike | None:
    """A frame's columns name the unknowns, unless they are only numbered. ``given`` names replace them."""
    columns = list(column_labels(frame) or ())
    if given is not None:
        given = _listed(given)
        if names_some(columns, given) and any(
            str(x) != str(y) and str(x) in map(str, given) for x, y in zip(columns, given)
        ):
            raise InputError(
                "variables has names of the columns of A in other places; put the columns in that order, "
                "as in A[['x', 'y']]"
            )
        return given
    if columns == list(range(len(columns))) or not is_frame(frame):
        return None
    names = list(map(str, columns))
    if is_label_heading(names[0]):
        warn(f"A: the column {names[0]} is read as an unknown; if it holds labels, use set_index")
    return names


def _listed(given: NamesLike) -> list[Any]:
    return given.replace(",", " ").split() if isinstance(given, str) else vector_items(given, "variables")


def _numbered_unknowns(count: int, taken: set[str], stem: str) -> tuple[sp.Symbol, ...]:
    """x1, x2, …; or xx1, xx2, … if a parameter has such a name."""
    while taken and any(f"{stem}{k + 1}" in taken for k in range(count)):
        stem += stem[0]
    return tuple(sp.Symbol(f"{stem}{k + 1}") for k in range(count))


def read_variables(
    given: NamesLike | None, count: int, parameters: frozenset[sp.Symbol], stem: str = "x"
) -> tuple[sp.Symbol, ...]:
    """One symbol for each column. A symbol that is given keeps its assumptions."""
    refuse_namesakes(parameters)
    taken = {spelling(parameter.name) for parameter in parameters}
    if given is None:
        return _numbered_unknowns(count, taken, stem)
    names = _listed(given)
    if len(names) != count:
        raise InputError(
            f"variables has {len(names)} names but A has {count} columns; give one for each column"
        )
    unknowns = []
    for k, name in enumerate(names):
        written = name.name if type(name) is sp.Symbol else name
        if not isinstance(written, str) or not written.strip():
            raise InputError(f"variables[{k}]: expected a name or a symbol, not {brief(name)}")
        if (spelled := spelling(written)) in taken:
            raise InputError(
                f"variables[{k}]: {name} already names an unknown or a parameter; rename one of them"
            )
        taken.add(spelled)
        unknowns.append(sp.Symbol(str(written)) if isinstance(name, str) or written in ALPHA_NAMES else name)
    return tuple(unknowns)
