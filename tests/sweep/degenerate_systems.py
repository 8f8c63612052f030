"""Small systems in which much goes wrong, and our answers on them against ``by_definition``.

They have heights below 1, flat and vertical sides, coefficients whose cuts hold 0, and empty or unbounded
cuts.
"""

import random
from collections import Counter
from fractions import Fraction
from math import inf

import sympy as sp
from by_definition import STEP, Defined, Row, crisp, is_supremum
from oracle import random_number

import exactfls as fls
from exactfls import FLSError, InputError, SingularMatrixError, UnboundedError, alpha
from exactfls.fuzzy.one_sided import AT_LEAST, AT_MOST, opened

R = sp.Rational


def random_rows(rng):
    """Every other system has a crisp matrix."""
    size, is_fuzzy = rng.choice([1, 1, 2, 2, 2, 3]), rng.random() < 0.5
    senses = rng.choice([["="], ["="], ["=", "<=", ">="]])

    def coefficient():
        if is_fuzzy and rng.random() < 0.7 / size:
            return random_number(rng, centre=rng.choice([0, 0, 4, -7]))
        return crisp(rng.choice([-2, -1, 0, 1, 1, 2, 3]))

    count = rng.randint(max(size - 1, 1), min(size + 2, 4))
    return [
        Row([coefficient() for _ in range(size)], rng.choice(senses), random_number(rng))
        for _ in range(count)
    ]


def rows_in_blocks(rng):
    """Two such systems side by side, with three unknowns or fewer in all."""
    while True:
        first, second = random_rows(rng)[:3], random_rows(rng)[:2]
        before, behind = ([crisp(0)] * len(rows[0].coefficients) for rows in (first, second))
        if len(before + behind) <= 3:
            rows = [row._replace(coefficients=[*row.coefficients, *behind]) for row in first]
            rows += [row._replace(coefficients=[*before, *row.coefficients]) for row in second]
            return rng.sample(rows, len(rows))


def blocks_of(rows):
    """The systems into which it falls."""
    groups = []
    for row in rows:
        used = {j for j, entry in enumerate(row.coefficients) if entry != crisp(0)}
        joined = [group for group in groups if group[0] & used]
        merged = (
            used.union(*(columns for columns, _ in joined)),
            [row, *(r for _, own in joined for r in own)],
        )
        groups = [group for group in groups if group not in joined] + [merged]
    if len(groups) == 1:
        return [rows]
    return [
        [row._replace(coefficients=[row.coefficients[j] for j in sorted(columns)]) for row in own]
        for columns, own in groups
        if columns
    ]


def has_formulas(rows):
    """Without inequalities, a fuzzy matrix has them only if it is regular at level 0."""
    S = fls.solve(system_of(rows))
    return S.system.has_crisp_matrix or (S.system.is_square and S.rank == len(rows) and S.is_bounded)


def system_of(rows):
    def number(entry):
        if isinstance(entry, list):
            return fls.PiecewiseLinear(entry)
        return fls.Triangular(*entry) if len(entry) == 3 else fls.Trapezoidal(*entry)

    b = [opened(number(row.right), {"=": 0, ">=": AT_LEAST, "<=": AT_MOST}[row.sense]) for row in rows]
    return fls.FuzzyLinearSystem([list(map(number, row.coefficients)) for row in rows], b)


def plain(value):
    """Fractions, and floats for infinities. An irrational number is taken to 40 digits."""
    if isinstance(value, (tuple, sp.Tuple)):
        return tuple(map(plain, value))
    if value.is_infinite:
        return float(value)
    return Fraction(int(value.p), int(value.q)) if value.is_Rational else Fraction(str(sp.N(value, 40)))


class Comparison:
    """Each check holds some calls against the definition. It expects a refusal only where the manual does."""

    def __init__(self, rows, rng):
        self.truth, self.rng, self.counts = Defined(rows), rng, Counter()
        self.S = fls.solve(system_of(rows))
        self.is_crisp = self.S.system.has_crisp_matrix
        self.height = self.S.height
        nearby = [R(plain(self.height) + way * STEP) for way in (-1, 1)]
        levels = [R(0), R(1, 4), R(1, 2), R(rng.randint(1, 11), 12), R(1), *nearby]
        self.levels = [x for x in (*levels, self.height) if x.is_Rational and 0 <= x <= 1]
        self.weights = [rng.randint(-2, 2) for _ in range(self.truth.size)]

    def expect(self, kind, is_right, *about):
        self.counts[kind] += 1
        assert is_right, f"{kind} {about} of\n{self.S.system}"

    def expect_refusal(self, kind, errors, question):
        try:
            question()
        except errors:
            self.counts["refusals"] += 1
        else:
            self.expect(kind, False, "is not refused")

    def check_height(self):
        S, truth = self.S, self.truth
        self.expect("heights", is_supremum(plain(self.height), lambda level: not truth.is_empty(level)))
        if truth.is_empty(0):
            self.expect("best points", S.best_point is None)
        elif self.height.is_Rational and truth.is_empty(plain(self.height)):
            self.expect_refusal("best points", UnboundedError, lambda: S.best_point)
        elif self.height.is_Rational and all(x.is_Rational for x in S.best_point):
            self.expect("best points", truth.contains(plain(self.height), plain(S.best_point)))
        elif self.height.is_Rational:
            self.expect("best points", S.possibility(S.best_point) == self.height)
        chosen = [truth.rows[i] for i in S.conflicts]
        self.expect("conflicts", Defined(chosen).is_empty(1) if chosen else not truth.is_empty(1))
        is_bounded = truth.is_empty(0) or all(-inf < low and high < inf for low, high in truth.bounds(0))
        self.expect("boundedness", S.is_bounded == is_bounded)

    def check_leximin_point(self):
        if self.is_crisp and not self.truth.is_empty(0):
            x = plain(self.S.leximin_point)
            self.expect(
                "leximin points", self.truth.contains(0, x) and not self.truth.has_better_point_than(x)
            )

    def check_cuts(self):
        S, truth = self.S, self.truth
        emptiness = sp.S(S.cut(alpha).is_empty)
        for level in self.levels:
            cut, is_empty = S.cut(level), truth.is_empty(plain(level))
            self.expect("emptiness", cut.is_empty is is_empty, level)
            self.expect("emptiness in α", bool(emptiness.subs(alpha, level)) is is_empty, level)
            if is_empty:
                self.expect_refusal("bounds", InputError, cut.bounds)
                self.expect("enclosures", cut.enclosure(0).outer is sp.EmptySet, level)
                continue
            self.expect("bounds", plain(cut.bounds()) == truth.bounds(plain(level)), level)
            low, high = truth.extent(plain(level), self.weights)
            found = cut.enclosure(self.weights)
            self.expect("enclosures", plain(found.outer[0]) <= low and high <= plain(found.outer[1]), level)
            for x, bound in zip(cut.extreme_points(self.weights), (low, high)):
                if x is None:
                    self.expect("extreme points", abs(bound) == inf, level)
                else:
                    reaches = sum(w * value for w, value in zip(self.weights, plain(x))) == bound
                    self.expect("extreme points", reaches and truth.contains(plain(level), plain(x)), level)

    def check_points(self):
        for _ in range(4):
            x = [Fraction(self.rng.randint(-8, 8), 2) for _ in self.weights]
            holds = lambda level, x=x: self.truth.contains(level, x)  # noqa: E731
            self.expect("possibilities", is_supremum(plain(self.S.possibility(x)), holds), x)
            level = self.rng.choice(self.levels)
            self.expect("points in cuts", (x in self.S.cut(level)) is holds(plain(level)), x, level)

    def check_marginals(self):
        if self.truth.is_empty(0):
            self.expect_refusal("marginals", InputError, lambda: self.S.marginal(0))
            return
        self._check_range(self.S.marginal(0), self.truth.axis(0))
        self._check_range(self.S.linear_form(self.weights), self.weights)

    def _check_range(self, number, weights):
        truth, values = self.truth, {Fraction(self.rng.randint(-12, 12), 2), Fraction(0)}
        self.expect("heights", number.height == self.height, weights)
        for level in self.levels:
            if truth.is_empty(plain(level)):
                self.expect("cuts of marginals", number.cut(level) is sp.EmptySet, weights, level)
            else:
                ends = truth.extent(plain(level), weights)
                self.expect("cuts of marginals", plain(number.cut(level)) == ends, weights, level)
                values.update(end for end in ends if abs(end) < inf and level.q < 100)
        for x in self.rng.sample(sorted(values), min(len(values), 4)):
            for start, end in ((x, x), self.rng.choice([(x, x + 1), (-inf, x), (x, inf)])):
                claimed = number.membership(x) if start == end else number.possibility_within(start, end)
                holds = lambda level, start=start, end=end: truth.reaches(level, weights, start, end)  # noqa: E731
                self.expect("memberships", is_supremum(plain(claimed), holds), weights, start, end, claimed)

    def check_formulas(self):
        S, truth = self.S, self.truth
        if truth.is_empty(0):
            self.expect_refusal("formulas in α", FLSError, S.cut(alpha).bounds)
        elif not (S.system.has_inequalities or all(map(has_formulas, blocks_of(truth.rows)))):
            self.expect_refusal("formulas in α", SingularMatrixError, S.cut(alpha).bounds)
        else:
            try:
                formulas = S.cut(alpha).bounds()
            except InputError as error:
                assert S.system.fuzzy_rows and "a bound jumps" in str(error)
                return
            for level in (level for level in self.levels if not truth.is_empty(plain(level))):
                self.expect(
                    "formulas in α", plain(formulas.subs(alpha, level)) == truth.bounds(plain(level)), level
                )


def compared(rows, rng):
    """How many answers of each kind agreed with the definition. The first that does not is raised."""
    comparison = Comparison(rows, rng)
    for name in vars(Comparison):
        if name.startswith("check_"):
            getattr(comparison, name)()
    return comparison.counts


def compared_seed(seed):
    rng = random.Random(seed)
    return compared(rows_in_blocks(rng) if seed % 4 == 3 else random_rows(rng), rng)
