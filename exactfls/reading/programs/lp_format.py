"""LP files, as CPLEX, Gurobi and HiGHS write them."""

import re
from itertools import pairwise
from math import inf

from ...errors import InputError, warn
from ...notation import Source, Token
from ..draft import Draft
from .listing import NO_INTEGERS, NOT_LINEAR, ListedRow, Listing, Number, read_end, read_number

_COMMENT = re.compile(r"\\\*.*?\*\\|\\[^\r\n]*", re.DOTALL)
_SECTION = re.compile(
    r"""^[ \t]* (?: (?P<objective> (?:max|min) (?:imi[sz]e|imum)? )
      | (?P<rows> subject[ ]+to | such[ ]+that | s\.?t\.? )
      | (?: (?P<bounds> bounds? ) | (?P<others> sos ) | (?P<end> end )
          | (?P<integers> gen(?:erals?)? | int(?:egers?)? | bin(?:ary|aries)? | semi(?:s|-continuous)? )
        ) (?=[ \t]*\r?$)                       # These stand alone on their line.
    ) (?=\s|\Z) (?![ \t]*:)""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_TOKEN = re.compile(
    r"""(?P<number> (?:[0-9]+\.?[0-9]*|\.[0-9]+) (?:[eE][-+]?[0-9]+)? ) | (?P<sense> [<>]=? | =[<>=]? )
    | (?P<name> [^\s0-9.+\-*^<>=:\[\]] [^\s+\-*^<>=:]* ) | (?P<sign> \S )""",
    re.VERBOSE,
)
_MIRRORED = str.maketrans("<>", "><")


def _without_comments(text: str) -> str:
    return _COMMENT.sub(lambda found: re.sub(r"[^\r\n]", " ", found.group()), text)


def is_lp_file(text: str) -> bool:
    """It starts with its objective, and has a line End or Bounds."""
    if not re.search(r"^[ \t]*(?:end|bounds)[ \t]*\r?$", text, re.IGNORECASE | re.MULTILINE):
        return False
    first = _SECTION.match(_without_comments(text).lstrip())
    return first is not None and first.lastgroup == "objective"


def read_lp_file(text: str) -> Draft:
    """Section by section. One that would need integers is refused."""
    source, plain, listing = Source(text, has_lines=True), _without_comments(text), Listing()
    sections = list(_SECTION.finditer(plain))
    if sections[-1].lastgroup != "end":
        raise InputError("the LP file has no line End, so it may be cut off; copy it again, or add that line")
    for heading, following in pairwise([*sections, None]):
        assert heading is not None
        found = _TOKEN.finditer(plain, heading.end(), following.start() if following else len(plain))
        tokens = [Token(str(one.lastgroup), one.group(), *one.span()) for one in found]
        reader, kind = _Reader(source, listing, tokens), heading.lastgroup
        if kind == "objective" and heading is sections[0]:
            listing.is_maximum = heading.group().strip().lower().startswith("max")
            reader.objective()
        while reader.is_open and kind in ("rows", "bounds"):
            reader.row() if kind == "rows" else reader.bound()
        if reader.is_open:
            raise reader.error(
                {"integers": NO_INTEGERS, "others": NOT_LINEAR}.get(
                    str(kind), "this does not belong here; remove it"
                )
            )
    return listing.draft()


class _Reader:
    """The tokens of one section."""

    def __init__(self, source: Source, listing: Listing, tokens: list[Token]) -> None:
        self._source, self._listing, self._k = source, listing, 0
        self._tokens = [*tokens, *[Token("end", "", *[tokens[-1].end if tokens else 0] * 2)] * 3]

    @property
    def _next(self) -> Token:
        return self._tokens[self._k]

    @property
    def is_open(self) -> bool:
        return self._next.kind != "end"

    def error(self, message: str) -> InputError:
        return self._source.error(
            self._next.start, NOT_LINEAR if self._next.text in ("[", "*", "^") else message
        )

    def _take(self, kind: str) -> str:
        if self._next.kind != kind:
            raise self.error(f"expected a {kind} here; for fuzzy numbers, leave out the lines Bounds and End")
        self._k += 1
        return self._tokens[self._k - 1].text

    def _label(self) -> str:
        if self._tokens[self._k + 1].text != ":":
            return ""
        self._k += 2
        return self._tokens[self._k - 2].text

    def _sign(self) -> int:
        sign = 1
        while self._next.sign in ("+", "-"):
            sign *= -1 if self._take("sign") == "-" else 1
        return sign

    def _sum(self, row: ListedRow) -> Number:
        """Its terms go into the row, and its constant is returned."""
        constant: Number = 0
        is_first = self._next.kind in ("number", "name")
        while is_first or self._next.sign in ("+", "-"):
            is_first, sign = False, self._sign()
            has_number = self._next.kind == "number"
            weight = sign * read_number(self._take("number")) if has_number else sign
            if has_number and self._next.kind != "name":
                constant += weight
                continue
            if self._next.text.startswith("("):
                self._take("number")
            j = self._listing.column(self._take("name"))
            if j in row.weights:
                self._source.warn(
                    self._tokens[self._k - 1].start,
                    "this unknown stands twice, and its weights are added; other solvers keep one",
                )
            row.weights[j] = row.weights.get(j, 0) + weight
        return constant

    def _end(self) -> Number | float:
        sign = self._sign()
        is_infinite = self._next.text.lower() in ("inf", "infinity")
        return sign * read_end(self._take("name" if is_infinite else "number"))

    def _limit_in_front(self, row: ListedRow) -> bool:
        k = self._k + 1 if self._next.sign in ("+", "-") else self._k
        is_value = self._tokens[k].kind == "number" or self._tokens[k].text.lower() in ("inf", "infinity")
        if not is_value or self._tokens[k + 1].kind != "sense":
            return False
        end = self._end()
        _limit(row, self._take("sense").translate(_MIRRORED), end)
        return True

    def objective(self) -> None:
        self._label()
        self._listing.constant = self._sum(self._listing.objective)

    def row(self) -> None:
        row = ListedRow(self._label())
        has_limit = self._limit_in_front(row)
        if constant := self._sum(row):
            where = row.name or "a row"
            warn(f"{where}: the constant on the left is moved to the right; other solvers leave it out")
        if not has_limit or self._next.kind == "sense":
            _limit(row, self._take("sense"), self._end())
        row.low, row.high = row.low - constant, row.high - constant
        self._listing.rows.append(row)

    def bound(self) -> None:
        row = ListedRow("", low=inf, high=-inf)  # An end that stays so was not given.
        has_limit, name = self._limit_in_front(row), self._take("name")
        if self._next.text.lower() == "free" and not has_limit:
            self._take("name")
            row.low, row.high = -inf, inf
        elif not has_limit or self._next.kind == "sense":
            _limit(row, self._take("sense"), self._end())
        j = self._listing.column(name)
        self._listing.lows |= {j: row.low} if row.low != inf else {}
        self._listing.highs |= {j: row.high} if row.high != -inf else {}


def _limit(row: ListedRow, sense: str, end: Number | float) -> None:
    """In this format, < means <=."""
    if ">" not in sense:
        row.high = end
    if "<" not in sense:
        row.low = end
