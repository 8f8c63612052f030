"""The levels at which a formula can change its sign, where roots of numbers or of the level stand in it.

A resultant takes out one root at a time. What is left is a rational polynomial, the *norm*. Its zeros are
those of the formula and of its conjugates.
"""

from functools import lru_cache
from itertools import chain
from math import prod

import sympy as sp
from sympy import Expr

from ..machinery.budget import Budget
from ..polynomials import Converter, Polynomial
from ..scalars import alpha, factored, is_root
from ..scalars.basics.formulas import nodes
from .levels import ROOT_VARIABLE, in_order, roots_between
from .monotone import crossings

_LARGEST_DEGREE = 150


def sign_changes(formula: Expr, start: Expr, end: Expr) -> list[Expr]:
    """Rising levels inside (start, end), among which are all where the formula is 0 or has a pole."""
    found = []
    for part in chain.from_iterable(map(_bases, formula.as_numer_denom())):
        for base in [part] if norm(part) is not None else _bases(factored(sp.expand(part))):
            if (polynomial := norm(base)) is not None:
                found += [root for root, _ in roots_between(polynomial, start, end)]
            else:
                found += crossings(base, start, end)
    *inner, _ = in_order([*found, end])
    return inner


def _bases(product: Expr) -> list[Expr]:
    return [one.base if one.is_Pow and one.exp.is_Rational else one for one in sp.Mul.make_args(product)]


@lru_cache(maxsize=256)
def norm(formula: Expr) -> sp.Poly | None:
    """None unless the formula is algebraic and of modest degree, and its norm is not 0."""
    roots = list(dict.fromkeys(_root_in(node) for node in nodes(formula) if not _is_arithmetic(node)))
    if None in roots:
        return None
    masks = {root: sp.Dummy() for root in roots}

    def masked(part: Expr) -> Expr:
        if not _is_arithmetic(part):
            root = _root_in(part)
            return masks[root] if is_root(part) else masks[root] ** part.exp.p
        return part.func(*map(masked, part.args)) if part.args else part

    generators = [*reversed(masks.values()), alpha]  # An outer root is taken out before those inside it.
    budget = Budget("the size of a polynomial")
    converter = Converter(generators, budget.spend, size=_LARGEST_DEGREE)
    polynomial, _ = converter.quotient(masked(formula))
    for j, root in enumerate(reversed(roots)):
        mask = masks[root]
        equation = root.poly.as_expr(mask) if is_root(root) else mask**root.exp.q - masked(root.base)
        relation, _ = converter.quotient(equation)
        if polynomial.degrees[j] == 0:
            continue
        if relation.degrees[j] * polynomial.degrees[-1] > _LARGEST_DEGREE:
            return None
        budget.spend(_cost_of_taking_out(polynomial, j, order=relation.degrees[j]))
        polynomial = polynomial.resultant(relation, j)
    by_power = {monomial[-1:]: weight for monomial, weight in polynomial.terms.items()}
    return sp.Poly.from_dict(by_power, ROOT_VARIABLE, domain=sp.ZZ) if by_power else None


def _cost_of_taking_out(polynomial: Polynomial, j: int, order: int) -> int:
    """By the bits of the product of all conjugates. No meter sees the time of long products."""
    others = (order * degree + 1 for k, degree in enumerate(polynomial.degrees) if k != j)
    bits = order * max((weight.bit_length() for weight in polynomial.terms.values()), default=0)
    terms: int = min(prod(others), len(polynomial) ** order)
    return terms * bits * (order - 1) // polynomial.ring.bits_in_a_step


def _is_arithmetic(node: Expr) -> bool:
    is_whole_power = node.is_Pow and node.exp.is_Integer
    return not is_root(node) and bool(
        node == alpha or node.is_Rational or node.is_Add or node.is_Mul or is_whole_power
    )


def _root_in(node: Expr) -> Expr | None:
    """The root of a polynomial, or the radical of which this is a power."""
    if isinstance(node, sp.CRootOf):
        return node
    if node.is_Pow and node.exp.is_Rational:
        return sp.Pow(node.base, sp.Rational(1, node.exp.q), evaluate=False)
    return None
