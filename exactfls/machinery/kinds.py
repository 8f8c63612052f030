"""Making a value from the name of its kind and what defines it.

A pickle holds one call of ``make`` and names nothing else of ours, so all but this function may change.
"""

from collections.abc import Callable
from typing import Any, TypeVar

MAKERS: dict[str, Callable[..., Any]] = {}
#: What ``__reduce__`` returns: a function, its arguments, and perhaps a state.
Recipe = tuple[object, ...]
Class = TypeVar("Class", bound=type)


def make(kind: str, *definition: object) -> Any:
    return MAKERS[kind](*definition)


def pickled_as(kind: str, arguments_of: Callable[[Any], tuple[object, ...]]) -> Callable[[Class], Class]:
    """For a class that is handed out, and is no ``Value``. It is called with those arguments again."""

    def register(cls: Class) -> Class:
        def recipe(self: object) -> Recipe:
            return make, (kind, *arguments_of(self))

        MAKERS[kind] = cls
        cls.__reduce__ = recipe  # type: ignore[assignment, method-assign]
        return cls

    return register
