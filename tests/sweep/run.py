"""Run more seeds of the sweep than the tests do, with and without the extras:

    python tests/sweep/run.py 1000
    python tests/sweep/run.py 1000 --oracle

It names each fault and each call that takes much processor time, and counts the answers.
The exit status is 1 after a fault.
"""

import argparse
import json
import multiprocessing
import signal
import sys
import time
import traceback
from collections import Counter
from contextlib import contextmanager
from functools import partial
from pathlib import Path

sys.path += [str(Path(__file__).parents[1] / folder) for folder in ("", "pickles")]

from agreement import CHECKS, check_the_same, extras
from degenerate_systems import compared_seed
from every_call import REFUSALS, every_call
from measured_systems import KINDS

from exactfls import FLSError, UndecidableError
from exactfls.machinery.budget import DEFAULTS

#: A step of work stands for a microsecond.
LONGEST_CALL = DEFAULTS["work"] / 10**6
_MOST_SEARCHES_IN_A_CHECK = 9


class TooLong(BaseException):
    """Nothing may catch it on its way out."""


def _outcome(check, asked):
    try:
        check(asked)
    except UndecidableError:  # As for the digits of a level below 2⁻⁸⁰⁰⁰.
        return "checks left open"
    return "checks passed"


def swept(seed, slow, longest):
    """The counts of one seed, and its lines for the report."""
    counts, lines, runs = Counter(), [], []

    @contextmanager
    def watch(name, calls=1):
        def give_up(*_):
            raise TooLong(f"{name} has not ended after {calls * longest:g} s")

        start = time.process_time()
        if hasattr(signal, "SIGPROF"):
            signal.signal(signal.SIGPROF, give_up)
            signal.setitimer(signal.ITIMER_PROF, calls * longest, 1)
        try:
            yield
        finally:
            if hasattr(signal, "SIGPROF"):
                signal.setitimer(signal.ITIMER_PROF, 0)
        if (seconds := time.process_time() - start) > slow:
            lines.append(f"seed {seed}: {name} took {seconds:.1f} s")

    try:
        for used in (True, False):
            with extras(used=used):
                runs.append(every_call(seed, watch=watch))
                for check in CHECKS if used else ():
                    with watch(check.__name__, calls=_MOST_SEARCHES_IN_A_CHECK):
                        counts[_outcome(check, runs[0])] += 1
        with watch("the comparison"):
            check_the_same(*runs)
    except (Exception, TooLong) as error:
        counts["faults"] += 1
        frames = traceback.extract_tb((error.__cause__ or error).__traceback__)
        ours = [f"{frame.name}:{frame.lineno}" for frame in frames if "exactfls" in frame.filename]
        lines.append(f"seed {seed}: FAULT: {str(error)[:300]}\n    in {' > '.join(ours[-12:])}")
    for answer in (answer for run in runs for answer in run.answers.values()):
        counts[type(answer).__name__ if isinstance(answer, FLSError) else "values"] += 1
    return counts, lines


def held_against_the_oracle(seed):
    try:
        return compared_seed(seed), []
    except Exception as error:
        return Counter(faults=1), [f"seed {seed}: FAULT: {type(error).__name__}: {error}"]


def record_refusals():
    """Read the difference before you keep it: a call that is new here has stopped working."""
    lines = (json.dumps(sorted(every_call(seed).refused)) for seed in range(len(KINDS)))
    REFUSALS.write_text("[\n" + ",\n".join(lines) + "\n]\n")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("count", type=int, nargs="?", default=100, help="how many seeds")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, help="how many processes; by default, one for each core")
    parser.add_argument("--slow", type=float, default=5, help="name each call that takes more seconds")
    parser.add_argument("--longest", type=float, default=LONGEST_CALL, help="the seconds for one call")
    parser.add_argument("--oracle", action="store_true", help="degenerate systems, against the definitions")
    parser.add_argument("--record", action="store_true", help="write refusals.json anew, and run no seed")
    given = parser.parse_args()
    if given.record:
        return record_refusals()
    total, seeds = Counter(faults=0), range(given.first, given.first + given.count)
    sweep = partial(swept, slow=given.slow, longest=given.longest)
    with multiprocessing.Pool(given.jobs, maxtasksperchild=20) as pool:
        for counts, lines in pool.imap_unordered(held_against_the_oracle if given.oracle else sweep, seeds):
            total.update(counts)
            print(*lines, sep="\n", end="\n" if lines else "", flush=True)
    print(f"{given.count} seeds:", ", ".join(f"{count} {name}" for name, count in total.most_common()))
    return 1 if total["faults"] else 0


if __name__ == "__main__":
    sys.exit(main())
