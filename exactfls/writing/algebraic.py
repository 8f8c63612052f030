"""How algebraic solutions show themselves."""

from collections.abc import Sequence

import sympy as sp
from sympy import Expr

from ..concepts.algebraic import AlgebraicSolutions
from ..concepts.family import Family, FuzzyVector
from ..concepts.substitution.problem import TRIANGLE, Shape
from ..fuzzy import FuzzyNumber
from ..notation import point
from ..values import Style, describe

_NUMBER_WORDS = "no one two three four five six seven eight nine ten eleven twelve".split()


def count_in_words(count: int | Expr) -> str:
    if count == sp.oo:
        return "infinitely many"
    return _NUMBER_WORDS[count] if count < len(_NUMBER_WORDS) else str(count)


def summary_of(result: AlgebraicSolutions) -> str:
    kind = "nonnegative algebraic" if result.nonnegative else "algebraic"
    noun = "solution" if result.count in (0, 1) else "solutions"
    title = f"{count_in_words(result.count).capitalize()} {kind} {noun}"
    title += "" if result.product == "corners" else f" under the {result.product} product"
    return f"{title}: {result.reason}" if result.reason else title


def corners_in(number: FuzzyNumber, shape: Shape) -> sp.Tuple:
    corners = number.trapezoid or ()
    return point(corners[position] for position in shape.corners.values())


def corners_or_sides(number: FuzzyNumber, result: AlgebraicSolutions) -> sp.Tuple:
    is_like_the_entries = number.trapezoid and (result.shape != TRIANGLE or number.is_triangle)
    return corners_in(number, result.shape) if is_like_the_entries else number.formulas()


def corners_text(corners: Sequence[object], style: Style) -> str:
    return style.bracketed(map(style, corners), "[]" if len(corners) == 2 else "()")


def vector_line(unknowns: Sequence[sp.Symbol], corners: Sequence[Sequence[object]], style: Style) -> str:
    """x = (1, 2, 3), y = (2, 3, 4)."""
    assignments = style.few(
        range(len(unknowns)), lambda j: f"{style(unknowns[j])} = {corners_text(corners[j], style)}"
    )
    return style.pick(", ", r",\quad ").join(assignments)


def family_line(family: Family, style: Style) -> str:
    """Its corners as formulas in the parameters, and then the range of those."""
    corners, parameters, relations = family.parametrised()

    if family.dimension == 1 and len(relations) == 2:
        low, high = sorted(relation.rhs for relation in relations)
        ranges = style.pick(" <= ", r" \le ").join(map(style, (low, *parameters, high)))
    elif relations:
        ranges = style.pick(", ", r",\ ").join(style.few(relations))
    else:
        ranges = style("any ") + ", ".join(map(style, parameters))
    return vector_line(family.system.variables, corners, style) + style(" for ") + ranges


@describe.register
def _family(family: Family, style: Style) -> str:
    return family_line(family, style)


@describe.register
def _solutions(result: AlgebraicSolutions, style: Style) -> str:
    def isolated_line(vector: FuzzyVector) -> str:
        return vector_line(result.system.variables, [corners_or_sides(u, result) for u in vector], style)

    lines = [
        *style.few(result.families, dots=r"\vdots"),
        *style.few(result.isolated, isolated_line, r"\vdots"),
    ]
    title = summary_of(result)
    return style.lines(title, [style(title), *lines] if style.typeset else lines)
