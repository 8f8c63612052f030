"""The solution set and its cuts. Start with ``paper``. Each folder is one method, and all share the files."""

from .cut import Cut
from .lazy.rounded import Rounded, RoundedNumber
from .methods.fuzzy_matrix.tolerable import TolerableSet
from .methods.linear_quantities import LinearQuantities
from .points.possibility import Explanation, membership_of_equation
from .shared.proved import BracketedRange, ProvedSolution, Weights, form_of_unknown
from .solution import Solution, Steps
from .table import Table
