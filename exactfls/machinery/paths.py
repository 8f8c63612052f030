"""The paths that users give, and replacing a file so that nothing is lost."""

import errno
import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from ..errors import InputError

PathLike = str | os.PathLike[str]


def as_path(path: object) -> Path:
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"expected the path of a file, not a value of the type {type(path).__name__}")
    return Path(path)


def replace_file(path: PathLike, data: bytes) -> None:
    """Write beside the file and then rename, so that a failure leaves the old file whole."""
    target = Path(os.path.realpath(as_path(path)))
    if target.is_symlink():
        raise InputError(f"{target} is a loop of links; remove it, or give another path")
    if target.exists() and not target.is_file():
        raise InputError(f"{target} is not a regular file; give the path of one")
    if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(
            errno.EACCES, "the file is read-only; allow writing, or give another path", os.fspath(target)
        )
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if not target.exists() or _takes_owner_and_mode(draft, target):
            draft.replace(target)
        else:  # It is someone else's file. The draft has shown that there is room for its new content.
            draft.unlink()
            target.write_bytes(data)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(target)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _takes_owner_and_mode(new: Path, old: Path) -> bool:
    owner, wanted = ((status.st_uid, status.st_gid) for status in (new.stat(), old.stat()))
    if owner != wanted:
        try:
            os.chown(new, *wanted)
        except PermissionError:
            return False
    shutil.copymode(old, new)
    return True
