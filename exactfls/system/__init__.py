"""The checked input."""

from .account import IS_A_PROGRAM, Leftover, account_for, could_be_data, names_an_objective, refuse_objective
from .arrays import CoefficientRows, MatrixLike, RightSideLike, given_rows, read_matrix, symbols_in
from .differential import FUZZY_RATE, IS_DIFFERENTIAL, Dynamics, FuzzyDifferentialSystem, Term, terms_in_order
from .fit import FittedRow, normal_equations
from .folding import NOT_FOLDED, PREFIXES, Folding, entry_names, require_fit
from .headings import is_label_heading, right_side, role_of
from .inequalities import NOT_ORDERED, refuse_inequalities, with_directions, with_quantities_in_place
from .making import DEFAULT_OPTIONS, SystemOptions
from .named_formulas import sorted_definitions
from .names import NamesLike, read_variables
from .origin import NO_ORIGIN, Gathered, Origin
from .program import FuzzyLinearProgram
from .quantities import QuantitiesLike, names_of
from .right_sides import read_right_side
from .system import FuzzyLinearSystem
from .unfolding import Folded, LinearSide, free_names, right_with_placeholder, unfolded, with_placeholder
from .written import Equation, WrittenSide, WrittenTerm, as_number, plain_equation
