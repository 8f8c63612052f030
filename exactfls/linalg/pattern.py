"""What the places of the non-zero entries of a matrix tell."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping

from .matrix import Matrix


def largest_matching(
    options: Mapping[int, Iterable[int]], start: Mapping[int, int] | None = None
) -> dict[int, int]:
    """A partner for as many keys as can have one, by shortest augmenting paths.

    Earlier options come first.
    """
    partners = dict(start or {})
    holders = {partner: key for key, partner in partners.items()}
    for first in [key for key in options if key not in partners]:
        reached_from: dict[int, int] = {}
        queue, free = deque([first]), None
        while queue and free is None:
            key = queue.popleft()
            for option in (option for option in options[key] if option not in reached_from):
                reached_from[option] = key
                if option not in holders:
                    free = option
                    break
                queue.append(holders[option])
        while free is not None:
            key = holders[free] = reached_from[free]
            partners[key], free = free, partners.get(key)
    return partners


class Pattern:
    """For a nonsingular matrix. Each equation is matched with one of its unknowns, and is solved for it."""

    def __init__(self, matrix: Matrix) -> None:
        self._rows, self._columns = matrix.rows, matrix.transpose.rows
        self._unknown_of = largest_matching(
            dict(enumerate(self._rows)), {i: i for i, row in enumerate(self._rows) if i in row}
        )

    def moved_by(self, equations: Iterable[int]) -> set[int]:
        """If only these equations have a right-hand side, all other unknowns are exactly 0."""
        reached = set(equations)
        waiting = list(reached)
        while waiting and len(reached) < len(self._rows):
            new = self._columns[self._unknown_of[waiting.pop()]].keys() - reached
            reached |= new
            waiting += new
        return {self._unknown_of[i] for i in reached}


def blocks_of(matrix: Matrix) -> Iterator[list[int]]:
    """The equations, in groups that share no unknown."""
    rows, columns = matrix.rows, matrix.transpose.rows
    unseen_rows, unseen_columns = set(range(len(rows))), set(range(len(columns)))
    while unseen_rows:
        block = [unseen_rows.pop()]
        for i in block:
            for j in unseen_columns.intersection(rows[i]) if unseen_columns else ():
                unseen_columns.remove(j)
                new = unseen_rows.intersection(columns[j]) if unseen_rows else set()
                unseen_rows -= new
                block += new
        yield block
