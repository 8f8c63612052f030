"""``solve``, which joins reading to solving: it takes a system in any form."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from sympy import Basic

from .errors import InputError, in_our_words, located
from .python_input import items, listed, unwrapped
from .reading.dialects import read_draft, with_given
from .reading.draft import Draft
from .reading.matrices.given import read_given_matrix
from .reading.matrix_literals import read_literal
from .reading.sympy_equations import are_sympy_equations, read_sympy_equations
from .scalars import Floats, brief
from .solution import Solution
from .system import (
    DEFAULT_OPTIONS,
    IS_DIFFERENTIAL,
    FuzzyDifferentialSystem,
    FuzzyLinearProgram,
    FuzzyLinearSystem,
    MatrixLike,
    NamesLike,
    QuantitiesLike,
    RightSideLike,
    SystemOptions,
)

_FILE_NAME = re.compile(r"[^=\[\n]+\.[a-z]{2,4}")  # As in data/system.csv.
#: A system, its text, its matrix, or its equations in SymPy.
SystemLike: TypeAlias = FuzzyLinearSystem | MatrixLike | Basic | Iterable[Basic]
#: The matrices of an equation, by name.
MatricesLike: TypeAlias = Mapping[str, MatrixLike]


def solve(
    A: SystemLike,
    b: RightSideLike | None = None,
    *,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
    quantities: QuantitiesLike | None = None,
    matrices: MatricesLike | None = None,
) -> Solution:
    """The fuzzy set of the solutions of A·x = b, for a matrix of any shape.

    * ``A``: rows of crisp or fuzzy numbers, an array, a frame, or a literal such as ``"[3 5; 1 -2]"``.
      Without ``b``, it is a whole :class:`FuzzyLinearSystem`, any text that :func:`parse` reads, or SymPy's
      equations. Beside ``b``, it may be a list of SymPy's left-hand sides. Entries may be complex.
    * ``b``: one entry for each row. A number is crisp, a pair gives two sides, a triple is a triangle, and
      four numbers are a trapezoid. A :class:`FuzzyNumber` or its text serves too.
    * ``variables``: the names of the unknowns, as a list or as ``"x y"``. The default is x1, x2, ….
    * ``floats``: with ``"decimal"``, 0.1 means 1/10; with ``"binary"``, it means the value that is stored.
    * ``quantities``: a mapping from names or symbols to fuzzy numbers, or to formulas in other quantities.
    * ``matrices``: a mapping from names to matrices, for an equation such as ``"A X + X B = C"``.

    >>> S = solve([[3, 5], [1, -2]], [(-2, -1, 1), (5, 7, 8)])
    >>> S.crisp, S.cut(0).vertices()[0], S.possibility([3.1, -2])
    ((3, -2), (36/11, -26/11), 17/20)

    Each fuzzy entry varies on its own. One value that stands in several entries goes in ``quantities``:

    >>> solve([[1, 1], [1, -1]], ["P", "P"], quantities={"P": (1, 2, 3)}).marginals()
    (x1: Triangular(1, 2, 3), x2: Triangular(0, 0, 0))
    """
    return Solution(as_system(A, b, SystemOptions(variables, floats, quantities, matrices)))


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
    if isinstance(A, FuzzyLinearProgram):
        raise InputError("this has the objective of a linear program; use optimize, or solve its .system")
    if isinstance(A, FuzzyDifferentialSystem):
        raise InputError(IS_DIFFERENTIAL)
    refuse_file_names(A)
    if options.matrices is not None:
        if b is not None or not isinstance(A, str):
            raise InputError("matrices= goes with the text of an equation, such as 'A X = C'; leave out b")
        return read_draft(A, with_given(options.quantities), _read_matrices(options)).system(options)
    if are_sympy_equations(A, has_b=b is not None):
        return read_sympy_equations(A, _read_literal_b(b, A), options).system(
            options._replace(variables=None)
        )
    if b is None:
        if isinstance(A, str):
            return read_draft(A, with_given(options.quantities)).system(options)
        raise InputError("b is missing; pass A and b, the system as text, or one system from load(path)")
    return _from_arrays(A, b, options)


def refuse_file_names(given: object) -> None:
    if isinstance(given, os.PathLike) or (isinstance(given, str) and _FILE_NAME.fullmatch(given)):
        raise InputError(f"{given} is the name of a file; pass load(path)")


def _from_arrays(A: object, b: object, options: SystemOptions) -> FuzzyLinearSystem:
    matrix: Any = unwrapped(A)
    if isinstance(A, str):
        with located("A"):
            matrix = read_literal(A).matrix()
    elif isinstance(b, str) and not hasattr(matrix, "shape"):
        matrix = items(matrix, "A")
    right = _read_literal_b(unwrapped(b), matrix)
    variables, floats, quantities, _ = options
    return FuzzyLinearSystem(matrix, right, variables=variables, floats=floats, quantities=quantities)


def _read_literal_b(b: Any, rows: Any) -> Any:
    if not isinstance(b, str):
        return b
    with located("b"):
        return read_literal(b).as_right_side(
            rows.shape[0] if hasattr(rows, "shape") else len(listed(rows, "A"))
        )


def _read_matrices(options: SystemOptions) -> dict[str, Draft]:
    if not isinstance(options.matrices, Mapping):
        raise InputError(
            f"matrices: expected a mapping such as {{'A': [[1, 2], [3, 4]]}}, not {brief(options.matrices)}"
        )
    found = {}
    for key, value in options.matrices.items():
        if isinstance(value, str):
            with located(str(key)):
                found[str(key)] = read_literal(value)
        else:
            found[str(key)] = read_given_matrix(str(key), value, options.floats)
    return found
