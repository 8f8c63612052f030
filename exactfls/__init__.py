"""Exact solutions of fuzzy linear systems A·x = b, in rationals and symbolic alpha.

The names listed here are the public interface; the modules behind them may change.
"""

from . import compat
from .concepts.algebraic import AlgebraicSolutions, algebraic
from .concepts.dehghan import dehghan
from .concepts.friedman import Embedding, friedman
from .concepts.least_squares import least_squares
from .concepts.minimal import minimal
from .differential.hukuhara import Hukuhara, hukuhara
from .differential.trajectories import Trajectories, dsolve
from .errors import (
    FLSError,
    InputError,
    InputWarning,
    LimitError,
    SingularMatrixError,
    UnboundedError,
    UndecidableError,
)
from .fuzzy.complex_number import FuzzyComplex
from .fuzzy.linear import PiecewiseLinear, Trapezoidal, Triangular
from .fuzzy.number import FuzzyNumber
from .fuzzy.parametric import Parametric
from .fuzzy.sets import FuzzySet
from .fuzzy.shapes import LR, Gaussian
from .machinery.budget import limits
from .plotting.drawing import plot
from .programs.optimum import Optimum, linprog, optimize
from .reading.dialects import parse
from .reading.files import load
from .scalars.basics.formulas import alpha
from .sides.root import ImplicitRoot
from .solution.cut import Cut
from .solution.paper import dp_factorization
from .solution.solution import Solution
from .solving import solve
from .system.differential import FuzzyDifferentialSystem
from .system.program import FuzzyLinearProgram
from .system.system import FuzzyLinearSystem
from .verification.audit.auditor import audit
from .verification.audit.report import Audit
from .verification.claims.report import Report
from .verification.claims.verifying import verify
from .verification.solvers.cases import ReferenceCase, reference_cases
from .verification.solvers.examiner import SolverReport, verify_solver
from .writing.files import save

__version__ = "0.1.0"

__all__ = [
    "LR",
    "AlgebraicSolutions",
    "Audit",
    "Cut",
    "Embedding",
    "FLSError",
    "FuzzyComplex",
    "FuzzyDifferentialSystem",
    "FuzzyLinearProgram",
    "FuzzyLinearSystem",
    "FuzzyNumber",
    "FuzzySet",
    "Gaussian",
    "Hukuhara",
    "ImplicitRoot",
    "InputError",
    "InputWarning",
    "LimitError",
    "Optimum",
    "Parametric",
    "PiecewiseLinear",
    "ReferenceCase",
    "Report",
    "SingularMatrixError",
    "Solution",
    "SolverReport",
    "Trajectories",
    "Trapezoidal",
    "Triangular",
    "UnboundedError",
    "UndecidableError",
    "algebraic",
    "alpha",
    "audit",
    "dehghan",
    "dp_factorization",
    "dsolve",
    "friedman",
    "hukuhara",
    "least_squares",
    "limits",
    "linprog",
    "load",
    "minimal",
    "optimize",
    "parse",
    "plot",
    "reference_cases",
    "save",
    "solve",
    "verify",
    "verify_solver",
]
