"""What users hand over in Python: lists, arrays and frames, and the numbers and formulas in them."""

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
from .labels import (
    Labels,
    are_labels,
    by_label,
    in_order_of_names,
    is_labelled,
    keyed,
    names_some,
    positions_of,
    require_aligned,
    rows_by_label,
)
from .numbers import (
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
