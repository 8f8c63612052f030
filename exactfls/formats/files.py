"""Loading a system from a file of any form, and saving one."""

import os
import re
import shutil
import uuid
from pathlib import Path
from typing import BinaryIO

from ..errors import FLSError, InputError, located
from ..exact.printing import brief
from ..system import FuzzyLinearSystem
from .decoding import read_text
from .equations import parse
from .grid import has_header
from .strict_json import write_document
from .system_json import read_system, system_document
from .tables import read_table


def load(path: str | os.PathLike[str], *, encoding: str | None = None) -> FuzzyLinearSystem:
    """Read equations, a table or JSON. The content tells which, whatever the file is called.

    Without ``encoding``, a byte-order mark decides; else UTF-8, UTF-16, or with a warning Windows-1252.
    """
    with _as_path(path).open("rb") as stream, located(os.fspath(path)):
        return read_stream(stream, encoding)


def read_stream(stream: BinaryIO, encoding: str | None = None) -> FuzzyLinearSystem:
    text = read_text(stream, encoding)
    if not text.strip():
        raise InputError("the file is empty; write equations such as 3x + 5y = (1, 2, 4), a table or JSON")
    if text.lstrip().startswith("{") or (text.lstrip().startswith("[") and "=" not in text):
        return read_system(text)
    has_equation = any(
        "=" in line and not line.lstrip().startswith("#") for line in re.split(r"[\r\n]", text)
    )
    return parse(text) if has_equation and not has_header(text) else read_table(text)


def save(system: FuzzyLinearSystem, path: str | os.PathLike[str]) -> None:
    """Write a system as JSON, format 1. An existing file is replaced in one step, or left as it was."""
    if not isinstance(system, FuzzyLinearSystem):
        raise InputError(
            f"save takes a system and then a path, not {brief(system)}; for a solution, save S.system"
        )
    text = write_document(system_document(system)) + "\n"
    try:
        survives = read_system(text) == system
    except FLSError as error:
        raise type(error)(f"nothing was saved, since the file could not be loaded again: {error}") from None
    if not survives:
        raise InputError("nothing was saved, since the file would load as another system; rename its symbols")
    _replace(_as_path(path).resolve(), text.encode("utf-8", "backslashreplace"))


def _as_path(path: object) -> Path:
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"expected the path of a file, not {brief(path)}")
    return Path(path)


def _replace(target: Path, data: bytes) -> None:
    if target.exists() and not target.is_file():
        raise InputError(f"{target} is not a regular file; give the path of one")
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(target)) from None
    finally:
        draft.unlink(missing_ok=True)
