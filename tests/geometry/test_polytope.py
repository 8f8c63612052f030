import itertools
import math
import random
from fractions import Fraction

import pytest

from exactfls.geometry.polyhedra.polyhedron import Polyhedron


@pytest.mark.parametrize("size", [2, 3, 4, 5])
def test_the_cross_polytope_whose_vertices_are_all_degenerate(size):
    polytope = Polyhedron.of_constraints(
        [(signs, 1) for signs in itertools.product((1, -1), repeat=size)], size
    )
    axes = [tuple(side * (i == j) for j in range(size)) for i in range(size) for side in (1, -1)]
    assert polytope.vertices == sorted(axes)
    assert len(polytope.edges) == 2 * size * (size - 1)
    assert polytope.volume == Fraction(2**size, math.factorial(size))
    weights = [random.Random(size + k).randint(-9, 9) for k in range(size)]
    assert polytope.maximize(weights).value == max(map(abs, weights))


def test_beales_program_on_which_the_textbook_simplex_cycles():
    rows = [
        ([Fraction(1, 4), -8, -1, 9], 0),
        ([Fraction(1, 2), -12, Fraction(-1, 2), 3], 0),
        ([0, 0, 1, 0], 1),
    ]
    box = [([side * (i == j) for j in range(4)], 100 * (side > 0)) for i in range(4) for side in (1, -1)]
    assert Polyhedron.of_constraints(rows + box, 4).maximize(
        [Fraction(3, 4), -20, Fraction(1, 2), -6]
    ).value == Fraction(5, 4)


def test_an_empty_polytope_names_the_constraints_in_conflict():
    assert sorted(
        Polyhedron.of_constraints([([1, 0], 0), ([0, 1], 5), ([-1, 0], -1), ([0, -1], 5)], 2).conflict
    ) == [0, 2]
