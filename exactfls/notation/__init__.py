"""One formula as text, in and out: tokens, the grammar and the printers."""

from .containers import (
    ArrayLike,
    PointLike,
    ScalarLike,
    UnknownLike,
    column_labels,
    interval_ends,
    is_container,
    is_frame,
    items,
    listed,
    row_labels,
    table_of_cuts,
    unwrapped,
    vector_items,
)
from .conventions import USUAL, Conventions
from .display import LATEX, SAVED_TEXT, SHOWN, TEXT, WHOLE_LATEX, Style, Value, describe, numbered, unchecked
from .grammar import Names, Parser, parse_formula, parse_tokens, unknown_function
from .imaginary import IMAGINARY_HINT, UNITS, has_unit, unit_among, with_declared_unit, without_imaginary_line
from .linear_parts import split_linear
from .plain_numbers import plain_number
from .points import PRINTABLE_BITS, Cases, point
from .printing import EVERY_SYMBOL, escaped, greek_letter, latex, name_latex, text
from .python_values import (
    Substitution,
    index_among,
    infinity_of,
    is_complex,
    is_nan,
    read_formula,
    read_level,
    read_scalar,
    read_values,
    real_and_imaginary,
    refuse_level_as_parameter,
    with_exact_floats,
)
from .tokens import (
    CALLABLE,
    CLOSERS,
    GREEK,
    LINE_BREAK,
    NTH_ROOT,
    Source,
    Token,
    closing,
    ended,
    folded,
    is_one_group,
    is_reserved,
    is_symbol_like,
    joined,
    outermost,
    sign_token,
    spelling,
    split_at,
    split_outermost,
)
from .units import doubtful_units
