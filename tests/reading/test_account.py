"""Change or add one cell or token of any form: the system changes, or there is a message."""

import contextlib
import random
import re
import warnings

import pytest
import sympy as sp
from helpers import seeds

from exactfls import FLSError, FuzzyLinearSystem, InputWarning, load, parse, solve

TABLES = [
    "A plan\nrow,x,y,lower,peak,upper,note\nwood,1,2,7,8,12,oak\nglue,3,1,8,9,11,",
    "x;y;sense;b\nkg;kg;;kg\n1;2;<=;(7,8,12)\n3;1;>=;9",
    "1\t2\t7\t8\t12\n3\t1\t8\t9\t11",
    "1,2,<=,8\n3,1,>=,9",
    "type,x,y,b,remarks\nL,1,2,8,first one\nG,3,1,9,second one",
    "x y b\n1 2 (7,8,12)\n3 1 9",
]
TEXTS = [
    "An example\nx + 2y = (7, 8, 12)\n3x + y <= 9",
    "variables: x, y\nk x + 2y = P\n3x + y = 9\nwhere P = (7, 8, 12), k = (1, 2, 3)",
    "Take this\n```\nx + 2y = (7, 8, 12); 3x + y = 9\n```\nand solve",
    "A = [1 2; 3 1]; b = [7 8 12; 8 9 11]\nx = A \\ b",
    "A_ub = np.array([[1, 2], [3, 1]])\nb_ub = [8, 9]\nA_eq = [[1, 1]]\nb_eq = [4]",
    "A <- matrix(c(1, 3, 2, 1), nrow = 2)\nb <- c(8, 9)",
    "A = [1 2; 3 1]; b = [8; 9]; A x <= b; x >= 0",
    "A = [1 2; 3 1]; C = [(1, 2, 3) 1; 2 5]; A X + X = C",
    r"\begin{cases} x + 2y = (7, 8, 12) \\ 3x + y \le 9 \end{cases}",
    r"$$\begin{pmatrix} 1 & 2 \\ 3 & 1 \end{pmatrix} \begin{pmatrix} x \\ y \end{pmatrix}"
    r" = \begin{pmatrix} (7, 8, 12) \\ 9 \end{pmatrix}$$",
    '{"variables": ["x", "y"], "A": [[1, 2], [3, 1]], "b": [[7, 8, 12], {"at_most": 9}], "format": 6}',
]
MARKET = "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 4\n1 2 2\n2 2 5"
VALUES = ["77", "-0.25", "(70, 75, 77)", "<=", "77*k", "max"]
LINES = ["77", "77x = 5", "x >= 77", "(70, 75, 77)", "max 77x + y", "c = [77 78]"]
PIECE = re.compile(r"\\?[A-Za-z_]+|[0-9.]+|<=|>=|\S")


def outcome(read, given):
    """The system, or None if there is a message."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputWarning)
        try:
            return read(given)
        except (FLSError, InputWarning):
            return None


def changed_cell(rng, rows):
    """A cell is replaced, or put in, or put in a new row. A label may be any text, so it is left alone."""
    rows, value = [list(row) for row in rows], rng.choice(VALUES)
    i, how = rng.randrange(len(rows)), rng.choice(["replace", "insert", "append", "row"])
    j = rng.randrange(len(rows[i]))
    if how == "row":
        rows.insert(rng.randint(0, len(rows)), [*[""] * rng.randrange(3), value])
    elif how == "replace" and rows[i][j] not in (value, "row", "wood", "glue", "sense", "type", "L"):
        rows[i][j] = value
    else:
        rows[i].insert(j if how == "insert" else len(rows[i]), value)
    return rows


def changed_token(rng, text):
    """A number of a title is prose, so tokens are put in only from the first sign on."""
    if rng.random() < 0.3:
        lines = text.split("\n")
        lines.insert(rng.randint(0, len(lines)), rng.choice(LINES))
        return "\n".join(lines)
    pieces = [one for one in PIECE.finditer(text) if re.search(r"[=<:\\]|^[0-9]", line_of(text, one.start()))]
    piece, value = rng.choice(pieces), rng.choice(VALUES[:5])
    end = piece.end() if rng.random() < 0.5 and piece.group() != value else piece.start()
    return f"{text[: piece.start()]} {value} {text[end:]}"


def line_of(text, at):
    return text[:at].rpartition("\n")[2] + text[at:].partition("\n")[0]


@pytest.mark.parametrize("seed", seeds(1, 3, in_ci=1))
@pytest.mark.parametrize("text", TABLES)
def test_a_cell_of_a_table(text, seed):
    rng, delimiter = random.Random(seed), next(mark for mark in ";\t, " if mark in text.split("\n")[-1])
    rows, system = [line.split(delimiter) for line in text.split("\n")], parse(text)
    for _ in range(60):
        changed = "\n".join(map(delimiter.join, changed_cell(rng, rows)))
        assert outcome(parse, changed) != system, changed


@pytest.mark.parametrize("seed", seeds(1, 3, in_ci=1))
@pytest.mark.parametrize("text", TEXTS)
def test_a_token_of_a_text(text, seed):
    rng, system = random.Random(seed), parse(text)
    for _ in range(60):
        changed = changed_token(rng, text)
        assert outcome(parse, changed) != system, changed


def test_a_token_of_a_matrix_or_of_its_right_side(tmp_path):
    def read(texts):
        for name, text in zip("Ab", texts):
            (tmp_path / name).write_text(text)
        return load(tmp_path / "A", rhs=tmp_path / "b")

    rng, right = random.Random(1), "Loads\nlower,peak,upper,note\n7,8,12,oak\n8,9,11,"
    system = read([MARKET, right])
    for _ in range(60):
        rows = changed_cell(rng, [line.split(",") for line in right.split("\n")])
        for texts in ([changed_token(rng, MARKET), right], [MARKET, "\n".join(map(",".join, rows))]):
            assert outcome(read, texts) != system, texts


def test_a_cell_of_a_workbook(tmp_path):
    openpyxl, _ = pytest.importorskip("openpyxl"), pytest.importorskip("python_calamine")

    def read(rows):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([("=70+7" if rng.random() < 0.5 else 77) if x == "77" else x for x in row])
        book.save(tmp_path / "book.xlsx")
        return load(tmp_path / "book.xlsx")

    rng, rows = random.Random(2), [line.split(",") for line in TABLES[0].split("\n")]
    system = read(rows)
    for _ in range(40):
        changed = changed_cell(rng, rows)
        assert outcome(read, changed) != system, changed


@pytest.mark.parametrize("value", VALUES)
@pytest.mark.parametrize("heading", ["note", "extra", "sense"])
def test_a_column_of_a_frame(heading, value):
    b = pytest.importorskip("pandas").DataFrame({"lower": [7], "peak": [8], "upper": [12]})
    assert outcome(lambda b: solve([[1]], b).system, b.assign(**{heading: value})) != solve([[1]], b).system


@pytest.mark.parametrize(
    "code", ["b.reverse()", r"x = (I - A) \ b", "x = np.linalg.solve(A.T, b)", "sort!(b)"]
)
def test_code_that_may_change_the_system_is_named(code):
    with pytest.warns(InputWarning, match="line 2: the statement"):
        parse(f"A = [[1, 2], [3, 4]]; b = [1, 2]\n{code}")


def test_a_declaration_above_a_table_is_named():
    with pytest.warns(InputWarning, match="line 1: this row is skipped"):
        parse("assume positive: k\nx,y,b\n1,2,3\n4,5,6")


def test_a_factor_before_an_array_is_not_dropped():
    with pytest.raises(FLSError, match="A is computed"):
        parse("A = 2*array([[1, 2], [3, 4]]); b = [[1], [2]]")


def test_the_task_behind_the_papers_second_example():
    text = (
        r"**Example 2**: Solve the system $\begin{bmatrix} 3 & 5 \\ 1 & -2 \end{bmatrix} "
        r"\begin{bmatrix} x \\ y \end{bmatrix} = \begin{bmatrix} (-2, -1, 1) \\ (5, 7, 8) \end{bmatrix}$. "
        r"Find $\alpha$-cuts of the solutions for $\alpha = 0.4$ and $\alpha = 0.7$."
    )
    plain = "3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)"
    assert parse(text) == parse(plain + "\nFind the α-cuts for α = 0.4, 0.7.") == parse(plain)


@pytest.mark.parametrize("text", ["x = (60/65, 75/80)", "x = (-2/-1, 1/2)", "(0/1, 1.5/2) x = 1"])
def test_buckleys_trapezoid_gets_a_warning(text):
    with pytest.warns(InputWarning, match="for a trapezoid"), contextlib.suppress(FLSError):
        parse(text)


def test_a_power_of_e_gets_its_advice():
    with pytest.raises(FLSError, match=r"write exp\(r\)"):
        parse("x = (e^r, 6 - r)")


@pytest.mark.parametrize(
    "limit", ["[-oo, 1]", "[-3, oo]", "[-oo, 0]", "[-oo, 12 - 4r]", "<= k", ">= (1, 2, k)"]
)
@pytest.mark.parametrize("other", [[1, 1], [0, 0]])
def test_an_inequality_without_unknowns_reads_back(limit, other):
    system = FuzzyLinearSystem([[0, 0], other], [limit, "[-oo, 2]"])
    assert parse(str(system)) == system == parse(sp.latex(system))


def test_unsigned_integers_in_matrix_market(tmp_path):
    (tmp_path / "A.mtx").write_text(MARKET.replace("real", "unsigned-integer"))
    assert load(tmp_path / "A.mtx", rhs=[1, 2]).A.tolist() == [[4, 2], [0, 5]]
