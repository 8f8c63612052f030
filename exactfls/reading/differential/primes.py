"""The ways in which people write a derivative.

Each becomes a name and a mark of its order, in the same columns.
"""

import re
from typing import NamedTuple

from ...notation import COMMENT, Source

#: One letter for each order, as both tokenizers take letters. Nobody names a symbol with these.
MARKS = "".join(chr(0xA000 + order) for order in range(10))
_NAME = r"(?:\\(?:text|math\w+|boldsymbol)\{[^{}]*\}|\\?[^\W\d_]+[0-9]*)(?:_(?:\{\w+\}|[^\W_]+))?"
_ORDER = r"(?:\^ ?\{?(?P<{}>[0-9])\}?|(?P<{}_raised>[²³⁴]))?"
_D = r"(?:\\(?:mathrm|text|operatorname)\{d\}|d) ?"
_UP, _DOWN = (_ORDER.replace("{}", name) for name in ("up", "down"))
_BY = rf"{_D}(?P<time>\\[a-z]+|tau|[^\W\d_])(?![A-Za-z_]){_DOWN}"  # dose/duration is a quotient.
_OF = rf"(?P<name>{_NAME})(?P<at>\([\w./]+\))?"
_LEIBNIZ = [
    re.compile(rf"\\[dt]?frac ?\{{ ?{_D}{_UP} ?{_OF} ?\}} ?\{{ ?{_BY} ?\}}"),
    re.compile(rf"(?<![^\W\d])(?<!\\){_D}{_UP} ?{_OF} ?/ ?{_BY}"),
    re.compile(rf"\\[dt]?frac ?\{{ ?{_D}{_UP} ?\}} ?\{{ ?{_BY} ?\}} ?{_OF}"),
    re.compile(rf"(?<![^\W\d])(?<!\\){_D}{_UP} ?/ ?{_BY} {_OF}"),
]
_DOTS = re.compile(
    rf"\\(?P<dots>d{{1,4}})ot(?: ?\{{ ?(?P<boxed>{_NAME}) ?\}}| (?P<bare>\\\w+|"
    rf"\w))(?P<index>_(?:\{{\w+\}}|\w))?"
)
_MARKS = re.compile(r"(?<=[\w}\u0303\x22])(?:['′’″‴]+|\^(?:\{(?: ?\\prime)+ ?\}|\\prime|\{\([0-9]\)\}))")
_SKIPPED = re.compile(rf'"(?:[^"\\\r\n]|\\.)*"(?=.)|{COMMENT}|^[^=<>≤≥\\\r\n]*$', re.MULTILINE)
_WORTH = {"″": 2, "‴": 3, "²": 2, "³": 3, "⁴": 4}


class Primed(NamedTuple):
    source: Source
    #: The symbols that Leibniz's quotients are by.
    times: set[str]


def with_primes(source: Source) -> Primed | None:
    """None if there is no derivative. Errors still quote the text as it was typed."""
    text, times = source.plain, set()
    skipped = {k for found in _SKIPPED.finditer(text) for k in range(*found.span())}

    def quotient(found: re.Match[str]) -> str:
        up, down = (int(found[end] or _WORTH.get(found[f"{end}_raised"], 1)) for end in ("up", "down"))
        if found.start() in skipped:
            return found.group()
        if up != down:
            raise source.error(
                found.start(), "the two orders of this derivative differ; write as in d^2x/dt^2"
            )
        times.add(found["time"].lstrip("\\"))
        return (found["name"] + MARKS[up] + (found["at"] or "")).rjust(len(found.group()))

    def dotted(found: re.Match[str]) -> str:
        name = (found["boxed"] or found["bare"]) + (found["index"] or "") + MARKS[len(found["dots"])]
        return found.group() if found.start() in skipped else name.rjust(len(found.group()))

    def marked(found: re.Match[str]) -> str:
        marks, digit = found.group(), re.search("[0-9]", found.group())
        order = int(digit.group()) if digit else marks.count("prime") or sum(_WORTH.get(c, 1) for c in marks)
        if order >= len(MARKS) and found.start() not in skipped:
            raise source.error(found.start(), "the order is above 9; name a derivative, and add its equation")
        return marks if found.start() in skipped else MARKS[order].ljust(len(marks))

    for pattern in _LEIBNIZ:
        text = pattern.sub(quotient, text)
    text = _MARKS.sub(marked, _DOTS.sub(dotted, text))
    return None if text == source.plain else Primed(source.rewritten(text), times)
