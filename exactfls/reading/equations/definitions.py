"""The statements that define quantities: ``where R1 = (9, 10, 11), R2 = (18, 20, 22)``."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from ...errors import InputError
from ...fuzzy import FuzzyComplex, FuzzyNumber, parse_value, read_fuzzy
from ...notation import (
    LINE_BREAK,
    Names,
    Source,
    Token,
    doubtful_units,
    is_reserved,
    spelling,
    with_declared_unit,
)
from ...scalars import brief
from .doubts import split_product
from .inequalities import comparisons_in
from .ranges import was_range
from .statements import Statement, separated

_FORM = "after 'where', write name = fuzzy number, as in: where R = (18, 20, 22), V = (11, 12, 13)"
_SUM = (
    "quantities vary on their own, so their sum cannot be fixed here. Make each one, times its unknown, "
    "a new unknown, and add up those; see the Markov chain in notebooks/8-inequalities.ipynb"
)


class Sorted(NamedTuple):
    equations: list[Statement]
    definitions: list[Statement]


def sorted_out(source: Source, statements: Sequence[Statement], unknowns: Collection[str] = ()) -> Sorted:
    """The definitions follow the word ``where``. If the ``unknowns`` were listed, they need no such word."""
    found = Sorted([], [])
    where: Token | None = None
    end_of_list = 0
    for tokens in statements:
        if where or tokens[0].kind == "where":
            _refuse_chain(source, [token for token in tokens if token.kind != "where"])
        if tokens[0].kind == "where":
            where, end_of_list, tokens = tokens[0], tokens[0].end, tokens[1:]
            if len(tokens) == 1:
                continue
            _require_definition_or_inequality(source, tokens)
        # Before the equations, x = (1, 2, 3) may be the first of them.
        elif where and not (found.equations or _goes_on(source, where, end_of_list, tokens[0])):
            where = None
        if where and not _is_definition(tokens):
            if _goes_on(source, where, end_of_list, tokens[0]):
                _refuse_tie(source, tokens, found.definitions)
            where = None
        if where or _defines_no_unknown(tokens, unknowns):
            found.definitions.append(tokens)
            end_of_list = tokens[-1].end
        elif was_range(tokens):
            raise source.error(tokens[0].start, "put an inequality before 'where', and a quantity behind it")
        else:
            found.equations.append(tokens)
    return found


def _require_definition_or_inequality(source: Source, tokens: Statement) -> None:
    """For the first statement behind the word, as in "where x >= 0"."""
    if not (_is_definition(tokens) or comparisons_in(tokens)):
        raise source.error(tokens[0].start, _SUM if tokens[1].sign == "+" and tokens[2].is_name else _FORM)


def _refuse_tie(source: Source, tokens: Statement, definitions: Sequence[Statement]) -> None:
    """A relation among quantities alone."""
    names = {spelling(token.text) for token in tokens if token.is_name and not is_reserved(token.text)}
    defined = {spelling(one[0].text) for one in definitions}
    if len(names) > 1 and names <= defined and not _is_definition(tokens):
        raise source.error(tokens[0].start, _SUM)


def _refuse_chain(source: Source, tokens: Statement) -> None:
    if [k for k, token in enumerate(tokens) if token.sign == "="][:2] == [1, 3]:
        first, second = tokens[0].text, tokens[2].text
        raise source.error(
            tokens[3].start,
            f"for one value under two names, define {first} and write {second} = {first}; "
            "for two values that vary on their own, write two definitions",
        )


def _is_definition(tokens: Statement) -> bool:
    equals = [k for k, token in enumerate(tokens) if token.sign == "="]
    return tokens[0].is_name and equals == [1] and all(token.kind != "matrix" for token in tokens)


def _goes_on(source: Source, where: Token, end_of_list: int, first: Token) -> bool:
    """Whether a statement is on the line of the list, follows a comma or the word itself, or is indented."""
    between = source.plain[end_of_list : first.start]
    if end_of_list == where.end or not LINE_BREAK.search(between) or "," in between or "and" in between:
        return True
    return _column(source, first) > _column(source, where)


def _column(source: Source, token: Token) -> int:
    return token.start - source.plain.rfind("\n", 0, token.start)


def _defines_no_unknown(tokens: Statement, unknowns: Collection[str]) -> bool:
    """With the unknown x, ``ax = (1, 2, 3)`` is an equation."""
    if not unknowns or not _is_definition(tokens):
        return False
    names = (token.text for token in tokens if token.is_name)
    return not any(
        name in unknowns or split_product(name, unknowns) for name in names if not is_reserved(name)
    )


def read_definitions(
    source: Source, definitions: Sequence[Statement], symbols: Names | None = None
) -> dict[str, FuzzyNumber | FuzzyComplex]:
    quantities: dict[str, FuzzyNumber | FuzzyComplex] = {}
    spellings: set[str] = set()
    for name, _, *value in definitions:
        if spelling(name.text) in spellings:
            raise source.error(name.start, f"the quantity {name.text} is defined twice; keep one")
        spellings.add(spelling(name.text))
        found = parse_value(source, with_declared_unit(source, value), symbols)
        with source.pointing_at(value[0]):
            quantities[name.text] = found if isinstance(found, FuzzyComplex) else read_fuzzy(found, name.text)
    known = {*spellings, *(symbols or ())}
    for _, _, *value in definitions:
        for position, message in doubtful_units(source, value, known):
            source.warn(position, message)
    return quantities


def quantities_from_text(typed: str) -> Mapping[str, Any]:
    """A list of definitions without the word ``where``, as the command line takes it."""
    source = Source(typed)
    statements = separated(source, [[Token("where", "where", 0, 0), *source.tokens()]])
    equations, definitions = sorted_out(source, statements)
    if equations or not definitions:
        raise InputError(f"expected name = fuzzy number, such as 'R=(18,20,22)', not {brief(typed)}")
    return read_definitions(source, definitions)
