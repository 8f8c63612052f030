"""The checked input."""

from .arrays import Coefficient, MatrixLike, RightSideLike, read_matrix, read_right_side, symbols_in
from .checked import DEFAULT_OPTIONS, FuzzyLinearSystem, SystemOptions
from .headings import is_label_heading, right_side, role_of
from .model import Model, place_name
from .names import NamesLike
from .quantities import BySymbol, QuantitiesLike, names_of
from .written import Equation, WrittenSide, WrittenTerm, as_number
