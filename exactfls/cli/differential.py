"""The command ``dsolve``."""

from argparse import Namespace
from collections.abc import Iterable

from ..differential.hukuhara import Hukuhara, hukuhara
from ..differential.trajectories import Trajectories, dsolve
from ..errors import InputError, located
from ..plotting.drawing import save_picture
from ..writing.differential import describe_trajectories, differential_sections
from .commands import as_json_document, as_page, given_problem, printed
from .levels import levels_in, numbers_in


def dsolve_file(arguments: Namespace) -> int:
    return printed(_answer, arguments)


def _answer(arguments: Namespace) -> Iterable[str]:
    """With times it is a table, and without them formulas."""
    problem, digits = given_problem(arguments), arguments.digits
    answer: Trajectories | Hukuhara = (
        hukuhara(problem, kind=arguments.hukuhara) if arguments.hukuhara else dsolve(problem)
    )
    with located("--time"):
        times = [time for one in arguments.time for time in numbers_in(one)]
    with located("--alpha"):
        levels = [level for one in arguments.alpha for level in levels_in(one)]
    if not times and (levels or arguments.plot or arguments.wide or arguments.format == "csv"):
        raise InputError("cuts, tables and pictures need times; add them, as in --time 0:0.5:2")
    table = answer.table(times, levels or (0, "1/2", 1)) if times else None
    if arguments.plot:
        with located("--plot"):
            save_picture(answer, levels, points=[], path=arguments.plot, times=times)
    if arguments.format == "json":
        return [as_json_document(describe_trajectories(answer, table, digits), digits)]
    table = table.wide() if table is not None and arguments.wide else table
    if table is not None and arguments.format == "csv":
        return [table.to_csv(digits=digits).rstrip("\n")]
    return as_page(differential_sections(answer, table, digits), arguments)
