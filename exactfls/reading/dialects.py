"""Telling the dialects apart by their content."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from ..errors import InputError, in_our_words
from ..fuzzy import without_triples_line
from ..machinery.budget import require_within
from ..notation import USUAL, Conventions, Source, spelling, without_imaginary_line
from ..scalars import brief
from ..system import QuantitiesLike, could_be_data, names_of
from .differential.columns import row_by_row
from .differential.matrix_form import read_matrix_form
from .differential.primes import Primed, with_primes
from .differential.text import read_differential
from .draft import Draft
from .equations.level_remarks import require_level, without_level_remarks
from .equations.reader import read_equations
from .equations.statements import plain_statements
from .latex import is_latex, read_latex
from .matrix_literals import read_literal, read_literals, read_with_matrices
from .matrix_market import BANNER, read_matrix_market
from .programs.calls import read_call
from .programs.lp_format import is_lp_file, read_lp_file
from .programs.mps import is_mps, read_mps
from .programs.text import has_a_call, read_program
from .system_json import read_json
from .tables.grid import Grid, blanked, find_grid, is_entry, is_surely_table
from .tables.reader import read_table

_FENCE = re.compile(r"^[ \t]*(?:```|~~~)[\w+-]*[ \t]*\r?$", re.MULTILINE)
_LONE_CARRIAGE_RETURN = re.compile("\r(?!\n)")
_JSON_START = re.compile(r'\s*\{\s*(?:"[^"]*"\s*:|[^=]*\Z)')
_QUOTE_OR_COMMENT = re.compile(r'"(?:[^"\\\r\n]|\\.)*"|#[^\r\n]*')
_RELATION = re.compile(r"[=≤≥⩽⩾≦≧]|\w ?[<>] ?[-\d]+ *(?:$|[;\r\n])")
_LIST_BELOW_LIST = re.compile(r"\]\s*[\r\n]\s*\[")
_TWO_NUMBERS_APART = re.compile(r"[0-9][^\r\n]*[,;|\t ] *[-+−]?\.?[0-9]")
_MATRIX = re.compile(r"\\begin\{\w*matrix|(?<!\\)\[[^\]]*(?<!\\)[;\[\r\n]|\w *= *\[[^\],]* [^\],]*\]")
_ROWS_TO_SAMPLE = 200


@in_our_words
def parse(text: str) -> Any:
    """Read a system from ``text``: equations, LaTeX, matrix literals, a table or JSON. No code is run.

    In equations, the unknowns are the names on the left, unless a line ``variables: x, y`` lists them. A line
    such as ``assume positive: R1, R2`` gives parameters their assumptions, and ``#`` starts a comment.

    The result is a :class:`FuzzyLinearSystem`. With an objective, it is a :class:`FuzzyLinearProgram`,
    and with derivatives a :class:`FuzzyDifferentialSystem`.

    >>> parse("3x + 5y = (-2, -1, 1) \\n x = 2y + (5, 7, 8)")
    FuzzyLinearSystem(2 x 2):
      3*x + 5*y = (-2, -1, 1)
      x - 2*y = (5, 7, 8)
    >>> parse("A = [3 5; 1 -2]; b = [-2 -1 1; 5 7 8]").shape
    (2, 2)
    """
    if not isinstance(text, str):
        raise InputError(f"parse takes text, not {brief(text)}; for a file, use load(path)")
    return read_draft(text).problem()


def with_given(quantities: QuantitiesLike | None) -> Conventions:
    """For a text whose quantities, or some of them, are defined outside it."""
    return Conventions(given_quantities=frozenset(map(spelling, names_of(quantities))))


def read_draft(
    text: str, conventions: Conventions = USUAL, matrices: Mapping[str, Draft] | None = None
) -> Draft:
    found = recognise(text, conventions, matrices=matrices)
    return read_table(found) if isinstance(found, Grid) else found


def recognise(
    text: str, conventions: Conventions, *, alone: bool = False, matrices: Mapping[str, Draft] | None = None
) -> Draft | Grid:
    """With ``alone``, a matrix or a column is expected, and with ``matrices`` an equation in them.

    A table is left as cells, since their meaning depends on whether it is a system or a part of one.
    """
    require_within("file_bytes", len(text), "the length of the text")
    text = unfenced(_LONE_CARRIAGE_RETURN.sub("\n", text.lstrip("\ufeff")))
    text, are_spreads = without_triples_line(text)
    text, unit = without_imaginary_line(text)
    conventions = conventions._replace(triples_are_spreads=are_spreads, imaginary=unit)
    if matrices is None:
        return _algebraic_or_differential(text, conventions, alone)
    source = Source(text, conventions, has_lines=True)

    def read(typed: str) -> Draft:
        own = Source(typed, conventions, has_lines=True)
        return read_latex(own, given=matrices) if is_latex(typed) else read_with_matrices(own, matrices)

    return read_program(source, read) or read(text)


def _algebraic_or_differential(text: str, conventions: Conventions, alone: bool) -> Draft | Grid:
    """A prime may be a transpose, and x(0) a name. So a text is differential only if it is nothing else."""
    try:
        return _in_its_dialect(text, conventions, alone)
    except InputError:
        has_own_format = _looks_like_json(text) or is_mps(text) or is_lp_file(text) or is_surely_table(text)
        primed = None if alone or has_own_format else with_primes(Source(text, conventions, has_lines=True))
        if primed is None:
            raise
        if draft := read_matrix_form(primed.source, partial(_matrix_alone, conventions=conventions)):
            return draft
        if _MATRIX.search(text) and (primed := _without_matrices(primed.source)) is None:
            raise
    return read_differential(primed)


def _without_matrices(source: Source) -> Primed | None:
    """None if there are others than columns of derivatives and of their values."""
    text = row_by_row(source)
    return None if _MATRIX.search(text) else with_primes(Source(text, source.conventions, has_lines=True))


def _matrix_alone(text: str, conventions: Conventions) -> Draft:
    source = Source(text, conventions, has_lines=True)
    return read_latex(source, alone=True) if is_latex(text) else read_literal(text)


def _in_its_dialect(text: str, conventions: Conventions, alone: bool) -> Draft | Grid:
    """Try the dialects from the most evident to the least."""
    if draft := _in_a_format_of_its_own(text, conventions):
        return draft
    if r"\begin{" not in text and not _is_in_square_brackets(text) and is_surely_table(text):
        return find_grid(text, conventions)
    source = Source(text, conventions, has_lines=True)
    if has_a_call(source):
        return read_call(source)
    if program := read_program(source, partial(_formulas, conventions=conventions, alone=False)):
        return program
    has_equation = bool(_RELATION.search(_QUOTE_OR_COMMENT.sub("", source.plain)))
    is_column = alone and not has_equation and _looks_like_column_of_lists(text)
    if not is_column and (draft := read_literals(source, alone)):
        return draft
    if not is_latex(text) and not has_equation and (alone or _TWO_NUMBERS_APART.search(source.plain)):
        grid = find_grid(text, conventions)
        if alone or any(sum(map(is_entry, row.cells)) > 1 for row in grid.rows[:_ROWS_TO_SAMPLE]):
            return grid
    return _formulas(text, conventions, alone)


def _in_a_format_of_its_own(text: str, conventions: Conventions) -> Draft | None:
    if BANNER.match(text):
        return read_matrix_market(text, conventions)
    if is_mps(text):
        return read_mps(text)
    if is_lp_file(text):
        return read_lp_file(text)
    return read_json(text, conventions) if _looks_like_json(text) else None


def _formulas(text: str, conventions: Conventions, alone: bool) -> Draft:
    """Equations or LaTeX. A remark on the level is skipped, once it is sure that it is nothing else."""
    unremarked, level = without_level_remarks(text, has_quantities=True)
    source = Source(unremarked, conventions._replace(level_name=level), has_lines=True)
    draft = read_latex(source, alone) if is_latex(text) else read_equations(source, plain_statements(source))
    if level:
        require_level(level, draft.names(), source.plain)
    return draft


def _looks_like_json(text: str) -> bool:
    """``{"A": …`` does. ``{ x + y = 1`` does not, as that is the brace in front of a pasted system."""
    return _JSON_START.match(text) is not None


def _is_in_square_brackets(text: str) -> bool:
    return text.strip().startswith("[") and text.strip().endswith("]")


def _looks_like_column_of_lists(text: str) -> bool:
    """``[1, 2, 3]`` above ``[4, 5, 6]`` is two fuzzy numbers, and not two matrices."""
    return _LIST_BELOW_LIST.search(text) is not None and "[[" not in text


def unfenced(text: str) -> str:
    """Without Markdown's fences and the prose round them. Every other character keeps its line and column."""
    parts = _FENCE.split(text) if "```" in text or "~~~" in text else [text]
    if len(parts) > 2:
        parts[::2] = [
            outside if _holds_more_than_prose(outside) else blanked(outside) for outside in parts[::2]
        ]
    return "".join(parts)


def _holds_more_than_prose(text: str) -> bool:
    return bool(_RELATION.search(text)) or any(map(could_be_data, filter(str.strip, text.splitlines())))
