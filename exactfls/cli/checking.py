"""The commands that judge: ``verify``, ``audit`` and ``verify-solver``."""

import re
from argparse import Namespace
from contextlib import nullcontext

import sympy as sp

from ..concepts import CONCEPTS, DEFAULT_CONCEPT, Concept
from ..errors import InputError, located
from ..machinery.progress import progress
from ..notation import USUAL, read_digits
from ..programs.optimum import optimize
from ..python_input import read_scalar
from ..reading.decoding import decode, read_bytes
from ..reading.dialects import parse
from ..reading.files import load
from ..reading.strict_json import Json, read_document
from ..reading.tables.grid import Grid, rows_of_text
from ..reading.tables.workbook import sheet_or_text
from ..solving import as_system
from ..system import FuzzyLinearProgram, FuzzyLinearSystem
from ..verification.audit.auditor import audit
from ..verification.audit.page import audit_page
from ..verification.audit.report import Audit
from ..verification.claims.algebraic_claims import is_algebraic_table, verify_algebraic_table
from ..verification.claims.optimum_claims import OptimumReferee
from ..verification.claims.referee import Referee
from ..verification.claims.report import Report
from ..verification.claims.results_file import verify_results
from ..verification.claims.verifying import explained_report, put_claims
from ..verification.solvers.examiner import SolverReport, verify_solver
from ..verification.tolerance import Tolerance
from .child import child_solver, ending_on_signals
from .commands import finder, given_problem, given_system, say_if_large, standard_input


def _second_file(arguments: Namespace, name: str) -> tuple[str, bytes]:
    if arguments.file == name == "-":
        raise InputError("only one of the two files can be standard input; put the other in a file")
    place = "standard input" if name == "-" else name
    with nullcontext(standard_input()) if name == "-" else open(name, "rb") as stream, located(place):
        return place, read_bytes(stream)


def verify_file(arguments: Namespace) -> int:
    """The claims are read first, as they may say which concept they answer."""
    place, content = _second_file(arguments, arguments.results)
    with located(place):
        claims = _claims_in(content)
        stated = _stated_by(claims)
        concept = _concept_to_verify(arguments, stated.get("concept"))
    nonnegative = arguments.nonnegative or stated.get("nonnegative") is True
    find = finder(concept, nonnegative=nonnegative, product=arguments.product or stated.get("product"))
    problem = given_problem(arguments)
    if isinstance(problem, FuzzyLinearProgram):
        with located(place):
            return _verify_optimum(problem, claims, arguments)
    answer = find(as_system(problem))
    referee = Referee(answer, Tolerance(arguments.rtol, arguments.atol, arguments.printed))
    with located(place), progress("verifying"):
        if isinstance(claims, dict):
            return _verdict(verify_results(referee, claims, "binary" if arguments.binary else "decimal"))
        if is_algebraic_table(claims):
            verify_algebraic_table(referee, claims)
        else:
            put_claims(referee, {"bounds": claims})
        return _verdict(explained_report(referee))


def _verify_optimum(program: FuzzyLinearProgram, claims: dict[str, Json] | Grid, arguments: Namespace) -> int:
    if not isinstance(claims, dict):
        raise InputError('give the claims on a program as JSON, such as {"value": 11, "point": [3, 1]}')
    tolerance = Tolerance(arguments.rtol, arguments.atol, arguments.printed)
    if "digits" in claims:
        tolerance = tolerance.widened(
            rtol=sp.Rational(5, 10 ** read_digits(read_scalar(claims["digits"], "digits")))
        )
    referee = OptimumReferee(optimize(program), tolerance)
    referee.document(claims)
    return _verdict(referee.report())


def _claims_in(content: bytes) -> dict[str, Json] | Grid:
    typed = sheet_or_text(content)
    if isinstance(typed, Grid):
        return typed
    is_table = bool(re.match(r"[^{\[]*[,;|\t ][^{\[]*[\r\n]", typed)) and not typed.lstrip().startswith(
        ("{", "[")
    )
    return rows_of_text(typed, USUAL) if is_table else read_document(typed)


def _stated_by(claims: dict[str, Json] | Grid) -> dict[str, Json]:
    """Of the tables, only that of algebraic solutions shows its concept."""
    if isinstance(claims, dict):
        return claims
    return {"concept": "algebraic"} if is_algebraic_table(claims) else {}


def _concept_to_verify(arguments: Namespace, stated: Json) -> Concept:
    """An option says what the claims are held against. Without one, the results say what they are."""
    if arguments.friedman and arguments.concept not in (None, "friedman"):
        raise InputError("--friedman and --concept name different concepts; leave one out")
    name = "friedman" if arguments.friedman else arguments.concept or stated or DEFAULT_CONCEPT
    if name not in tuple(CONCEPTS):
        raise InputError(f"concept: choose from {', '.join(CONCEPTS)}")
    return CONCEPTS[name]


def audit_file(arguments: Namespace) -> int:
    place, content = _second_file(arguments, arguments.answer)
    system = given_system(arguments)
    say_if_large(system)
    with located(place), progress("auditing"):
        answer = sheet_or_text(content)
        report = audit(system, answer, atol=arguments.atol)
    if arguments.format == "latex":
        print(audit_page(report))
        return _status(report)
    return _verdict(report)


def verify_child(arguments: Namespace) -> int:
    options = {
        name: getattr(arguments, name) for name in ("seed", "count", "concept", "rtol", "atol", "strict")
    }
    solver = child_solver(arguments.words, arguments.timeout)
    own = [case for name in arguments.cases for case in _cases_in(name)] if arguments.cases else None
    with ending_on_signals():
        return _verdict(verify_solver(solver, families=arguments.family, cases=own, **options))


def _cases_in(name: str) -> list[FuzzyLinearSystem]:
    """One system, or one on each line as the command ``cases`` prints them."""
    with open(name, "rb") as stream, located(name):
        lines = read_bytes(stream).strip().splitlines()
        if len(lines) > 1 and all(line.startswith(b"{") and line.rstrip().endswith(b"}") for line in lines):
            return [parse(decode(line)) for line in lines]
    return [load(name)]


def _verdict(report: Report | Audit | SolverReport) -> int:
    print(report)
    return _status(report)


def _status(report: Report | Audit | SolverReport) -> int:
    return 0 if report.ok else 1
