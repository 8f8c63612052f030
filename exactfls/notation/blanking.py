"""Taking a part out of a text, so that all else keeps its line and column."""

import re

#: A pattern. The % of 5% and of \% starts no comment.
COMMENT = r"(?:#|(?<![0-9\\])%)[^\r\n]*"


def as_spaces(found: re.Match[str]) -> str:
    """For ``sub``."""
    return " " * len(found.group())
