"""A claimed optimum and point of a linear program: feasible or not, optimal or not, and by how much."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Expr, S

from ...errors import InputError, warn
from ...fuzzy import Coefficient, FuzzyNumber
from ...programs.optimum import Optimum
from ...python_input import is_container, read_level, vector_items
from ...reading.strict_json import Json, as_list, as_object
from ...scalars import ENDS, INFINITIES, End, absolute, alpha, as_expr, compare, greatest, sign, tidy
from ..tolerance import Claim, Finding, Tolerance, level_label
from .report import Report


class OptimumReferee:
    def __init__(self, optimum: Optimum, tolerance: Tolerance) -> None:
        self._optimum, self._tolerance, self._system = optimum, tolerance, optimum.program.system
        self._findings: list[Finding] = []

    def report(self) -> Report:
        if not self._findings:
            raise InputError("there is no claim on this program; give a value, a point or both")
        return Report(self._system, self._findings)

    def _level(self, given: object) -> Expr:
        if given is None and self._optimum.ends.is_fuzzy:
            raise InputError("the program is fuzzy, so say at which level the claim holds, as in level=0")
        level = read_level(1 if given is None else given, frozenset(), self._system.floats)
        if level.is_Symbol:
            raise InputError("level: a claim on a program needs a number")
        return level

    def value(self, given_level: object, claimed: Any) -> None:
        """One number is the favourable end, and a pair is the cut. ``None`` claims that there is no point."""
        level, ends = self._level(given_level), self._optimum.ends
        what = f"value({level_label(level)})"
        if is_container(claimed):
            pairs = [
                (f"{what}[{k}]", *pair) for k, pair in enumerate(zip(ENDS, vector_items(claimed, what, 2)))
            ]
        else:
            pairs = [(what, ends.way, -ends.way * sp.oo if claimed is None else claimed)]
        for place, end, given in pairs:
            self._findings.append(
                self._tolerance.finding(place, ends.at(level, end), self._tolerance.read(given, place), S.One)
            )

    def point(self, given_level: object, claimed: Any) -> None:
        """Any optimal point passes. A row may be passed by the tolerance, times the size of its terms."""
        level, ends = self._level(given_level), self._optimum.ends
        what = f"point({level_label(level)})"
        given = vector_items(self._system.points.unfolded(claimed, what), what, self._system.shape[1])
        x = [self._tolerance.read(value, what) for value in given]
        if any(claim.value is S.NaN or claim.value in INFINITIES for claim in x):
            self._findings.append(Finding(what, "not a number"))
            return
        self._findings += list(self._broken_rows(what, level, x)) or [
            Finding(f"{what} is feasible", "ok", exact=True, claimed=True)
        ]
        reached, slack = self._sum(self._optimum.program.whole.coefficients(0), x, level, ends.way)
        reached, best = (
            reached + ends.way.of(self._optimum.program.constant.cut_at(level)),
            ends.favourable(level),
        )
        gap = self._tolerance.finding(f"objective at {what}", best, Claim(tidy(reached), S.Zero), S.One)
        is_optimal = best not in INFINITIES and compare(gap.absolute_error, slack) <= 0
        self._findings.append(replace(gap, verdict="ok" if is_optimal else "not optimal"))

    def _sum(
        self, row: Mapping[int, Coefficient], x: Sequence[Claim], level: Expr, way: End
    ) -> tuple[Expr, Expr]:
        """The least or greatest value of a row at the point, and by how much it may be off."""
        terms, places = [], []
        for j, entry in row.items():
            weight = as_expr(entry)
            if isinstance(entry, FuzzyNumber):
                weight = (way if sign(x[j].value) >= 0 else way.other).of(entry.cut_at(level))
            if weight in INFINITIES:
                raise InputError("an entry has an unbounded support; make the claim at a level above 0")
            terms.append(weight * x[j].value)
            places.append(absolute(weight) * x[j].last_place)
        return sp.Add(*terms), self._tolerance.slack(sp.Add(*places), sp.Add(*map(absolute, terms)))

    def _broken_rows(self, what: str, level: Expr, x: Sequence[Claim]) -> Iterator[Finding]:
        """A bound of 0 is held against the size of the whole point."""
        size = greatest(absolute(claim.value) for claim in x)
        for i, number in enumerate(self._system.b):
            row = self._system.coefficients(i)
            for way, limit in zip(ENDS, number.cut_at(level)):
                value, slack = self._sum(row, x, level, way.other)
                if len(row) == 1 and limit == 0 and not self._tolerance.printed:
                    slack = self._tolerance.slack(
                        S.Zero, size * absolute(value / x[min(row)].value) if value else S.Zero
                    )
                if limit not in INFINITIES and compare(way * (value - limit), slack) > 0:
                    name = f"{what}, row {self._optimum.program.names[i] or i + 1}"
                    finding = self._tolerance.finding(name, limit, Claim(tidy(value), S.Zero), S.One)
                    yield replace(finding, verdict="infeasible")

    def claims(self, level: object, value: Any, point: Any) -> None:
        """Without a level, each may be a mapping from levels."""
        names = set(map(str, self._system.variables))
        for judge, given in ((self.value, value), (self.point, point)):
            is_by_level = (
                level is None and isinstance(given, Mapping) and not names.issuperset(map(str, given))
            )
            alone = [] if given is None else [(level, given)]
            for own, claim in given.items() if is_by_level else alone:
                judge(own, claim)

    def document(self, document: dict[str, Json]) -> None:
        """As ``exactfls optimize --format json`` writes it; or one object with a value and a point."""
        notes = (
            "format",
            "sense",
            "variables",
            "digits",
            "decision",
            "prices",
            "conflicts",
            "direction",
            "omitted",
        )
        as_object(document, "the results", required=(), optional=("cuts", "alpha", "value", "point", *notes))
        if document.get("variables", names := [x.name for x in self._system.variables]) != names:
            raise InputError(
                f"variables: the program has {', '.join(names[:8])}; give the point in that order"
            )
        unchecked = set()
        for entry in (document, *as_list(document.get("cuts", []), "cuts")):
            if entry is not document:
                as_object(entry, "a cut", required=("alpha",), optional=("value", "point", *notes))
            unchecked |= entry.keys() & {"decision", "prices", "conflicts", "direction"}
            if entry.get("alpha") == alpha.name:
                unchecked.add("formulas in alpha")
                continue
            for key, judge in (("value", self.value), ("point", self.point)):
                if key in entry:
                    judge(entry.get("alpha"), entry[key])
        if unchecked:
            warn(f"not checked: {', '.join(sorted(unchecked))}")
