"""The arguments of ``dsolve``, in any form."""

from collections.abc import Mapping
from typing import Any

from sympy import Expr

from ..errors import InputError
from ..python_input import read_scalar, refuse_level_as_parameter
from ..reading.dialects import read_draft, with_given
from ..reading.differential.formulas import draft_of_matrix, draft_of_sympy
from ..reading.draft import Draft
from ..scalars import stated_assumptions, symbols_of, with_values
from ..solving import as_system, refuse_file_names
from ..system import FuzzyDifferentialSystem, SystemOptions

_NO_DERIVATIVE = "there is no derivative; write equations such as x' = -x; x(0) = (1, 2, 3), or use solve"


def as_problem(
    given: Any, x0: Any, ics: Mapping[Any, Any] | None, options: SystemOptions
) -> FuzzyDifferentialSystem:
    """Arguments that do not go with its form are refused, and not ignored."""
    own = SystemOptions(floats=options.floats, quantities=options.quantities)
    if x0 is not None and ics is None:
        system = as_system(given, x0, options)
        return _problem_of(draft_of_matrix(system), own._replace(quantities=dict(system.quantities)))
    if options.variables is not None or x0 is not None:
        raise InputError("x0 and variables= go with a matrix, and ics= with SymPy's equations; leave one out")
    refuse_file_names(given)
    found = getattr(given, "problem", given)
    if ics is not None and isinstance(found, (str, FuzzyDifferentialSystem)):
        raise InputError("ics= goes with SymPy's equations; write each condition as a line, as in x(0) = 1")
    if isinstance(found, FuzzyDifferentialSystem):
        return found.subs(options.quantities) if options.quantities else found
    if isinstance(found, str):
        return _problem_of(read_draft(found, with_given(options.quantities)), own)
    return _problem_of(draft_of_sympy(found, ics or {}, options.floats), own)


def _problem_of(draft: Draft | None, options: SystemOptions) -> FuzzyDifferentialSystem:
    if draft is None or draft.dynamics is None:
        raise InputError(_NO_DERIVATIVE)
    return FuzzyDifferentialSystem(draft.as_it_stands(options), *draft.dynamics)


def with_own_symbols(problem: FuzzyDifferentialSystem, formula: Expr) -> Expr:
    """A symbol is known by its name, whatever is assumed of it."""
    own = {symbol.name: symbol for symbol in (*problem.parameters, problem.time)}
    return with_values(formula, {x: own[x.name] for x in symbols_of(formula) if x.name in own})


def read_time(problem: FuzzyDifferentialSystem, given: object) -> Expr:
    time = read_scalar(given, "time", problem.whole.floats)
    refuse_level_as_parameter(frozenset(symbols_of(time)), "time")
    for name in set(map(str, symbols_of(time))) & set(map(str, (*problem.whole.quantities, *problem.orders))):
        raise InputError(f"time: {name} has another meaning in this problem; use a number, or another symbol")
    return with_own_symbols(problem, time) if not time.is_Symbol or not stated_assumptions(time) else time
