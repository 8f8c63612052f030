"""Differential equations in text or LaTeX. Each term such as x' or x(0) becomes one name for the reader."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count

import sympy as sp

from ...errors import NotLinearError, warn
from ...fuzzy import Placeholders
from ...notation import Source, Token, closing, ended, parse_tokens, spelling, split_outermost
from ...scalars import symbols_of
from ...system import Dynamics, Term, terms_in_order
from ..draft import Draft
from ..equations.declarations import Declarations, is_declaring
from ..equations.level_remarks import require_level, without_level_remarks
from ..equations.naming import natural_order, unify_spellings
from ..equations.reader import read_equations
from ..equations.statements import RELATIONS, Statement, plain_statements
from ..latex import LatexReader, is_latex
from .primes import MARKS, Primed
from .remarks import Range, ranges_in, require_one_range, without_remarks

_STEPS = ("u", "U", "H", "theta", "θ", "delta", "δ")


def read_differential(primed: Primed) -> Draft:
    """The range of the time is a remark, and k > 0 an assumption. Any other range may define a quantity."""
    source, times = primed
    ranges, signs = list(ranges_in(source)), []
    if ranges:
        names = {one.name for one in ranges if not one.follows_where}
        first = _Reader(without_remarks(source, ranges), times, names)
        times = {first.time.name}
        signs = [one for one in ranges if one.assumption and spelling(one.name) in first.parameters]
        ranges = [one for one in ranges if one.name in times]
        require_one_range(source, ranges)
    plain, level = without_level_remarks(without_remarks(source, ranges + signs).plain, has_quantities=True)
    source = source.rewritten(plain)
    source.conventions = source.conventions._replace(level_name=level)
    draft = _Reader(source, times, signs=signs).draft()
    if level:
        require_level(level, draft.names(), plain)
    return draft


def _marks_apart(source: Source, tokens: Statement) -> Iterator[Token]:
    for before, token in zip([tokens[-1], *tokens], tokens):
        if token.kind != "name" or set(MARKS).isdisjoint(token.text):
            yield token
            continue
        stem = token.text[:-1]
        if not set(MARKS).isdisjoint(stem) or not (stem or before.is_name):
            raise source.error(
                token.start, "a derivative must be that of one function; write * for a product"
            )
        yield from [token._replace(text=stem)] if stem else []
        yield token._replace(kind="order", text=str(MARKS.index(token.text[-1])))


class _Reader:
    def __init__(
        self, source: Source, times: set[str], remarked: Collection[str] = (), signs: Sequence[Range] = ()
    ) -> None:
        typed = LatexReader(source).statements() if is_latex(source.text) else plain_statements(source)
        statements = [*(list(_marks_apart(source, one)) for one in typed), *map(_assuming, signs)]
        unify_spellings(statements)
        self._source = source
        declaring, self._statements = sp.sift(statements, is_declaring, binary=True)
        naming_time, self._declaring = sp.sift(
            declaring, lambda one: one[0].text.lower() == "independent", binary=True
        )
        self._declared = Declarations(source, self._declaring)
        self._names = {token.text for tokens in self._statements for token in tokens if token.is_name}
        derived = [tokens[k - 1].text for tokens, k in self._derivatives()]
        self._functions = list(
            dict.fromkeys([*self._declared.unknowns, *natural_order(list(dict.fromkeys(derived)))])
        )
        stated = {*times, *(one[-2].text for one in naming_time)} or self._in_brackets()
        others = {*self._names, *remarked} - {*self._functions, *source.conventions.given_quantities}
        has_only_x = not stated and "x" in others and "t" not in others
        is_of_x = has_only_x and ("y" in self._functions or "x" in remarked)
        self._may_be_of_x = has_only_x and not is_of_x
        self.time = self._time_among(stated or {"x" if is_of_x else "t"})
        self._terms: dict[str, Term] = {}

    @property
    def parameters(self) -> set[str]:
        return set(map(spelling, self._names - {*self._functions, self.time.name}))

    def _derivatives(self) -> list[tuple[Statement, int]]:
        return [(one, k) for one in self._statements for k, token in enumerate(one) if token.kind == "order"]

    def _in_brackets(self) -> set[str]:
        """The s of x'(s), if every derivative has a bracket."""
        runs = [tokens[k + 1 : k + 4] for tokens, k in self._derivatives()]
        if any(run[0].sign != "(" for run in runs):
            return set()
        return {run[1].text for run in runs[:1] if run[1].is_name and run[-1].sign == ")"}

    def _time_among(self, names: set[str]) -> sp.Symbol:
        name, *others = sorted(names)
        if others:
            raise self._source.error(
                0, f"the derivatives are by {' and '.join(sorted(names))}; use one symbol"
            )
        if name in self._functions:
            raise self._source.error(
                0, f"{name} is an unknown function; add a line such as 'independent variable: s'"
            )
        return self._declared.symbol(name)

    def _with_terms(self, tokens: Statement) -> Statement:
        """A bracket behind a function holds its time, and is never a factor."""
        found, k = [], 0
        while k < len(tokens):
            token, k = tokens[k], k + 1
            if token.is_name and token.text in self._functions:
                order, when = 0, None
                if tokens[k].kind == "order":
                    order, k = int(tokens[k].text), k + 1
                if tokens[k].sign == "(" and (last := closing(tokens, k)):
                    argument = ended(tokens[k + 1 : last], tokens[last].start)
                    k, when = last + 1, parse_tokens(self._source, argument, self._declared.symbols)
                term = Term(token.text, order, None if when == self.time else when)
                if term.time is not None and self.time in symbols_of(term.time):
                    raise self._source.error(
                        token.start, f"{term.name} has a delay, which is not solved; for a product, write *"
                    )
                self._terms[term.name] = term
                token = token._replace(kind="quoted", text=term.name, end=tokens[k - 1].end)
            found += _as_euler(token) if tokens[k:] and self._is_euler(token, tokens[k]) else [token]
        return found

    def _is_euler(self, token: Token, after: Token) -> bool:
        """As in e^t, unless the text gives e another meaning."""
        if not (token.is_word("e") and after.sign in ("^", "**")):
            return False
        is_defined = any(
            one[k].text == "e" and one[k + 1].sign == "="
            for one in self._statements
            for k in (0, 1)
            if one[k + 1 :]
        )
        return not is_defined and "e" not in (
            *self._declared.symbols,
            *self._source.conventions.given_quantities,
        )

    def _with_named_numbers(
        self, tokens: Statement, fresh: Iterator[str], draft_numbers: dict[str, Statement]
    ) -> Statement:
        """Beside the time, a fuzzy number becomes a quantity: one constant, whatever its factor does."""
        found, numbers = [], Placeholders(self._source, self._declared.symbols, ())
        for token in numbers.put_into(tokens):
            own = [one for one in tokens if token.start <= one.start < token.end and one.kind != "end"]
            if token.symbol and not any(one.text == self.time.name for one in own):
                name = token._replace(kind="quoted", text=next(fresh), symbol=None)
                draft_numbers[name.text] = ended(
                    [name, Token("sign", "=", name.start, name.start), *own], token.end
                )
                found.append(name)
            else:
                found += own if token.symbol else [token]
        return found

    def draft(self) -> Draft:
        """The equations and conditions come first, so that none passes for the definition of a quantity."""
        statements = list(map(self._with_terms, self._statements))
        rows, others = sp.sift(statements, lambda one: any(x.text in self._terms for x in one), binary=True)
        taken = {*map(spelling, self._names), *self._source.conventions.given_quantities}
        fresh = (name for k in count(1) if (name := f"c{k}") not in taken)
        named: dict[str, Statement] = {}
        rows = [link for one in rows for link in _links(one[1:] if one[0].kind == "where" else one)]
        for name, *_ in (one for one in others if one[0].is_name and one[1].sign == "("):
            raise self._source.error(name.start, f"no equation has a derivative of {name.text}; add one")
        rows = [self._with_named_numbers(one, fresh, named) if self._is_timed(one) else one for one in rows]
        terms = terms_in_order(self._terms.values(), self._functions)
        for function in set(self._functions) - {term.function for term in terms}:
            raise self._source.error(0, f"{function} stands in no equation; add one, or do not list it")
        assumptions = [
            tokens for tokens in self._declaring if not tokens[0].text.lower().startswith(("var", "unk"))
        ]
        try:
            draft = read_equations(
                self._source, [_listing(terms), *assumptions, *rows, *named.values(), *others]
            )
        except NotLinearError as error:
            raise self._naming_its_term(error) from None
        self._warn_of_steps(rows)
        if self._may_be_of_x and "x" not in map(str, (*draft.quantities, *self._declared.symbols)):
            warn(
                "x is read as a parameter, and t as the time; add a line 'independent variable: x', or ': t'"
            )
        draft.dynamics = Dynamics(self.time, terms)
        return draft

    def _warn_of_steps(self, rows: list[Statement]) -> None:
        """u(t - 1) is a product by the rules, but papers write a step or an impulse so."""
        for tokens in rows:
            for k, token in enumerate(tokens[:-1]):
                is_factor = token.is_word(*_STEPS) and tokens[k + 1].sign == "("
                inner = tokens[k + 2 : closing(tokens, k + 1)] if is_factor else []
                if self._is_timed(inner) and not any(one.text in self._terms for one in inner):
                    self._source.warn(
                        token.start,
                        f"{token.text} is read as a factor, as steps and impulses are not solved; to "
                        f"confirm a product, write {token.text}*(...)",
                    )

    def _naming_its_term(self, error: NotLinearError) -> NotLinearError:
        """The term runs between two of the signs +, − and = that no bracket holds."""
        source, at = self._source, error.offset
        for tokens in self._statements:
            for term in filter(None, split_outermost(tokens[:-1], ("+", "-", *RELATIONS))):
                if at is not None and term[0].start <= at < term[-1].end:
                    start = len(source.plain[: term[0].start].rstrip(" "))  # dx/dt is longer than its tokens.
                    typed = source.text[start : term[-1].end].strip()
                    typed += "}" * (typed.count("{") - typed.count("}"))
                    mend = "write a derivative with primes" if "^(" in typed else "linearize it"
                    message = f"{typed} is not linear, and only linear equations are solved; {mend}"
                    return NotLinearError(source.remark(at, message))
        return error

    def _is_timed(self, tokens: Statement) -> bool:
        return any(token.is_name and token.text == self.time.name for token in tokens)


def _as_euler(token: Token) -> list[Token]:
    words = (("name", "exp"), ("sign", "("), ("number", "1"), ("sign", ")"))
    return [token._replace(kind=kind, text=word) for kind, word in words]


def _links(tokens: Statement) -> list[Statement]:
    """y(0) = z(0) = 0 is two conditions."""
    equals = [k for k, token in enumerate(tokens) if token.sign == "="]
    if len(equals) < 2 or equals[:-1] != list(range(1, equals[-1] - 1, 2)):
        return [tokens]
    return [*(ended(tokens[k - 1 : k + 2], tokens[k + 1].end) for k in equals[:-1]), tokens[equals[-1] - 1 :]]


def _assuming(sign: Range) -> Statement:
    words = (("name", "assume"), ("name", sign.assumption), ("sign", ":"), ("name", sign.name))
    return ended([Token(kind, word, sign.start, sign.end) for kind, word in words], sign.end)


def _listing(terms: Sequence[Term]) -> Statement:
    names = [Token("quoted", term.name, 0, 0) for term in terms]
    return ended([Token("name", "variables", 0, 0), Token("sign", ":", 0, 0), *names], 0)
