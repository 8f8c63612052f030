"""The rows of ``cases`` as a ``Piecewise``, and bars as absolute values."""

from ...notation import CLOSERS, Source, Token, is_one_group, sign_token
from ..matrix_literals import Cells
from .building import Builder, Tokens

_RELATIONS = ("<", ">", "<=", ">=", "!=")
_LEADING_WORDS = ("for", "if", "otherwise", "else")
# From the loosest to the tightest, each with the grammar's sign or function.
_CONNECTIVES = {"∨": "|", "∧": "&"}
_EQUALITIES = {"=": "Eq", "!=": "Ne"}


def is_condition(cell: Tokens) -> bool:
    if cell and cell[0].text in _LEADING_WORDS:
        return True
    if cell and cell[0].sign in _RELATIONS:  # As in x + y &\le 3.
        return False
    signs = {token.sign for token in cell}
    return not signs.isdisjoint(_RELATIONS) and signs.isdisjoint(("=", ","))


def piecewise(source: Source, begin: Token, rows: Cells) -> Tokens:
    build = Builder(begin.start, begin.end)
    branches = []
    for formula, condition in rows:
        test = [token for token in condition if token.text not in _LEADING_WORDS]
        value = formula[:-1] if formula and formula[-1].sign == "," else formula
        branches.append(build.listing(value, _logic(with_bars(source, test)) or [build.name("True")]))
    return build.call(build.name("Piecewise"), *branches)


def with_bars(source: Source, tokens: Tokens) -> Tokens:
    """A bar after an operator opens an absolute value, and so does one when none is open."""
    found: Tokens = []
    depth = 0
    for token in tokens:
        if token.kind == "words":
            raise source.error(token.start, f"cannot read the words {token.text!r} here; remove them")
        is_typed_bar = token.sign == "|" and token.start < token.end
        if not is_typed_bar:
            found.append(token)
            continue
        is_marked_left = source.plain.startswith((r"\left", r"\lvert"), token.start)
        if is_marked_left or depth == 0 or found[-1].sign not in ("", ")", "]", "}"):
            found += [token._replace(kind="name", text="Abs"), token._replace(text="(")]
            depth += 1
        else:
            found.append(token._replace(text=")"))
            depth -= 1
    return found


def _first_outside_brackets(tokens: Tokens, sign: str) -> int | None:
    """Unlike ``outermost``, this never takes < for a bracket."""
    depth = 0
    for k, token in enumerate(tokens):
        if token.sign in CLOSERS:
            depth += 1
        elif token.sign in CLOSERS.values():
            depth -= 1
        elif token.sign == sign and depth == 0:
            return k
    return None


def _logic(tokens: Tokens) -> Tokens:
    """A condition as the grammar spells it. Its bar has no width, unlike that of an absolute value."""
    for typed, sign in _CONNECTIVES.items():
        if (k := _first_outside_brackets(tokens, typed)) is not None:
            return [*_logic(tokens[:k]), sign_token(sign, tokens[k].start), *_logic(tokens[k + 1 :])]
    for typed, function in _EQUALITIES.items():
        if (k := _first_outside_brackets(tokens, typed)) is not None:
            build = Builder(tokens[k].start, tokens[k].start)
            return build.call(build.name(function), tokens[:k], tokens[k + 1 :])
    if is_one_group(tokens, "("):
        return [tokens[0], *_logic(tokens[1:-1]), tokens[-1]]
    relations = [k for k, token in enumerate(tokens) if token.sign in _RELATIONS]
    if len(relations) == 2:  # a < r ≤ b
        first, second = relations
        return [*tokens[:second], sign_token("&", tokens[0].start), *tokens[first + 1 :]]
    return tokens
