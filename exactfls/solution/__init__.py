"""The solution set and its cuts. Start with ``paper``; each method has a file of its own."""

from .cut import Cut
from .linear_quantities import LinearQuantities
from .possibility import Explanation, membership_of_equation
from .solution import Solution, Steps
from .table import Table
from .tolerable import TolerableSet
