"""Statements, from plain text or LaTeX, read as linear equations. Terms may stand on either side."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...errors import InputError, NotLinearError
from ...fuzzy import (
    AT_LEAST,
    AT_MOST,
    Coefficient,
    FuzzyNumber,
    Placeholders,
    limit_and_direction,
    opened,
    read_fuzzy,
)
from ...notation import Source, Token, ended, is_reserved, spelling, with_declared_unit
from ...scalars import as_expr, holds
from ...system import Equation, Folded, LinearSide, Origin, WrittenSide, WrittenTerm, as_number
from ..draft import Draft, FoldedDraft
from .declarations import Declarations, is_declaring
from .definitions import read_definitions, sorted_out
from .doubts import (
    warn_of_glued_units,
    warn_of_imaginary,
    warn_of_names,
    warn_of_names_on_the_right,
    warn_of_slips,
)
from .glued_names import warn_of_glued_names, with_glued_names_apart
from .grouped_unknowns import with_grouped_unknowns
from .inequalities import Relation, comparisons_in, inequalities_in, refuse_vector_names
from .linear_forms import LinearTerms, read_form
from .naming import join_bracketed_indices, natural_order, unify_spellings, with_products
from .statements import Statement

_NO_UNKNOWN = (
    "this inequality holds no unknown; list the unknowns under 'variables:', "
    "or give a parameter its sign in a line such as 'assume nonnegative: k'"
)


class _Forms(NamedTuple):
    left: LinearTerms
    right: LinearTerms
    #: Where errors point.
    place: Token


def read_equations(source: Source, statements: list[Statement]) -> Draft:
    """A name such as RC is one name if the text can be read so, and else a product of quantities."""
    statements = [with_declared_unit(source, tokens) for tokens in statements]
    try:
        return _Reader(source, statements, cuts_all_names=False).draft()
    except NotLinearError:
        return _Reader(source, statements, cuts_all_names=True).draft()


def _linear_names(constant: Expr) -> Iterator[str]:
    """The names that stand in it as an unknown could."""
    for term in sp.Add.make_args(constant):
        yield from (factor.name for factor in sp.Mul.make_args(term) if type(factor) is sp.Symbol)
        for bracket in (factor for factor in sp.Mul.make_args(term) if factor.is_Add and term.is_Mul):
            yield from _linear_names(bracket)


class _Reader:
    def __init__(self, source: Source, statements: list[Statement], cuts_all_names: bool) -> None:
        join_bracketed_indices(statements)
        words = unify_spellings(statements)
        self._source = source
        declaring, others = sp.sift(statements, is_declaring, binary=True)
        self._declared = Declarations(source, declaring)
        self._equations, definitions = sorted_out(source, others, self._declared.unknowns)
        definitions = self._cut_glued_names(definitions, cuts_all_names)
        self._quantities = read_definitions(source, definitions, self._declared.symbols)
        self._numbers = Placeholders(source, self._declared.symbols, words)
        self._unknowns = dict(self._declared.unknowns)

    def _cut_glued_names(self, definitions: list[Statement], cuts_all: bool) -> list[Statement]:
        """In the equations, and in the definitions, which are returned. Each quantity must be used."""
        source, values = self._source, [tokens[2:] for tokens in definitions]
        quantities = {*(tokens[0].text for tokens in definitions), *source.conventions.given_quantities}
        if not quantities:
            return definitions
        names = {token.text for tokens in (*self._equations, *values) for token in tokens if token.is_name}
        unused, unit = quantities - names - set(map(spelling, names)), source.conventions.imaginary
        known = {*quantities, unit}

        def is_wanted(factors: Sequence[str]) -> bool:
            if "".join(factors) in self._declared.unknowns or "".join(factors) in self._declared.symbols:
                return False
            return not unused.isdisjoint(factors) or (
                known.issuperset(factors) and (cuts_all or unit in factors)
            )

        def apart(statements: Sequence[Statement]) -> list[Statement]:
            return [
                with_declared_unit(source, one)
                for one in with_glued_names_apart(statements, known, is_wanted)
            ]

        self._equations, values = apart(self._equations), apart(values)
        return [[*tokens[:2], *value] for tokens, value in zip(definitions, values)]

    def draft(self) -> Draft:
        """The left sides come first, since undeclared unknowns are the names that stand there."""
        statements = with_grouped_unknowns(self._source, self._equations, self._unknowns)
        equations = [relation for tokens in statements for relation in self._relations(tokens)]
        lefts = [self._left_form(sides.left) for sides in equations]
        if not equations or not self._unknowns:
            raise InputError("there is no equation with an unknown; write lines such as 3x + 5y = (1, 2, 4)")
        warn_of_glued_names(self._source, self._equations, self._quantities, self._is_spoken_for)
        names = list(self._declared.unknowns) or natural_order(list(self._unknowns))
        columns = {name: j for j, name in enumerate(names)}
        if not self._declared.unknowns:
            refuse_vector_names(self._source, equations, names)
        if self._source.conventions.imaginary:
            return self._complex_draft(lefts, equations, columns)
        rows, b, forms = [], [], []
        for left, sides in zip(lefts, equations):
            right = self._form(sides.right, self._unknowns.__contains__)
            b.append(
                opened(self._right_side(right.constant - left.constant, sides.right[0]), sides.direction)
            )
            rows.append(self._row(left, right, columns, sides.left[0]))
            if sides.direction and not rows[-1] and left.constant != 0:
                raise self._source.error(sides.left[0].start, _NO_UNKNOWN)
            forms.append(_Forms(left, right, sides.left[0]))
        warn_of_slips(self._source, self._equations)
        if not self._declared.unknowns:
            in_b = {symbol.name for number in b for symbol in number.parameters}
            parameters = {name for name in in_b if not self._is_quantity(name)}
            count = len([sides for sides in equations if not sides.direction or len(sides.left) > 2])
            warn_of_names(self._unknowns, parameters, count)
            on_the_right = {name for form in forms for name in _linear_names(form.right.constant)}
            loose = (on_the_right & parameters) - set(self._declared.symbols)
            warn_of_names_on_the_right(loose, self._unknowns, count)
        variables = list(map(self._declared.symbol, names))
        origin = self._origin(forms, columns)
        warn_of_imaginary(self._source, self._equations, self._is_spoken_for, self._unknowns)
        places = [form.place.start for form in forms]
        return Draft(
            rows, len(names), b, variables, origin=origin, quantities=self._quantities, places=places
        )

    def _is_spoken_for(self, name: str) -> bool:
        return name in self._declared.unknowns or name in self._declared.symbols or self._is_quantity(name)

    def _complex_draft(
        self, lefts: Sequence[LinearTerms], equations: Sequence[Relation], columns: dict[str, int]
    ) -> Draft:
        """The placeholders stay, as unfolding may repeat a fuzzy number."""

        def side(form: LinearTerms) -> LinearSide:
            return LinearSide(
                [(as_expr(weight), columns[name]) for weight, name in form.terms], form.constant
            )

        rights = [self._form(sides.right, self._unknowns.__contains__) for sides in equations]
        warn_of_slips(self._source, self._equations)
        warn_of_glued_units(self._source, self._equations, self._is_spoken_for, self._unknowns)
        if not self._declared.unknowns:
            warn_of_names(self._unknowns, (), len(equations))
            loose = {name for form in rights for name in _linear_names(form.constant)} - {*self._unknowns}
            warn_of_names_on_the_right(
                [x for x in loose if not self._is_spoken_for(x)], self._unknowns, len(equations)
            )
        folded = Folded(
            equations=[(side(left), side(right)) for left, right in zip(lefts, rights)],
            variables=list(map(self._declared.symbol, columns)),
            numbers=self._numbers.numbers,
            folding=self._declared.folding,
            suits_arithmetic=not any(map(self._repeats_a_number, [*lefts, *rights])),
            directions={i: relation.direction for i, relation in enumerate(equations)},
        )
        return FoldedDraft(folded, self._quantities)

    def _repeats_a_number(self, form: LinearTerms) -> bool:
        return self._numbers.serves_two_terms(weight for weight, _ in form.terms)

    def _origin(self, forms: Sequence[_Forms], columns: dict[str, int]) -> Origin:
        """Keep the equations as they are written, if gathering them into A and b changed their meaning."""
        sides = [form for left, right, _ in forms for form in (left, right)]
        repeating = [form for form in sides if len(form.weights()) < len(form.terms)]
        if self._declared.has_moved_terms or any(map(self._repeats_a_number, repeating)):
            return Origin(has_moved_terms=True, folding=self._declared.folding)
        has_moved_terms = any(
            right.terms or self._numbers.is_fuzzy(left.constant) for left, right, _ in forms
        )
        written = [
            Equation(self._written(left, columns, place), self._written(right, columns, place))
            for left, right, place in (forms if has_moved_terms or repeating else ())
        ]
        differ = has_moved_terms or any(equation.left.cancels_itself for equation in written)
        return Origin(has_moved_terms, written if differ else (), self._declared.folding)

    def _written(self, form: LinearTerms, columns: dict[str, int], place: Token) -> WrittenSide:
        terms = (
            WrittenTerm(self._numbers.resolved(weight, place), columns[name]) for weight, name in form.terms
        )
        return WrittenSide(tuple(terms), as_number(self._numbers.resolved(form.constant, place)))

    def _relations(self, tokens: Statement) -> list[Relation]:
        """With placeholders. A fuzzy number alone, or a side of quantities, counts as the right one."""
        if not comparisons_in(tokens):
            return [self._oriented(self._equation(tokens))]
        relations = list(map(self._oriented, inequalities_in(self._source, tokens)))
        if len(comparisons_in(tokens)) > 1:
            self._refuse_crossing_ends(relations)
        return relations

    def _refuse_crossing_ends(self, chain: Sequence[Relation]) -> None:
        """Its two rows may take two values of one fuzzy coefficient. With ends in order, that is harmless."""
        middle = chain[0].left
        if any(token.kind == "placeholder" for token in middle):
            limits = {one.direction: self._form(one.right, lambda _: False).constant for one in chain}
            room = as_number(
                self._numbers.resolved(limits.get(AT_MOST, 0) - limits.get(AT_LEAST, 0), middle[0])
            )
            if len(chain) != 2 or holds(room.core[1], "nonnegative") is not sp.true:
                raise self._source.error(
                    middle[0].start,
                    "round fuzzy coefficients, a chain needs two ends that are in order; write two rows",
                )

    def _oriented(self, given: Relation) -> Relation:
        relation = given._replace(
            left=self._numbers.put_into(given.left), right=self._numbers.put_into(given.right)
        )
        if [token.kind for token in relation.left[:3]] == ["placeholder", "end"] or self._is_known(
            relation.left
        ):
            relation = relation.mirrored
        if not relation.direction and len(relation.right) == 2 and (symbol := relation.right[0].symbol):
            self._numbers.numbers[symbol], direction = limit_and_direction(self._numbers.numbers[symbol])
            return relation._replace(direction=direction)
        return relation

    def _equation(self, tokens: Statement) -> Relation:
        equals = [k for k, token in enumerate(tokens) if token.text == "=" and token.sign]
        if (
            len(equals) == 2
            and equals[0] == 1
            and self._source.plain.startswith("==", tokens[equals[1]].start)
        ):
            return self._equation(tokens[2:])  # MATLAB's eqn1 = x + y == 2.
        if len(equals) != 1:
            odd = [token for token in tokens if token.kind == "other"]
            culprits = [*odd, *(tokens[k] for k in equals[1:]), tokens[-1]]
            raise self._source.error(
                culprits[0].start,
                "write one equation to a line, with one '=', '<=' or '>=', as in 3x + 5y = (1, 2, 4); "
                "put # in front of a title",
            )
        (k,) = equals
        return Relation(ended(tokens[:k], tokens[k].start), tokens[k + 1 :], direction=0)

    def _left_form(self, tokens: Statement) -> LinearTerms:
        if self._declared.unknowns:
            tokens = with_products(tokens, self._unknowns, kept={*self._declared.symbols, *self._quantities})
            return self._form(tokens, self._unknowns.__contains__)
        return self._form(tokens, self._add_unknown)

    def _add_unknown(self, name: str) -> bool:
        if self._is_quantity(name):
            return False
        self._unknowns[name] = None
        return True

    def _is_quantity(self, name: str) -> bool:
        return name in self._quantities or spelling(name) in self._source.conventions.given_quantities

    def _is_known(self, side: Statement) -> bool:
        """Whether it has names, and all of them are quantities."""
        names = (token.text for token in side if token.is_name and not is_reserved(token.text))
        first = next(names, None)
        return first is not None and self._is_quantity(first) and all(map(self._is_quantity, names))

    def _form(self, tokens: Statement, is_unknown: Callable[[str], bool]) -> LinearTerms:
        form = read_form(self._source, tokens, self._declared.symbols, is_unknown)
        self._numbers.refuse_units(tokens, self._unknowns)
        return form

    def _right_side(self, constant: Expr, place: Token) -> FuzzyNumber:
        entry = self._numbers.entry(constant, place, self._unknowns)
        with self._source.pointing_at(place):
            return read_fuzzy(entry, "the right-hand side")

    def _row(
        self, left: LinearTerms, right: LinearTerms, columns: dict[str, int], place: Token
    ) -> dict[int, Coefficient]:
        weights = left.weights()
        for name, weight in right.weights().items():
            weights[name] = as_expr(weights.get(name, 0)) - as_expr(weight)
        in_order = sorted(weights, key=columns.__getitem__)
        return {columns[name]: self._numbers.entry(weights[name], place, self._unknowns) for name in in_order}
