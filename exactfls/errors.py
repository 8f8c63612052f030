"""The exceptions and the one warning. Each message names the place and the remedy."""

import inspect
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import copy_context
from functools import wraps
from traceback import walk_stack, walk_tb
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


class FLSError(ValueError):
    """The root of every error that exactfls raises."""


class InputError(FLSError):
    """The input is malformed, ambiguous, or of a kind that the call does not take."""


class SingularMatrixError(FLSError):
    """The call needs an inverse that does not exist. ``rank`` is the rank of the matrix."""

    def __init__(self, message: str, rank: int | None = None) -> None:
        super().__init__(message)
        self.rank = rank


class UndecidableError(FLSError):
    """A sign, a zero or a monotonicity could be neither proved nor refuted."""


class LimitError(FLSError):
    """The input or the work is past a limit. :func:`limits` raises it."""


class UnboundedError(FLSError):
    """The call needs a bounded set."""


class SingularInsideError(SingularMatrixError, UnboundedError):
    """The cuts of the coefficients hold a singular matrix beside regular ones, so the cut is unbounded."""


class UndefinedError(InputError):
    """A formula of the solution has no value somewhere in a cut."""


class NotLinearError(InputError):
    """An equation multiplies two names that are read as unknowns."""

    #: The place in the text, if it came from one.
    offset: int | None = None


class NotRationalError(InputError):
    """The call needs rational ends at this level."""


class ComplexError(InputError):
    """A complex value stands where only a real one can."""


class MissingExtraError(InputError, ModuleNotFoundError):
    """The input needs a package that is not installed."""


class InputWarning(UserWarning):
    """A file was read under an assumption that its author should check."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put ``place`` in front of the message of any error raised inside."""
    try:
        yield
    except FLSError as error:
        error.args = (f"{place}: {error}",)
        raise
    except RecursionError:
        raise LimitError(f"{place}: the formula is nested too deeply; write it more simply") from None


def warn(message: str) -> None:
    """Python shows it at the user's own line, however deep the reader was."""
    frames = (frame for frame, _ in walk_stack(inspect.currentframe()))
    packages = [frame.f_globals.get("__name__", "").partition(".")[0] for frame in frames]
    outermost = max(depth for depth, name in enumerate(packages, 1) if name == __package__)
    warnings.warn(message, InputWarning, stacklevel=outermost + 1)


def is_from_sympy(error: Exception) -> bool:
    """Whether SymPy or mpmath broke off, deeper down than any code of ours or of the user's.

    The user's code gets there as a signal's handler, which may raise a timeout.
    """
    if isinstance(error, (FLSError, MemoryError, Warning)):
        return False
    frames = (frame for frame, _ in walk_tb(error.__traceback__))
    packages = [frame.f_globals.get("__name__", "sympy").partition(".")[0] for frame in frames]
    callers = [name for name in packages if name not in sys.stdlib_module_names and name != "flint"]
    return bool(callers) and callers[-1] in ("sympy", "mpmath")


def in_our_words(function: Function) -> Function:
    """Makes a function raise ``UndecidableError`` where SymPy would raise an error of its own.

    It runs in a copy of the context. So no limit that it sets outlives it, wherever Ctrl-C may strike.
    """

    @wraps(function)
    def guarded(*arguments: object, **options: object) -> object:
        try:
            return copy_context().run(function, *arguments, **options)
        except RecursionError:
            raise LimitError("a formula is nested too deeply; write it more simply") from None
        except Exception as error:
            if not is_from_sympy(error):
                raise
            raise UndecidableError(
                f"SymPy cannot work with one of the formulas ({type(error).__name__}); write it more simply, "
                "or give its symbols values or assumptions"
            ) from error

    return cast(Function, guarded)
