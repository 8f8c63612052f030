"""Exact matrices: solving, inverses, rank, the DP test and linear programs.

Rational work runs on integers, and ``backend`` hands it to FLINT where that is there.
"""

from .exact.dense.system import DenseSystem
from .exact.pseudoinverse import pseudoinverse
from .exact.rational import RationalSolver, digits_of_a_solution, system_for
from .exact.solver import Solver, solver_for
from .exact.solving_once import Column, has_only_surds, solutions
from .exact.symbolic import determinant, weighted_solution
from .matrix import (
    Entry,
    EntryRow,
    Matrix,
    Number,
    Scaled,
    ScaledRow,
    as_entry,
    as_row,
    axis,
    common_denominator,
    coprime_integers,
    dense_rows,
    may_vanish,
    row_times,
    same_row,
    sparse_dot,
    sparse_row,
    unit_vector,
    unit_vectors,
    weighted_ends,
)
from .pattern import largest_matching
from .programs.ordered_field import Bound, Exact, FieldElement, OrderedField, divided, formula_of
from .programs.program import LinearProgram, Multipliers, Optimum, RowEnds
from .programs.proposals import Proposals
from .programs.scaling import ScaledRows, scaled_row
from .programs.simplex import Basis, Ray, Simplex
from .verified.exponential import Ball, exponential, exponentials
from .verified.inversion import (
    ROW_BITS,
    BoxSums,
    Form,
    ProvedInverse,
    blocks_of,
    has_cheap_inverse,
    has_cheap_solve,
    has_solve_within_limit,
    is_within_reach,
    proved_inverse,
)
