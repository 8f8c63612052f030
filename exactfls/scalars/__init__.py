"""One exact number: its enclosure, zero test, sign and rounding."""

from .basics.assumptions import assumed_symbol, stated_assumptions
from .basics.digits import (
    DIGITS_OF_A_DOUBLE,
    DOWN,
    NEAREST,
    UP,
    digits_of,
    on_the_grid_of_doubles,
    without_zeros,
)
from .basics.ends import ENDS, LOWER, UPPER, End
from .basics.formulas import (
    ALPHA_NAMES,
    INFINITIES,
    LEVEL_NAMES,
    RootInAlpha,
    SelfBracketing,
    alpha,
    as_expr,
    as_fraction,
    bit_size,
    degree,
    is_real_constant,
    is_root,
    nodes,
    ratio,
    refuse_unnamed_functions,
    slope_of,
    sum_of_products,
    symbols_of,
    whole_coefficients,
)
from .basics.functions import FUNCTIONS, requirements
from .basics.quoting import DigitPrinter, brief, printed, rational_text, shortened
from .constructing.building import applied, with_proved_calls, with_values
from .constructing.checking import DIGITS_PER_BIT, Floats, checked_formula, domain_of, literal, only_reals
from .constructing.complex_parts import IMAGINARY_UNIT, Parts, is_complex_formula, parts_of
from .constructing.sizes import evaluated
from .deciding.brackets import Appearance, Bracketed, largest_size
from .deciding.rounding import (
    decimal_as_float,
    float_at_places,
    nearest_double,
    nearly,
    rounded,
    significant_text,
    sympy_float,
    to_digits,
    to_places,
    with_constants,
    with_decimals,
)
from .deciding.signs import (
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
from .deciding.zeros import algebraic_degree, proves_zero
from .enclosures.intervals import (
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
from .enclosures.roots import Translatable, bisect_level, real_root, with_translatable_roots
from .integrals.growth import NEAR_ZERO, area_beside_zero, enclose_beside_zero, vanishes_at_zero
from .integrals.quadrature import Integral
from .simplifying.factoring import factored
from .simplifying.polishing import is_fraction, polished
from .simplifying.tidying import tidy, tidy_if_constant
