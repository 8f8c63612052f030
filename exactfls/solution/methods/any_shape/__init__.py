"""A crisp A of any shape and rank, and inequalities, by linear programs."""

from .method import AnyShape
from .polyhedron import Polyhedron
