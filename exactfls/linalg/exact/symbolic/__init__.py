"""Matrices of formulas. Start with ``solver``."""

from .cramer import determinant, weighted_solution
from .solver import SymbolicSolver
