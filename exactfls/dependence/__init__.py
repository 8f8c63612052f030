"""Crisp systems A(p)·x = b(p), in which each quantity pₖ runs through an interval. They know no fuzziness.

``terms`` writes the dependence as matrices of rank one, ``enclosure`` bounds the derivatives over a box,
``narrowing`` moves quantities to their ends, ``splitting`` splits what is left, and ``descent`` so finds the
tight bound of a ``goal``. ``search`` holds what all goals in one box share.
"""

from .box import Box, Range
from .candidates import Candidate, candidates
from .closed_form import closed_form
from .crossing import zero_between
from .descent import Descent, Extreme
from .goal import Goal
from .redundancy import independent_equations
from .search import Search
from .splitting import has_rank_one
from .terms import Dependence
from .turning import turns_of
