"""Quantities that stand only in b, and linearly."""

from .facets import ByFacets
from .method import LinearQuantities
