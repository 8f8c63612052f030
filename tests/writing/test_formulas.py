import itertools
import random

import oracle
import pytest
import sympy as sp
from helpers import R, r, solve_numbers, x
from oracle import EXAMPLE_2

from exactfls import Parametric, Triangular, alpha, parse, solve
from exactfls.fuzzy.notation import parse_list

S = solve(*EXAMPLE_2, variables="x y")


def test_a_vertex_prints_as_in_a_paper_and_reads_back():
    vertex = S.cut(alpha).vertices()[0]
    assert str(vertex) == "((36 - 3*alpha)/11, (-26 + 4*alpha)/11)"
    assert r"\frac{36 - 3 \alpha}{11}, \  \frac{-26 + 4 \alpha}{11}" in sp.latex(vertex)
    assert sp.Tuple(*parse_list(str(vertex))) == vertex
    assert (
        repr(Parametric(r**3 / 2 + r / 3 - 1, 2 - r))
        == "Parametric((-6 + 2*alpha + 3*alpha**3)/6, 2 - alpha)"
    )
    assert parse(f"x = {S.cut(alpha).bounds()[0]}").b == (S.marginal(0),)


def test_a_membership_function_prints_as_cases():
    assert sp.latex(Parametric(r**2, 2 - r).membership(x)) == (
        r"\begin{cases} \sqrt{x} & \text{for}\: 0 < x \le 1 \\2 - x & \text{for}\: 1 < x < 2 \\0 & "
        r"\text{otherwise} \end{cases}"
    )
    typeset = sp.latex(S.membership())
    assert (typeset[:4], typeset.count(r"\begin{cases}"), "max" in typeset) == (r"\min", 2, False)
    assert r"\frac{1 - 3 x - 5 y}{2} & \text{for}\: -1 < 3 x + 5 y < 1" in typeset


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.slow
def test_its_ranges_are_apart_and_rising(seed):
    u = solve_numbers([[1]], [oracle.random_number(random.Random(seed))]).system.b[0]
    ranges = [case.cond.as_set() for case in u.membership(x).args[:-1]]
    assert ranges
    assert all(a.sup <= b.inf and a.is_disjoint(b) for a, b in itertools.pairwise(ranges))


def test_the_steps_work_this_system_and_their_latex_holds_no_plain_text():
    assert "A^-1 v_2 = (-10/11, 6/11)" in str(S.steps())
    curved = solve([[1, 1], [1, -1]], [(r**2, 2 - r), (0, 1, 2)])
    assert "A^-1 e_2 = (1/2, -1/2),  c_2 in [-1 + alpha, 1 - alpha]" in str(curved.steps())
    for steps in (S.steps(), curved.steps()):
        assert not any(words in sp.latex(steps) for words in ("Triangular", "Parametric", "b~", "A^-1"))
    assert "decided by equation 1" in str(S.explain([3.1, -2]))


def test_lists_give_lists():
    u = Triangular(0, 1, 2)
    assert (u.membership([0.5, 1, 3]), u.cut((0, "1/2"))) == ([R(1, 2), 1, 0], [(0, 2), (R(1, 2), R(3, 2))])
