"""exp(A·t) in real formulas, where the characteristic polynomial has no factor beyond degree 2.

Each factor (λ − a)² − d gives the functions tᵏ·eᵃᵗ·cosh(√d·t) and tᵏ·eᵃᵗ·sinh(√d·t)/√d, which are waves if
d < 0. Their derivatives at 0 need no root, and those of exp(A·t) are the powers of A. So one linear system
gives the matrix that each function is multiplied by.
"""

from collections import Counter
from collections.abc import Iterator
from math import perm
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.exceptions import DMNonInvertibleMatrixError

from ..errors import UndecidableError
from ..scalars import brief, factored, possible_signs

_EIGENVALUE = sp.Dummy("lambda")


class _Mode(NamedTuple):
    function: Expr
    #: Its first derivatives at 0, in the field of the matrix.
    derivatives: list[Any]


def closed_exponential(A: sp.ImmutableMatrix, time: sp.Symbol) -> sp.ImmutableMatrix | None:
    """None if there is none. Each diagonal block is factored alone, as that is quicker."""
    matrix = DomainMatrix.from_Matrix(A, extension=True).to_field().to_dense()
    field, size = matrix.domain, A.rows
    if field.is_EX and not A.free_symbols:  # There SymPy only guesses which numbers are 0.
        return None
    factors: Counter[sp.Poly] = Counter()
    for block in matrix.scc():
        characteristic = sp.Poly(matrix.extract(block, block).charpoly(), _EIGENVALUE, domain=field)
        for factor, count in characteristic.factor_list()[1]:
            if factor.degree() > 2:
                return None
            factors[factor.monic()] += count
    modes = [mode for factor, count in factors.items() for mode in _modes(factor, count, size, time)]
    try:
        shares = DomainMatrix([mode.derivatives for mode in modes], (size, size), field).inv().to_list()
    except DMNonInvertibleMatrixError:  # Two factors share a root, which their field did not show.
        return None
    powers = [DomainMatrix.eye(size, field).to_dense()]
    for _ in range(size - 1):
        powers.append(powers[-1] * matrix)
    found = sp.zeros(size)
    for m, mode in enumerate(modes):
        weight = sum((power * row[m] for power, row in zip(powers[1:], shares[1:])), powers[0] * shares[0][m])
        found += weight.to_Matrix().applyfunc(factored) * mode.function
    return sp.ImmutableMatrix(found)


def _modes(factor: sp.Poly, count: int, size: int, time: sp.Symbol) -> Iterator[_Mode]:
    field, (_, *lower) = factor.domain, factor.rep.to_list()
    a = -lower[0] / field(len(lower))
    d = a * a - lower[1] if len(lower) == 2 else field.zero
    powers = [(field.one, field.zero)]  # (a + √d)ⁿ = u + v·√d
    for _ in range(size - 1):
        u, v = powers[-1]
        powers.append((a * u + d * v, u + a * v))
    shapes = _even_and_odd(field.to_sympy(a), factored(field.to_sympy(d)), time)
    for k in range(count):
        for shape, values in zip(shapes[: len(lower)], zip(*powers)):
            derivatives = [field(perm(n, k)) * values[n - k] if n >= k else field.zero for n in range(size)]
            yield _Mode(time**k * shape, derivatives)


def _even_and_odd(a: Expr, d: Expr, time: sp.Symbol) -> tuple[Expr, Expr]:
    """Neither changes with the sign of the root, so any root serves."""
    signs, growth = possible_signs(d), sp.exp(a * time)
    if signs == {0}:
        return growth, time * growth
    if signs >= {-1, 1}:
        raise UndecidableError(
            f"the solution swings if {brief(d)} is negative, and else it does not; give values to the "
            "parameters, or their signs in a line such as 'assume positive: k'"
        )
    root = _a_root(-d if -1 in signs else d)
    if -1 in signs:
        return growth * sp.cos(root * time), growth * sp.sin(root * time) / root
    fast, slow = (sp.exp((a + way * root) * time) for way in (1, -1))
    return (fast + slow) / 2, (fast - slow) / (2 * root)


def _a_root(value: Expr) -> Expr:
    """Of either sign, with squares taken out."""
    squares, others = sp.sift(
        sp.Mul.make_args(value), lambda f: f.as_base_exp()[1].is_even is True, binary=True
    )
    return sp.Mul(*(square.base ** (square.exp / 2) for square in squares)) * sp.sqrt(sp.Mul(*others))
