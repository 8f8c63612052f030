"""Choosing the solver that suits a matrix."""

from ..matrix import Matrix
from .rational import RationalSolver
from .symbolic import SymbolicSolver

Solver = RationalSolver | SymbolicSolver


def solver_for(matrix: Matrix) -> Solver:
    return RationalSolver(matrix) if matrix.is_rational else SymbolicSolver(matrix)
