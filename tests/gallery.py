"""Solvers in NumPy, as people write them.

Each takes the name of a fault to plant, and shares no code with us.
"""

import itertools

import numpy as np

LEVEL = 0.25


def _read(A, b, fault):
    dtype = np.float32 if fault == "single precision" else float
    A, b = np.array(A, dtype), np.array(b, dtype)
    if fault == "spreads taken for ends":
        b = np.column_stack([b[:, 1] - b[:, 0], b[:, 1:-1], b[:, -1] - b[:, -2]])
    if fault == "integer arrays":
        b = np.trunc(b)
    if fault == "a trapezoid taken for a triangle":
        b[:, -2] = b[:, 1]
    return (np.swapaxes(A, 0, 1) if fault == "a transposed matrix" else A), b


def _inverse(A, method, fault):
    if fault == "a pseudoinverse":
        return np.linalg.pinv(A)
    if fault == "the normal equations":
        return np.linalg.solve(A.T @ A, A.T)
    if fault == "a ridge":
        return np.linalg.inv(A + 1e-12 * np.eye(len(A)))
    if fault == "the inverse entry by entry":
        return 1 / np.where(A == 0, np.inf, A)
    inverse = np.linalg.inv(A) if method == "inverse" else np.linalg.solve(A, np.eye(len(A), dtype=A.dtype))
    if fault == "small entries dropped":
        inverse[abs(inverse) < 1e-10] = 0
    return inverse.T if fault == "a transposed inverse" else inverse


def _written(corners, fault):
    if fault == "swapped ends":
        return corners[:, ::-1]
    if fault == "a constant":
        return np.full_like(corners, 42)
    if fault == "the unknowns in reverse":
        return corners[::-1]
    return corners.round(6) if fault == "six decimals" else corners


def paper(A, b, method="inverse", fault=""):
    """The crisp solution, and the uncertain parts carried over by the inverse."""
    A, b = _read(A, b, fault)
    inverse, middle = _inverse(A, method, fault), (b[:, 1] + b[:, -2]) / 2
    crisp = np.linalg.solve(A, middle) if method == "LU" and not fault else inverse @ middle
    parts = b - middle[:, None]
    rising, falling = (
        (inverse, 0 * inverse) if fault == "no absolute value" else (inverse.clip(0), inverse.clip(None, 0))
    )
    marginals = crisp[:, None] + rising @ parts + falling @ parts[:, ::-1]
    share = LEVEL if fault == "the level reversed" else 1 - LEVEL
    cut = marginals[:, [1, -2]] + share * (marginals[:, [0, -1]] - marginals[:, [1, -2]])
    claims = {
        "crisp": crisp,
        "inverse": inverse,
        "marginals": _written(marginals, fault),
        "bounds": {LEVEL: cut},
    }
    if len(A) < 5:
        box = itertools.product(*({low, high} for low, high in b[:, [0, -1]]))
        claims["vertices"] = {0: [inverse @ corner for corner in box]}
    if fault == "the corners of the box for vertices" and len(A) < 5:
        claims["vertices"] = {0: list(itertools.product(*marginals[:, [0, -1]]))}
    return claims


def _iterated(S, y, method, fault):
    x, diagonal = np.zeros_like(y), np.diag(S)
    for _ in range(8 if fault == "too few iterations" else 200):
        old = x.copy()
        for i in range(len(S)):
            known = old if method == "Jacobi" else x
            others = S[i] @ known - (0 if fault == "the diagonal counted twice" else diagonal[i] * known[i])
            x[i] = (y[i] + others if fault == "a changed sign" else y[i] - others) / diagonal[i]
        if abs(x - old).max() < (1e-4 if fault == "a loose stopping rule" else 1e-14):
            break
    return x


def friedman(A, b, method="directly", fault=""):
    """S·X = Y for the lower ends and the negated upper ones, at the levels 0 and 1."""
    A, b = _read(A, b, fault)
    B, C = A.clip(0), A.clip(None, 0) if fault == "no absolute value" else -A.clip(None, 0)
    S = np.block([[B, C], [C, B]])
    Y = np.vstack([b[:, :2], b[:, :-3:-1] if fault == "the upper ends not negated" else -b[:, :-3:-1]])
    X = np.linalg.solve(S, Y) if method == "directly" else _iterated(S, Y, method, fault)
    corners = np.hstack([X[: len(A)], -X[len(A) :, ::-1]])
    return {"marginals": _written(np.sort(corners) if fault == "the ends sorted" else corners, fault)}


def dehghan(A, b, method="", fault=""):
    A, b = _read(A, b, fault)
    A = A if A.ndim == 3 else np.stack([A] * 3, axis=2)
    peaks, M, N = A[..., 1], A[..., 1] - A[..., 0], A[..., 2] - A[..., 1]
    if fault == "the spreads of A swapped":
        M, N = N, M
    if fault == "the spreads of A ignored":
        M = N = 0 * M
    x = np.linalg.solve(peaks, b[:, 1])
    y = np.linalg.solve(peaks, b[:, 1] - b[:, 0] + (M @ x if fault == "a changed sign" else -M @ x))
    z = np.linalg.solve(peaks, b[:, 2] - b[:, 1] - N @ x)
    corners = [y, x, z] if fault == "spreads given as ends" else [x - y, x, x + z]
    return {"marginals": _written(np.column_stack(corners), fault)}
