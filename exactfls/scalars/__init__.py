"""One exact number: its enclosure, zero test, sign and rounding."""

from .assumptions import assumed_symbol, stated_assumptions
from .brackets import Bracketed, largest_size
from .building import applied, with_proved_calls, with_values
from .checking import DIGITS_PER_BIT, Floats, checked_formula, domain_of, literal, only_reals
from .complex_parts import IMAGINARY_UNIT, Parts, is_complex_formula, parts_of
from .digits import DOWN, NEAREST, UP, digits_of, on_the_grid_of_doubles, without_zeros
from .factoring import factored
from .formulas import (
    ALPHA_NAMES,
    INFINITIES,
    LEVEL_NAMES,
    alpha,
    as_expr,
    as_fraction,
    bit_size,
    degree,
    is_real_constant,
    is_root,
    nodes,
    ratio,
    slope_of,
    sum_of_products,
    symbols_of,
    whole_coefficients,
)
from .functions import FUNCTIONS, requirements
from .growth import NEAR_ZERO, area_beside_zero, enclose_beside_zero, vanishes_at_zero
from .intervals import (
    Interval,
    approximate,
    binary_exponent,
    enclose,
    enclose_over,
    has_bits,
    hull,
    is_finite,
    narrow,
    to_fraction,
)
from .numeric import Translatable, bisect_level, real_root, with_translatable_roots
from .polishing import is_fraction, polished
from .quadrature import Integral
from .quoting import DigitPrinter, brief, printed, rational_text, shortened
from .rounding import (
    as_float,
    nearest_double,
    nearly,
    rounded,
    significant_text,
    to_digits,
    to_places,
    with_constants,
    with_decimals,
)
from .signs import (
    absolute,
    at_most,
    compare,
    decided,
    greatest,
    holds,
    is_surely_zero,
    is_zero,
    least,
    possible_signs,
    sign,
)
from .sizes import evaluated
from .tidying import tidy, tidy_if_constant
from .zeros import algebraic_degree, proves_zero
