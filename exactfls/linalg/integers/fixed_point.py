"""Gauss and Jordan's elimination on integers that count units of 2^-bits. Its result has no promise."""


def near_inverse_columns(columns: list[list[int]], bits: int) -> list[list[int]]:
    """Those of R with R·A near I. For a matrix that seems singular, they are 0."""
    size, one = len(columns), 1 << bits
    rows, exchanges = [list(column) for column in columns], []
    for j in range(size):
        pivot, best = max((abs(rows[i][j]), i) for i in range(j, size))
        if not pivot:
            return [[0] * size for _ in rows]
        rows[j], rows[best] = rows[best], rows[j]
        exchanges.append((j, best))
        # Column j is done with, so it takes the column of the inverse that begins here.
        pivot, rows[j][j] = rows[j][j], one
        top = rows[j] = [(value << bits) // pivot for value in rows[j]]
        for i, row in enumerate(rows):
            if i != j and (factor := row[j]):
                row[j] = 0
                rows[i] = [value - (factor * above >> bits) for value, above in zip(row, top)]
    for j, best in reversed(exchanges):
        for row in rows:
            row[j], row[best] = row[best], row[j]
    return rows
