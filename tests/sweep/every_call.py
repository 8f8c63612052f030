"""Every public call on one system. Each gives a value or an ``FLSError``; anything else is raised."""

import contextlib
import inspect
import json
import pickle
import tempfile
import warnings
from functools import partial
from importlib.util import find_spec
from itertools import islice
from pathlib import Path

import mpmath
import sympy as sp
from measured_systems import SHAPES, case_of, k

import exactfls as fls
from exactfls import FLSError, alpha
from exactfls.reading.strict_json import read_document
from exactfls.verification.claims.referee import Referee
from exactfls.verification.claims.results_file import verify_results
from exactfls.verification.tolerance import Tolerance
from exactfls.writing.answer import as_json, describe_answer

VALUE_OF_K = sp.Rational("0.7182818284590452")

#: The arguments of each member that needs some, from the questions and the value that it belongs to.
ARGUMENTS = {
    "bounds": lambda asked, value: [asked.level] if isinstance(value, (fls.Embedding, fls.Hukuhara)) else [],
    "count": lambda asked, value: list(islice(value, 1)) or [(0, 0)],
    "cut": lambda asked, value: [asked.level],
    "distance": lambda asked, value: [
        next(u for u in (*asked.system.b, fls.Triangular(0, 1, 2)) if not u.is_one_sided)
    ],
    "enclosure": lambda asked, value: [asked.formula, "1e-3"],
    "evaluate": lambda asked, value: [asked.formula],
    "explain": lambda asked, value: [asked.point],
    "extreme_points": lambda asked, value: [0],
    "extremes": lambda asked, value: [0],
    "fold": lambda asked, value: [asked.point],
    "index": lambda asked, value: list(islice(value, 1)),
    "linear_form": lambda asked, value: [asked.weights],
    "marginal": lambda asked, value: [0],
    "membership": lambda asked, value: [] if isinstance(value, fls.Solution) else [asked.point[0]],
    "necessity_within": lambda asked, value: [asked.point[0], sp.oo],
    "possibilities": lambda asked, value: [[asked.point, [0] * len(asked.point)]],
    "possibility": lambda asked, value: [value.crisp if isinstance(value, fls.Trajectories) else asked.point],
    "at": lambda asked, value: [asked.level],
    "possibility_within": lambda asked, value: [-sp.oo, asked.point[0]],
    "project": lambda asked, value: [0, -1],
    "subs": lambda asked, value: [{k: VALUE_OF_K} if asked.system.parameters else {}],
    "decision": lambda asked, value: ["werners"],
    "softened": lambda asked, value: ["10%"],
    **dict.fromkeys(("point", "prices", "direction"), lambda asked, value: [asked.level]),
    "diff": lambda asked, value: [alpha],
    **dict.fromkeys(("expand", "factor", "simplify"), lambda asked, value: []),
    "table": lambda asked, value: [[asked.level, 1]],
}
#: For the first seed of each kind of system, the only calls that may be refused.
REFUSALS = Path(__file__).with_name("refusals.json")
#: SymPy's own work, whose time has no bound. ``tests/writing/test_sympy_calls.py`` calls them.
OF_SYMPY = {"expand", "factor", "simplify"}
#: They make values, and ``measured_systems`` calls them.
MAKERS = {"from_spreads", "from_membership"}
#: Their answers may differ with the extras, as floats steer the search for them.
STEERED = ("enclosure", "extreme", "plot", "to_pandas")


class Questions:
    """``watch`` gives a context for each call, by its name."""

    def __init__(self, seed, watch=lambda name: contextlib.nullcontext()):
        self.seed, self.watch, self.answers, self.reached = seed, watch, {}, set()
        self.system, self.numbers, self.level = case_of(seed)
        unknowns = self.system.variables
        self.formula = unknowns[0] * unknowns[-1]
        self.weights = [self.numbers.between(-3, 3) for _ in unknowns]
        self.point = [sp.S.One] * len(unknowns)

    def ask(self, name, question):
        """The answer, or None for an error."""
        with self.watch(name), warnings.catch_warnings():
            warnings.simplefilter("ignore", fls.InputWarning)
            try:
                self.answers[name] = question()
            except FLSError as error:
                self.answers[name] = error
            except Exception as error:
                raise AssertionError(f"{name} raised {type(error).__name__}: {error}") from error
        return self.value(name)

    def value(self, name):
        answer = self.answers.get(name)
        return None if isinstance(answer, FLSError) else answer

    @property
    def refused(self):
        """The calls that gave an error, but for those that only lack a package."""
        errors = {name: answer for name, answer in self.answers.items() if isinstance(answer, FLSError)}
        return {name for name, error in errors.items() if not isinstance(error, ModuleNotFoundError)}

    def call(self, function, *arguments, **options):
        self.reached.add(function.__name__)
        return self.ask(function.__name__, lambda: function(*arguments, **options))

    def walk(self, name, value):
        """Every member of a value, its two looks, and its pickle."""
        if value is None:
            return
        for member in (member for member in dir(value) if member[0] != "_" and member not in MAKERS):
            self.reached.update(f"{kind.__name__}.{member}" for kind in type(value).__mro__)
            if member not in OF_SYMPY and (member != "index" or list(islice(value, 1))):
                self.ask(f"{name}.{member}", lambda member=member: self.answer_of(value, member))
        self.ask(f"{name} shown", lambda: bool(repr(value) and f"{value:.3g}" and value._repr_latex_()))
        self.ask(f"{name} pickled", lambda: pickle.loads(pickle.dumps(value)) == value)

    def answer_of(self, value, member):
        found = getattr(value, member)
        if not inspect.ismethod(found):
            return found
        return found(*(ARGUMENTS[member](self, value) if member in ARGUMENTS else ()))

    def walk_first(self, name):
        values = self.value(name)
        if values:
            self.walk(f"{name}[0]", values[0])


def every_call(seed, **options):
    asked = Questions(seed, **options)
    S = asked.call(fls.solve, asked.system)
    _choose_a_point(asked, S)
    asked.walk("system", asked.system)
    numbers, shapes = asked.numbers, list(SHAPES.values())
    scale = numbers.scale()
    sizes = [numbers.between(low, 9) * scale for low in (-9, 1, 1)]
    asked.walk("b", asked.ask("b", lambda: shapes[seed % len(shapes)](*sizes)))
    asked.walk("S", S)
    for member in ("marginal", "evaluate", "explain", "table", "steps"):
        asked.walk(f"S.{member}", asked.value(f"S.{member}"))
    for name, level in (("widest", 0), ("cut", asked.level), ("formulas", alpha)):
        asked.walk(name, S.cut(level))
        asked.ask(f"point in {name}", lambda level=level: asked.point in S.cut(level))
    for member in ("vertices", "enclosure", "generators"):
        asked.walk(f"cut.{member}", asked.value(f"cut.{member}"))
    if asked.system.fuzzy_rows:
        asked.walk("cut.tolerable", asked.value("cut.tolerable"))
        asked.walk_first("cut.parts")
    _arithmetic(asked, S)
    _concepts(asked, S)
    _programs(asked)
    _differential(asked)
    _files_and_pictures(asked, S)
    return asked


def member_calls(asked):
    """Every member of one solution, of its cuts and of a marginal, as questions that are not yet asked."""
    S = fls.solve(asked.system)
    holders = {"S": S, "widest": S.cut(0), "cut": S.cut(asked.level), "formulas": S.cut(alpha)}
    questions = {
        f"{name}.{member}": partial(asked.answer_of, value, member)
        for name, value in holders.items()
        for member in dir(value)
        if member[0] != "_"
    }
    for member in ("cut", "membership", "possibility_within", "lower", "upper", "height"):
        questions[f"marginal.{member}"] = lambda member=member: asked.answer_of(S.marginal(0), member)
    questions["S.evaluate.cut"] = lambda: S.evaluate(asked.formula).cut(asked.level)
    questions["cut.vertices listed"] = lambda: tuple(islice(holders["cut"].vertices(), 16))
    questions["table listed"] = lambda: S.table([asked.level, 1]).rows
    return questions


def _choose_a_point(asked, S):
    """Decimals that are nearly the best point."""
    known = S.subs({k: VALUE_OF_K}) if asked.system.parameters else S
    best = asked.ask("a point", lambda: known.best_point)
    if best is not None:
        digits = asked.numbers.digits + 2
        asked.point = [sp.Rational(str(sp.N(x, digits, maxn=3000))) for x in best]


def _arithmetic(asked, S):
    u, v = asked.system.b[0], asked.system.b[-1]
    asked.ask("sum", lambda: u + 2 * v)
    asked.ask("product", lambda: u * v)
    asked.ask("square", lambda: u**2)
    asked.ask("size", lambda: abs(u))
    asked.ask("greatest gap", lambda: u.distance(v, metric="hausdorff"))
    asked.ask("quotient", lambda: u / v)
    asked.walk("complex", asked.call(fls.FuzzyComplex, u, v))
    bell = f"1 - ((x - ({asked.point[0]}))/({asked.numbers.between(1, 9) * asked.numbers.scale()}))^2"
    if asked.seed % 5 == 0:
        asked.ask("from a membership", lambda: fls.Parametric.from_membership(bell, "x"))
    root = asked.call(fls.ImplicitRoot, alpha + sp.sin(alpha), asked.level * asked.numbers.scale(), 0, 1)
    if isinstance(root, fls.ImplicitRoot):
        asked.reached |= {"ImplicitRoot.equation", "ImplicitRoot.bracket"}
        asked.ask("root", lambda: (root.equation, root.bracket(60)))


def _concepts(asked, S):
    system = asked.system
    asked.call(fls.dp_factorization, system.A)
    for function in (fls.friedman, fls.minimal, fls.dehghan, fls.algebraic):
        asked.walk(function.__name__, asked.call(function, system))
    asked.walk_first("algebraic.families")
    for product in ("exact", "first-order"):
        asked.ask(f"algebraic, {product}", partial(fls.algebraic, system, product=product))
    if (fit := asked.call(fls.least_squares, system)) and system.shape[0] != system.shape[1]:
        asked.ask("fitted bounds", fit.cut(asked.level).bounds)
    if (bounds := asked.value("cut.bounds")) and not system.parameters:
        decimals = [[sp.N(end, 20, maxn=3000) for end in ends] for ends in bounds]
        asked.walk("verify", asked.call(fls.verify, S, bounds={asked.level: decimals}))
    if (support := asked.value("widest.bounds")) and not support.has(sp.oo) and not system.parameters:
        ends = ([str(sp.N(end, 4, maxn=3000)) for end in ends] for ends in support)
        asked.walk("audit", asked.call(fls.audit, system, [f"[{low}, {high}]" for low, high in ends]))
    _own_answers(asked, S)
    if asked.seed % 50 == 0:
        asked.call(fls.reference_cases, seed=asked.seed, count=3)
        asked.walk("trial", asked.call(fls.verify_solver, _no_solver, seed=asked.seed, count=1))


def _programs(asked):
    """The system with an objective. Its favourable end is a bound of the solution set."""
    system = asked.system
    objective = " + ".join(f"({weight})*{x}" for weight, x in zip(asked.weights, system.variables))
    if system.folding.imaginary or system.folding.shape or system.quantities or system.parameters:
        return
    P = asked.call(fls.optimize, f"max {objective}\n{system}")
    asked.walk("optimum", P)
    for member in ("program", "decision"):
        asked.walk(f"optimum.{member}", asked.value(f"optimum.{member}"))
    asked.call(fls.linprog, asked.weights, system.A, [fls.Triangular(0, 1, 2)] * system.shape[0])
    ours = asked.ask("optimal cut", lambda: P.value.cut(asked.level))
    theirs = asked.ask("its range", lambda: fls.solve(system).linear_form(asked.weights).cut(asked.level))
    if ours is not None and theirs is not None:
        assert bool(ours) == bool(theirs), "a program and its system differ on whether there is a point"
        assert not ours or ours[1] == theirs[1] or abs(sp.N(ours[1] / theirs[1], 40) - 1) < 1e-30


def _measured_rates(asked, start):
    """Three compartments, whose eigenvalues have no closed form, against mpmath's exponential."""
    rates, start = sp.Matrix(asked.numbers.matrix(3, 3)) / -10, [*start, start[0]]
    cuts = [u.cut(asked.level) for u in start]
    rows = asked.ask(
        "digits over time", lambda: fls.dsolve(rates, start).table(2, asked.level).evalf(25).rows
    )
    with mpmath.workdps(60):
        weights = mpmath.expm(mpmath.matrix((2 * rates).evalf(60).tolist()))
        for i, row in enumerate(rows or ()):
            terms = [sorted(weights[i, j] * sp.N(end, 60) for end in cut) for j, cut in enumerate(cuts)]
            for ours, theirs in zip(row[3:], map(sum, zip(*terms)), strict=True):
                assert abs(ours - theirs) <= abs(theirs) / 10**23


def _differential(asked):
    """x' = (y, 0) from two of the right sides, so that x(t) = x(0) + t·y(0)."""
    start = [u for u in asked.system.b if not u.is_one_sided and not u.parameters][:2]
    if len(start) < 2:
        return
    _measured_rates(asked, start)
    X = asked.call(fls.dsolve, [[0, 1], [0, 0]], start)
    H = asked.call(fls.hukuhara, X.problem)
    for name, value in (("trajectories", X), ("differential problem", X.problem), ("hukuhara", H)):
        asked.walk(name, value)
    ours = asked.ask(
        "bounds at a time", lambda: [X.at(2).cut(asked.level).bounds()[0], H.at(2).bounds(asked.level)[0]]
    )
    for ends in ours or ():
        for end, x, y in zip(ends, *(u.cut(asked.level) for u in start)):
            assert end == x + 2 * y or abs(sp.N(end, 40) - sp.N(x + 2 * y, 40)) <= 1e-30 * sp.N(
                abs(x) + abs(y)
            )


def _own_answers(asked, S):
    """What the command line writes must pass, or else be undecided. It is never wrong."""
    if asked.system.parameters:
        return
    digits = (None, 12, 4)[asked.seed % 3]

    def from_json():
        written = json.dumps(as_json(describe_answer(S, [asked.level], [], digits), digits))
        return verify_results(Referee(S, Tolerance(1e-9, 0, printed=False)), read_document(written))

    for name, check in (
        ("JSON", from_json),
        ("CSV", lambda: fls.verify(S, bounds=S.table([asked.level]).to_csv())),
    ):
        with fls.limits(work=300_000):
            report = asked.ask(f"our own {name}", check)
        error = asked.answers[f"our own {name}"]
        assert not (name == "JSON" and type(error) is fls.InputError), f"our own JSON is refused: {error}"
        assert report is None or {one.verdict for one in report.failures} <= {"undecided"}, (
            f"our own {name}: {report!r}"
        )


def _no_solver(A, b):
    return {"crisp": [0] * len(A[0])}


def _files_and_pictures(asked, S):
    for written in (str(asked.system), sp.latex(asked.system)):
        read = asked.call(fls.parse, written)
        assert read is not None and read == asked.system, f"this does not read back: {written}"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "system.json"
        asked.call(fls.save, asked.system, path)
        asked.call(fls.load, path)
    with fls.limits(work=2000):
        asked.reached.add("limits")
        asked.ask("bounds with little work", fls.solve(asked.system).cut(asked.level).bounds)
    if find_spec("matplotlib") and asked.seed % 4 == 0:
        from matplotlib import pyplot

        pyplot.switch_backend("agg")
        asked.call(fls.plot, S)
        asked.ask("plot of a marginal", lambda: fls.plot(S.marginal(0)))
        pyplot.close("all")
