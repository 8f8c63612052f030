"""What the places of the non-zero entries of a square matrix tell."""

from collections.abc import Iterable, Iterator

from .matrix import Matrix


class Pattern:
    """For a nonsingular matrix. Each equation is matched with one of its unknowns, and is solved for it."""

    def __init__(self, matrix: Matrix) -> None:
        self._rows, self._columns = matrix.rows, matrix.transpose.rows
        self._unknown_of = {i: i for i, row in enumerate(self._rows) if i in row}
        self._equation_of = dict(self._unknown_of)
        for i in range(len(self._rows)):
            if i not in self._unknown_of:
                self._match(i)

    def _match(self, first: int) -> None:
        """Along a shortest path to a free unknown, each equation takes the unknown of the next."""
        reached_from: dict[int, int] = {}
        equations = [first]
        for i in equations:
            for j in self._rows[i].keys() - reached_from.keys():
                reached_from[j] = i
                if j in self._equation_of:
                    equations.append(self._equation_of[j])
                    continue
                while True:
                    taker = reached_from[j]
                    given_up = self._unknown_of.get(taker, j)
                    self._unknown_of[taker], self._equation_of[j] = j, taker
                    if taker == first:
                        return
                    j = given_up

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
