"""Quantities anywhere in A and b, by a search for tight bounds."""

from .method import SharedQuantities
