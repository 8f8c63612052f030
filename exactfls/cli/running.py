"""Running one command so that it always ends cleanly: a status, and at most one message."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress

from ..errors import FLSError, InputWarning
from ..machinery.budget import limits
from .arguments import read_arguments
from .commands import COMMANDS

# As a shell reports a program that the signal ended.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and turn whatever goes wrong into one message and an exit status."""
    if argv is None:  # The process is ours, so the collector need not go through SymPy's modules again.
        gc.freeze()
    try:
        return _run(sys.argv[1:] if argv is None else argv)
    except BrokenPipeError:
        _drop_output()
        return _PIPE_CLOSED
    except KeyboardInterrupt:
        return _fail("interrupted", _INTERRUPTED)
    except OSError as error:
        if error.filename is None:
            _drop_output()
        return _fail(f"error: {error.filename or 'the output'}: {error.strerror or error}")
    except (FLSError, ModuleNotFoundError) as error:
        return _fail(f"error: {error}")
    except (MemoryError, RecursionError):
        return _fail("error: the system is too large or too deeply nested for this machine; simplify it")
    except Exception as error:
        return _fail(f"error: a fault in exactfls ({error!r}); please report it, with the input")


def _run(words: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = _show_warning
        arguments = read_arguments(words)
        with limits(**dict(arguments.limit)):
            status = COMMANDS[arguments.command](arguments)
    if sys.stdout is not None:
        sys.stdout.flush()
    return status


def _drop_output() -> None:
    """Python flushes again at exit, and would report the same failure."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(message: str, status: int = 2) -> int:
    print(f"exactfls: {message}", file=sys.stderr)
    return status


def _show_warning(message: object, *details: object, **more: object) -> None:
    print(f"exactfls: warning: {message}", file=sys.stderr)
