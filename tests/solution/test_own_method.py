"""A new method is one class and one entry in ``METHODS``. All else then works for it."""

import json

import pytest
import sympy as sp
from helpers import R

from exactfls import InputError, alpha, plot, solve, verify
from exactfls.cli import main
from exactfls.solution.method import Method
from exactfls.solution.methods import METHODS

CHAIN = "x = (0, 1, 2); y - x = (1, 2, 4)"


class RunningSums(Method):
    """The first row gives one unknown, and each further row the step to the next."""

    @staticmethod
    def suits(system, solver):
        steps = [{0: 1}, *({i - 1: -1, i: 1} for i in range(1, system.shape[1]))]
        return list(system.matrix.rows) == steps

    def crisp(self):
        return sp.Tuple(*(marginal.crisp for marginal in self.marginals))

    def linear_form(self, weights):
        return sum(sum(weights[i:]) * number for i, number in enumerate(self.system.b))


@pytest.fixture
def S():
    METHODS.insert(0, RunningSums)
    yield solve(CHAIN)
    METHODS.remove(RunningSums)


def test_its_answers(S):
    assert isinstance(S.method, RunningSums)
    assert S.cut(alpha).bounds() == ((alpha, 2 - alpha), (1 + 2 * alpha, 6 - 3 * alpha))
    assert S.table([0]).to_csv().splitlines()[1:] == ["x,0,0,2", "y,0,1,6"]
    assert (S.cut(0).enclosure("y").outer, S.possibility([1, 4]), S.is_bounded) == ((1, 6), R(1, 2), True)
    assert "x_cr = (1, 3)" in str(S.steps()) and "[1 + 2*alpha, 6 - 3*alpha]" in str(S.steps())
    with pytest.raises(InputError, match="no vertices"):
        S.cut(0).vertices()


def test_its_verdicts(S):
    assert verify(S, crisp=[1, 3], bounds={0: [(0, 2), (1, 6)]}, marginals=[(0, 1, 2), (1, 3, 6)]).ok
    assert not verify(S, enclosures={0: [(0, 2), (1, 5)]}).ok


def test_its_picture(S):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    assert [max(line.get_xdata()) for line in plot(S).lines] == [2, 6]
    pyplot.close("all")


def test_its_command_line(S, tmp_path, capsys):
    (path := tmp_path / "chain.txt").write_text(CHAIN)
    assert main(["solve", str(path), "--steps", "--alpha", "0"]) == 0
    assert "y  [1, 6]" in capsys.readouterr().out
    assert main(["solve", str(path), "--format", "json"]) == 0
    (results := tmp_path / "results.json").write_text(written := capsys.readouterr().out)
    assert json.loads(written)["cuts"][0]["bounds"] == [["0", "2"], ["1", "6"]]
    assert main(["verify", str(path), str(results)]) == 0
