"""The command ``optimize``."""

from argparse import Namespace
from collections.abc import Iterable

from sympy import S

from ..errors import InputError, located
from ..plotting.drawing import save_picture
from ..programs.optimum import optimize
from ..python_input import read_level
from ..writing.programs import describe_optimum, optimum_sections
from .commands import as_json_document, as_page, given_problem, printed
from .levels import levels_in


def optimize_file(arguments: Namespace) -> int:
    return printed(_answer, arguments)


def _answer(arguments: Namespace) -> Iterable[str]:
    """A crisp program has one optimum, so it is shown at one level."""
    optimum = optimize(given_problem(arguments))
    if arguments.soften:
        with located("--soften"):
            optimum = optimize(optimum.program.softened(arguments.soften))
    optimum = optimum.ranked(arguments.ranking) if arguments.ranking else optimum
    with located("--alpha"):
        given = [level for one in arguments.alpha for level in levels_in(one)]
        levels = [read_level(level, frozenset()) for level in given]
    levels = levels or ([S.Zero, S.One] if optimum.ends.is_fuzzy else [S.One])
    with located("--goal"):
        decision = optimum.decision(arguments.goal) if arguments.goal else None
    if arguments.plot:
        with located("--plot"):
            save_picture(optimum, levels=[], points=[], path=arguments.plot)
    if arguments.format == "csv":
        if decision:
            raise InputError(
                "a CSV holds only the values and points; leave out --goal, or use another format"
            )
        return [optimum.table(given or levels).to_csv(digits=arguments.digits).rstrip("\n")]
    if arguments.format == "json":
        return [as_json_document(describe_optimum(optimum, levels, decision), arguments.digits)]
    return as_page(optimum_sections(optimum, levels, decision, arguments.digits), arguments)
