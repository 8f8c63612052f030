"""One monotone function of the level: its proof, inverse and integral."""

from .from_membership import Mark, require_one_peak, sides_of
from .integrals import integral
from .levels import (
    ROOT_VARIABLE,
    at_level,
    between,
    in_order,
    limit_at,
    rational_parts,
    roots_between,
    value_at,
)
from .monotone import prove_side, prove_sides, smooth_parts
from .norms import norm, sign_changes
from .positivity import counterexample, sign_at
from .root import ImplicitRoot
from .shapes import weights_by_shape
from .side import (
    Branch,
    Piece,
    Side,
    SideSpans,
    Span,
    Stretch,
    by_level,
    common_ranges,
    first_that_holds,
    weighted_sum,
)
