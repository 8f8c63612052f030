"""Exact solutions of fuzzy linear systems A·x = b, in rationals and symbolic alpha."""

from .budget import limits
from .embedding import Embedding, friedman
from .errors import (
    FLSError,
    InputError,
    InputWarning,
    LimitError,
    SingularMatrixError,
    UnboundedError,
    UndecidableError,
)
from .exact.language import alpha
from .exact.root import ImplicitRoot
from .fuzzy.linear import PiecewiseLinear, Trapezoidal, Triangular
from .fuzzy.number import FuzzyNumber
from .fuzzy.parametric import Parametric
from .fuzzy.sets import FuzzySet
from .linalg.pattern import dp_factorization
from .solution.cut import Cut
from .solution.solution import Solution, solve
from .system import FuzzyLinearSystem

__version__ = "0.1.0"
