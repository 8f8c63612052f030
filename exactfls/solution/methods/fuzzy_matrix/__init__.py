"""Fuzzy coefficients, each of which varies on its own: an interval system at each level."""

from .method import FuzzyMatrix
