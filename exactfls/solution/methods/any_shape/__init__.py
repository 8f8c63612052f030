"""A crisp A of any shape and rank, and inequalities, by linear programs."""

from .cut import PolyhedralCut
from .method import AnyShape
