"""Kinds of fuzzy number that users write: as the manual describes it now, and as the first release did."""

import pickle

import pytest
import sympy as sp
from exactfls.exact.side import Piece, Side
from helpers import R

from exactfls import FuzzyLinearSystem, FuzzyNumber, Triangular, load, save, solve

k = sp.Symbol("k", positive=True)


class Symmetric(FuzzyNumber):
    def __init__(self, spread):
        super().__init__(Triangular(-spread, 0, spread), spread=spread)

    def __repr__(self):
        return f"{type(self).__name__}({self.spread})"


class FromPieces(FuzzyNumber):
    def __init__(self, spread):
        zero, one, spread = sp.S.Zero, sp.S.One, sp.S(spread)
        sides = tuple(Side((Piece.linear(zero, one, -way * spread, zero),), way) for way in (1, -1))
        self._set(_sides=sides, conditions=sp.true, spread=spread)

    def _substituted(self, values):
        return type(self)(self.spread.xreplace(values))

    __repr__ = Symmetric.__repr__


class Borrowed(FromPieces):
    def __init__(self, spread):
        vars(self).update(_sides=Triangular(-spread, 0, spread)._sides, spread=spread)


@pytest.mark.parametrize("kind", [Symmetric, FromPieces, Borrowed])
def test_a_kind_of_ones_own(kind, tmp_path):
    S = solve([[2]], [kind(k)]).subs({k: 4})
    assert (S.marginal(0), S.possibility([R(1, 2)])) == (Triangular(-2, 0, 2), R(3, 4))
    assert kind(1) + 2 * kind(2) == Triangular(-5, 0, 5)
    assert kind is Symmetric or type(S.system.b[0]) is kind
    copy = pickle.loads(pickle.dumps(kind(3)))
    assert (repr(copy), copy.support) == (f"{kind.__name__}(3)", (-3, 3))
    assert r"3 \alpha" in copy._repr_latex_()
    save(FuzzyLinearSystem([[1]], [kind(3)]), tmp_path / "system")
    assert load(tmp_path / "system").b == (Triangular(-3, 0, 3),)
