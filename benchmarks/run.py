"""Time exactfls beside its peers in one run, and check that the answers agree.

    pip install '.[fast]' cypari intvalpy scipy matplotlib
    python benchmarks/run.py [--economy TABLE.csv] [--matrix SPARSE.mtx] [JOB ...]

Each job runs in a process of its own, so that no cache or import carries over. The exit status is 1 if
answers disagree; a missed bar is only reported.
"""

import argparse
import os
import platform
import subprocess
import sys
from importlib.metadata import distributions, version

import algebraic_jobs
import block_jobs
import decimal_jobs
import differential_jobs
import enclosure_jobs
import fuzzy_matrix_jobs
import jobs
import network_jobs
import picture_jobs
import possibility_jobs
import program_jobs
import quantity_jobs
import sparse_jobs
import summary_jobs
import symbolic_jobs
import waiting_jobs

# The jobs on real data, each with the option that names its file.
ON_FILES = {
    "economy": (jobs.economy, "economy"),
    "uncertain_economy": (fuzzy_matrix_jobs.uncertain_economy, "economy"),
    "matrix_market": (sparse_jobs.matrix_market, "matrix"),
    "netlib": (program_jobs.netlib, "netlib"),
}
MODULES = (
    jobs,
    algebraic_jobs,
    differential_jobs,
    quantity_jobs,
    sparse_jobs,
    decimal_jobs,
    symbolic_jobs,
    network_jobs,
    summary_jobs,
    picture_jobs,
    enclosure_jobs,
    waiting_jobs,
    fuzzy_matrix_jobs,
    block_jobs,
    possibility_jobs,
)
NAMED = [
    *(pair for module in MODULES for pair in module.JOBS.items()),
    *((name, job) for name, (job, _) in ON_FILES.items()),
]
JOBS = dict(NAMED)
if len(JOBS) < len(NAMED):
    raise SystemExit("two jobs have one name; rename one")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of: {', '.join(JOBS)}")
    parser.add_argument("--economy", default="", help="an input-output table")
    parser.add_argument("--matrix", default="", help="a sparse matrix in the Matrix Market format")
    parser.add_argument(
        "--netlib", default="", help="a folder with afiro.mps.gz and other programs of Netlib"
    )
    parser.add_argument("--here", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := set(arguments.jobs) - set(JOBS):
        parser.error(f"there is no job {min(unknown)}")
    if arguments.here:
        (name,) = arguments.jobs
        sys.set_int_max_str_digits(0)
        paths = [getattr(arguments, ON_FILES[name][1])] if name in ON_FILES else []
        for row in JOBS[name](*paths) if all(paths) else [f"{name}: skipped, as its file is not given"]:
            print(row, flush=True)
        return 0
    names = ("sympy", "python-flint", "numpy", "highspy", "cypari", "intvalpy")
    packages = ", ".join(f"{name} {version(name)}" for name in names if any(distributions(name=name)))
    print(f"Python {platform.python_version()}, {packages}; one thread on {platform.machine()}", flush=True)
    status = 0
    for name in arguments.jobs or JOBS:
        settings = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        if name.endswith("no_extra"):
            settings |= {"EXACTFLS_PURE": "1", "SYMPY_GROUND_TYPES": "python"}
        command = [
            sys.executable,
            __file__,
            "--here",
            "--economy",
            arguments.economy,
            "--matrix",
            arguments.matrix,
            "--netlib",
            arguments.netlib,
            name,
        ]
        status |= subprocess.run(command, env=os.environ | settings).returncode != 0
    return status


if __name__ == "__main__":
    sys.exit(main())
