"""Taking lists, arrays, matrices and frames apart, without importing the libraries that they come from."""

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal, getcontext
from functools import lru_cache
from typing import Any, Protocol, SupportsFloat, SupportsIndex, TypeAlias

import mpmath
import sympy as sp

from ..errors import InputError
from ..scalars import brief
from ..values import Value

#: A crisp number or a formula. SymPy's and NumPy's numbers, fractions and decimals all support ``float``.
ScalarLike: TypeAlias = SupportsFloat | str


class ArrayLike(Protocol):
    """A matrix of NumPy, SciPy, SymPy or pandas."""

    @property
    def shape(self) -> tuple[int, ...]: ...


#: An unknown, by its index, its name or its symbol.
UnknownLike: TypeAlias = SupportsIndex | str | sp.Symbol
#: One value for each unknown, in order or by name.
PointLike: TypeAlias = Iterable[ScalarLike] | Mapping[UnknownLike, ScalarLike] | ArrayLike | ScalarLike


def unwrapped(value: Any) -> Any:
    """The SymPy value inside an object of a library such as Lcapy or SymEngine; any other value as it is."""
    if isinstance(value, (sp.Basic, sp.MatrixBase, list, tuple, str, numbers.Number, Value)):
        return value
    if hasattr(type(value), "_sympy_") and not hasattr(value, "_mpi_"):
        return value._sympy_()
    if hasattr(value, "lhs") and hasattr(value, "rhs") and not hasattr(value, "sympy"):
        sides = unwrapped(value.lhs), unwrapped(value.rhs)
        return sp.Eq(*sides, evaluate=False) if all(isinstance(side, sp.Basic) for side in sides) else value
    inner = getattr(value, "sympy", None)
    return inner if isinstance(inner, (sp.Basic, sp.MatrixBase)) else value


def is_container(value: object) -> bool:
    if (
        (
            isinstance(value, (str, bytes, bytearray, Mapping, Set, sp.Interval))
            and not hasattr(value, "tocoo")
        )
        or getattr(value, "ndim", None) == 0
        or library_of(value) == "portion"
    ):
        return False
    return isinstance(value, Iterable) or hasattr(value, "tolist")


def interval_ends(value: Any) -> tuple[object, object] | None:
    """The two ends of an interval of SymPy or of a library for intervals; None for any other value."""
    if isinstance(value, sp.Interval):
        if (value.left_open and value.start != -sp.oo) or (value.right_open and value.end != sp.oo):
            raise InputError(f"{brief(value)} is not closed, as a cut must be; let it hold its ends")
        return value.start, value.end
    if isinstance(value, sp.AccumBounds):
        return value.min, value.max
    if hasattr(value, "_mpi_") and hasattr(value, "ctx"):
        low, high = map(_context_with(value.ctx.prec).make_mpf, value._mpi_)
        return low, high
    library = library_of(value)
    if library == "FuzzyMath" and not hasattr(value, "alpha_cuts"):
        return _as_typed(value.min), _as_typed(value.max)
    if library == "portion":
        if value.empty or not value.atomic or {value.left.name, value.right.name} != {"CLOSED"}:
            raise InputError(f"{brief(value)} is not one closed and bounded interval, as a cut must be")
        return value.lower, value.upper
    return (value.a, value.b) if library == "intvalpy" and not hasattr(value, "shape") else None


def library_of(value: object) -> str:
    return (type(value).__module__ or "").partition(".")[0]


def table_of_cuts(value: Any) -> list[tuple[Any, ...]] | None:
    """Each level with its two ends, for a fuzzy number of FuzzyMath; None for any other value."""
    if library_of(value) != "FuzzyMath" or not hasattr(value, "alpha_cuts"):
        return None
    rows = zip(value.alpha_levels, value.alpha_cuts)
    return [tuple(map(_as_typed, (level, cut.min, cut.max))) for level, cut in rows]


def _as_typed(value: Decimal) -> Decimal | float:
    """FuzzyMath keeps a float as a decimal that is filled up to its whole precision."""
    return float(value) if len(value.as_tuple().digits) >= getcontext().prec else value


@lru_cache(maxsize=8)
def _context_with(bits: int) -> Any:
    """An end then knows its own precision, which decides its shortest decimal."""
    context = mpmath.MPContext()
    context.prec = bits
    return context


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "iloc")


def dtype_kind(value: object) -> str:
    """NumPy's letter for the type of a value, such as ``f`` for floats; empty for other values."""
    return getattr(getattr(value, "dtype", None), "kind", "")


def listed(value: object, place: str) -> list[Any]:
    """The items of a container, or any other value as the one item."""
    return items(value, place) if is_container(value) else [value]


def row_labels(value: Any) -> list[Any] | None:
    """The index of a pandas frame or series."""
    return list(value.index) if hasattr(value, "iloc") else None


def column_labels(value: Any) -> Sequence[Any] | None:
    """The columns of a frame, or the fields of a structured array."""
    return list(value.columns) if is_frame(value) else getattr(getattr(value, "dtype", None), "names", None)


def items(value: Any, place: str) -> list[Any]:
    """The outermost items: the entries of a vector, or the rows of a matrix."""
    if isinstance(value, (list, tuple)):
        return list(value)
    if not is_container(value):
        raise InputError(f"{place}: expected a list, an array or a matrix, not {brief(value)}")
    if is_frame(value):  # By columns, since each has its own type.
        columns = [items(value.iloc[:, j], place) for j in range(value.shape[1])]
        return [list(row) for row in zip(*columns)]
    if library_of(value) == "pandas":
        return _of_pandas(value, place)
    if fields := column_labels(value):
        return list(zip(*(items(value[name], place) for name in fields)))
    if hasattr(value, "columns"):  # Other frames yield their columns, which would transpose a matrix.
        raise InputError(f"{place}: only pandas frames are read; convert this one with .to_pandas()")
    if hasattr(value, "toarray"):
        value = value.toarray()
    is_time, is_float = dtype_kind(value) in ("m", "M"), dtype_kind(value) in ("f", "c")
    if is_time or (is_float and value.dtype not in ("float64", "complex128")):
        # tolist() would make a number of a time, and would widen a float32 and so change its digits.
        return list(getattr(value, "A", value))
    return list(value.tolist() if hasattr(value, "tolist") else value)


def _of_pandas(value: Any, place: str) -> list[Any]:
    """A series, an index or a column of categories, with each float in its own type."""
    if hasattr(value, "levels"):
        return list(zip(*(items(value.get_level_values(k), place) for k in range(value.nlevels))))
    array = getattr(value, "array", value)
    if hasattr(array, "categories"):
        categories = items(array.categories, place)
        return [categories[code] if code >= 0 else float("nan") for code in array.codes]
    if kept := getattr(
        getattr(array, "dtype", None), "numpy_dtype", None
    ):  # Arrow hands out Python's floats.
        return [kept.type(x) if type(x) is float and kept.kind == "f" else x for x in array]
    return list(array)


def vector_items(value: object, place: str, length: int | None = None) -> list[Any]:
    """The entries of a list, or of a matrix with one row or one column."""
    entries = items(value, place)
    if entries and is_container(entries[0]):
        rows = [items(row, f"{place}[{i}]") for i, row in enumerate(entries)]
        if len(rows) == 1 or all(len(row) == 1 for row in rows):
            entries = [entry for row in rows for entry in row]
    if length is not None and len(entries) != length:
        raise InputError(f"{place} has {len(entries)} entries; give {length}, one for each unknown")
    return entries
