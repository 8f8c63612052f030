"""Crisp systems A(p)·x = b(p), in which each quantity pₖ runs through an interval. They know no fuzziness.

``terms`` writes the dependence as matrices of rank one, ``enclosure`` bounds the derivatives over a box,
``narrowing`` moves quantities to their ends, and ``search`` finds the tight bounds.
"""

from .box import Box, Range
from .candidates import candidates
from .closed_forms import zeros_between
from .narrowing import has_rank_one
from .regularity import singular_point
from .search import Extreme, Search
from .terms import Dependence
