"""Fuzzy numbers. Every kind is a pair of sides, so every operation works across kinds."""

from .complex_number import FuzzyComplex
from .linear import Cornered, PiecewiseLinear, Trapezoidal, Triangular, plain_triangle, trapezoid_from_spreads
from .lists import (
    CALL_NAMES,
    Written,
    dotted,
    fuzzy_end,
    has_tolerance,
    is_fuzzy_call,
    is_fuzzy_text,
    take_apart,
)
from .notation import (
    fuzzy_from_text,
    is_fuzzy_value,
    parse_coefficient,
    parse_fuzzy,
    parse_list,
    read_coefficient,
    read_fuzzy,
)
from .number import FuzzyLike, FuzzyNumber, combination, from_corners, from_sides
from .parametric import Parametric
from .sets import FuzzySet, formulas_by_range
from .triples import maker_of_triples, without_triples_line
