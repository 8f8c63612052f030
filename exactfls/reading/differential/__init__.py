"""Differential equations: from text, from a matrix, and from SymPy."""
