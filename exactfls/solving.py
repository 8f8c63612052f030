"""``solve``, which joins reading to solving: it takes a system in any form."""

from __future__ import annotations

import os
import re
from typing import TypeAlias

from .errors import InputError, in_our_words, located
from .notation import items
from .reading.dialects import read_draft, with_given
from .reading.matrix_literals import read_literal
from .scalars import Floats
from .solution import Solution
from .system import (
    DEFAULT_OPTIONS,
    FuzzyLinearSystem,
    MatrixLike,
    NamesLike,
    QuantitiesLike,
    RightSideLike,
    SystemOptions,
)

_FILE_NAME = re.compile(r"[^=\[\n]+\.[a-z]{2,4}")  # As in data/system.csv.
#: A system, its text, or its matrix.
SystemLike: TypeAlias = FuzzyLinearSystem | MatrixLike


def solve(
    A: SystemLike,
    b: RightSideLike | None = None,
    *,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
    quantities: QuantitiesLike | None = None,
) -> Solution:
    """The fuzzy set of the solutions of A·x = b, for a matrix of any shape.

    * ``A``: rows of crisp or fuzzy numbers, an array, a frame, or a literal such as ``"[3 5; 1 -2]"``.
      Without ``b``, it is a whole :class:`FuzzyLinearSystem`, or any text that :func:`parse` reads.
    * ``b``: one entry for each row. A number is crisp, a pair gives two sides, a triple is a triangle, and
      four numbers are a trapezoid. A :class:`FuzzyNumber` or its text serves too.
    * ``variables``: the names of the unknowns, as a list or as ``"x y"``. The default is x1, x2, ….
    * ``floats``: with ``"decimal"``, 0.1 means 1/10; with ``"binary"``, it means the value that is stored.
    * ``quantities``: a mapping from names or symbols to fuzzy numbers.

    >>> S = solve([[3, 5], [1, -2]], [(-2, -1, 1), (5, 7, 8)])
    >>> S.crisp, S.cut(0).vertices()[0], S.possibility([3.1, -2])
    ((3, -2), (36/11, -26/11), 17/20)

    Each fuzzy entry varies on its own. One value that stands in several entries goes in ``quantities``:

    >>> solve([[1, 1], [1, -1]], ["P", "P"], quantities={"P": (1, 2, 3)}).marginals()
    (Triangular(1, 2, 3), Triangular(0, 0, 0))
    """
    return Solution(as_system(A, b, SystemOptions(variables, floats, quantities)))


@in_our_words
def as_system(
    A: SystemLike, b: RightSideLike | None = None, options: SystemOptions = DEFAULT_OPTIONS
) -> FuzzyLinearSystem:
    """The system that the arguments of :func:`solve` describe."""
    if isinstance(A, FuzzyLinearSystem):
        if b is not None or not options.are_defaults:
            raise InputError(
                "a system already holds its b and its options; pass it alone, and give quantities with subs"
            )
        return A
    if isinstance(A, os.PathLike) or (isinstance(A, str) and _FILE_NAME.fullmatch(A)):
        raise InputError(f"{A} is the name of a file; pass load(path)")
    if b is None:
        if isinstance(A, str):
            return read_draft(A, with_given(options.quantities)).system(options)
        raise InputError("b is missing; pass A and b, the system as text, or one system from load(path)")
    matrix: MatrixLike = A
    if isinstance(A, str):
        with located("A"):
            matrix = read_literal(A).matrix()
    if isinstance(b, str):
        with located("b"):
            if hasattr(matrix, "shape"):
                count = matrix.shape[0]
            else:
                matrix = items(matrix, "A")
                count = len(matrix)
            b = read_literal(b).as_right_side(count)
    return FuzzyLinearSystem(matrix, b, **options._asdict())
