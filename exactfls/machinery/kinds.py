"""Making a value from the name of its kind and what defines it.

A pickle holds one call of ``make`` and names nothing else of ours, so all but this function may change.
"""

from collections.abc import Callable
from typing import Any

MAKERS: dict[str, Callable[..., Any]] = {}
#: What ``__reduce__`` returns: a function, its arguments, and perhaps a state.
Recipe = tuple[object, ...]


def make(kind: str, *definition: object) -> Any:
    return MAKERS[kind](*definition)
