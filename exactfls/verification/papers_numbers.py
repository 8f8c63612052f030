"""The numbers that Gasilov et al. print, each beside its exact value."""

from collections.abc import Iterator, Sequence

from sympy import Expr, S

from ..fuzzy import parse_list
from ..solving import solve
from ..values.documents import Rows
from .tolerance import PRINTED

EXAMPLE_1 = "x - y + 2z = (-4, -2, -1); 3x - y + 4z = (-1, 0, 1); 5x + y + 7z = (12, 14, 17)"
EXAMPLE_2 = "3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)"
POINTS = ("0.5, 4.5, 0.9", "-3.4, 5.2, 3.5")
_VERTICES = {
    "0": ("36/11, -26/11", "27/11, -14/11", "42/11, -23/11", "21/11, -17/11"),
    "0.4": ("3.16364, -2.21818", "2.67273, -1.56364", "3.49091, -2.05455", "2.34546, -1.72727"),
    "0.7": ("3.08182, -2.10909", "2.83636, -1.78181", "3.24545, -2.02727", "2.67273, -1.86363"),
}
_WORST_FIRST = ("wrong", "truncated", "rounded", "exact")


def _printed_beside_exact() -> Iterator[tuple[str, str, Sequence[Expr]]]:
    first, second = solve(EXAMPLE_1), solve(EXAMPLE_2)
    inside, outside = (first.explain(parse_list(x)) for x in POINTS)
    yield "Example 1: x_cr", "-1, 5, 2", first.crisp
    yield "  z for X1", "-0.2, 0.6, -0.7", inside.residual
    yield "  its coefficients", "0.1, 0.6, 0.35", inside.coefficients
    yield "  its possibility", "0.4", [inside.possibility]
    yield "  z for X2", "0.2, -1.4, -1.3", outside.residual
    yield "  its coefficients", "0.2, 1.4, 0.65", outside.coefficients
    yield "Example 2: x_cr", "3, -2", second.crisp
    for level, vertices in _VERTICES.items():
        for name, printed, exact in zip("ABCD", vertices, second.cut(level).vertices()):
            yield f"  {name} at level {level}", printed, exact


def papers_numbers() -> Rows:
    """What each number is, how it is printed, its exact value, and the verdict on its worst entry."""
    rows: Rows = [["", "printed", "exact", "verdict"]]
    for what, printed, exact in _printed_beside_exact():
        claims = (PRINTED.read(part, what) for part in printed.split(", "))
        verdicts = (PRINTED.finding(what, value, claim, S.One).verdict for value, claim in zip(exact, claims))
        verdict = min(verdicts, key=_WORST_FIRST.index).replace("wrong", "wrong: a misprint")
        if len(exact) == 1:
            rows.append([what, printed, *exact, verdict])
        else:
            rows.append([what, f"({printed})", exact, verdict])
    return rows
