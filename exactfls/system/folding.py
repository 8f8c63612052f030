"""The shape in which a user has the unknowns, where that is not one real vector.

Each complex unknown unfolds into its real and its imaginary part, and a matrix unfolds row by row.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..errors import InputError
from ..fuzzy import Coefficient, FuzzyComplex
from ..notation import Conventions, parse_formula, point
from ..python_input import is_container, items, real_and_imaginary, unwrapped
from .arrays import CoefficientRows
from .written import as_number

PREFIXES = ("re_", "im_")


class Folding(NamedTuple):
    #: The letter for the imaginary unit if the unknowns are complex; else empty.
    imaginary: str = ""
    #: The rows and columns of an unknown matrix; else empty.
    shape: tuple[int, ...] = ()
    #: The names of the quantities that were written as fuzzy entries, and that unfolding has repeated.
    repeated: tuple[str, ...] = ()

    def names(self, variables: Sequence[sp.Symbol]) -> list[sp.Symbol]:
        """The unknowns before complex ones were unfolded."""
        if not self.imaginary:
            return list(variables)
        return [sp.Symbol(real.name.removeprefix(PREFIXES[0])) for real in variables[::2]]

    def in_rows(self, entries: Sequence[Any]) -> list[list[Any]]:
        _, width = self.shape
        return [list(entries[k : k + width]) for k in range(0, len(entries), width)]

    def folded(self, vector: Sequence[Any]) -> Any:
        """From exact crisp values, or fuzzy ones."""
        is_crisp = all(isinstance(value, Expr) for value in vector)
        if self.imaginary:
            pairs = zip(vector[::2], vector[1::2])
            vector = [real + sp.I * imag if is_crisp else FuzzyComplex(real, imag) for real, imag in pairs]
        if self.shape:
            rows = self.in_rows(vector)
            return sp.ImmutableMatrix(rows) if is_crisp else CoefficientRows(map(tuple, rows))
        return point(vector) if is_crisp else tuple(vector)

    def flattened(self, given: Any) -> Any:
        """The entries of a matrix that has the unknown's shape; any other value as it is."""
        if not self.shape or not is_container(given := unwrapped(given)):
            return given
        height, width = self.shape
        given = items(given, "the matrix")
        rows = [items(row, "a row") for row in given if is_container(row)]
        fits = len(rows) == len(given) == height and all(len(row) == width for row in rows)
        return [entry for row in rows for entry in row] if fits else given

    def unfolded(self, given: Any, variables: Sequence[sp.Symbol]) -> Any:
        """Values for the real unknowns, if they are given in the user's shape; else what is given."""
        given = self.flattened(given)
        if not self.imaginary:
            return given
        names = list(map(str, self.names(variables)))
        if isinstance(given, Mapping):
            found = {key: value for key, value in given.items() if str(key) not in names}
            for key in (key for key in given if str(key) in names):
                found.update(zip((prefix + str(key) for prefix in PREFIXES), self._parts(given[key])))
            return found
        values = items(given, "the values") if is_container(given) else [given]
        if len(values) != len(names):
            return values
        values = [items(x, "a row")[0] if is_container(x) and len(x) == 1 else x for x in values]
        return [part for value in values for part in self._parts(value)]

    def _parts(self, value: object) -> tuple[object, object]:
        if isinstance(value, str):
            value = parse_formula(value, conventions=Conventions(imaginary=self.imaginary))
        return real_and_imaginary(value)


NOT_FOLDED = Folding()


def entry_names(matrix: str, height: int, width: int) -> list[str]:
    """X11, X12, …; with ten or more rows or columns, X_1_1, X_1_2, …."""
    if width == 1:
        return [f"{matrix}{'_' if matrix[-1].isdigit() else ''}{i + 1}" for i in range(height)]
    is_short = max(height, width) < 10 and not matrix[-1].isdigit()
    pattern = "{}{}{}" if is_short else "{}_{}_{}"
    return [pattern.format(matrix, i + 1, j + 1) for i in range(height) for j in range(width)]


def require_fit(folding: Folding, rows: Sequence[Mapping[int, Coefficient]], names: Sequence[str]) -> None:
    """A file may claim a shape that its real system does not have."""
    count = len(names) // 2 if folding.imaginary else len(names)
    if folding.shape and folding.shape[0] * folding.shape[1] != count:
        raise InputError(
            "a {} x {} matrix".format(*folding.shape) + f" cannot hold {count} unknowns; correct one"
        )
    if not folding.imaginary:
        return
    expected = [prefix + name.removeprefix(PREFIXES[0]) for name in names[::2] for prefix in PREFIXES]
    fits = list(names) == expected and len(rows) % 2 == 0
    for real, imag in zip(rows[::2], rows[1::2]):
        for j in {2 * (column // 2) for column in (*real, *imag)}:
            a, b, c, d = (as_number(row.get(k, 0)) for row in (real, imag) for k in (j, j + 1))
            fits = fits and a == d and b == -c
    if not fits:
        raise InputError("this real system does not come from a complex one; remove the key 'imaginary'")
