"""The possibility of given functions: that of the forcing and the conditions which they need."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, UndecidableError
from ..fuzzy import limit_and_direction
from ..linalg import Matrix
from ..python_input import listed, read_scalar
from ..scalars import as_expr, brief, evaluated, possible_signs, proves_zero, symbols_of, tidy
from ..solution import Solution
from ..system import FuzzyDifferentialSystem
from .forcing import annihilator
from .given import with_own_symbols
from .inputs import Inputs, system_in

_KINKS = (sp.Piecewise, sp.Abs, sp.sign, sp.Min, sp.Max)
_SAMPLES = [sp.Rational(k, 7) for k in (3, 11, -5, 1)]


def possibility_of(problem: FuzzyDifferentialSystem, inputs: Inputs, given: Any) -> Expr:
    """Two solutions of one linear equation of order m are equal if they agree in m derivatives at 0."""
    time, functions = problem.time, _read_functions(problem, given)
    lefts, rights, senses = [], [], []
    for i in range(problem.whole.shape[0]):
        if (left := _left_side(problem, i, functions)) is None:
            return S.Zero
        right = inputs.weights.row(i)
        weights = annihilator(right.dot([sp.Dummy() for _ in right]), time)
        lower = sum(weight * left.diff(time, k) for k, weight in enumerate(weights))
        if not _vanishes(left.diff(time, len(weights)) - lower, time):
            return S.Zero
        for k in range(len(weights)):
            lefts.append(tidy(evaluated(left.diff(time, k), {time: S.Zero})))
            rights.append([evaluated(entry.diff(time, k), {time: S.Zero}) for entry in right])
            senses.append(limit_and_direction(problem.whole.b[i])[1])
    identity = Matrix([{k: 1} for k in range(len(lefts))], len(lefts))
    return Solution(system_in(inputs, identity, sp.Matrix(rights), senses=senses)).possibility(lefts)


def _read_functions(problem: FuzzyDifferentialSystem, given: Any) -> dict[str, Expr]:
    names = list(problem.orders)
    by_name = {str(key): value for key, value in given.items()} if isinstance(given, Mapping) else None
    values = listed(given, "functions") if by_name is None else [by_name.get(name) for name in names]
    if len(values) != len(names) or (by_name is not None and by_name.keys() != set(names)):
        raise InputError(f"functions: give one formula in {problem.time} for each of {', '.join(names)}")
    found = {}
    for name, value in zip(names, values):
        found[name] = with_own_symbols(problem, read_scalar(value, name, problem.whole.floats))
        if any(problem.time in symbols_of(kink) for kink in found[name].atoms(*_KINKS)):
            raise InputError(f"{name}: {brief(found[name])} may have no derivative; give one smooth formula")
    return found


def _left_side(problem: FuzzyDifferentialSystem, i: int, functions: Mapping[str, Expr]) -> Expr | None:
    """None if a function has no value where it needs one."""
    parts = []
    for j, weight in problem.whole.matrix.rows[i].items():
        function, order, when = problem.terms[j]
        derivative = functions[function].diff(problem.time, order)
        value = _value(derivative, problem.time, S.Zero if when is None else when)
        if value is None:
            return None
        parts.append(as_expr(weight) * (derivative if when is None else value))
    return sp.Add(*parts)


def _value(formula: Expr, time: sp.Symbol, when: Expr) -> Expr | None:
    with suppress(InputError):
        return read_scalar(evaluated(formula, {time: when}), "a function")
    return None


def _vanishes(residual: Expr, time: sp.Symbol) -> bool:
    if proves_zero(residual):
        return True
    values = (_value(residual, time, sample) for sample in _SAMPLES)
    if any(value is None or 0 not in possible_signs(value) for value in values):
        return False
    raise UndecidableError(
        f"cannot decide whether the functions solve the equations, as {brief(residual)} must be 0; "
        "simplify them, or give values to the parameters"
    )
