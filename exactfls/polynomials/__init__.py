"""Polynomials with whole coefficients. FLINT does the work if it is there, and else SymPy."""

from .conversion import Converter, Product, TooLargeError, as_formula, generators_in, is_generator
from .real_roots import Bracket, brackets_of, irreducible_factors, may_vanish_between
from .rings import Polynomial, Ring, cancelled, ring_for
