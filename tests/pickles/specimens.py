"""Values of every public class, made through the public interface alone.

To keep the pickles of a release, run this file with that release installed:

    python tests/pickles/specimens.py tests/pickles/fixtures/RELEASE.zip
"""

import contextlib
import pickle
import pickletools
import sys
import zipfile

import sympy as sp

import exactfls as fls
from exactfls import alpha

a, k = sp.Symbol("a"), sp.Symbol("k", positive=True)
TABLE = fls.PiecewiseLinear([(0, 0, 9), ("1/2", 1, 4), ("1/2", 2, 3), (1, 2, 2)])
SYSTEMS = {
    "paper": lambda: fls.solve([[3, 5], [1, -2]], [(-2, -1, 1), (5, 7, 8)], variables="x y"),
    "binary": lambda: fls.solve([[0.1, 1], [0, 2]], [(0, 1, 2, 4), TABLE], floats="binary"),
    "curved": lambda: fls.solve([[1, 1], [1, -1]], [(alpha**2, 2 - alpha), (alpha + sp.sin(alpha), 3)]),
    "surd": lambda: fls.solve([[sp.sqrt(2), 1], [0, 1]], [(0, 1, 2), 3]),
    "symbolic": lambda: fls.solve([[a, 1], [0, k]], [(-k, 0, k), (0, 1, 2)]),
    "conflict": lambda: fls.solve([[1, 0], [1, 0], [0, 1]], [(0, 1, 2), (1, 2, 3), TABLE]),
    "strip": lambda: fls.solve([[1, 1]], [(1, 2, 3)]),
    "long": lambda: fls.solve([[10**4400, 0], [0, 1]], [(1, 2, 3), 1]),
}
PARTS = {
    "solution": lambda S: S,
    "system": lambda S: S.system,
    "side": lambda S: S.system.b[-1],
    "marginal": lambda S: S.marginal(0),
    "crisp": lambda S: S.crisp,
    "cut": lambda S: S.cut("1/4"),
    "formulas": lambda S: S.cut(sp.Symbol("t")),
    "vertices": lambda S: S.cut(0).vertices(),
    "moving": lambda S: S.cut(sp.Symbol("t")).vertices(),
    "shadow": lambda S: S.cut(0).project(0, 1),
    "explanation": lambda S: S.explain([1, 1]),
    "steps": lambda S: S.steps(),
    "embedding": lambda S: fls.friedman(S.system),
    "report": lambda S: fls.verify(S, bounds={0: [(1, 2), (1.5, 3)]}),
    "finding": lambda S: fls.verify(S, possibilities=[([1, 1], 0.5)]).findings[0],
}
QUESTIONS = (
    "A b variables parameters conditions shape rank inverse crisp height best_point conflicts is_bounded "
    "marginals support_vectors level vertices bounds volume dimension is_empty inequalities size lower upper "
    "support core corners cuts is_strong findings ok condition_number residual coefficients binding"
)


def answers(value):
    """What a value says to each question that it knows. Asking also fills its caches."""
    found = {}
    for name in QUESTIONS.split():
        with contextlib.suppress(fls.FLSError, AttributeError, TypeError):  # TypeError: it takes arguments.
            answer = getattr(value, name)
            found[name] = answer() if callable(answer) and not isinstance(answer, sp.Basic) else answer
    return found


def modules_named_by(value):
    """Those of ours that its pickle names."""
    words = {word for _, word, _ in pickletools.genops(pickle.dumps(value)) if isinstance(word, str)}
    return {word for word in words if word.startswith("exactfls.")}


def specimens():
    for name, make in SYSTEMS.items():
        for part, take in PARTS.items():
            with contextlib.suppress(fls.FLSError):
                yield f"{name}-{part}", take(make())
    yield "trapezoid", fls.Trapezoidal(0, a, 2, 4)
    yield "assumed", fls.Parametric(alpha + sp.sin(a * alpha) / 9, 5, assume_monotone=True)
    yield "root", fls.ImplicitRoot(alpha + sp.sin(alpha), 1, 0, 1)
    yield "case", fls.reference_cases(seed=1, count=8)[-1]
    yield from later_specimens() if hasattr(fls, "audit") else ()
    yield from newest_specimens() if hasattr(fls, "algebraic") else ()
    yield from searched_specimens() if hasattr(fls.Solution, "evaluate") else ()
    yield from integrated_specimens() if hasattr(getattr(fls, "scalars", None), "Integral") else ()
    yield from limited_specimens() if hasattr(fls.Solution, "leximin_point") else ()
    yield from member_specimens() if hasattr(fls, "audit") else ()
    yield from for_a_paper_specimens() if hasattr(fls, "minimal") else ()
    yield "error", fls.SingularMatrixError("no inverse", 2)
    for name in "FLSError InputError UndecidableError LimitError UnboundedError InputWarning".split():
        yield name, getattr(fls, name)("a message")


def later_specimens():
    """The kinds that the first release did not have."""
    S = fls.solve("(3, 4, 5)x + (0, 1, 2)y = (4, 6, 8); (0, 1, 2)x + (2, 3, 4)y = (2, 4, 6)")
    for part in ("solution", "system", "marginal", "cut", "formulas", "vertices", "explanation"):
        yield f"fuzzy-{part}", PARTS[part](S)
    yield "part", S.cut(0).parts()[0]
    yield "table", S.table([0, "1/2"])
    yield "dehghan", fls.dehghan(S.system)
    yield "audit", fls.audit("2x = (2, 4, 8)", ["(1, 2, 4.1)"])
    yield "trial", fls.verify_solver(_nines, count=1)
    yield "moved", fls.parse("x + (0, 1, 2) = (4, 6, 9)")
    yield "gaussian", fls.Gaussian(4, 1)
    yield "lr", fls.LR(1, 2, 3, 1 - a**2)
    yield "cases", fls.Triangular(0, 1, 3).membership(sp.Symbol("x", real=True))


def newest_specimens():
    """The kinds that the second release did not have."""
    dual = fls.parse("(2, 3, 4)x + (0, 1, 2) = (1, 1, 2)x + (1, 5, 8)")
    yield "dual", dual
    yield "algebraic", fls.algebraic(dual)
    yield "family", fls.algebraic("x - y = (-3, -1, 1); x + y = (1, 3, 5)").families[0]
    yield "tolerable", fls.solve("[2, 4]x = [-2, 2]").cut(0).tolerable()
    yield "accepted", fls.audit(dual, "x = (1, 2, 3)")
    yield "unknown", fls.audit(dual, "x = (7, 8, 9)")
    curved = fls.solve("x + p y = 1; y - p x = q where p = (1, 2, 3), q = (0, 1, 2)")
    zonotope = fls.solve("x + y = p + q; x - y = p where p = (1, 2, 3), q = (0, 1, 2)")
    for part in ("solution", "system", "marginal", "cut", "explanation"):
        yield f"shared-{part}", PARTS[part](curved)
        yield f"zonotope-{part}", PARTS[part](zonotope)
    yield "searched", fls.solve("(1, 2, 3)x + y = 6").marginal(0)
    try:
        fls.solve("p x = 1 where p = (-1, 1, 2)").cut(0).bounds()
    except fls.SingularMatrixError as error:
        yield "singular-inside", error


def searched_specimens():
    """The kinds that the third release did not have."""
    S = fls.solve("(Rs + RL) i = V where Rs = (4, 5, 6), RL = (2, 5, 10), V = (9, 10, 11)")
    yield "evaluated", S.evaluate("RL*i^2")
    yield "shifted", S.evaluate("2i + 1")
    yield "named", S.marginal("i")
    yield "enclosure", S.cut(0).enclosure("i")
    yield "enclosed", fls.verify(S, enclosures={0: [(0.5, 1)]})
    yield "fuzzy-complex", fls.Triangular(1, 2, 3) + 1j * fls.Triangular(0, 1, 2)
    yield "complex-system", fls.parse("imaginary: j\n((1, 2, 3) + j) z = (0, 1, 2)j")
    yield "matrix-solution", fls.solve("A = [2 1; 1 3]; C = [(1,2,3) 0; 0 1]; A X = C")
    yield "fitted", fls.least_squares("(1, 2, 3) x = 4; 3x = (5, 6, 7)").system


def integrated_specimens():
    """The kinds that the fourth release did not have."""
    u = fls.solve("(p^3 + p + 1) x = 1 where p = (1, 1, 2)").marginal(0)
    yield "integrals", u.nearest_trapezoid()


def limited_specimens():
    """Nor did it have these."""
    S = fls.solve("x + 2y <= (8, 8, 12); 3x + y <= (9, 9, 11); x, y >= 0")
    for part in ("solution", "side", "cut"):
        yield f"limited-{part}", PARTS[part](S)
    yield "decimals", S.marginal(0).evalf(3)
    yield "rounded-vertices", S.cut(0).vertices().evalf(3)


def member_specimens():
    """What members hand out in a class of ours that is no ``Value``."""
    S = fls.solve("(3, 4, 6)x = (4, 6, 8)")
    yield "member-rows", S.system.A
    yield "member-points", fls.reference_cases(seed=1, count=1)[0].points
    if hasattr(fls, "algebraic"):
        yield "member-cases", fls.verify_solver(_nines, count=1).cases[0]._replace(detail="")
        yield "member-extremes", S.cut(0).extremes("x")
        yield "member-quantities", fls.parse("p x = 1 where p = (1, 2, 3)").quantities
        try:
            fls.solve("(1, 2, 3)x = sqrt(2)").cut(0).parts()
        except fls.InputError as error:
            yield "member-refusal", type(error)("a message")


def for_a_paper_specimens():
    S = fls.solve("3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)")
    yield "named-numbers", S.marginals()
    yield "named-enclosures", S.cut(0).enclosures()
    yield "places", round(S.marginal(0), 2)
    yield "wide-table", round(S.table([0, 0.4]).wide(), 3)
    yield "classical", fls.algebraic("(1, 2, 3)x = (1, 6, 12)", product="exact")
    P = fls.optimize("max (1, 2, 4)x + y; wood: x + 2y <= (6, 8, 12); x, y >= 0")
    yield "program", P.program
    yield "optimum", P
    yield "optimal-number", P.value
    yield "optimal-value", fls.optimize("max x; x = (1, 2, 3); x <= 5/2").value
    yield "decision", P.decision(20)
    yield "optimum-table", P.table()
    X = fls.dsolve("x''' = x' + x + (0, 1, 2)t; x(0) = (1, 2, 3); x'(0) = x''(0) = 0")
    yield "differential-problem", X.problem
    yield "trajectories", X
    yield "table-over-time", fls.hukuhara("x' = (1, 2, 3); x(0) = 0").table([0, 1], 1)
    yield "hukuhara", fls.hukuhara("x' = -x; x(0) = (1, 2, 3)", kind=2).at(1)
    yield "generators", fls.solve("x + y >= 1; x, y >= 0").cut(0).generators()


def _nines(A, b):
    return {"crisp": [9] * len(A)}


if __name__ == "__main__":
    with zipfile.ZipFile(sys.argv[1], "w", zipfile.ZIP_DEFLATED) as archive:
        for name, value in list(specimens()):  # As the tests make them: all before any is asked.
            archive.writestr(f"{name}.fresh", pickle.dumps(value))
            answers(value)
            archive.writestr(f"{name}.used", pickle.dumps(value))
