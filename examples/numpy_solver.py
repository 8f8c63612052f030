"""The paper's method in floating point, refereed by exactfls. Run this file to see the verdicts."""

import itertools

import numpy as np
import sympy

from exactfls import ReferenceCase, Report, alpha, reference_cases, verify


class FloatSolver:
    """``lower`` and ``upper`` hold, for each equation, the c0, c1, c2 of a side c0 + c1·α + c2·α²."""

    dtype: type = np.float64

    def __init__(self, A: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> None:
        self.A, self.lower, self.upper = (np.array(part, dtype=self.dtype) for part in (A, lower, upper))

    def inverse(self) -> np.ndarray:
        return np.linalg.inv(self.A)

    def box(self, level: float) -> tuple[np.ndarray, np.ndarray]:
        powers = np.array([1, level, level**2], dtype=self.dtype)
        return self.lower @ powers, self.upper @ powers

    def crisp(self) -> np.ndarray:
        return self.inverse() @ np.mean(self.box(1), axis=0)

    def vertices(self, level: float) -> list[np.ndarray]:
        corners = itertools.product(*({low, high} for low, high in zip(*self.box(level))))
        return [self.inverse() @ corner for corner in corners]

    def bounds(self, level: float) -> np.ndarray:
        low, high = self.box(level)
        rising, falling = np.maximum(self.inverse(), 0), np.minimum(self.inverse(), 0)
        return np.column_stack([rising @ low + falling @ high, rising @ high + falling @ low])

    def memberships(self, x: np.ndarray) -> list[float]:
        image = self.A @ x.astype(self.dtype)
        return [
            min(_level(a, value), _level(-b, -value)) for a, b, value in zip(self.lower, self.upper, image)
        ]

    def possibility(self, x: np.ndarray) -> float:
        return min(self.memberships(x))


def _level(side: np.ndarray, value: float) -> float:
    """The greatest level at which a rising side is at most ``value``."""
    if value >= side.sum():
        return 1.0
    rise = max(value - side[0], 0)
    return rise and 2 * rise / (side[1] + np.sqrt(side[1] ** 2 + 4 * side[2] * rise))


def check(case: ReferenceCase, solver_class: type[FloatSolver] = FloatSolver) -> Report:
    def coefficients(side: sympy.Expr) -> list[sympy.Expr]:
        return [side.coeff(alpha, power) for power in range(3)]

    b = case.system.b
    lower, upper = [coefficients(u.lower) for u in b], [coefficients(u.upper) for u in b]
    solver = solver_class(case.system.A.tolist(), lower, upper)
    levels = [float(level) for level in case.levels]
    points = [np.array(point.x, dtype=float) for point in case.points]
    return verify(
        case.solution,
        crisp=solver.crisp(),
        inverse=solver.inverse(),
        vertices={level: solver.vertices(level) for level in levels if len(b) <= 6},
        bounds={level: solver.bounds(level) for level in levels},
        possibilities=[(x, solver.possibility(x)) for x in points],
    )


if __name__ == "__main__":
    for case in reference_cases(seed=0, count=16):
        print(f"{case.name:<22}", repr(check(case)).splitlines()[0])
