"""What the answers on one system must have in common. Numbers are compared by SymPy's digits."""

import os
import sys
from contextlib import contextmanager, suppress
from itertools import islice, pairwise
from unittest import mock

import sympy as sp
from every_call import STEERED, VALUE_OF_K
from measured_systems import k
from specimens import modules_named_by

import exactfls as fls
from exactfls import FLSError, LimitError, alpha
from exactfls.machinery import accelerators
from exactfls.values import Value

DIGITS = 30


def digits(value):
    """Terms of 10⁶⁴⁰ may cancel."""
    return sp.N(sp.S(value).xreplace({k: VALUE_OF_K}), DIGITS + 10, maxn=3000)


def same(left, right):
    a, b = digits(left), digits(right)
    return a == b or bool(abs(a - b) <= max(abs(a), abs(b)) / 10**DIGITS + sp.Rational(1, 10**2000))


def rising(*values):
    return all(same(a, b) or digits(a) < digits(b) for a, b in pairwise(values))


def same_ends(ours, theirs):
    return len(ours) == len(theirs) and all(map(same, ours, theirs))


def check_results_are_exact(asked):
    for name, answer in asked.answers.items():
        if isinstance(answer, sp.Basic) and not name.endswith("evalf") and getattr(answer, "size", 0) < 100:
            assert not answer.has(sp.Float), f"{name} holds a Float"


def check_values_come_back(asked):
    for name, answer in asked.answers.items():
        assert answer is not False or not name.endswith((" pickled", " shown")), name
    for name in ("parse", "load"):
        assert asked.answers[name] == asked.system, f"{name} gives another system"


def check_pickles_name_one_function(asked):
    for name, answer in asked.answers.items():
        if "plot" not in name:
            allowed = "exactfls.errors" if isinstance(answer, FLSError) else "exactfls.kinds"
            assert modules_named_by(answer) <= {allowed}, f"the pickle of {name}"


def check_bounds(asked):
    """Marginals, formulas, tables, enclosures and vertices all give them."""
    bounds, level = asked.value("cut.bounds"), asked.level
    if bounds is None:
        return
    if (ends := asked.value("S.marginal.cut")) is not None:
        assert same_ends(ends, bounds[0]), "the marginal's cut"
    if (formulas := asked.value("formulas.bounds")) is not None:
        at_level = formulas.xreplace({alpha: level})
        assert all(map(same_ends, at_level, bounds)), "the formulas for the bounds"
    if (rows := asked.value("S.table.rows")) is not None:
        assert same_ends(rows[0][2:], bounds[0]), "the table"
    if (little := asked.value("bounds with little work")) is not None:
        assert all(map(same_ends, little, bounds)), "the bounds under a low limit"
    for found, ends in zip(asked.value("cut.enclosures") or (), bounds):
        _check_enclosure(found, ends)
    if (vertices := asked.value("cut.vertices")) is not None:
        firsts = sorted((vertex[0] for vertex in islice(vertices, 64)), key=digits)
        assert rising(bounds[0][0], firsts[0], firsts[-1], bounds[0][1]), "a vertex beyond the bounds"
        assert len(firsts) == 64 or same_ends([firsts[0], firsts[-1]], bounds[0]), "the vertices"
    if (widest := asked.value("widest.bounds")) is not None:
        assert rising(widest[0][0], *bounds[0], widest[0][1]), "the cuts are not nested"
    assert asked.value("verify.ok") is not False, "verify refuses the bounds"


def _check_enclosure(found, ends):
    (low, high), inner = ends, [] if found.inner is sp.EmptySet else found.inner
    assert rising(found.outer[0], low, *inner, high, found.outer[1]), "an enclosure"


def check_the_formula(asked):
    ends = asked.value("S.evaluate.cut")
    if ends is None or ends is sp.EmptySet:
        return
    if (found := asked.value("cut.enclosure")) is not None:
        _check_enclosure(found, ends)
    sides = [asked.value(f"S.evaluate.{side}") for side in ("lower", "upper")]
    if None not in sides:
        assert same_ends([side.xreplace({alpha: asked.level}) for side in sides], ends), "the formula's sides"


def check_extremes(asked):
    """The crisp systems at the extremes give the bounds, and their solutions lie in all that they must."""
    extremes, bounds = asked.value("cut.extremes"), asked.value("cut.bounds")
    if extremes is None or bounds is None or asked.system.shape[0] != asked.system.shape[1]:
        return
    S = asked.value("solve")
    for values, bound in zip(extremes, bounds[0]):
        with suppress(FLSError):
            x = S.subs(values).crisp
            assert same(x[0], bound), "the solution at an extreme"
            assert all(rising(low, value, high) for value, (low, high) in zip(x, bounds)), "the other bounds"
            if (ends := asked.value("S.evaluate.cut")) is not None:
                assert rising(ends[0], x[0] * x[-1], ends[1]), "the range of the formula"
            if (form := asked.value("S.linear_form")) is not None:
                low, high = form.cut(asked.level)
                assert rising(low, sum(w * v for w, v in zip(asked.weights, x)), high), "the linear form"
            if all(value.is_Rational for value in x):
                assert rising(asked.level, S.possibility(x)), "the possibility at an extreme"


def check_extreme_points(asked):
    bounds, S = asked.value("cut.bounds"), asked.value("solve")
    if bounds is None:
        return
    points = asked.answers["cut.extreme_points"]
    assert isinstance(points, (tuple, LimitError)), f"there are bounds, but no points: {points}"
    for x, bound in zip(asked.value("cut.extreme_points") or (), bounds[0]):
        assert x is None if bound in (sp.oo, -sp.oo) else same(x[0], bound), "the bound at its point"
        with suppress(FLSError):
            if x and all(value.is_Rational for value in x):
                assert x in S.cut(asked.level), "an extreme point outside the cut"
    for x, bound in zip(asked.value("formulas.extreme_points") or (), bounds[0]):
        assert x is None or same(x[0].xreplace({alpha: asked.level}), bound), "the formula of a point"
    for name in ("S.best_point", "S.leximin_point"):
        if (x := asked.value(name)) and all(value.is_Rational for value in x):
            with suppress(FLSError):
                assert same(S.possibility(x), S.height), f"the possibility of {name}"


def check_possibility(asked):
    grade = asked.value("S.possibility")
    if grade is None:
        return
    if (many := asked.value("S.possibilities")) is not None:
        assert same(many[0], grade), "possibilities"
    if (explained := asked.value("S.explain.possibility")) is not None:
        assert same(explained, grade), "the explanation"
    if (inside := asked.value("point in cut")) is not None:
        assert inside == rising(asked.level, grade), "whether the point is in the cut"
    for name in ("S.height", "S.marginal.membership", "S.marginal.possibility_within"):
        if (larger := asked.value(name)) is not None:
            assert rising(grade, larger), f"the possibility is above {name}"


def check_summaries(asked):
    """Sides are monotone, so their values at nine levels bound their integrals."""
    for name in ("b", "S.marginal", "S.evaluate"):
        number, mean = asked.value(name), asked.value(f"{name}.expected_value")
        if mean is None or number.parameters - {k}:
            continue
        lows, highs = zip(*(map(digits, number.cut(sp.Rational(step, 8))) for step in range(9)))
        assert rising((sum(lows[:-1]) + sum(highs[1:])) / 16, mean, (sum(lows[1:]) + sum(highs[:-1])) / 16)
        if (centroid := asked.value(f"{name}.centroid")) is not None:
            assert rising(lows[0], centroid, highs[0]), f"the centroid of {name}"
        if (nearest := asked.value(f"{name}.nearest_trapezoid")) is not None:
            assert rising(*nearest.corners), f"the corners of the trapezoid nearest to {name}"
            assert same(sum(nearest.corners) / 4, mean), f"the trapezoid nearest to {name} has another mean"


def check_summaries_are_found(asked):
    """With formulas in α and no parameter, only an infinite integral has no summary."""
    for name in ("b", "S.marginal", "S.evaluate"):
        if asked.value(f"{name}.lower") is None or asked.value(f"{name}.upper") is None:
            continue
        for summary in ("expected_value", "centroid", "nearest_trapezoid", "distance"):
            answer = asked.answers.get(f"{name}.{summary}")
            is_excused = isinstance(answer, fls.UnboundedError) or asked.system.parameters
            assert is_excused or not isinstance(answer, FLSError), f"{name}.{summary}: {answer}"


CHECKS = (
    check_results_are_exact,
    check_values_come_back,
    check_pickles_name_one_function,
    check_bounds,
    check_the_formula,
    check_extremes,
    check_extreme_points,
    check_possibility,
    check_summaries,
    check_summaries_are_found,
)


@contextmanager
def extras(*, used):
    """Either the extras do even the smallest jobs, or none. Nothing that was computed before is kept."""
    for name, module in list(sys.modules.items()):
        if name.startswith("exactfls."):
            for member in vars(module).values():
                getattr(member, "cache_clear", lambda: None)()
    with (
        mock.patch.dict(os.environ, EXACTFLS_PURE="0" if used else "1"),
        mock.patch.multiple(accelerators, FLINT_FROM=1, NUMPY_FROM=1),
    ):
        yield


def check_the_same(fast, plain):
    for name, ours in fast.answers.items():
        theirs = plain.answers.get(name, ours)
        assert same_answers(name, ours, theirs), f"{name}: {ours!r} with the extras, and {theirs!r} without"


def same_answers(name, ours, theirs):
    """Only the ``work`` limit may stop one of them, as the work inside SymPy is counted in calls."""
    if any(word in name for word in STEERED) or LimitError in (type(ours), type(theirs)):
        return True
    if isinstance(ours, FLSError) or isinstance(theirs, FLSError):
        return type(ours) is type(theirs)
    # A value's members are compared one by one.
    return isinstance(ours, Value) or ours == theirs or _same_numbers(ours, theirs)


def _same_numbers(ours, theirs):
    if isinstance(ours, (tuple, sp.Tuple)):
        return len(ours) == len(theirs) and all(a == b or _same_numbers(a, b) for a, b in zip(ours, theirs))
    at = {alpha: sp.Rational(3, 7)}
    return isinstance(ours, sp.Expr) and same(ours.xreplace(at), theirs.xreplace(at))
