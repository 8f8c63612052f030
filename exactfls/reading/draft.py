"""What every dialect ends in, and the one place that makes a system of it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..errors import InputError, warn
from ..fuzzy import Coefficient, FuzzyComplex, FuzzyNumber, read_fuzzy
from ..linalg import Matrix
from ..notation import USUAL, Conventions, spelling
from ..python_input import is_complex
from ..system import (
    DEFAULT_OPTIONS,
    IS_A_PROGRAM,
    IS_DIFFERENTIAL,
    NO_ORIGIN,
    NOT_FOLDED,
    Dynamics,
    Folded,
    FuzzyDifferentialSystem,
    FuzzyLinearProgram,
    FuzzyLinearSystem,
    Gathered,
    NamesLike,
    Origin,
    SystemOptions,
    names_of,
    read_variables,
    require_fit,
    sorted_definitions,
    symbols_in,
    unfolded,
    with_directions,
)


class Objective(NamedTuple):
    #: The row that says that the objective is 0.
    row: int
    is_maximum: bool


@dataclass
class Draft:
    """Rows of crisp or fuzzy entries by column. A matrix that came alone has no ``b``."""

    rows: Sequence[dict[int, Coefficient]]
    width: int
    b: Sequence[FuzzyNumber] | None = None
    variables: NamesLike | None = None
    labels: Sequence[str] | None = None
    origin: Origin = NO_ORIGIN
    quantities: Mapping[str, FuzzyNumber | FuzzyComplex] = field(default_factory=dict)
    #: Those of its text. They say what a row of three numbers means as a right-hand side.
    conventions: Conventions = USUAL
    #: Those of its rows, for a matrix that came alone with its senses.
    directions: Sequence[int] = ()
    #: Whether Python gave its rows as tuples, which is how fuzzy numbers are usually written.
    has_tuples: bool = False

    #: Where each row stands in its text: an offset, or the line of a table.
    places: Sequence[int] = ()
    objective: Objective | None = None
    dynamics: Dynamics | None = None

    def problem(self, options: SystemOptions = DEFAULT_OPTIONS) -> Any:
        """A system, a program or a differential problem."""
        if self.dynamics:
            return FuzzyDifferentialSystem(self.as_it_stands(options), *self.dynamics)
        if self.objective is None:
            return self.system(options)
        first, is_maximum = self.objective
        whole = replace(self, labels=None).as_it_stands(options)
        others = [i for i in range(whole.shape[0]) if i != first]
        names = [self.labels[i] for i in others] if self.labels else ()
        return FuzzyLinearProgram(whole.with_rows([first, *others]) if first else whole, is_maximum, names)

    def system(self, options: SystemOptions = DEFAULT_OPTIONS) -> FuzzyLinearSystem:
        if self.objective or self.dynamics:
            raise InputError(IS_A_PROGRAM if self.objective else IS_DIFFERENTIAL)
        return self.as_it_stands(options)

    def as_it_stands(self, options: SystemOptions) -> FuzzyLinearSystem:
        """The options replace what the text says of the unknowns and the quantities."""
        if self.b is None:
            raise InputError(
                f"this is a {len(self.rows)} x {self.width} matrix without a right-hand side; "
                "give a file with one fuzzy number to a row as rhs= or --rhs, "
                "or write A and b together (in JSON, as one object)"
            )
        variables = self.variables if options.variables is None else options.variables
        origin = self.origin._replace(labels=tuple(self.labels or ()))
        A, quantities = Gathered(self.matrix().rows, self.width, origin), self.quantities_with(options)
        system = FuzzyLinearSystem(
            A, self.b, variables=variables, floats=options.floats, quantities=quantities
        )
        if system.shape[1] > self.width:  # It is complex, and has been unfolded.
            for name in sorted({"i", "j"}.intersection(map(str, system.parameters))):
                warn(f"{name} is read as a real parameter; for complex entries, use a literal")
        elif self.origin.folding != NOT_FOLDED:
            rows = list(map(system.coefficients, range(system.shape[0])))
            require_fit(self.origin.folding, rows, [x.name for x in system.variables])
        return system

    def quantities_with(self, options: SystemOptions) -> dict[object, Any]:
        """Those that are given outside the text replace its own."""
        replaced = set(map(spelling, names_of(options.quantities)))
        own = {name: number for name, number in self.quantities.items() if spelling(name) not in replaced}
        return {**own, **(options.quantities or {})}

    def matrix(self) -> Matrix:
        rows = (
            {j: entry for j, entry in row.items() if type(entry) is not int or entry} for row in self.rows
        )
        return Matrix(rows, self.width)

    def names(self) -> set[str]:
        """Those of the unknowns, the parameters and the quantities."""
        entries = [*(entry for row in self.rows for entry in row.values()), *(self.b or ())]
        return set(map(str, (*symbols_in(entries), *(self.variables or ()))))

    def augmented(self, width: int) -> "Draft":
        """The system of [A | b], for a matrix whose first so many columns are A."""
        right = [{j - width: entry for j, entry in row.items() if j >= width} for row in self.rows]
        b = [
            Draft([row], self.width - width, conventions=self.conventions).as_right_side(1)[0]
            for row in right
        ]
        return Draft([{j: entry for j, entry in row.items() if j < width} for row in self.rows], width, b)

    def as_right_side(self, count: int) -> list[FuzzyNumber]:
        """Each row as one fuzzy number; or one row as a vector, if there are as many equations."""
        if self.b is not None or (self.width > 4 and len(self.rows) > 1):
            raise InputError("expected one fuzzy number to a row, not a system or a matrix")
        rows = [[row.get(j, 0) for j in range(self.width)] for row in self.rows]
        entries = rows[0] if len(rows) == 1 < count else rows
        return [self._as_number(entry, f"b[{i}]") for i, entry in enumerate(entries)]

    def _as_number(self, entry: Any, place: str) -> Any:
        """A complex entry stays as it is, until the system is unfolded."""
        parts = entry if isinstance(entry, list) else [entry]
        if len(parts) == 1 and is_complex(parts[0]):
            return parts[0]
        return read_fuzzy(entry, place, conventions=self.conventions)

    def join(self, b: Sequence[FuzzyNumber], labels: Sequence[str] | None = None) -> None:
        """Take a right-hand side from elsewhere. Where both have labels, rows are matched by label."""
        if labels and self.labels and list(labels) != list(self.labels):
            _require_partners(labels, self.labels, "matrix")
            _require_partners(self.labels, labels, "right-hand side")
            by_label = dict(zip(labels, b))
            b = [by_label[label] for label in self.labels]
        if len(b) != len(self.rows):
            mend = "give one for each"
            if len(b) == len(self.rows) - 1 and self._could_start_with_codes():
                mend = (
                    "if the first row is a header of codes, put a letter before each, as in s101; or else "
                    + mend
                )
            raise InputError(f"there are {len(b)} right-hand sides for {len(self.rows)} rows; {mend}")
        self.b = with_directions(b, self.directions) if any(self.directions) else b

    def _could_start_with_codes(self) -> bool:
        first = list(self.rows[0].values())
        are_whole = all(type(entry) is int and entry >= 0 for entry in first)
        return self.variables is None and are_whole and len(set(first)) == self.width > 1


class FoldedDraft(Draft):
    """Complex equations, or those of a matrix equation. They have no rows until they are unfolded."""

    def __init__(self, folded: Folded, quantities: Mapping[str, FuzzyNumber | FuzzyComplex]) -> None:
        super().__init__([], len(folded.variables), b=[], variables=folded.variables, quantities=quantities)
        self._folded = folded

    def as_it_stands(self, options: SystemOptions) -> FuzzyLinearSystem:
        folded = self._folded
        if options.variables is not None:
            folded = folded._replace(variables=read_variables(options.variables, self.width, frozenset()))
        definitions = sorted_definitions(self.quantities_with(options), options.floats)
        A, b, variables, quantities = unfolded(folded, definitions)
        return FuzzyLinearSystem(A, b, variables=variables, floats=options.floats, quantities=quantities)


def _require_partners(labels: Sequence[str], others: Sequence[str], owner_of_others: str) -> None:
    known = set(others)
    for label in labels:
        if label not in known:
            raise InputError(
                f"the label {label!r} has no partner in the {owner_of_others}; add or rename its row"
            )
    ((commonest, count),) = Counter(labels).most_common(1)
    if count > 1:
        raise InputError(f"the label {commonest!r} stands twice, so rows cannot be matched; rename one")
