"""Clocks, memory, and the lines of the table."""

import resource
import sys
import time
from collections.abc import Callable
from typing import Any

from sympy.core.cache import clear_cache


def timed(work: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """The best time of several, each with SymPy's cache empty, and the result."""
    times = []
    for _ in range(repeats):
        clear_cache()
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def agree(condition: bool) -> None:
    if not condition:
        raise SystemExit("the answers disagree")


def _verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def against_peer(job: str, ours: float, peer: str, theirs: float, speedup: float) -> str:
    ratio = theirs / ours
    bar = f", bar {speedup:.3g}: {_verdict(ratio >= speedup)}" if speedup else ""
    return f"{job}: {ours:.3g} s; {peer}: {theirs:.3g} s; ratio {ratio:.3g}{bar}"


def against_bar(job: str, amount: float, bar: float, unit: str = "s") -> str:
    return f"{job}: {amount:.3g} {unit}; bar {bar:g} {unit}: {_verdict(amount <= bar)}"
