"""Crisp convex sets. They know nothing of fuzziness."""

from .convex_set import ConvexSet, Flat, Point, convex_set, convex_union, solve_equalities
from .interval_system import IntervalSystem, between_ends
from .inverses import Ends
from .part import Part, relation_of
from .polygon import Edge, Planar, convex_hull, zonogon
from .polytope import Constraint, End, Polytope, Vector, dot
from .region import Extreme, Forms, Region
from .rohn import RohnPoints, SignVector, sign_accord
from .rowspace import RowSpace
from .vertices import Corners, Look, Vertices, count_text
from .zonotope import Direction, facet_normals, vertex_signs
