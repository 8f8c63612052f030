"""The fuzzy numbers of a differential problem, each known by a symbol."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import InputError
from ..fuzzy import FuzzyNumber, limit_and_direction, opened, read_fuzzy
from ..linalg import Matrix
from ..notation import split_linear
from ..scalars import Floats, brief
from ..system import FuzzyDifferentialSystem, FuzzyLinearSystem, with_quantities_in_place


class Inputs(NamedTuple):
    """The right sides are linear in the fuzzy numbers. Each is known by a symbol."""

    numbers: dict[sp.Symbol, FuzzyNumber]
    #: A row for each row of the problem: its crisp part, and then its weight of each number.
    weights: sp.ImmutableMatrix


def inputs_of(problem: FuzzyDifferentialSystem) -> Inputs:
    """A number that is the value of one term has the name of that term."""
    whole, numbers, rights = problem.whole, dict(problem.whole.quantities), []
    taken = set(map(str, (*whole.symbols, *problem.parameters, problem.time)))
    fresh = (name for k in count(1) if (name := f"c{k}") not in taken)
    for row, (number, _) in zip(whole.matrix.rows, map(limit_and_direction, whole.b)):
        moves = not number.parameters.isdisjoint([problem.time, *whole.quantities])
        rights.append(number.crisp if number.is_crisp or moves else S.Zero)
        if not number.is_crisp:
            own = [problem.terms[j].name for j in row if problem.terms[j].time is not None]
            is_value = (
                len(own) == 1 and [*row.values()] == [1] and not moves and sp.Symbol(own[0]) not in numbers
            )
            symbol = sp.Symbol(own[0] if is_value else next(fresh))
            numbers[symbol] = number.uncertainty if moves else number
            rights[-1] += symbol
    return Inputs(numbers, sp.ImmutableMatrix([_linear(right, numbers) for right in rights]))


def _linear(right: Expr, numbers: Mapping[sp.Symbol, FuzzyNumber]) -> list[Expr]:
    try:
        weights, constant = split_linear(right, numbers)
    except InputError:
        raise InputError(f"{brief(right)} is not linear in its fuzzy numbers; make it one number") from None
    if any(numbers[symbol].parameters & numbers.keys() for symbol in weights):
        raise InputError("a fuzzy number holds a quantity; write it as a sum of multiples of quantities")
    return [constant, *(weights.get(symbol, S.Zero) for symbol in numbers)]


def system_in(
    inputs: Inputs,
    A: Matrix,
    right: sp.MatrixBase,
    names: Sequence[sp.Symbol] | None = None,
    floats: Floats = "decimal",
    senses: Sequence[int] = (),
) -> FuzzyLinearSystem:
    """A·x = right·inputs. With ``senses``, a number that stands in one row is put in its place."""
    formulas = list(right * sp.Matrix([1, *inputs.numbers]))
    used = {
        symbol: number for (symbol, number), j in zip(inputs.numbers.items(), count(1)) if any(right.col(j))
    }
    b = [
        opened(read_fuzzy(formula, "the solution"), sense)
        for formula, sense in zip(formulas, senses or [0] * len(formulas))
    ]
    if senses:
        with suppress(InputError):
            (_, b), used = with_quantities_in_place(A.rows, b, used), {}
    rows = A if b else Matrix([{}], A.shape[1])
    return FuzzyLinearSystem(rows, b or [0], variables=names, floats=floats, quantities=used)
