"""Time exactfls beside its peers in one run, and check that the answers agree.

    pip install '.[fast]' cypari
    python benchmarks/run.py [--economy TABLE.csv] [JOB ...]

Each job runs in a process of its own, so that no cache or import carries over. The exit status is 1 if
answers disagree; a missed bar is only reported.
"""

import argparse
import os
import platform
import subprocess
import sys
from importlib.metadata import version

from jobs import JOBS


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of: {', '.join(JOBS)}")
    parser.add_argument("--economy", default="", help="an input-output table, for the job of that name")
    parser.add_argument("--here", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := set(arguments.jobs) - set(JOBS):
        parser.error(f"there is no job {min(unknown)}")
    if arguments.here:
        (name,) = arguments.jobs
        for row in JOBS[name](arguments.economy) if name == "economy" else JOBS[name]():
            print(row, flush=True)
        return 0
    packages = ", ".join(f"{name} {version(name)}" for name in ("sympy", "python-flint", "numpy", "cypari"))
    print(f"Python {platform.python_version()}, {packages}; one thread on {platform.machine()}", flush=True)
    status = 0
    for name in arguments.jobs or JOBS:
        settings = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        if name == "no_extra":
            settings |= {"EXACTFLS_PURE": "1", "SYMPY_GROUND_TYPES": "python"}
        command = [sys.executable, __file__, "--here", "--economy", arguments.economy, name]
        status |= subprocess.run(command, env=os.environ | settings).returncode != 0
    return status


if __name__ == "__main__":
    sys.exit(main())
