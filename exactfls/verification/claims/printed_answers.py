"""A paper's printed answer, one claim for each unknown, from any dialect."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...errors import InputError, located
from ...fuzzy import fuzzy_end, without_triples_line
from ...machinery.budget import require_within
from ...notation import Conventions, Source, Token, ended, spelling, split_at, without_imaginary_line
from ...python_input import items
from ...reading.dialects import unfenced
from ...reading.equations.grouped_unknowns import LOWER, UPPER, NamedPart, as_one_name, named_part
from ...reading.equations.level_remarks import without_level_remarks
from ...reading.equations.statements import Statement, plain_statements
from ...reading.latex import LatexReader, is_latex
from ...reading.latex.building import Builder
from ...reading.scripts import Cells, read_script
from ...reading.strict_json import as_list, as_object, read_document
from ...reading.tables.grid import Grid, find_grid, header_of, is_surely_table, split_at_header
from ...reading.tables.spelling import Spelling
from ...system import PREFIXES, Folding, FuzzyLinearSystem, right_side, role_of
from .claimed_numbers import ClaimedNumber, claimed_by_parts, claimed_end, claimed_in, from_ends, read_claimed
from .complex_claims import claimed_parts, read_claimed_parts, unit_in

_JSON_START = re.compile(r'\s*\{\s*"')
# Two numbers with a space between them at the end of a row, or a list in a list.
_MATRIX_LITERAL = re.compile(r"\[[^\]]*[^\s,;] +[-−]?[0-9.]+ *[;\r\n]|\[\s*[\[(]")
_NAME = re.compile(r"[^\W\d]\w*")


class Named(NamedTuple):
    name: str | None
    claim: ClaimedNumber


def read_answer(answer: object, system: FuzzyLinearSystem, printed: bool = True) -> list[ClaimedNumber]:
    """In the order of the unknowns."""
    folding = system.folding
    if isinstance(answer, str):
        named = _from_text(answer, printed, folding)
    elif isinstance(answer, Grid):
        named = _from_table(answer, printed)
    else:
        named = _from_values(
            folding.flattened(system.points.numbers_by_label(answer, "the answer")), printed, system
        )
    return _in_order(named, [spelling(variable.name) for variable in system.variables])


def _of_parts(name: str | None, parts: Sequence[ClaimedNumber]) -> list[Named]:
    return [Named(prefix + name if name else None, part) for prefix, part in zip(PREFIXES, parts)]


def _named_in(source: Source, name: str | None, tokens: list[Token], printed: bool) -> list[Named]:
    """One claim, or two for a complex unknown."""
    if source.conventions.imaginary and not (name or "").startswith(PREFIXES):
        return _of_parts(name, claimed_parts(source, tokens, printed))
    return [Named(name, claimed_in(source, tokens, printed))]


def _in_order(named: Sequence[Named], unknowns: list[str]) -> list[ClaimedNumber]:
    """By the system's names, or by x1, x2, …. Other names are believed only if the system has none."""
    if len(named) != len(unknowns):
        raise InputError(
            f"the answer has {len(named)} entries for {len(unknowns)} unknowns; give one for each"
        )
    by_name = {spelling(name): claim for name, claim in named if name}
    if by_name.keys() == set(unknowns):
        return [by_name[name] for name in unknowns]
    numbered = [f"x{k + 1}" for k in range(len(unknowns))]
    if by_name.keys() == set(numbered) and set(numbered).isdisjoint(unknowns):
        return [by_name[name] for name in numbered]
    are_all_new = len(by_name) == len(named) and by_name.keys().isdisjoint(unknowns)
    if by_name and not (unknowns == numbered and are_all_new):
        raise InputError(
            f"the answer names {', '.join(by_name)}, and the system {', '.join(unknowns)}; use its names"
        )
    return [claim for _, claim in named]


def _from_values(answer: object, printed: bool, system: FuzzyLinearSystem) -> list[Named]:
    pairs = answer.items() if isinstance(answer, Mapping) else [("", x) for x in items(answer, "the answer")]
    named, unit = [], system.folding.imaginary
    for k, (key, value) in enumerate(pairs):
        name = str(key) if key else None
        if unit and len(pairs) < len(system.variables) and not str(key).startswith(PREFIXES):
            named += _of_parts(name, read_claimed_parts(value, f"answer[{k}]", printed, unit))
        else:
            named.append(Named(name, read_claimed(value, f"answer[{k}]", printed)))
    return named


def _from_text(text: str, printed: bool, folding: Folding) -> list[Named]:
    require_within("file_bytes", len(text), "the length of the text")
    text, _ = without_level_remarks(unfenced(text.lstrip("\ufeff")))  # Any one symbol is taken for the level.
    text, are_spreads = without_triples_line(text)
    text, unit = without_imaginary_line(text)
    conventions = Conventions(
        are_spreads, imaginary=folding.imaginary and (unit or unit_in(text, folding.imaginary))
    )
    return _in_its_dialect(text, conventions, printed, folding.shape)


def _in_its_dialect(
    text: str, conventions: Conventions, printed: bool, shape: tuple[int, ...]
) -> list[Named]:
    """JSON, LaTeX, a matrix literal, a table, or statements."""
    source = Source(text, conventions, has_lines=True)
    if _JSON_START.match(text):
        return _from_json(text, conventions, printed)
    if is_latex(text):
        return _from_latex(source, printed, shape)
    if _MATRIX_LITERAL.search(text) and text.count("=") < 2:
        literals = list(read_script(source).literals.values())
        if len(literals) == 1:
            return _from_cells(source, _one_to_a_row(literals[0].cells, shape), printed, names=[])
    elif "=" not in text and (is_surely_table(text) or not any(bracket in text for bracket in "([<")):
        return _from_table(find_grid(text, conventions), printed)
    return _from_statements(source, plain_statements(source), printed)


def _from_json(text: str, conventions: Conventions, printed: bool) -> list[Named]:
    """As ``exactfls solve`` prints it, for any concept that has one solution."""
    document = read_document(text)
    key = "solution" if "solution" in document else "marginals"
    as_object(document, "the answer", required=(key,), optional=document)
    entries = as_list(document[key], key)
    names = as_list(document.get("variables", [None] * len(entries)), "variables")
    claims = (read_claimed(entry, f"{key}[{k}]", printed, conventions) for k, entry in enumerate(entries))
    return list(map(Named, names, claims))


def _from_latex(source: Source, printed: bool, shape: tuple[int, ...]) -> list[Named]:
    """The last matrix holds the numbers, and one before it their names."""
    reader = LatexReader(source)
    statements = reader.statements()
    if not reader.matrices:
        return _from_statements(source, statements, printed)
    *earlier, cells = reader.matrices.values()
    names = [as_one_name(cell)[0].text for row in earlier[0] for cell in row if cell] if earlier else []
    return _from_cells(source, _one_to_a_row(cells, shape), printed, names)


def _one_to_a_row(cells: Cells, shape: tuple[int, ...]) -> Cells:
    """The entries of a matrix that has the shape of the unknown."""
    fits = bool(cells) and (len(cells), len(cells[0])) == shape
    return [[cell] for row in cells for cell in row] if fits else cells


def _from_statements(source: Source, statements: Iterable[Statement], printed: bool) -> list[Named]:
    """Each gives one unknown, or one end of it. In ``x1 = … ≈ (1, 2, 3)``, the last part is the claim."""
    named = []
    ends: dict[str, dict[str, ClaimedNumber]] = defaultdict(dict)
    for tokens in statements:
        equals = [k for k, token in enumerate(tokens) if token.text in ("=", "≈") and token.kind != "quoted"]
        parts = split_at(tokens, equals)
        head = _head(source, parts[0]) if equals and parts[0] else NamedPart("")
        if not head.mark:
            named += _named_in(source, head.name or None, parts[-1], printed)
            continue
        if head.mark in ends[spelling(head.name)]:
            raise source.error(tokens[0].start, f"the {head.mark} end of {head.name} stands twice; keep one")
        ends[spelling(head.name)][head.mark] = claimed_end(source, parts[-1], printed)
    return named + [Named(name, _joined_ends(name, given)) for name, given in ends.items()]


def _head(source: Source, tokens: list[Token]) -> NamedPart:
    head = named_part(as_one_name(tokens))
    if head is None or head.mark not in ("", LOWER, UPPER):
        raise source.error(tokens[0].start, "write one unknown to a line, as in x1 = (1 + r, 3 - r)")
    return head


def _joined_ends(name: str, given: Mapping[str, ClaimedNumber]) -> ClaimedNumber:
    for end in (LOWER, UPPER):
        if end not in given:
            raise InputError(f"the {end} end of {name} is missing; add it")
    return from_ends(given[LOWER], given[UPPER])


def _from_cells(source: Source, cells: Cells, printed: bool, names: Sequence[str]) -> list[Named]:
    """A row holds one fuzzy number, whole or by its corners; or the only row holds them all."""
    if len(cells) == 1 and all(cell and fuzzy_end(cell, 0) for cell in cells[0]):
        cells = [[cell] for cell in cells[0]]
    named, rows = [], list(filter(all, cells))
    for name, row in zip(names if len(names) == len(rows) else [None] * len(rows), rows):
        start, end = row[0][0].start, row[-1][-1].end
        tokens = row[0] if len(row) == 1 else Builder(start, start).listing(*row, separator=";")
        named += _named_in(source, name, ended(tokens, end), printed)
    return named


def _from_table(grid: Grid, printed: bool) -> list[Named]:
    """One row to an unknown, perhaps behind its name. Headings may say which columns are spreads."""
    header = header_of(grid.rows, least=1)
    top, rows = split_at_header(grid, header)
    headings = top.cells if top else None
    right = right_side(headings) if header and headings else None
    are_spreads = bool(right and headings and "spread" in (role_of(headings[right.columns[-1]]) or ""))
    numbers = Spelling((cell for row in rows for cell in row.cells), grid.delimiter)
    named = []
    for line, cells in rows:
        if right:
            has_name, columns = 0 not in right.columns, right.columns
        else:
            has_name = len(cells) > 1 and _NAME.fullmatch(cells[0]) is not None
            columns = list(range(1 if has_name else 0, len(cells)))
        with located(f"line {line}"):
            if max(columns) >= len(cells):
                raise InputError("a cell is empty; fill it in")
            parts = [numbers.formula(cells[j]) for j in columns]
            claim = _from_row(parts, are_spreads, printed, grid.conventions)
        named.append(Named(cells[0] if has_name else None, claim))
    return named


def _from_row(parts: list[str], are_spreads: bool, printed: bool, conventions: Conventions) -> ClaimedNumber:
    if len(parts) == 1:
        return read_claimed(parts[0], "the cell", printed, conventions)
    if are_spreads and len(parts) == 2:  # One spread serves both sides.
        parts.append(parts[-1])
    return claimed_by_parts(parts, printed, conventions, form="LR" if are_spreads else "")
