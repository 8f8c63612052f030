"""The paths that users give, and replacing a file so that nothing is lost."""

import os
import shutil
import uuid
from pathlib import Path

from ..errors import InputError

PathLike = str | os.PathLike[str]


def as_path(path: object) -> Path:
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"expected the path of a file, not a value of the type {type(path).__name__}")
    return Path(path)


def replace_file(path: PathLike, data: bytes) -> None:
    """Write beside the file and then rename, so that a failure leaves the old file whole."""
    target = as_path(path).resolve()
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
