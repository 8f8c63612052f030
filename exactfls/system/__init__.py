"""The checked input."""

from .arrays import Coefficient, MatrixLike, RightSideLike, read_matrix, read_right_side
from .checked import DEFAULT_OPTIONS, FuzzyLinearSystem, SystemOptions
from .headings import is_label_heading, right_side, role_of
from .names import NamesLike
from .written import Equation, WrittenSide, WrittenTerm, as_number
