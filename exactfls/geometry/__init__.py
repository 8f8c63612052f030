"""Crisp convex sets. They know nothing of fuzziness."""

from .interval_systems.interval_system import IntervalSystem, between_ends
from .interval_systems.inverses import Ends
from .interval_systems.rohn import RohnPoints, SignVector, sign_accord
from .part import Part, relation_of
from .polyhedra.convex_set import ConvexSet, Flat, Point, convex_set, convex_union, solve_equalities
from .polyhedra.parametric import FeasibleRange, Line, Lines, Slab, Top, bends_of
from .polyhedra.polygon import Edge, Planar, convex_hull, zonogon
from .polyhedra.polyhedron import Constraint, Extreme, Polyhedron, Vector, dot
from .polyhedra.rowspace import RowSpace
from .polyhedra.zonotope import Direction, facet_normals, vertex_signs
from .vertices import Corners, Vertices, count_text
