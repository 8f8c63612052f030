"""A solver in another process: one JSON system on its standard input, one JSON answer on its output."""

import json
import os
import shutil
import signal
import subprocess
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from tempfile import TemporaryFile
from typing import IO

from ..errors import InputError
from ..reading.decoding import decode, read_bytes
from ..reading.strict_json import Json, read_document
from ..verification.claims.results_file import with_doubles
from ..verification.solvers.trial import FloatMatrix, SolverTimeoutError, TriedSolver


def child_solver(command: Sequence[str], timeout: float) -> TriedSolver:
    program = shutil.which(command[0]) if command else None
    if program is None:
        found = f"there is no program {command[0]!r}" if command else "the solver's command is missing"
        raise InputError(f"{found}; write it after --, word by word, as in: -- node solver.js")
    return partial(_run, [program, *command[1:]], timeout)


def _run(command: list[str], timeout: float, A: FloatMatrix, b: list[list[float]]) -> dict[str, Json]:
    """With files, not pipes: a child that reads nothing or leaves children of its own cannot block us."""
    with TemporaryFile() as given, TemporaryFile() as answer, TemporaryFile() as log:
        given.write(json.dumps({"A": A, "b": b}).encode() + b"\n")
        given.seek(0)
        child = subprocess.Popen(command, stdin=given, stdout=answer, stderr=log, start_new_session=True)
        try:
            status = child.wait(timeout)
        except subprocess.TimeoutExpired:
            raise SolverTimeoutError(f"no answer within {timeout:g} s") from None
        finally:
            _end(child)
        if status != 0:
            last_words = _last_line(log)
            raise ChildProcessError(f"exit status {status}" + (f": {last_words}" if last_words else ""))
        answer.seek(0)
        return _claims(with_doubles(read_document(decode(read_bytes(answer)))))


class Terminated(KeyboardInterrupt):
    """A signal asked us to end. Its number is the argument."""


@contextmanager
def ending_on_signals() -> Iterator[None]:
    """The child has a session of its own, so it must be ended by us, as it is after Ctrl-C."""

    def end(number: int, frame: object) -> None:
        raise Terminated(number)

    is_main = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if is_main and hasattr(signal, name)]
    before = {
        number: signal.signal(number, end) for number in numbers if signal.getsignal(number) is signal.SIG_DFL
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _last_line(log: IO[bytes]) -> str:
    log.seek(max(0, log.seek(0, os.SEEK_END) - 400))
    _, _, last = log.read().decode(errors="replace").strip().rpartition("\n")
    return last


def _end(child: "subprocess.Popen[bytes]") -> None:
    """With whatever it started, where the system has process groups."""
    with suppress(ProcessLookupError, PermissionError):
        if hasattr(os, "killpg"):
            os.killpg(child.pid, signal.SIGKILL)
        else:
            child.kill()
    child.wait()


def _claims(document: dict[str, Json]) -> dict[str, Json]:
    """The keys of ``verify``, which the form that ``solve --format json`` prints may stand in for."""
    notes = ("format", "variables", "cuts", "points", "concept", "is_strong", "solution")
    claims = {key: value for key, value in document.items() if key not in notes}
    if "solution" in document:
        claims.setdefault("marginals", document["solution"])
    for cut in document.get("cuts", ()):
        for key in {"bounds", "enclosures", "vertices"} & cut.keys():
            claims.setdefault(key, {})[cut["alpha"]] = cut[key]
    if document.get("points"):
        claims["possibilities"] = [(entry["x"], entry["possibility"]) for entry in document["points"]]
    return claims
