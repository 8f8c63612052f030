"""What each command does. Each returns its exit status."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, BinaryIO, cast

from sympy import Expr, S

from ..concepts import CONCEPTS, DEFAULT_CONCEPT, Answer, Concept, Embedding
from ..concepts.substitution.products import PRODUCTS
from ..errors import InputError, located
from ..fuzzy import parse_list
from ..linalg import digits_of_a_solution
from ..machinery.progress import note, print_now, progress
from ..notation import Conventions, read_digits
from ..plotting.drawing import Drawable, save_picture
from ..python_input import read_level
from ..reading.equations.definitions import quantities_from_text
from ..reading.files import load, read_stream
from ..reading.strict_json import FORMAT, Json
from ..solution import Rounded, Solution
from ..solution.asking.targets import formula_in
from ..solution.table import decimal_text
from ..solving import solve
from ..system import FuzzyDifferentialSystem, FuzzyLinearSystem
from ..values import TEXT, WHOLE_TEXT, describe
from ..values.documents import Section, latex_page, rendered
from ..verification.papers_numbers import EXAMPLE_1, EXAMPLE_2, POINTS, papers_numbers
from ..verification.solvers.cases import case_document, generate_cases
from ..writing.answer import Description, as_json, at_digits, describe_answer, describe_evaluation
from ..writing.answer_text import AnswerLayout
from ..writing.concept_answer import layouts_of
from ..writing.evaluations import Evaluation, table_of_ranges
from ..writing.files import write_document
from ..writing.steps import premises, worked_solution
from .levels import levels_in

_SMALLEST_LARGE_SYSTEM = 50
MANY_DIGITS = 10**7


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise InputError("standard input is closed; name a file")
    return sys.stdin.buffer


def given_system(arguments: Namespace) -> FuzzyLinearSystem:
    problem = given_problem(arguments)
    if isinstance(problem, FuzzyDifferentialSystem):
        raise InputError(f"{arguments.file} has differential equations; use exactfls dsolve")
    if not isinstance(problem, FuzzyLinearSystem):
        raise InputError(f"{arguments.file} has the objective of a linear program; use exactfls optimize")
    return problem


def given_problem(arguments: Namespace) -> Any:
    options = {name: getattr(arguments, name) for name in ("encoding", "rhs", "sheet", "labels")}
    with located("--where"):
        options["quantities"] = quantities_from_text("; ".join(arguments.where)) if arguments.where else None
    return (
        read_stream(standard_input(), **options) if arguments.file == "-" else load(arguments.file, **options)
    )


def say_if_large(system: FuzzyLinearSystem) -> None:
    size = min(system.shape)
    if size < _SMALLEST_LARGE_SYSTEM or not system.matrix.is_rational:
        return
    digits = digits_of_a_solution(system.matrix)
    if size * digits >= MANY_DIGITS:
        about = round(digits, 2 - len(str(digits)))
        note(
            f"the exact answer is large: {size:,} fractions with up to about {about:,} digits above and "
            f"below the bar, or {2 * size * digits // 10**6:,} MB. This can take minutes; Ctrl-C stops it"
        )


def _questions(
    solution: Solution, levels: Sequence[str], points: Sequence[str]
) -> tuple[list[Expr], list[list[Expr]]]:
    system = solution.system
    names = {parameter.name: parameter for parameter in system.parameters}
    conventions = Conventions(imaginary=system.folding.imaginary)
    with located("--alpha"):
        exact_levels = [read_level(level, system.parameters) for level in levels]
    with located("--point"):
        return exact_levels, [
            system.read_point(parse_list(x, names, conventions), "the point") for x in points
        ]


def _console_is_unicode() -> bool:
    return str(sys.stdout.encoding).lower().replace("-", "") == "utf8"


def demo(arguments: Namespace) -> int:
    print("Gasilov et al., A Geometric Approach to Solve Fuzzy Linear Systems (2009)")
    if arguments.steps:
        _work_example(1, EXAMPLE_1, levels=[], points=POINTS)
        _work_example(2, EXAMPLE_2, levels=["0", "alpha", "0.4", "0.7"], points=[])
    print(TEXT.table(papers_numbers()))
    print("\nNext, try: exactfls " + ("solve --help" if arguments.steps else "demo --steps"))
    return 0


def _work_example(number: int, system: str, levels: Sequence[str], points: Sequence[str]) -> None:
    solution = solve(system)
    sections = AnswerLayout(solution).sections(*_questions(solution, levels, points), steps=True)
    print(f"\n=== Example {number} ===\n{rendered(sections, WHOLE_TEXT)}\n")


def solve_file(arguments: Namespace) -> int:
    return printed(_answer, arguments)


def printed(answer: Callable[[Namespace], Iterable[str]], arguments: Namespace) -> int:
    if arguments.digits is not None:
        read_digits(arguments.digits, "--digits")
    if arguments.format == "latex" and hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")  # LaTeX reads UTF-8 on any console.
    with progress("working"):
        for part in answer(arguments):
            print_now(part)
    return 0


def _answer(arguments: Namespace) -> Iterable[str]:
    """Text comes section by section, and any other format in one piece."""
    concept = CONCEPTS[arguments.concept]
    find = finder(concept, nonnegative=arguments.nonnegative, product=arguments.product)
    with located("--alpha"):
        arguments.alpha = [level for given in arguments.alpha for level in levels_in(given)]
    if not concept.is_a_set and (arguments.point or arguments.evaluate):
        raise InputError(
            "--point and --evaluate go with the solution set; leave them out, or leave out --concept"
        )
    system = given_system(arguments)
    if not concept.is_a_set:
        say_if_large(system)
    answer = find(system)
    if (arguments.wide or arguments.steps) and not isinstance(answer, (Solution, Embedding)):
        raise InputError(f"{concept.title} has no steps and no table; leave out --steps and --wide")
    if arguments.wide:
        return _wide_table(cast(Solution | Embedding, answer), arguments)
    if isinstance(answer, Solution):
        return _solution_set(answer, arguments)
    return _other_concept(concept, answer, arguments)


def _wide_table(answer: Solution | Embedding, arguments: Namespace) -> Iterable[str]:
    """One table in place of the cuts."""
    if arguments.format == "json" or arguments.point or arguments.evaluate:
        raise InputError(
            "--wide gives a table of the unknowns; leave out --point, --evaluate and --format json"
        )
    with located("--alpha"):
        table = answer.table(arguments.alpha or (0, "1/2", 1)).wide()
    if arguments.plot:
        with located("--plot"):
            save_picture(answer, levels=[], points=[], path=arguments.plot)
    if arguments.format == "csv":
        _refuse_steps_in_a_csv(arguments)
        return [table.to_csv(digits=arguments.digits).rstrip("\n")]
    shown = table.evalf(arguments.digits) if arguments.digits else table
    before = worked_solution(answer) if arguments.steps else premises(answer)
    notes = answer.remarks if isinstance(answer, Embedding) and not arguments.steps else []
    whole = Section("The bounds of the cuts", [[partial(describe, shown)]])
    return as_page([*before, whole, *(Section(f"Note: {note}.") for note in notes)], arguments)


def _refuse_steps_in_a_csv(arguments: Namespace) -> None:
    if arguments.point or arguments.steps:
        raise InputError("a CSV holds only the bounds; leave out --point and --steps, or use another format")


def finder(concept: Concept, **options: object) -> Callable[[FuzzyLinearSystem], Answer]:
    given = {name: value for name, value in options.items() if value}
    for name in given.keys() - set(concept.options):
        raise InputError(f"--{name} needs --concept algebraic; add that, or leave it out")
    if given.get("product", "exact") not in tuple(PRODUCTS):
        raise InputError(f"product: choose from {', '.join(PRODUCTS)}")
    return partial(concept.answer, **given)


def _other_concept(concept: Concept, answer: Answer, arguments: Namespace) -> Iterable[str]:
    """The answer in the format that was asked for. A picture is saved on the way."""
    system, digits = answer.system, arguments.digits
    with located("--alpha"):
        layouts = layouts_of(
            answer, [read_level(level, system.parameters) for level in arguments.alpha], digits
        )
    if arguments.plot:
        with located("--plot"):
            save_picture(cast(Drawable, answer), levels=[], points=[], path=arguments.plot)
    if arguments.format == "csv":
        _refuse_steps_in_a_csv(arguments)
        return [layouts.csv().rstrip("\n")]
    if arguments.format == "json":
        head = {"format": FORMAT, "concept": concept.name, "variables": [x.name for x in system.variables]}
        if digits:
            head["digits"] = digits
        document = as_json(head | layouts.description(), digits)
        if arguments.steps:
            document["steps"] = str(cast(Embedding, answer).steps())
        return [as_json_text(document)]
    steps = worked_solution(cast(Embedding, answer)) if arguments.steps else []
    return as_page([*steps, *layouts.sections()], arguments)


def _solution_set(solution: Solution, arguments: Namespace) -> Iterable[str]:
    """The solution in the format that was asked for. A picture is saved on the way."""
    levels, points = _questions(solution, arguments.alpha, arguments.point)
    shown = _as_shown(solution, arguments)
    if (
        not (shown.look and solution.method.is_costly)
        or arguments.steps
        or any(level.is_Symbol for level in levels)
    ):
        say_if_large(solution.system)
    with located("--evaluate"):
        evaluations = [_evaluation(shown, given) for given in arguments.evaluate]
    if arguments.plot:
        with located("--plot"):
            save_picture(solution, [level for level in levels if not level.is_Symbol], points, arguments.plot)
    if arguments.format == "csv":
        _refuse_steps_in_a_csv(arguments)
        table, is_exact = table_of_ranges(shown, levels or [S.Zero], evaluations, arguments.digits)
        if not is_exact:
            note("the exact bounds were not found; a range lies in its outer ends, and holds its inner")
        return [table.rstrip("\n")]
    if arguments.format == "json":
        description = describe_answer(solution, levels or [S.Zero], points, arguments.digits)
        if arguments.concept != DEFAULT_CONCEPT:
            description["concept"] = arguments.concept
        if evaluations:
            cuts = [solution.cut(level) for level in levels or [S.Zero]]
            description["evaluations"] = [describe_evaluation(one, cuts) for one in evaluations]
        document = as_json(description, arguments.digits)
        if arguments.steps:
            document["steps"] = str(solution.steps())
        return [as_json_text(document)]
    return as_page(
        AnswerLayout(solution, arguments.digits).sections(levels, points, arguments.steps, evaluations),
        arguments,
    )


def _as_shown(solution: Solution, arguments: Namespace) -> Rounded:
    if arguments.format == "csv":
        return Rounded(solution, partial(decimal_text, digits=arguments.digits))
    if arguments.format == "json":
        return at_digits(solution, arguments.digits)
    return AnswerLayout(solution, arguments.digits).rounded


def _evaluation(shown: Rounded, given: str) -> Evaluation:
    """From ``P = R*i^2``, or a formula alone, which is then its own name."""
    name, _, typed = (part.strip() for part in given.rpartition("="))
    formula = formula_in(shown.solution.system, typed)
    return Evaluation(name or typed, formula, shown.evaluate(formula))


def as_json_text(document: dict[str, Json]) -> str:
    return write_document(document, ascii_only=not _console_is_unicode())


def as_json_document(description: Description, digits: int | None) -> str:
    head: Description = {"format": FORMAT} | ({"digits": digits} if digits else {})
    return as_json_text(as_json(head | description, digits))


def as_page(sections: Iterable[Section], arguments: Namespace) -> Iterable[str]:
    if arguments.format == "latex":
        return [latex_page(sections)]
    return (rendered([section], WHOLE_TEXT) for section in sections)


def cases(arguments: Namespace) -> int:
    for case in generate_cases(arguments.seed, arguments.count, arguments.family):
        print(json.dumps(case_document(case)))
    return 0
