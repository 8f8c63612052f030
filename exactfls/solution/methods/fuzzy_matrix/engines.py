"""The rule that chooses how the bounds of a fuzzy matrix are found, before any work is spent on them.

The search for quantities takes any regular matrix, and is quick where its enclosures settle most signs.
Rohn's points double with each sign in doubt, but all objectives share them, and their work can be foretold.
Only the orthants take a matrix that may be singular.
"""

from collections.abc import Sequence
from enum import Enum, auto

from ....geometry import IntervalSystem, Vector
from ....machinery.budget import limit
from .rohn_formulas import cost_of_a_track

_SMALL = 12
_FEW_DOUBTS = 3
# With more of its signs in doubt, the search splits as often as there are points, and pays more for each.
_SHARE_OF_MANY_DOUBTS = 1 / 3


class Wanted(Enum):
    BOUNDS = auto()
    FORMULAS = auto()
    #: Formulas on a short range of levels, as a membership needs them.
    SHORT_FORMULAS = auto()


class Engine(Enum):
    SEARCH = auto()
    #: Rohn's points, or the orthants where there are none.
    INTERVAL_SYSTEM = auto()


def engine_for(intervals: IntervalSystem, objectives: Sequence[Vector], wanted: Wanted) -> Engine:
    """For rational ends and weights; all others go to the search. For formulas, give the widest cut."""
    if not intervals.is_square:
        return Engine.INTERVAL_SYSTEM
    if intervals.width <= _SMALL:
        is_singular_below = wanted is Wanted.SHORT_FORMULAS and not intervals.rohn
        return Engine.SEARCH if is_singular_below else Engine.INTERVAL_SYSTEM
    if wanted is Wanted.SHORT_FORMULAS:
        return Engine.SEARCH

    points = intervals.points_for(objectives)
    if points is None:
        return Engine.INTERVAL_SYSTEM if wanted is Wanted.BOUNDS else Engine.SEARCH
    # Each side has a budget of its own, but a point whose coordinate passes 0 needs a second formula.
    cost = points.cost if wanted is Wanted.BOUNDS else cost_of_a_track(points)
    if points.count_for(objectives) * cost > limit("work"):
        return Engine.SEARCH
    doubts = points.most_in_doubt(objectives)
    suits_the_search = wanted is Wanted.BOUNDS and _FEW_DOUBTS < doubts < _SHARE_OF_MANY_DOUBTS * points.size
    return Engine.SEARCH if suits_the_search else Engine.INTERVAL_SYSTEM
