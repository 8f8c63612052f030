"""The arguments of each command, and their help."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__
from ..concepts import CONCEPTS, DEFAULT_CONCEPT
from ..concepts.substitution.products import PRODUCTS
from ..errors import InputError
from ..machinery.budget import DEFAULTS
from ..notation import plain_number

_OVERVIEW = """\
examples:
  exactfls demo
  echo "3x + 5y = (-2, -1, 1)
         x - 2y = (5, 7, 8)" | exactfls solve - --alpha 0.4

exit status: 0 done, 1 a check found a mismatch, 2 bad input or usage"""
_SOLVE = """\
examples:
  exactfls solve system.txt --alpha 0.4 --alpha alpha
  exactfls solve system.csv --point -3.4,5.2,3.5 --steps
  exactfls solve circuit.txt --evaluate 'P = R*i^2'
  exactfls solve system.txt --concept algebraic
  exactfls solve system.json --format json > answer.json
  exactfls solve system.txt --format latex > answer.tex"""
_OPTIMIZE = """\
examples:
  echo "max 3x + y; x + y <= (4, 4, 6); x, y >= 0" | exactfls optimize - --goal werners
  exactfls optimize model.mps.gz --soften 10% --alpha alpha"""
_DSOLVE = """\
examples:
  echo "x' = -x + (0, 1, 2); x(0) = (1, 2, 3)" | exactfls dsolve -
  exactfls dsolve drug.txt --time 0:0.5:4 --wide --plot drug.pdf"""
_VERIFY = """\
RESULTS is what `solve --format json` prints, with any of its keys; or a table of bounds by level.

examples:
  echo '{"crisp": [3.0, -2.0]}' | exactfls verify system.txt -
  exactfls verify system.txt table.json --printed"""
_CASES = """\
Each line serves as the FILE of solve and of verify.

example:
  exactfls cases --seed 7 --count 16 > cases.jsonl"""
_AUDIT = """\
ANSWER is as the paper prints it, with one unknown to a line.

example:
  echo "x = (1.91, 3, 3.82); y = (-2.36, -2, -1.27)" | exactfls audit system.txt -"""
_SOLVER = """\
COMMAND runs once for each case, with no shell. It reads {"A": [[...]], "b": [[lower, peak, upper], ...]}
and prints one object, such as {"crisp": [...], "marginals": [[...]], "bounds": {"0.5": [[...]]}}.

examples:
  exactfls verify-solver --count 16 -- node solver.js
  exactfls verify-solver --family dominant --concept friedman -- python gauss_seidel.py
  exactfls verify-solver --cases one.txt two.csv -- node solver.js"""
_TAKE_NUMBERS = ("--point", "--alpha", "--evaluate", "--goal", "--time", "--rtol", "--atol")


_WHOLE_NUMBER = re.compile(r"[0-9](?:_?[0-9]){0,30}")  # As in 30_000_000.


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")


def _whole_number(word: str) -> int:
    if not _WHOLE_NUMBER.fullmatch(word):
        raise argparse.ArgumentTypeError(f"{word!r} is not a whole number from 0 up")
    return int(word)


def _seconds(word: str) -> float:
    if not 0 < (seconds := plain_number(word) or 0) < 10**6:
        raise argparse.ArgumentTypeError(f"{word!r} is not a number of seconds above 0")
    return float(seconds)


def _limit(setting: str) -> tuple[str, int]:
    name, found, value = setting.partition("=")
    if not found:
        raise argparse.ArgumentTypeError("write NAME=N, such as vertices=10000")
    return name, _whole_number(value)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="exactfls", description="Solve fuzzy linear systems exactly.", epilog=_OVERVIEW)
    parser.add_argument("--version", action="version", version=f"exactfls {__version__}")
    parser.set_defaults(limit=[])
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, examples: str | None = None) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, epilog=examples)

    demo = command("demo", "Compare the numbers that the paper prints with the exact ones.")
    demo.add_argument("--steps", action="store_true", help="work both examples in full")
    _for_solve(command("solve", "Solve the system in a file.", _SOLVE))
    _for_optimize(command("optimize", "Solve the linear program in a file.", _OPTIMIZE))
    _for_dsolve(command("dsolve", "Solve the differential equations in a file.", _DSOLVE))
    _for_verify(command("verify", "Compare claimed results with the exact answer.", _VERIFY))
    _for_audit(command("audit", "Tell which solution a printed answer is, and whether it is right.", _AUDIT))
    _for_solver(command("verify-solver", "Try a solver in any language on the reference cases.", _SOLVER))
    _for_cases(command("cases", "Print hard systems with exact answers, as JSON Lines.", _CASES))
    return parser


def _for_reading(command: argparse.ArgumentParser) -> None:
    command.add_argument("file", metavar="FILE", help="a system in any form; - for standard input")
    option = command.add_argument_group("reading FILE").add_argument
    option("--rhs", metavar="FILE", help="for a matrix alone: one fuzzy number to a row")
    meaning = "a symbol's fuzzy number, which takes one value wherever the symbol stands"
    option("--where", action="append", default=[], metavar="'R=(18,20,22)'", help=meaning)
    option("--sheet", metavar="NAME", help="the sheet of a workbook")
    option("--labels", action=argparse.BooleanOptionalAction, help="whether the first column holds labels")
    option("--encoding", help="the encoding of FILE, if it is not evident")
    names = f"change one of: {', '.join(DEFAULTS)}"
    option("--limit", action="append", type=_limit, default=[], metavar="NAME=N", help=names)


def _for_tolerances(command: argparse.ArgumentParser) -> None:
    command.add_argument("--rtol", default="1e-9", metavar="R", help="the relative tolerance; default: 1e-9")
    command.add_argument("--atol", default="0", metavar="A", help="the absolute tolerance; default: 0")


def _for_algebraic(command: argparse.ArgumentParser) -> None:
    option = command.add_argument
    option("--nonnegative", action="store_true", help="with --concept algebraic: no unknown below 0")
    option("--product", choices=tuple(PRODUCTS), help="with --concept algebraic; default: corners")


def _for_an_answer(command: argparse.ArgumentParser) -> None:
    _for_reading(command)
    option = command.add_argument
    meaning = "a cut, a list such as 0,1/2,1 or a range such as 0:0.1:1; 'alpha' gives formulas"
    option("--alpha", action="append", default=[], metavar="LEVEL", help=meaning)
    option("--format", choices=("text", "json", "latex", "csv"), default="text", help="default: text")
    option("--digits", type=_whole_number, metavar="N", help="round to N significant digits")
    option("--plot", metavar="OUT", help="save a picture, such as out.png or out.pdf")


def _for_optimize(command: argparse.ArgumentParser) -> None:
    _for_an_answer(command)
    option = command.add_argument
    option("--goal", help="for a decision: a number, a soft limit such as '(12,14,14)', werners or tanaka")
    option("--ranking", choices=("expected", "centroid"), help="replace each fuzzy cost by this number")
    option("--soften", metavar="SHARE", help="let each crisp inequality be passed by a share, such as 10%%")


def _for_dsolve(command: argparse.ArgumentParser) -> None:
    _for_an_answer(command)
    option = command.add_argument
    meaning = "a time, a list such as 0,1,pi or a range such as 0:0.5:2; without it, formulas are given"
    option("--time", action="append", default=[], metavar="T", help=meaning)
    option(
        "--hukuhara", type=int, choices=(1, 2), metavar="KIND", help="Hukuhara's derivative of kind 1 or 2"
    )
    option("--wide", action="store_true", help="a table with one row for each time and level")


def _for_solve(command: argparse.ArgumentParser) -> None:
    _for_an_answer(command)
    option = command.add_argument
    option("--point", action="append", default=[], metavar="X1,X2,...", help="a point to test")
    meaning = "a formula of the unknowns and the quantities, perhaps with a name"
    option("--evaluate", action="append", default=[], metavar="'P = R*i^2'", help=meaning)
    meanings = "; ".join(f"{name}, for {concept.applies_to}" for name, concept in CONCEPTS.items())
    option("--concept", choices=tuple(CONCEPTS), default=DEFAULT_CONCEPT, metavar="NAME", help=meanings)
    _for_algebraic(command)
    option("--steps", action="store_true", help="show the worked solution")
    option("--wide", action="store_true", help="a table with one row for each level, as papers print it")


def _for_verify(command: argparse.ArgumentParser) -> None:
    _for_reading(command)
    option = command.add_argument
    option("results", metavar="RESULTS", help="the claims, as JSON or as a table; - for standard input")
    _for_tolerances(command)
    option("--printed", action="store_true", help="judge decimals at their own number of digits")
    option("--binary", action="store_true", help="read the numbers in RESULTS as the doubles that they print")
    option("--concept", choices=tuple(CONCEPTS), help=f"default: that of RESULTS, or {DEFAULT_CONCEPT}")
    _for_algebraic(command)
    option("--friedman", action="store_true", help="the same as --concept friedman")


def _for_audit(command: argparse.ArgumentParser) -> None:
    _for_reading(command)
    command.add_argument("answer", metavar="ANSWER", help="the printed answer; - for standard input")
    command.add_argument("--atol", default="0", metavar="A", help="a distance that still counts as equal")
    command.add_argument("--format", choices=("text", "latex"), default="text", help="default: text")


def _for_cases(command: argparse.ArgumentParser) -> None:
    option = command.add_argument
    option("--seed", type=_whole_number, default=0, metavar="S", help="default: 0")
    option("--count", type=_whole_number, default=40, metavar="N", help="default: 40")
    option("--family", action="append", metavar="NAME", help="one to take; default: the first eight")


def _for_solver(command: argparse.ArgumentParser) -> None:
    _for_tolerances(command)
    _for_cases(command)
    option = command.add_argument
    option("--concept", choices=tuple(CONCEPTS), default=DEFAULT_CONCEPT, help=f"default: {DEFAULT_CONCEPT}")
    option("--strict", action="store_true", help="fail errors that rounding explains too")
    meaning = "your own systems, in place of the reference cases"
    option("--cases", "--case", action="extend", nargs="+", default=[], metavar="FILE", help=meaning)
    option("--timeout", type=_seconds, default=10, metavar="SECONDS", help="for each run; default: 10")
    option("words", nargs="*", metavar="-- COMMAND", help="the solver and its arguments")


def read_arguments(words: Sequence[str]) -> argparse.Namespace:
    joined: list[str] = []
    end = words.index("--") if "verify-solver" in words[:1] and "--" in words else len(words)
    for word in words[:end]:
        # argparse would take -3.4,5.2 for an option.
        if joined and joined[-1] in _TAKE_NUMBERS and word.startswith("-") and not word.startswith("--"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    arguments = _parser().parse_args(joined or ["--help"])
    if words[end + 1 :]:  # The solver's own words are not argparse's to read.
        arguments.words = [*arguments.words, *words[end + 1 :]]
    return arguments
