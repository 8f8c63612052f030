"""Ctrl-C at a chosen place, and threads that take turns very often."""

import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import exactfls

PACKAGE = str(Path(exactfls.__file__).parent)


def places_in(question, rng, count, files=""):
    """Some of our lines that a question runs, each with one of its turns. A rare line is as likely as any."""
    turns = {line: most for line, most in interrupted(question, None).items() if files in line[0]}
    return [(line, rng.randint(1, turns[line])) for line in rng.sample(sorted(turns), min(count, len(turns)))]


def interrupted(question, place):
    """Raise ``KeyboardInterrupt`` before a line has one of its turns. Returns how often each line ran.

    A real Ctrl-C comes only at a call or a loop, so this tries more places than it can reach.
    """
    turns = Counter()

    def on_line(frame, event, argument):
        if event == "line":
            line = frame.f_code.co_filename, frame.f_lineno or 0
            turns[line] += 1
            if (line, turns[line]) == place:
                raise KeyboardInterrupt
        return on_line

    def on_call(frame, event, argument):
        is_a_hook = frame.f_code.co_filename.endswith("call_hooks.py")  # It would put this hook back.
        return on_line if frame.f_code.co_filename.startswith(PACKAGE) and not is_a_hook else None

    before, unraisable = sys.gettrace(), sys.unraisablehook
    sys.unraisablehook = lambda _: None  # Python drops an interrupt that hits the end of a generator.
    sys.settrace(on_call)
    try:
        with suppress(KeyboardInterrupt):
            question()
    finally:
        sys.settrace(before)
        sys.unraisablehook = unraisable
    return turns


def in_threads(question, count):
    """The answers of so many threads, which start together. Each is given its number."""
    start, before = threading.Barrier(count), sys.getswitchinterval()

    def ask(k):
        start.wait()
        return question(k)

    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(count) as pool:
            return list(pool.map(ask, range(count)))
    finally:
        sys.setswitchinterval(before)
