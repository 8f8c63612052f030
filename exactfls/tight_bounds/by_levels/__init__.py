"""One search in a box for each level, and for each range of levels. Start with ``search``."""

from .enclosure import NOTHING_PROVED, USUAL_RTOL, Enclosure, Proved, enclosure_of, read_rtol
from .extreme_points import moving_point, point_at_bound
from .model import Model, place_name
from .search import ENCLOSURES_HINT, LevelSearch, naming_enclosures
from .searched_number import LinearForm, SearchedSet
from .target import Asked, Target
from .tightening import SETBACKS, proved_ranges
