"""The point whose least membership is greatest, then the next least, and so on (Dubois and Fortemps).

The level is raised as far as it goes. The rows that stop it have that membership at every best point. They
are held there, and the level is raised for the others.
"""

from collections.abc import Sequence
from fractions import Fraction

from ...errors import UndecidableError
from ...geometry import Region
from ...linalg import Multipliers
from ...values import numbered
from .slab import Line, Lines, Slab


def leximin_cut(slabs: Sequence[Slab], region: Region) -> Region:
    """The region of all such points. ``region`` is any cut that has a point."""
    held: dict[int, Lines] = {}
    for k, whole in enumerate(slabs):
        while True:
            slab = whole.holding(held)
            level, region, reasons = slab.top(region)
            if not reasons:
                break
            if level is None:
                i = _row_that_jumps(slabs[k - 1].holding(held), slab, reasons)
                held[i] = _cut_at(slabs[k - 1].lines[i], slab.start)
            else:
                sloping = [i for i, weight in reasons.items() if slab.end_of(i, weight).slope]
                held |= {i: _cut_at(slab.lines[i], level) for i in sloping}
    return region


def _cut_at(lines: Lines, level: Fraction) -> Lines:
    low, high = (line and Line(line.at(level), Fraction(0)) for line in lines)
    return low, high


def _row_that_jumps(below: Slab, above: Slab, reasons: Multipliers) -> int:
    """It keeps the level from passing the start of a slab."""
    level = above.start
    rows = sorted(
        i for i, w in reasons.items() if below.end_of(i, w).at(level) != above.end_of(i, w).at(level)
    )
    if len(rows) > 1:
        raise UndecidableError(
            f"the memberships of {numbered(rows)} are flat at one level, and not all can rise above it, so "
            "the leximin point would take a choice among them; give them a slope there, or use best_point"
        )
    return rows[0]
