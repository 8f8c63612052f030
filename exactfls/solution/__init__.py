"""The solution set and its cuts. Start with ``paper``, and then ``method``."""

from .cut import Cut
from .lazy.number import LazySides, LazySpan, exact_sides
from .lazy.ranges import NOT_FOUND, LazyRange, Ranges
from .method import CutShape
from .methods.fuzzy_matrix.tolerable import TolerableSet
from .points.possibility import Explanation
from .rounded import Rounded
from .solution import Solution, Steps
from .steps import in_short, named, numbered_steps, shown_name
from .table import Table
