"""The solution set and its cuts. Start with ``paper``. Each folder is one method, and all share the files."""

from .cut import Cut
from .fuzzy_matrix.tolerable import TolerableSet
from .linear_quantities import LinearQuantities
from .possibility import Explanation, membership_of_equation
from .proved import BracketedRange, ProvedSolution, Weights, form_of_unknown
from .rounded import Rounded, RoundedNumber
from .solution import Solution, Steps
from .table import Table
