"""X' = A X + F with X(0) = …, where each matrix has a name or stands in its place."""

import re
from collections.abc import Callable

from ...errors import located
from ...notation import Source, as_spaces, parse_formula
from ...system import FuzzyLinearSystem
from ..draft import Draft
from .formulas import draft_of_matrix
from .primes import MARKS
from .remarks import ranges_in, without_remarks

_LITERAL = re.compile(
    r"\\begin\{(\w?matrix)\}.*?\\end\{\1\}|(?<!\\)\[(?:[^\[\]]|\[(?:[^\[\]]|\[[^\[\]]*\])*\])*\]", re.DOTALL
)
_MARKUP = re.compile(
    r"(?:#|%)[^\r\n]*|\\(?:math\w+|boldsymbol|vec|q?quad|cdot|(?:begin|end)\{\w+\*?\}|[\[\], ;])"
    r"|[{}$&*~]"
)
_STATEMENT = re.compile(r"(?:(?!\\\\)[^;,\r\n])+")
_VALUE = r"(?:@+|[^\W\d]\w*?)"
_EQUATION = re.compile(
    rf" *(?P<X>\w+) *{MARKS[1]} *(?:\(t\))? *= *(?P<A>{_VALUE}) *(?P=X) *(?:\(t\))?"
    rf"(?: *\+ *(?P<F>{_VALUE}))?[ .]*"
)
_DEFINITION = re.compile(r" *(?P<name>\w+) *= *(?P<value>@+)[ .]*")
_FORM = "with matrices, write only X' = A X + F, X(0) = ..., and lines that give their matrices"


def read_matrix_form(source: Source, read_matrix: Callable[[str], Draft]) -> Draft | None:
    """None if the equation has no matrix."""
    source = without_remarks(source, [one for one in ranges_in(source) if one.name == "t"])
    literals = {
        found.start(): source.text[found.start() : found.end()] for found in _LITERAL.finditer(source.plain)
    }
    text = _LITERAL.sub(lambda found: "@" * len(found.group()), source.plain)
    text = _MARKUP.sub(as_spaces, text)
    spans = [found.span() for found in _STATEMENT.finditer(text) if found.group().strip()]
    equations = [found for span in spans if (found := _EQUATION.fullmatch(text, *span))]
    definitions = [found for span in spans if (found := _DEFINITION.fullmatch(text, *span))]
    named = {found["name"]: found.start("value") for found in definitions}
    if not equations or not (equations[0]["A"] in named or "@" in equations[0]["A"]):
        return None
    equation = equations[0]
    pattern = re.compile(rf" *{equation['X']} *\((?P<time>[^=]+)\) *= *(?P<value>{_VALUE})[ .]*")
    conditions = [found for span in spans if (found := pattern.fullmatch(text, *span))]
    known = {found.span() for found in (equation, *conditions[:1], *definitions)}
    if not conditions or len(known) < len(spans) or len(named) < len(definitions):
        raise source.error(min(set(spans) - known, default=equation.span())[0], _FORM)

    def matrix(found: re.Match[str], group: str) -> Draft:
        if (start := named.get(found[group], found.start(group))) not in literals:
            raise source.error(found.start(group), f"{found[group]} has no value; give it a matrix")
        with located(found[group] if found[group] in named else "a matrix"):
            return read_matrix(literals[start])

    A = matrix(equation, "A").matrix()
    names = [f"{equation['X'].lower()}{k + 1}" for k in range(A.shape[1])]
    system = FuzzyLinearSystem(A, matrix(conditions[0], "value").as_right_side(A.shape[0]), variables=names)
    forcing = matrix(equation, "F").as_right_side(A.shape[0]) if equation["F"] else []
    if forcing and len(forcing) != len(names):
        raise source.error(
            equation.start("F"), f"this has {len(forcing)} rows; give one for each of {len(names)}"
        )
    return draft_of_matrix(system, forcing, parse_formula(conditions[0]["time"]))
