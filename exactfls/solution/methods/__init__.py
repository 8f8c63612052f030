"""The methods of solving, each in a folder of its own. None imports another."""

from ..method import Method
from .any_shape import AnyShape
from .fuzzy_matrix import FuzzyMatrix
from .linear_quantities import ByFacets, LinearQuantities
from .shared_quantities import SharedQuantities
from .square import Square

#: The first that suits a system solves it.
METHODS: list[type[Method]] = [LinearQuantities, ByFacets, SharedQuantities, FuzzyMatrix, Square, AnyShape]
