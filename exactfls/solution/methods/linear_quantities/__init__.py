"""Quantities that stand only in b, and linearly."""

from .method import LinearQuantities
