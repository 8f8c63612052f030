"""The reference cases pass a sound floating-point solver, and catch each fault planted in it."""

import pytest

from exactfls import reference_cases

np = pytest.importorskip("numpy")
example = pytest.importorskip("numpy_solver")

CASES = reference_cases(seed=0, count=16)
BENIGN = [case for case in CASES if case.family not in ("hilbert", "nearly_singular", "badly_scaled")]


class TransposedInverse(example.FloatSolver):
    def inverse(self):
        return super().inverse().T


class EndsNotSwapped(example.FloatSolver):
    def bounds(self, level):
        return np.sort(self.inverse() @ np.column_stack(self.box(level)))


class LevelReversed(example.FloatSolver):
    def bounds(self, level):
        return super().bounds(1 - level)


class CoefficientForPossibility(example.FloatSolver):
    def possibility(self, x):
        return 1 - super().possibility(x)


class MaxForMin(example.FloatSolver):
    def possibility(self, x):
        return max(self.memberships(x))


class DroppedVertex(example.FloatSolver):
    def vertices(self, level):
        return super().vertices(level)[:7]


class SinglePrecision(example.FloatSolver):
    dtype = np.float32


@pytest.mark.parametrize("case", BENIGN, ids=lambda case: case.name)
def test_the_sound_solver_passes(case):
    report = example.check(case)
    assert report.ok, report


def test_it_fails_on_hilbert_13_and_the_report_shows_why():
    case = next(case for case in CASES if case.family == "hilbert" and case.system.shape == (13, 13))
    report = example.check(case)
    assert not report.ok
    assert report.condition_number > 10**18


@pytest.mark.parametrize(
    ("fault", "place"),
    [
        (TransposedInverse, "inverse"),
        (EndsNotSwapped, "bounds"),
        (LevelReversed, "bounds"),
        (CoefficientForPossibility, "possibility"),
        (MaxForMin, "possibility"),
        (DroppedVertex, "vertices"),
        (SinglePrecision, "inverse"),
    ],
)
def test_each_fault_is_caught(fault, place):
    assert any(
        finding.what.startswith(place) for case in BENIGN for finding in example.check(case, fault).failures
    )
