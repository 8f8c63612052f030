"""Gauss–Seidel on Friedman's embedding, in plain Python. Try it with:

exactfls verify-solver --concept friedman --family dominant -- python examples/gauss_seidel.py
"""

import json
import sys


def gauss_seidel(S: list[list[float]], y: list[float]) -> list[float]:
    x = [0.0] * len(y)
    for _ in range(200):
        for i, row in enumerate(S):
            others = sum(a * x[j] for j, a in enumerate(row) if j != i)
            x[i] = (y[i] - others) / row[i]
    return x


def solve(A: list[list[float]], b: list[list[float]]) -> list[list[float]]:
    """The unknowns of the embedding are the lower ends, and the upper ends with a minus sign."""
    B = [[max(a, 0) for a in row] for row in A]
    C = [[max(-a, 0) for a in row] for row in A]
    S = [[*left, *right] for left, right in (*zip(B, C), *zip(C, B))]
    support, core = (gauss_seidel(S, [u[k] for u in b] + [-u[-1 - k] for u in b]) for k in (0, 1))
    n = len(A)
    return [[support[j], core[j], -core[n + j], -support[n + j]] for j in range(n)]


if __name__ == "__main__":
    system = json.load(sys.stdin)
    print(json.dumps({"marginals": solve(system["A"], system["b"])}))
