"""The worked solution, in the order of the paper's algorithm."""

from functools import partial

from ....fuzzy.written import side_formulas, written_number
from ....notation import point
from ....values import SHOWN, Style
from ....values.documents import Rows, Section, in_a_row, phrase
from ... import paper
from ...method import Method
from ...steps import COMMA, DOTS, in_short, membership_steps, named


def papers_steps(method: Method) -> list[Section]:
    """The five steps of Section 4 of the paper."""
    b, inverse = method.system.b, method.inverse()
    corner = inverse[:SHOWN, :SHOWN]
    shown = "" if corner.shape == inverse.shape else f" (its first {SHOWN} rows and columns)"
    split: Rows = [[named("b_cr", "b_{cr}", paper.crisp_part(b))]]
    vectors: Rows = []
    for i, (rest, (v, u)) in enumerate(zip(paper.uncertainty(b[:SHOWN]), method.support_vectors()), 1):
        split.append([named(f"b~_{i}", rf"\tilde b_{{{i}}}", in_short(partial(written_number, rest)))])
        vectors.append([named(f"v_{i}", f"v_{{{i}}}", v), named(f"u_{i}", f"u_{{{i}}}", u)])
    if len(b) > SHOWN:
        split.append([DOTS])
        vectors.append([DOTS])
    crisp = named("x_cr = A^-1 b_cr", "x_{cr} = A^{-1} b_{cr}", method.crisp())
    are_triangles = all(side.trapezoid and len(set(side.core)) == 1 for side in b)
    return [
        Section(f"Step 1. The inverse{shown}", [[named("A^-1", "A^{-1}", corner)]]),
        Section("Step 2. The crisp part and the uncertainty", split),
        Section("Step 3. The crisp solution", [[crisp]]),
        Section("Step 4. The support vectors", vectors),
        Section("Step 5. The solution set", _spanned(method) if are_triangles else _swept(method)),
        *membership_steps(method.system),
    ]


def _spanned(method: Method) -> Rows:
    """Theorem 2, with this system's vectors."""
    rows: Rows = []
    for i, images in enumerate(paper.spanning_vectors(method.solver, method.system.b, SHOWN), 1):
        v, u = (named(f"A^-1 {w}_{i}", rf"A^{{-1}} {w}_{{{i}}}", image) for w, image in zip("vu", images))
        rows.append([in_a_row(v, COMMA, u)])
    terms = [
        phrase(f"a_{i} A^-1 w_{i}", rf"a_{{{i}}} A^{{-1}} w_{{{i}}}")
        for i in range(1, method.solver.rank + 1)
    ]
    if len(terms) > 3:
        terms = [terms[0], DOTS, terms[-1]]
    summands = [named("x", "x", method.crisp()), *terms]
    rule = phrase(
        "where 0 <= a_i <= 1 and w_i = v_i or u_i, with the possibility 1 - max a_i",
        r"0 \le a_i \le 1,\quad w_i \in \{v_i, u_i\},\quad \mu_S(x) = 1 - \max_i a_i",
    )
    return [*rows, [lambda style: " + ".join(map(style, summands))], [rule]]


def _swept(method: Method) -> Rows:
    """For other sides, each column of the inverse is swept by the cut of its uncertainty."""
    total = in_a_row(method.crisp(), phrase(" + sum of c_i A^-1 e_i", r" + \sum_i c_i A^{-1} e_i"))
    rows: Rows = [[named("x", "x", total)]]
    for i, rest in enumerate(paper.uncertainty(method.system.b[:SHOWN]), 1):
        column = named(f"A^-1 e_{i}", rf"A^{{-1}} e_{{{i}}}", point(method.inverse()[:, i - 1]))
        reach = partial(Style.interval, ends=side_formulas(rest))
        rows.append([in_a_row(column, COMMA, phrase(f"c_{i} in ", rf"c_{{{i}}} \in "), reach)])
    return rows
