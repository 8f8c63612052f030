"""Convex polyhedra."""
