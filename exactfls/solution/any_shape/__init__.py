"""A crisp A of any shape and rank, by linear programs."""

from .method import AnyShape, Polyhedron
