"""Exact solutions of fuzzy linear systems A·x = b, in rationals and symbolic alpha.

The names listed here are the public interface; the modules behind them may change.
"""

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
from .formats.equations import parse
from .formats.files import load, save
from .fuzzy.linear import PiecewiseLinear, Trapezoidal, Triangular
from .fuzzy.number import FuzzyNumber
from .fuzzy.parametric import Parametric
from .fuzzy.sets import FuzzySet
from .linalg.pattern import dp_factorization
from .plotting.drawing import plot
from .solution.cut import Cut
from .solution.solution import Solution, solve
from .system import FuzzyLinearSystem
from .verification.cases import ReferenceCase, reference_cases
from .verification.referee import verify
from .verification.report import Report

__version__ = "0.1.0"

__all__ = [
    "Cut",
    "Embedding",
    "FLSError",
    "FuzzyLinearSystem",
    "FuzzyNumber",
    "FuzzySet",
    "ImplicitRoot",
    "InputError",
    "InputWarning",
    "LimitError",
    "Parametric",
    "PiecewiseLinear",
    "ReferenceCase",
    "Report",
    "SingularMatrixError",
    "Solution",
    "Trapezoidal",
    "Triangular",
    "UnboundedError",
    "UndecidableError",
    "alpha",
    "dp_factorization",
    "friedman",
    "limits",
    "load",
    "parse",
    "plot",
    "reference_cases",
    "save",
    "solve",
    "verify",
]
