"""The point whose least membership is greatest, then the next least, and so on (Dubois and Fortemps).

The level is raised as far as it goes. The rows that stop it have that membership at every best point. They
are held there, and the level is raised for the others. Where a membership is flat, one of several rows may
give way. Then each choice is followed to its end.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ....geometry import Line, Lines, Polyhedron, Slab, Top
from ....machinery import costs
from ....machinery.budget import Budget

#: The rows that have their final membership, each with the cut in which it stays.
Held = dict[int, Lines]


def leximin_cuts(slabs: Sequence[Slab], region: Polyhedron) -> Iterator[Polyhedron]:
    """One region for each choice.

    All points of one of them are such points. ``region`` is any cut with a point.
    """
    budget = Budget("the choice among memberships that are flat at one level")
    waiting: list[tuple[int, Held]] = [(0, {})]
    while waiting:
        k, held = waiting.pop()
        top = slabs[k].holding(held).top(region)
        region = top.region
        if top.reasons:
            choices = _choices(slabs[k - 1].holding(held) if k else None, slabs[k].holding(held), top)
            budget.spend(costs.ROW_OF_A_PROBLEM * len(slabs[k].lines) * (len(choices) - 1))
            waiting += [(k, held | choice) for choice in choices]
        elif k + 1 < len(slabs):
            waiting.append((k + 1, held))
        else:
            yield region


def _choices(below: Slab | None, slab: Slab, top: Top) -> list[Held]:
    """The ways to hold rows, of which each best point takes one.

    At the start of a slab, a side may jump. Its row has that membership anywhere in the wider cut below. If
    no such row leaves the narrower cut, each sloping side that stops the level is met exactly.
    """
    ends = {i: slab.end_of(i, weight) for i, weight in top.reasons.items()}
    sloping = [i for i, end in ends.items() if end.slope]
    choices, jumping = [], []
    if below and top.level in (None, slab.start):
        jumping = [
            i for i in ends if below.end_of(i, top.reasons[i]).at(slab.start) != ends[i].at(slab.start)
        ]
        choices = [{i: _cut_at(below.lines[i], slab.start)} for i in jumping]
    # A sloping row that jumps has the same membership either way, and the wider cut leaves more room.
    if top.level is not None and set(sloping).isdisjoint(jumping):
        choices.append({i: _cut_at(slab.lines[i], top.level) for i in sloping})
    return choices


def _cut_at(lines: Lines, level: Fraction) -> Lines:
    low, high = (line and Line(line.at(level), Fraction(0)) for line in lines)
    return low, high
