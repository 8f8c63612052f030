"""Running one command so that it always ends cleanly: a status, and at most one message."""

import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import TextIO

from ..errors import FLSError, InputError, InputWarning
from ..machinery.budget import limits
from .arguments import read_arguments
from .checking import audit_file, verify_child, verify_file
from .child import Terminated
from .commands import cases, demo, solve_file
from .differential import dsolve_file
from .optimizing import optimize_file

# As a shell reports a program that the signal ended.
_SIGNALLED, _PIPE_CLOSED = 128, 141

_COMMANDS = {
    "demo": demo,
    "solve": solve_file,
    "optimize": optimize_file,
    "dsolve": dsolve_file,
    "verify": verify_file,
    "audit": audit_file,
    "verify-solver": verify_child,
    "cases": cases,
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and turn whatever goes wrong into one message and an exit status."""
    if argv is None:  # The process is ours, so the collector need not go through SymPy's modules again.
        gc.freeze()
    if sys.stderr is None:  # It is closed, and print would use standard output in its place.
        sys.stderr = io.StringIO()
    try:
        return _run(sys.argv[1:] if argv is None else argv)
    except BrokenPipeError:
        _drop(sys.stdout)
        return _PIPE_CLOSED
    except KeyboardInterrupt as stop:
        return _fail(
            "interrupted", _SIGNALLED + (stop.args[0] if isinstance(stop, Terminated) else signal.SIGINT)
        )
    except OSError as error:
        if error.filename is None:
            _drop(sys.stdout)
        return _fail(f"error: {error.filename or 'the output'}: {error.strerror or error}")
    except (FLSError, ModuleNotFoundError) as error:
        return _fail(f"error: {error}")
    except (MemoryError, RecursionError):
        return _fail("error: the system is too large or too deeply nested for this machine; simplify it")
    except Exception as error:
        return _fail(f"error: a fault in exactfls ({error!r}); please report it, with the input")


def _run(words: Sequence[str]) -> int:
    if sys.stdout is None:
        raise InputError("standard output is closed; send it to a file or a pipe")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = _show_warning
        arguments = read_arguments(words)
        with limits(**dict(arguments.limit)):
            status = _COMMANDS[arguments.command](arguments)
    sys.stdout.flush()
    return status


def _drop(stream: TextIO) -> None:
    """Python flushes again at exit, and would report the same failure."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _fail(message: str, status: int = 2) -> int:
    try:
        print(f"exactfls: {message}", file=sys.stderr, flush=True)
    except OSError:
        _drop(sys.stderr)
    return status


def _show_warning(message: object, *details: object, **more: object) -> None:
    print(f"exactfls: warning: {message}", file=sys.stderr)
