"""Matrix Market files, read from their digits. Time and memory follow the entries that are listed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sympy import I, conjugate

from ..errors import FLSError, InputError, located, warn
from ..linalg import Entry, as_entry
from ..machinery.budget import require_within
from ..notation import LINE_BREAK, Conventions, plain_number
from ..scalars import as_expr, brief, literal
from .draft import Draft

BANNER = re.compile(r"\s*%%? ?MatrixMarket", re.IGNORECASE)
_LAYOUTS = ("coordinate", "array")
_KINDS = ("real", "integer", "unsigned-integer", "pattern", "double", "complex")
#: The sign with which an entry stands again across the diagonal.
_MIRRORS = {"general": 0, "symmetric": 1, "skew-symmetric": -1, "hermitian": 1}
_REAL_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?")


class _Storage(NamedTuple):
    """What the banner says."""

    layout: str
    kind: str
    mirror: int
    is_hermitian: bool

    @property
    def lists_places(self) -> bool:
        return self.layout == "coordinate"

    @property
    def fields_per_entry(self) -> int | None:
        if self.kind == "pattern":
            return 2 if self.lists_places else None  # An array of no values does not exist.
        return (2 if self.lists_places else 0) + (2 if self.kind == "complex" else 1)


class _Size(NamedTuple):
    height: int
    width: int
    entries: int


# A row or a column costs about this many times the memory of a byte of the file.
_BYTES_PER_UNKNOWN = 100


def read_matrix_market(text: str, conventions: Conventions) -> Draft:
    """A banner, comments, a line with the size, and then one entry to a line."""
    lines = ((k, line.split()) for k, line in enumerate(LINE_BREAK.split(text), 1) if line.strip())
    first, banner = next(lines)
    with located(f"line {first}"):
        form = _read_banner(banner)
    body = ((k, fields) for k, fields in lines if not fields[0].startswith("%"))
    line, fields = next(body, (first, []))
    with located(f"line {line}"):
        size = _read_size(fields, form)
    places = _places_of_array(size, form.mirror)
    rows: list[dict[int, Entry]] = [{} for _ in range(size.height)]
    found = 0
    for found, (line, fields) in enumerate(body, 1):
        try:
            _require_entry(fields, found, form, size)
            if form.lists_places:
                i, j = _index(fields[0], size.height), _index(fields[1], size.width)
            else:
                i, j = next(places)
            _enter(rows, i, j, _entry(fields, form.kind), form)
        except FLSError:
            with located(f"line {line}"):  # Entered only now, as it would cost more than the entry.
                raise
    if found < size.entries:
        raise InputError(
            f"the file is cut off: the header declares {size.entries} entries, and there are {found}"
        )
    return Draft([dict(sorted(row.items())) for row in rows], size.width, conventions=conventions)


def _read_banner(words: list[str]) -> _Storage:
    match [word.lower() for word in words]:
        case [_, *_, "matrix", layout, kind, symmetry]:
            if layout in _LAYOUTS and kind in _KINDS and symmetry in _MIRRORS:
                return _Storage(layout, kind, _MIRRORS[symmetry], symmetry == "hermitian")
    raise InputError(
        f"{brief(' '.join(words[1:]))} is not a Matrix Market matrix; expected 'matrix', "
        "coordinate or array, then real, integer, complex or pattern, "
        "then general, symmetric, skew-symmetric or hermitian"
    )


def _read_size(fields: list[str], form: _Storage) -> _Size:
    """An array lists every entry, or those of one triangle; a skew-symmetric one leaves out the diagonal."""
    wanted = "rows and columns and entries" if form.lists_places else "rows and columns"
    are_numbers = all(field.isascii() and field.isdigit() for field in fields)
    if len(fields) != (3 if form.lists_places else 2) or not are_numbers:
        raise InputError(f"expected the numbers of {wanted}")
    height, width, *declared = (int(field.lstrip("0")[:30] or 0) for field in fields)
    if form.lists_places:
        (count,) = declared
    else:
        count = height * (height + form.mirror) // 2 if form.mirror else height * width
    memory = max(2 * count, _BYTES_PER_UNKNOWN * (height + width))
    require_within("file_bytes", memory, f"a {height} x {width} matrix of {count} entries")
    if height == 0 or width == 0 or (form.mirror and height != width):
        raise InputError(f"a matrix of this kind cannot be {height} x {width}; correct the header")
    return _Size(height, width, count)


def _places_of_array(size: _Size, mirror: int) -> Iterator[tuple[int, int]]:
    """Column by column, and with a mirror image only in the lower triangle."""
    for j in range(size.width):
        first_row = {0: 0, 1: j, -1: j + 1}[mirror]
        for i in range(first_row, size.height):
            yield i, j


def _require_entry(fields: list[str], number: int, form: _Storage, size: _Size) -> None:
    if number > size.entries:
        raise InputError(
            f"the header declares {size.entries} entries, and this is one more; correct the header"
        )
    if len(fields) != form.fields_per_entry:
        raise InputError(f"this is not an entry of a {form.layout} {form.kind} matrix; is the file cut off?")


def _index(field: str, size: int) -> int:
    if not (field.isascii() and field.isdigit() and len(field) < 19 and 1 <= int(field) <= size):
        raise InputError(f"{brief(field)} is not an index from 1 to {size}; correct it, or the header")
    return int(field) - 1


def _entry(fields: list[str], kind: str) -> Entry:
    if kind != "complex":
        return 1 if kind == "pattern" else _value(fields[-1], kind)
    real, imag = (as_expr(_value(field, kind)) for field in fields[-2:])
    return as_entry(real + I * imag)


def _value(field: str, kind: str) -> Entry:
    digits = field.lower().replace("d", "e")
    if not _REAL_NUMBER.fullmatch(digits):
        raise InputError(f"{brief(field)} is not a finite number; put one in its place")
    short = plain_number(digits)
    value = as_entry(literal(digits)) if short is None else short
    if kind.endswith("integer") and type(value) is not int:
        raise InputError(f"{field} is not an integer; declare the matrix real")
    if kind == "unsigned-integer" and value < 0:
        raise InputError(f"{field} is negative; declare the matrix integer")
    return value


def _enter(rows: list[dict[int, Entry]], i: int, j: int, value: Entry, form: _Storage) -> None:
    mirror, image = form.mirror, as_entry(conjugate(value)) if form.is_hermitian else value
    if i == j and image != value:
        raise InputError("a Hermitian matrix has a real diagonal; declare this one general")
    if i == j and mirror < 0 and value:
        raise InputError("a skew-symmetric matrix has zeros on its diagonal; declare this one general")
    if j in rows[i]:
        if mirror:
            raise InputError(
                f"the entry ({i + 1}, {j + 1}) or its mirror image stands twice; keep one triangle"
            )
        warn("an entry of the matrix is listed twice, and its values are added")
    rows[i][j] = rows[i].get(j, 0) + value
    if mirror and i != j:
        rows[j][i] = mirror * image
