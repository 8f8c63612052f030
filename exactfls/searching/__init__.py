"""The search for tight bounds, level by level and in α. Every method with a square A can turn to it."""

from .enclosure import NOTHING_PROVED, USUAL_RTOL, Enclosure, Proved, enclosure_of, read_rtol
from .levels import ENCLOSURES_HINT, LevelSearch, naming_enclosures
from .searched_number import LinearForm, SearchedSet
from .target import (
    Asked,
    FormulaLike,
    Target,
    TargetLike,
    as_target,
    formula_in,
    has_unknown,
    read_target,
    weights_in,
)
from .tightening import SETBACKS, proved_ranges
