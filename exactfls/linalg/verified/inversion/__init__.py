"""Proved digits of A⁻¹·b, where the exact answer is costly. Start with ``image``.

``equilibration`` scales A, ``in_floats`` or ``in_integers`` inverts it nearly, and ``inverse`` refines that.
"""

from ...pattern import blocks_of
from .cost import has_cheap_inverse, has_cheap_solve, has_solve_within_limit
from .image import ROW_BITS, BoxSums
from .inverse import (
    Form,
    ProvedInverse,
    inverse_in_floats,
    inverse_in_integers,
    is_within_reach,
    proved_inverse,
)
