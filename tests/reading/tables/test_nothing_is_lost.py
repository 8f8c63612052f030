"""No row that could be an equation, and no column that could be an unknown, goes in silence."""

import csv
import io
import random
import warnings

import pytest
import sympy as sp

from exactfls import FuzzyLinearSystem, InputError, InputWarning, solve

pytestmark = pytest.mark.filterwarnings("ignore:.*symbolic parameter")
CELLS = {
    "numbers": ["1", "-2", "0", "3/7", "2.5", "sqrt(2)", "pi"],
    "symbols": ["k1+k2", "-k2", "a", "c", "F", "e", "2*m", "k1/k2", "(E*A)/L", "(a*c)", "sqrt(2)", "0", "5"],
    "quantities": ["Rload", "-Rload", "1/Rload", "Rload+g", "g", "Vsrc", "2"],
}
REMARKS = ["left", "right", "see page 3", "", "kg", "as measured"]


def random_table(rng, kind):
    """The text, and the system that it holds."""
    unknowns = rng.sample(["x", "y", "z", "u1", "u2"], rng.randint(1, 3))
    count = len(unknowns)
    A, b = [rng.choices(CELLS[kind], k=count) for _ in unknowns], rng.choices(CELLS[kind], k=count)
    columns = {name: [row[j] for row in A] for j, name in enumerate(unknowns)} | {rng.choice(["b", "rhs"]): b}
    if rng.random() < 0.7:
        columns[rng.choice(["label", "equation"])] = rng.sample(["top", "node A", "e1", "2", "mass"], count)
    if rng.random() < 0.7:
        columns[rng.choice(["Remarks", "note"])] = rng.choices(REMARKS, k=count)
    order = rng.sample(list(columns), len(columns))
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows([order, *zip(*map(columns.get, order))])
    kept = [name for name in order if name in unknowns]
    names = {name for cell in (*b, *sp.flatten(A)) for name in ("Rload", "g", "Vsrc") if name in cell}
    quantities = dict.fromkeys(sorted(names), (1, 2, 3))
    rows = list(zip(*map(columns.get, kept)))
    return text.getvalue(), FuzzyLinearSystem(rows, b, variables=kept, quantities=quantities)


@pytest.mark.parametrize("kind", CELLS)
def test_a_random_table_reads_back(kind):
    rng = random.Random(kind)
    for _ in range(40):
        text, system = random_table(rng, kind)
        assert solve(text, quantities=system.quantities).system == system, text


@pytest.mark.parametrize(
    "text",
    [
        "x,y,b,Remarks\nk1+k2,-k2,F,left\n-k2,k2,0,right",
        "x,y,b,label\nk1+k2,-k2,F,left\n-k2,k2,0,right",
        "x,y,b,Remarks\nsqrt(2),pi,e,left\n1,2,0,right",
        "x,y,lower,peak,upper\na,c,F,F,F\nc,a,1,2,3",
        "x,y,b\nl,m,r\n1,2,3",
        "x,y,b\n(E*A)/L,(E*A)/L,F\n1,2,3",
        "x,y,b\n(a),(c),(F)\n1,2,3",
        "x,y,b\n(m),k,F\n1,2,3",
        "x,y,b\n(m*g),(m*L),(F)\n1,2,3",
        "$x - y = 1$\n\\label{second} x + y = 3",
        "\\usepackage[a=b]{c}\n\\begin{document} x + y = 3\n\\section*{The case {x} = 1}\n$x - y = 1$",
        "current,y,b\nk1+k2,1,2\n-k2,3,4",
        "x,note,b\n1,k,2\n3,4,5",
    ],
)
def test_both_equations_are_kept(text):
    assert solve(text).system.shape == (2, 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,y,lower,peak,upper\na,c,F,F,F\n1,2,1,2,3", "line 2: this row is skipped as units"),
        ("x,y,b\nRload,Rsrc,V\n1,2,3", "line 2: this row is skipped as units"),
        ("x,y,b\nmA,mB,F\n1,2,3", "line 2: this row is skipped as units"),
        ("x,y,b\n2*kA,3*k,F\n1,2,3", "line 2: this row is skipped as units"),
        ("x,y,b\nk1*,k2,F\n1,2,3", "line 2: this row is skipped as units"),
        ("x,y,b\n1 kg,2 kg,3 kg\n1,2,3", "line 2: this row is skipped as units"),
        ("x,y,b\nm,t,=F*2\n1,2,3", "line 2: this row is skipped as units"),
        ("x,speed,b\n1,k*Rload,3\n4,2 m + Rload,6", "column 2 .speed. is skipped"),
        (r"\textbf{System} $x = 1$ \medskip $y = 2$", "only the part under 'System'"),
        ("k,-k,F\nx,y,b\n1,2,3", "line 1: this row is skipped as a title"),
        ("x y z b\n#1 2 3 4\n1 2 3 4", "line 2: this row is skipped"),
        ("x,source,b\n1,k,2\n3,m,5", "column 2 .source. is skipped"),
        ("x,current,b\n1,Rload,2\n3,Rsrc,5", "column 2 .current. is skipped"),
        ("A = [1 2; 3 4]; b = [1; 2]; x1 + x2 = 3", "this equation is skipped"),
    ],
)
def test_what_is_skipped_is_named(text, words):
    with pytest.warns(InputWarning, match=words):
        solve(text)


@pytest.mark.parametrize("units", ["m,kg,N", "[m],[s],[N]", "(t),(h),(EUR)", "kg/m³,litres,%", "m/s²,kN,€"])
def test_plain_units_need_no_word(units):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert solve(f"x,y,b\n{units}\n1,2,3\n4,5,6").system.shape == (2, 2)


@pytest.mark.parametrize(
    "change",
    [
        "b[1] = 7",
        "b(2) = 7",
        "A[0][0] = 5",
        "A[0][0] += 5",
        "A[0, 0] = 5",
        "A[0] = [0, 1]",
        "for k in range(2): b[k] = 0",
        "[A, c] = f(3)",
    ],
)
def test_a_script_that_changes_an_entry_is_refused(change):
    with pytest.raises(InputError, match="[Ab] is computed"):
        solve(f"A = [[1, 2], [3, 4]]; b = [1, 2]\n{change}")
