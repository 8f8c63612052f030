"""The worked solution of a system whose quantities stand only in b."""

from collections.abc import Sequence

from sympy import Expr

from ....notation import point
from ....values import SHOWN, Style
from ....values.documents import Look, Section
from ...method import Method
from ...steps import marginal_steps, named, numbered_steps, shown_name

#: A vector, and one more for each quantity.
Affine = tuple[Sequence[Expr], Sequence[Sequence[Expr]]]


def linear_steps(method: Method, right: Affine, solution: Affine) -> list[Section]:
    """The paper's steps, with one column for each quantity."""
    model = method.system.model
    names = [shown_name(model.names[k]) for (k,) in model.dependence.quantities_in]
    crisp = named("x_cr = A^-1 b_cr", "x_{cr} = A^{-1} b_{cr}", method.crisp())
    steps = [
        Section("The inverse", [[named("A^-1", "A^{-1}", method.inverse()[:SHOWN, :SHOWN])]]),
        Section("The right-hand side, in the quantities", [[named("b", "b", _sum(names, *right))]]),
        Section("The crisp solution", [[crisp]]),
        Section(
            "The solution set: each quantity runs through its cut",
            [[named("x", "x", _sum(names, *solution))]],
        ),
    ]
    return numbered_steps(steps + marginal_steps("The marginals", method.system.variables, method.marginal))


def _sum(names: Sequence[object], start: Sequence[Expr], vectors: Sequence[Sequence[Expr]]) -> Look:
    def look(style: Style) -> str:
        def term(k: int) -> str:
            return style(names[k]) + style.pick(" ", r"\,") + style(point(vectors[k]))

        return " + ".join([style(point(start)), *style.few(range(len(names)), term)])

    return look
