"""What programs and pickles of earlier releases need. The live code knows nothing of this file.

Importing it puts the old module paths back, teaches the values their old pickled states, and maps the
members that a subclass of ``FuzzyNumber`` was told to use.
"""

import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

import sympy as sp
from sympy import Expr

from .concepts import Embedding
from .concepts.substitution.products import PRODUCTS
from .errors import FLSError, NotRationalError
from .fuzzy import FuzzyNumber, FuzzySet
from .geometry import Corners, Vertices
from .machinery.kinds import MAKERS, make
from .notation.points import PrintedTuple
from .scalars import LOWER, UPPER, End
from .sides import Side
from .solution import Cut, Solution
from .solution.methods.any_shape import PolyhedralCut
from .system import CoefficientRows
from .values import LATEX, TEXT, BySymbol, Style, Value, describe
from .values.documents import Section, rendered
from .verification.audit.report import Audit
from .verification.claims.report import Report
from .verification.solvers.cases import ReferencePoint
from .verification.solvers.examiner import CaseResult
from .verification.tolerance import Finding, as_bound


class _Dropped:
    """Stands in for the solvers that old pickles hold; the value is solved anew."""

    def __init__(self, *arguments: object) -> None:
        pass


class _Written(Value, kind="Written"):
    """A worked solution, or a cell of one, of which an old pickle holds only the look."""

    def __init__(self, plain: str, typeset: str) -> None:
        self.plain, self.typeset = plain, typeset

    def definition(self) -> tuple[str, str]:
        return self.plain, self.typeset


@describe.register
def _written(written: _Written, style: Style) -> str:
    return style.pick(written.plain, written.typeset)


def _put_back(old: str, *homes: str, **changed: type) -> None:
    """Make an old module from the modules that hold its names now, and from the names that have changed."""
    path = f"exactfls.{old}"
    module = sys.modules.setdefault(path, ModuleType(path))
    for home in homes:
        members = vars(import_module(f"exactfls.{home}"))
        vars(module).update({name: member for name, member in members.items() if not name.startswith("_")})
    vars(module).update(changed)
    parent, _, name = path.rpartition(".")
    setattr(sys.modules[parent], name, module)


_put_back("display", "values.style", "values.value", Document=_Written, Phrase=_Written, Section=Section)
_put_back("embedding", "concepts.friedman")
_put_back("exact")
_put_back("exact.language", "scalars.basics.formulas", "notation.points", _LongPoint=PrintedTuple)
_put_back("exact.monotone", "sides.monotone")
_put_back("exact.reading", "scalars.constructing.checking", "python_input.numbers")
_put_back("exact.root", "sides.root")
_put_back("exact.side", "sides.side")
_put_back("geometry.enumeration", Ray=_Dropped)
_put_back("geometry.polytope", Polytope=_Dropped)
_put_back("geometry.rowspace", RowSpace=_Dropped)
_put_back("linalg.rational", RationalSolver=_Dropped)
_put_back("linalg.symbolic", SymbolicSolver=_Dropped)
_put_back("kinds", "machinery.kinds")
_put_back("searching")
_put_back("searching.enclosure", "tight_bounds.by_levels.enclosure")
_put_back("solution.degrees", "solution.points.possibility", IntegerCorners=_Dropped)
_put_back("solution.embedding", "concepts.friedman")
_put_back("solution.fuzzy_matrix")
_put_back("solution.general", General=_Dropped, Polyhedron=PolyhedralCut)
_put_back("solution.possibility", "solution.points.possibility")
_put_back("solution.square", "solution.methods.square", Square=_Dropped)
_put_back("verification.cases", "verification.solvers.cases")
_put_back("verification.judging", "verification.tolerance")
_put_back("verification.report", "verification.claims.report")

# Releases pickled these classes by the paths that they had then.
for _path, _class in (
    ("solution.fuzzy_matrix.interval_levels", NotRationalError),
    ("solution.interval_levels", NotRationalError),
    ("system.arrays", CoefficientRows),
    ("system.checked", CoefficientRows),
    ("system.quantities", BySymbol),
    ("values.by_symbol", BySymbol),
    ("verification.solvers", CaseResult),
    ("verification.solvers.cases", ReferencePoint),
    ("verification.solvers.examiner", CaseResult),
):
    _put_back(_path, **{_class.__name__: _class})

# Every pickle names this function, by the path that it was first released under.
make.__module__ = "exactfls.kinds"


def _load_state(self: Value, state: dict[str, Any]) -> None:
    """A value that held solvers is made anew from its input. Any other keeps its attributes."""
    old = {name.lstrip("_"): value for name, value in state.items()}
    if "sections" in old and isinstance(self, _Written):
        old = {"plain": rendered(old["sections"], TEXT), "typeset": rendered(old["sections"], LATEX)}
    elif isinstance(self, Solution):
        old = vars(Solution(old["system"]))
    elif isinstance(self, Cut):
        cut = Solution(old["system"]).method.cut(old["level"])
        object.__setattr__(self, "__class__", type(cut))
        old = vars(cut)
    elif isinstance(self, Corners):
        corners: object = Corners.from_definition(old["matrix"].rows, old["box"], old["free"], old["names"])
        old = vars(corners)
    elif isinstance(self, Report):
        old = vars(_report(old["system"], old["findings"]))
    elif isinstance(self, (FuzzySet, Vertices)):
        old = state
    vars(self).update(old)


def _load_side(self: Side, state: dict[str, Any]) -> None:
    vars(self).update(pieces=state["pieces"], way=End(-state["direction"]))


def _set(self: Value, **attributes: object) -> Value:
    vars(self).update(attributes)
    return self


def _audit(*definition: Any) -> Audit:
    """An older one has no ``solves_by``, and its ``solves`` allowed a whole unit in the last place.

    Where the embedding is the only vector that can give b, an answer that does not equal it cannot.
    """
    system, matches, nearest, findings, is_fuzzy, solves, reads_spreads, *newer = definition
    if not newer:
        if solves and "friedman" not in matches:
            with suppress(FLSError):
                Embedding(system)  # It raises where it does not apply.
                solves = False
        agreeing = ("exact",) if system.fuzzy_rows else tuple(PRODUCTS)
        newer = [agreeing if solves else ()]
    return Audit(system, matches, nearest, findings, is_fuzzy, solves, reads_spreads, *newer)


def _report(system: Any, findings: Iterable[Finding]) -> Report:
    """An older one does not say whether a wrong bound is too wide or too narrow."""

    def with_remark(finding: Finding) -> Finding:
        place = re.fullmatch(r"bounds\(.*\)\[\d+\]\[(?P<end>[01])\]", finding.what)
        return as_bound(finding, UPPER if place["end"] == "1" else LOWER) if place else finding

    return Report(system, map(with_remark, findings))


MAKERS.update(Audit=_audit, Report=_report)


class _Alias:
    """An attribute that stands in for another, unless the object or its class has its own."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, value: object, owner: type) -> object:
        return self if value is None else getattr(value, self._name)


_substituted_by_sides = FuzzyNumber.substituted


def _substituted(self: FuzzyNumber, values: dict[sp.Symbol, Expr]) -> FuzzyNumber:
    return getattr(self, "_substituted", partial(_substituted_by_sides, self))(values)


for owner, name, member in (
    (Value, "__setstate__", _load_state),
    (Value, "_set", _set),
    (Side, "__setstate__", _load_side),
    (FuzzySet, "_sides", _Alias("sides")),
    (FuzzySet, "sides", _Alias("_sides")),
    (FuzzyNumber, "substituted", _substituted),
):
    setattr(owner, name, member)
