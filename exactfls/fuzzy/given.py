"""Fuzzy numbers as users give them: Python values, and texts."""

from typing import TypeAlias, cast

import sympy as sp
from sympy import Expr

from ..errors import InputError, located
from ..linalg import Entry
from ..notation import USUAL, Conventions, Names, Source, ended, has_unit, with_declared_unit
from ..python_input import interval_ends, is_container, items, read_scalar, table_of_cuts
from ..scalars import Floats, brief
from .calls import interval
from .linear import PiecewiseLinear, Triangular
from .lists import is_fuzzy_text
from .notation import about_polygons, kind_with, parse_fuzzy
from .number import FuzzyNumber, from_sides
from .one_sided import half_line, opened
from .placeholders import is_combination, parse_combination
from .plain_text import plain_fuzzy
from .senses import direction_of, sense_and_limit

#: An entry of A or b.
Coefficient: TypeAlias = Entry | FuzzyNumber


def read_fuzzy(
    value: object, place: str, floats: Floats = "decimal", conventions: Conventions = USUAL
) -> FuzzyNumber:
    """A scalar is crisp, a pair is parametric, a triple triangular, and four numbers trapezoidal."""
    if isinstance(value, FuzzyNumber):
        return value
    if isinstance(value, str):
        with located(place):
            sense, limit = sense_and_limit(value)
            return opened(fuzzy_from_text(limit, conventions=conventions), direction_of(sense or "="))
    if not is_container(value):
        with located(place):
            if ends := interval_ends(value):
                finite = (read_scalar(end, "an end", floats) for end in ends)
                return half_line(*ends, floats) or interval(*finite)
            if cuts := table_of_cuts(value):
                return cast(FuzzyNumber, from_sides(*PiecewiseLinear(cuts, floats=floats).sides))
        crisp = read_scalar(value, place, floats)
        return Triangular(crisp, crisp, crisp)
    parts = items(value, place)
    if len(parts) == 1:
        return read_fuzzy(parts[0], place, floats, conventions)
    with located(place):
        if len(parts) not in (2, 3, 4):
            advice = f"a fuzzy number has 2, 3 or 4{about_polygons(len(parts))}"
            raise InputError(f"{brief(value)} has {len(parts)} parts; {advice}")
        if len(parts) == 2 and (open_side := half_line(parts[0], parts[1], floats)):
            return open_side
        return kind_with(len(parts), conventions)(*parts, floats=floats)


def is_fuzzy_value(value: object) -> bool:
    """Whether a value has the form of a fuzzy number, and not that of one crisp number or formula."""
    if isinstance(value, str):
        return is_fuzzy_text(value)
    if isinstance(value, (FuzzyNumber, sp.Interval)) or is_container(value):
        return True
    return bool(interval_ends(value) or table_of_cuts(value))


def read_coefficient(
    value: object, place: str, floats: Floats = "decimal", conventions: Conventions = USUAL
) -> Expr | FuzzyNumber:
    if is_fuzzy_value(value):
        return read_fuzzy(value, place, floats, conventions)
    return read_scalar(value, place, floats)


def fuzzy_from_text(typed: str, names: Names | None = None, conventions: Conventions = USUAL) -> FuzzyNumber:
    """As on a right-hand side, fuzzy numbers may be scaled and added."""
    if not names and (plain := plain_fuzzy(typed, conventions)) is not None:
        return plain
    source = Source(typed, conventions)
    tokens = ended(source.tokens(), len(typed))
    if not is_combination(tokens):
        return parse_fuzzy(source, tokens, names)
    if has_unit(with_declared_unit(source, tokens)):
        raise InputError(f"{brief(typed)} is complex; make each fuzzy number in it a quantity")
    real, _ = parse_combination(source, tokens, names)
    return read_fuzzy(real, "the formula")
