"""Crisp systems A(p)·x = b(p), in which each quantity pₖ runs through an interval. They know no fuzziness.

1. ``problem`` writes the dependence as a sum of matrices of rank one.
2. ``enclosing`` bounds the two factors of each derivative over the box.
3. ``branch_and_bound/narrowing`` moves a quantity whose derivative keeps its sign to one end.
4. ``branch_and_bound/splitting`` splits what is left, and ``inner_extremes`` where the ends do not suffice.
5. ``branch_and_bound/bound_search`` takes the exact solution at the best point that is left.
"""

from .branch_and_bound.best_first import BranchAndBound, Reached
from .branch_and_bound.search import Search
from .branch_and_bound.splitting import has_rank_one
from .inner_extremes.turning_points import turns_of
from .inner_extremes.zeros import zero_between
from .problem.box import Box, QuantityRange
from .problem.closed_form import closed_form
from .problem.goal import Goal
from .problem.rank_one_terms import Dependence
from .problem.surplus_equations import independent_equations
