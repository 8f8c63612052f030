"""From bytes to text, in the encodings that editors and spreadsheets save."""

import codecs
import gzip
import io
import zlib
from typing import IO

from ..errors import InputError, warn
from ..machinery.budget import limit, require_within

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}
_MEND = "save the file as UTF-8, or name its encoding with encoding= or --encoding"


def read_bytes(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    """The content, unpacked if it is gzip."""
    data = bytearray()
    while chunk := stream.read(min(2**20, limit("file_bytes") + 1)):
        data += chunk
        require_within("file_bytes", len(data), "the size of the file")
    if not data.startswith(b"\x1f\x8b") or isinstance(stream, gzip.GzipFile):
        return bytes(data)
    try:
        # A first pass that keeps nothing, so that a file which swells past the limit takes no memory.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            require_within("file_bytes", packed.seek(limit("file_bytes") + 1), "the unpacked file")
            packed.rewind()
            return read_bytes(packed)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged or cut off ({error}); copy it again") from None


def decode(data: bytes, encoding: str | None = None) -> str:
    text = _decoded(data, encoding).lstrip("\ufeff").removesuffix("\x1a")
    if "\0" in text:
        raise InputError(f"this is not a text file, as it holds zero bytes; {_MEND}")
    return text


def _decoded(data: bytes, encoding: str | None) -> str:
    """Text that is not UTF-8 and names no encoding is taken for Windows-1252, with a warning."""
    chosen = encoding or _evident_encoding(data)
    try:
        return data.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"there is no text encoding named {chosen!r}; use one such as cp1252") from None
    except UnicodeError as error:
        position = getattr(error, "start", 0)
    line = len((data[:position] + b"?").splitlines())  # The mark counts a line that has only just begun.
    place = f"line {line}: byte {data[position]:#x}"
    # Valid UTF-8 before the bad byte means a damaged or mixed file, which no code page reads right.
    if chosen or not data[:position].isascii():
        raise InputError(f"{place} is not valid {chosen or 'UTF-8'}; {_MEND}")
    try:
        text = data.decode("cp1252")
    except UnicodeError:
        raise InputError(f"{place} is not UTF-8, and the file is not Windows-1252; {_MEND}") from None
    warn(f"{place} is not UTF-8, so the file is read as Windows-1252; if names look wrong, {_MEND}")
    return text


def _evident_encoding(data: bytes) -> str | None:
    for name, marks in _MARKS.items():
        if data.startswith(marks):
            return name
    # Digits and separators are ASCII, so UTF-16 without a mark has zeros in every other byte.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(len(data[:2000]) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
