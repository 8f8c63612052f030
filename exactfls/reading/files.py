"""Loading a system from a file of any form."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, BinaryIO

from ..errors import ComplexError, InputError, in_our_words, located
from ..machinery.paths import PathLike, as_path
from ..notation import Conventions
from ..python_input import is_container, items, row_labels
from ..scalars import brief
from ..system import QuantitiesLike, RightSideLike, SystemOptions, read_right_side
from .decoding import decode, read_bytes
from .dialects import recognise, with_given
from .draft import Draft
from .tables.grid import Grid
from .tables.reader import read_table
from .tables.right_column import read_right_column
from .tables.workbook import SIGNATURES, read_workbook


def load(
    path: PathLike,
    *,
    rhs: PathLike | RightSideLike | None = None,
    sheet: str | int | None = None,
    labels: bool | None = None,
    encoding: str | None = None,
    quantities: QuantitiesLike | None = None,
) -> Any:
    """Read any text that :func:`parse` reads, a Matrix Market, MPS or LP file or a workbook, plain or
    gzipped.

    The content tells which, whatever ``path`` is called. For a matrix alone, ``rhs`` is the path of a file
    with one fuzzy number to a row, or a list of them; where both have labels, rows are matched by label.
    ``sheet`` is the name or the index of a workbook's sheet. ``labels`` says whether a table's first column
    holds labels. Without ``encoding``, a byte-order mark decides; else UTF-8, UTF-16, or with a warning
    Windows-1252. ``quantities`` gives fuzzy numbers to symbols in the file, as for :func:`solve`.
    """
    with as_path(path).open("rb") as stream:
        name = os.fspath(path)
        return read_stream(stream, encoding, name, rhs=rhs, sheet=sheet, labels=labels, quantities=quantities)


@in_our_words
def read_stream(
    stream: BinaryIO,
    encoding: str | None = None,
    name: str = "standard input",
    *,
    rhs: PathLike | RightSideLike | None = None,
    sheet: str | int | None = None,
    labels: bool | None = None,
    quantities: QuantitiesLike | None = None,
) -> Any:
    """:func:`load` for a file that is open. Errors start with its ``name``."""
    if labels not in (None, True, False):
        raise InputError(f"labels: expected True, False or None, not {brief(labels)}")
    options, conventions = SystemOptions(quantities=quantities), with_given(quantities)
    with located(name):
        found = _content(stream, encoding, conventions, sheet, alone=rhs is not None)
        if labels and not isinstance(found, Grid):
            raise InputError("labels= and --labels go with a table, and this is none; leave it out")
        draft = read_table(found, labels, alone=rhs is not None) if isinstance(found, Grid) else found
        if rhs is None:
            return draft.problem(options)
        if draft.b is not None:
            raise InputError(
                "the file has a right-hand side of its own; leave out rhs= or --rhs, or remove it"
            )
    if is_container(rhs):
        _join_values(draft, rhs)
    else:
        _join_file(draft, rhs, encoding, conventions)
    return draft.problem(options)


def _join_values(draft: Draft, b: object) -> None:
    index = row_labels(b) or []
    is_only_numbered = index == list(range(len(index)))
    try:
        values: Sequence[Any] = read_right_side(b, None, "decimal")
    except ComplexError:  # They are read as the system is unfolded.
        values = items(b, "b")
    draft.join(values, None if is_only_numbered else list(map(str, index)))


def _join_file(draft: Draft, path: object, encoding: str | None, conventions: Conventions) -> None:
    with as_path(path).open("rb") as stream, located(str(path)):
        found = _content(stream, encoding, conventions, sheet=None, alone=True)
        if isinstance(found, Grid):
            draft.join(*read_right_column(found, draft.labels))
        else:
            draft.join(found.as_right_side(len(draft.rows)))


def _content(
    stream: BinaryIO, encoding: str | None, conventions: Conventions, sheet: str | int | None, alone: bool
) -> Draft | Grid:
    data = read_bytes(stream)
    if data.startswith(SIGNATURES):
        return read_workbook(data, sheet, conventions)
    if sheet is not None:
        raise InputError("sheet= and --sheet go with a workbook, and this is text; leave it out")
    text = decode(data, encoding)
    if not text.strip():
        raise InputError("the file is empty; write equations such as 3x + 5y = (1, 2, 4), a table or JSON")
    return recognise(text, conventions, alone=alone)
