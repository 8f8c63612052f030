"""A search that has failed is not repeated, unless a limit has been raised since."""

from collections.abc import Hashable, Mapping
from copy import copy
from functools import wraps
from typing import NamedTuple, cast

from ..errors import FLSError, Function, LimitError, UndecidableError
from .budget import QuestionTooLongError, current_limits


class _Failure(NamedTuple):
    limits: Mapping[str, int]
    error: FLSError

    @property
    def still_holds(self) -> bool:
        return all(value <= self.limits[name] for name, value in current_limits().items())


def remembers_failure(method: Function) -> Function:
    """For the same arguments, a method raises its ``LimitError`` or ``UndecidableError`` again at once."""

    @wraps(method)
    def remembering(self: object, *arguments: object, **options: object) -> object:
        failures = vars(self).get("_failures")
        if failures and (known := failures.get(key_of(arguments, options))) and known.still_holds:
            raise copy(known.error)  # A copy, as callers put their place in front of the message.
        try:
            return method(self, *arguments, **options)
        except QuestionTooLongError:
            raise
        except (LimitError, UndecidableError) as error:
            failures = vars(self).setdefault("_failures", {})
            failures[key_of(arguments, options)] = _Failure(current_limits(), copy(error))
            raise

    def key_of(arguments: tuple[object, ...], options: dict[str, object]) -> Hashable:
        return method.__name__, _frozen(arguments), _frozen(list(options.items()))

    return cast(Function, remembering)


def _frozen(value: object) -> Hashable:
    return tuple(map(_frozen, value)) if isinstance(value, (list, tuple)) else value
