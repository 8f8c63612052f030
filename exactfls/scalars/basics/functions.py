"""The functions that a formula may use, and where each is real. All can be read, enclosed and saved."""

from collections.abc import Iterator
from typing import Literal

import sympy as sp
from sympy import Expr

from .formulas import is_root

TRIGONOMETRIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh)
KINKED = (sp.Abs, sp.sign, sp.Min, sp.Max)
FUNCTIONS = {
    function.__name__: function
    for function in (
        *(*TRIGONOMETRIC, sp.asin, sp.acos, sp.atan, sp.acot),
        *(*HYPERBOLIC, sp.asinh, sp.acosh, sp.atanh),
        *(sp.exp, sp.log, sp.LambertW, sp.erf, sp.erfc, sp.gamma, *KINKED),
    )
}

Requirement = Literal["positive", "nonnegative", "nonzero"]


def requirements(expr: Expr) -> Iterator[tuple[Expr, Requirement]]:
    """What must hold for a formula to be real and finite, innermost first.

    The branches of a ``Piecewise`` are left out, since each holds only under its own condition.
    """
    if expr.is_Atom or is_root(expr) or isinstance(expr, sp.Piecewise):
        return
    for argument in expr.args:
        yield from requirements(argument)
    yield from _needs_of_power(expr) if expr.is_Pow else _needs_of_call(expr)


def _needs_of_power(power: Expr) -> list[tuple[Expr, Requirement]]:
    if not power.exp.is_integer:
        return [(power.base, "nonnegative" if power.exp.is_positive else "positive")]
    return [] if power.exp.is_nonnegative else [(power.base, "nonzero")]


def _needs_of_call(call: Expr) -> list[tuple[Expr, Requirement]]:
    """The domain of the outermost function, as formulas that must have a sign."""
    inner = call.args[0]
    if isinstance(call, (sp.log, sp.gamma)):
        return [(inner, "positive")]
    if isinstance(call, (sp.tan, sp.sec)):
        return [(sp.cos(inner), "nonzero")]
    if isinstance(call, (sp.cot, sp.csc)):
        return [(sp.sin(inner), "nonzero")]
    if isinstance(call, sp.acot):
        return [(inner, "nonzero")]
    if isinstance(call, (sp.asin, sp.acos, sp.atanh)):
        need: Requirement = "positive" if isinstance(call, sp.atanh) else "nonnegative"
        return [(1 - inner, need), (1 + inner, need)]
    if isinstance(call, sp.acosh):
        return [(inner - 1, "nonnegative")]
    if isinstance(call, sp.LambertW):
        is_lower_branch = len(call.args) == 2
        if is_lower_branch:
            return [(inner + sp.exp(-1), "nonnegative"), (-inner, "positive")]
        return [(inner + sp.exp(-1), "nonnegative")]
    return []
