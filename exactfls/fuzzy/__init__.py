"""Fuzzy numbers. Every kind is a pair of sides, so every operation works across kinds."""

from .complex_number import FuzzyComplex, parse_value
from .given import Coefficient, fuzzy_from_text, is_fuzzy_value, read_coefficient, read_fuzzy
from .linear import Cornered, PiecewiseLinear, Trapezoidal, Triangular, plain_triangle, trapezoid_from_spreads
from .lists import CALL_NAMES, Written, fuzzy_end, is_fuzzy_call, is_fuzzy_text, take_apart
from .notation import parse_fuzzy, parse_list
from .number import NO_NUMBER, FuzzyLike, FuzzyNumber, combination, from_corners, from_sides
from .one_sided import AT_LEAST, AT_MOST, STRICT, OneSided, closed, limit_and_direction, opened
from .parametric import Parametric
from .placeholders import Placeholders, with_numbers
from .senses import bare_cell, direction_of, is_sense, is_sign, sense_and_limit
from .sets import FuzzySet, formulas_by_range
from .shapes import LR, Gaussian
from .straightening import AS_THEY_ARE, Straightening, has_straight_rational_sides, straightening_of
from .triples import maker_of_triples, without_triples_line
