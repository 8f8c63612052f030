"""One formula as text, in and out: tokens, the grammar and the printers."""

from .blanking import COMMENT, as_spaces
from .conventions import USUAL, Conventions
from .formats import with_places
from .grammar import Names, Parser, parse_formula, parse_tokens, unknown_function
from .imaginary import IMAGINARY_HINT, UNITS, has_unit, unit_among, with_declared_unit, without_imaginary_line
from .linear_parts import split_linear
from .numerals import (
    ABOUT,
    EXACT,
    READABLE,
    Numerals,
    Readable,
    Rounding,
    Significant,
    read_digits,
    read_places,
    shared_digits,
)
from .plain_numbers import plain_number
from .points import Cases, Ends, EndsOfANumber, as_interval, box_of, latex_interval, own_symbol, point
from .printing import EVERY_SYMBOL, decimal_latex, escaped, greek_letter, latex, name_latex, paper_text, text
from .tokens import (
    BEFORE_A_BRACKET,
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
from .units import doubtful_units, is_surely_unit, is_unit
