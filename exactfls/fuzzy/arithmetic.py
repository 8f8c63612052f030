"""Linear combinations of fuzzy numbers (Definitions 3 to 5), level by level."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..scalars import INFINITIES, End, absolute, holds, sum_of_products, tidy
from ..sides import Piece, Side, weighted_sum
from .sets import FuzzySet, Trapezoid


class Term(NamedTuple):
    """A weight w acts as w⁺ on the same side of a number, and as w⁻ on the opposite side."""

    positive: Expr
    negative: Expr
    number: FuzzySet


def terms_of(weights: Sequence[Expr], numbers: Sequence[FuzzySet]) -> list[Term]:
    terms = []
    for weight, number in zip(weights, numbers):
        if weight.is_Rational and weight.p:
            terms.append(Term(weight, S.Zero, number) if weight.p > 0 else Term(S.Zero, weight, number))
        elif weight != 0:
            size = absolute(weight)
            terms.append(Term((weight + size) / 2, (weight - size) / 2, number))
    return terms


def summed_corners(terms: Sequence[Term], offset: Expr) -> Trapezoid | None:
    """The corners of offset + Σ terms; None unless every number is a trapezoid."""
    summands = [[(offset, S.One)] for _ in range(4)]
    for term in terms:
        corners = term.number.trapezoid
        if corners is None:
            return None
        for parts, same, opposite in zip(summands, corners, reversed(corners)):
            parts += [(term.positive, same), (term.negative, opposite)]
    a, b, c, d = (tidy(sum_of_products(parts)) for parts in summands)
    return a, b, c, d


def summed_side(terms: Sequence[Term], offset: Expr, way: End) -> Side:
    """One side of offset + Σ terms."""
    parts = [(term.positive, term.number.side(way)) for term in terms if term.positive != 0]
    parts += [(term.negative, term.number.side(way.other)) for term in terms if term.negative != 0]
    if offset != 0:
        parts.append((offset, Side((Piece.linear(S.Zero, S.One, S.One, S.One),), way)))
    unbounded = sp.Or(*(holds(_endless_weight(term, way), "nonzero") for term in terms))
    return weighted_sum(parts, way, unbounded)


def _endless_weight(term: Term, way: End) -> Expr:
    """The part of the weight that falls on a side without end. At most one of the two parts is not 0."""
    parts = ((term.positive, way), (term.negative, way.other))
    return sp.Add(*(weight for weight, own in parts if term.number.side(own).first in INFINITIES))
