"""Matrices that come alone, Matrix Market files, and workbooks."""

import datetime
import gzip
import sys
import zipfile

import pytest
from helpers import R
from oracle import EXAMPLE_2, ROOT

from exactfls import FuzzyLinearSystem, InputError, InputWarning, LimitError, limits, load
from exactfls.cli import main

A, B = EXAMPLE_2
BANNER = "%%MatrixMarket matrix "
SECTORS = "sector,x,y\n11,3,5\n21,1,-2"


@pytest.fixture
def read(tmp_path):
    def read(content, rhs=None, **options):
        (tmp_path / "A").write_bytes(content.encode() if isinstance(content, str) else content)
        if isinstance(rhs, str):
            (tmp_path / "b").write_text(rhs)
        return load(tmp_path / "A", rhs=tmp_path / "b" if isinstance(rhs, str) else rhs, **options)

    return read


@pytest.mark.parametrize(
    "matrix",
    [
        "3,5\n1,-2",
        "3 5\n1 -2",
        "[3 5; 1 -2]",
        "a,b\n3,5\n1,-2",
        SECTORS,
        ",11,21\n11,3,5\n21,1,-2",
        "p;3;5\nq;1;-2",
    ],
)
@pytest.mark.parametrize(
    "rhs",
    [
        *("-2,-1,1\n5,7,8", "-2 -1 1\n5 7 8", "(-2, -1, 1)\n(5, 7, 8)", '"(-2, -1, 1)"\n"(5, 7, 8)"', B),
        *("b\n[-2, -1, 1]\n[5, 7, 8]", "[-2, -1, 1]\n[5, 7, 8]", "peak;lower;upper\n-1;-2;1\n7;5;8"),
        *(
            "b = [-2 -1 1; 5 7 8]",
            "[[-2, -1, 1], [5, 7, 8]]",
            BANNER + "array integer general\n2 3\n-2\n5\n-1\n7\n1\n8",
        ),
    ],
)
def test_a_matrix_with_its_right_hand_side_elsewhere(read, matrix, rhs):
    system = read(matrix, rhs)
    assert (system.A.tolist(), system.b) == (A, FuzzyLinearSystem(A, B).b)


def test_rows_are_matched_by_label(read):
    for rhs in (
        "code,lower,peak,upper\n21,5,7,8\n11,-2,-1,1",
        "21,5,7,8\n11,-2,-1,1",
        'id,demand\n21,"(5,7,8)"\n11,"(-2,-1,1)"',
    ):
        assert read(SECTORS, rhs) == FuzzyLinearSystem(A, B, variables="x y")
    with pytest.raises(InputError, match="'22' has no partner in the matrix"):
        read(SECTORS, "code,b\n11,1\n22,2")
    with pytest.raises(InputError, match="of its own"):
        read("x,lower,peak,upper\n1,1,2,3", [1])


def test_labels_overrides_the_heading(read):
    assert read("k,x,b\n11,3,1\n21,1,2", labels=True).A.tolist() == [[3], [1]]
    assert read("sector,x,b\n11,3,1\n21,1,2", labels=False).A.tolist() == [[11, 3], [21, 1]]
    assert read("11,3,5,-2,-1,1\n21,1,-2,5,7,8", labels=True) == FuzzyLinearSystem(A, B)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("coordinate real general\n% note\n\n2 2 2\n1 2 1.5D+00\n2 1 .1", [[0, R(3, 2)], [R(1, 10), 0]]),
        ("coordinate integer symmetric\n2 2 2\n1 1 3\n2 1 5", [[3, 5], [5, 0]]),
        ("coordinate real skew-symmetric\n2 2 2\n1 1 0.0\n2 1 5", [[0, -5], [5, 0]]),
        ("Coordinate Pattern General\n2 2 2\n1 1\n1 2", [[1, 1], [0, 0]]),
        ("array real general\n2 2\n1\n2\n3\n4", [[1, 3], [2, 4]]),
        ("array real symmetric\n2 2\n1\n2\n3", [[1, 2], [2, 3]]),
        ("array real skew-symmetric\n2 2\n7", [[0, -7], [7, 0]]),
    ],
)
def test_matrix_market(read, text, rows):
    for content in (BANNER + text, gzip.compress((BANNER + text).encode())):
        assert read(content, B).A.tolist() == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("coordinate real general\n2 2 3\n1 1 1\n2 2 1", "cut off"),
        ("coordinate real general\n2 2 2\n1 1 1\n2 2", "line 4.*cut off"),
        ("coordinate real general\n2 2 1\n1 1 1\n2 2 1", "one more"),
        ("coordinate real general\n2 2 1\n0 1 1", "index from 1 to 2"),
        ("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1", "mirror image"),
        ("coordinate complex general\n2 2 0", "not a real"),
        ("coordinate real general\n2 2 1\n1 1 1", "without a right-hand side.*--rhs"),
    ],
)
def test_bad_matrix_market(read, text, message):
    with pytest.raises(InputError, match=message):
        read(BANNER + text)


def test_what_would_swell_is_refused_before_it_is_unpacked(read, tmp_path):
    for size in ("coordinate real general\n999999999999 5 1\n1 1 1", "array real general\n99999 99999\n1"):
        with pytest.raises(LimitError, match="file_bytes"):
            read(BANNER + size)
    with zipfile.ZipFile(tmp_path / "book", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/sharedStrings.xml", b" " * 10**6)
    for content in (gzip.compress(b" " * 10**6), (tmp_path / "book").read_bytes()):
        with limits(file_bytes=10**5), pytest.raises(LimitError, match="unpacked"):
            read(content)
    with pytest.raises(InputError, match="cut off"):
        read(gzip.compress(b"x = 1")[:-6])


def test_the_options_on_the_command_line(capsys):
    files = ROOT / "examples"
    assert main(["solve", str(files / "matrix.mtx"), "--rhs", str(files / "rhs.csv")]) == 0
    assert "(36/11, -26/11)" in capsys.readouterr().out


def test_a_workbook_without_its_reader_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(InputError, match=r"exactfls\[sheets\]"):
        load(ROOT / "examples" / "workbook.xlsx")


def write_xlsx(path, sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_xls(path, sheets):
    book = pytest.importorskip("xlwt").Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell)
    book.save(path)


def write_ods(path, sheets):
    pytest.importorskip("odf")
    pd = pytest.importorskip("pandas")
    with pd.ExcelWriter(path, engine="odf") as book:
        for name, rows in sheets.items():
            width = max(map(len, rows))
            padded = [[*row, *[None] * (width - len(row))] for row in rows]
            pd.DataFrame(padded).to_excel(book, sheet_name=name, header=False, index=False)


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_workbooks(write, tmp_path):
    pytest.importorskip("python_calamine")
    rows = [["A title"], ["sector", "x", "y", "b"], [11, 0.1, 1.234, "(1, 2, 3)"], [21, "1/3", "0,5", 1e-7]]
    write(path := tmp_path / "book.ods", {"notes": [["see the model"]], "model": rows})
    expected = FuzzyLinearSystem(
        [["1/10", "1234/1000"], ["1/3", "1/2"]], [(1, 2, 3), "1e-7"], variables="x y"
    )
    assert load(path, sheet="model") == expected
    for sheet in (None, "other"):
        with pytest.raises(InputError, match="'notes', 'model' with sheet="):
            load(path, sheet=sheet)


def test_cells_of_a_workbook_that_are_no_numbers(tmp_path):
    pytest.importorskip("python_calamine")
    write_xlsx(path := tmp_path / "book", {"model": [["x", "b"], [datetime.date(2024, 1, 2), 1]]})
    with pytest.raises(InputError, match=r"line 2, cell 1 \(x\).*date"):
        load(path)
    write_xlsx(path, {"model": [["x", "y", "b"], ["=1+1", 1, 1]]})
    with pytest.raises(InputError, match=r"cell 1 \(x\).*never calculated"):
        load(path)
    write_xlsx(path, {"model": [["x", "b"], *[[]] * 10**4, {"XFD": 1}]})
    with pytest.raises(LimitError, match="area"):
        load(path)


def test_an_error_in_the_older_kinds_of_workbook(tmp_path):
    pytest.importorskip("python_calamine")
    book = pytest.importorskip("xlwt").Workbook()
    sheet = book.add_sheet("model")
    for j, (heading, value) in enumerate(zip("xyb", (1, None, 2))):
        sheet.write(0, j, heading)
        sheet.row(1).set_cell_error(j, "#DIV/0!") if value is None else sheet.write(1, j, value)
    book.save(tmp_path / "error.xls")
    for path in (
        tmp_path / "error.xls",
        *(ROOT / "tests" / "reading" / "fixtures").glob("division-by-zero.*"),
    ):
        with pytest.raises(InputError, match=r"line 2, cell 2 \(y\): this is an error"):
            load(path)


def test_an_error_in_a_remark_leaves_an_empty_coefficient_alone(tmp_path):
    pytest.importorskip("python_calamine")
    write_xlsx(path := tmp_path / "book", {"model": [["x", "y", "b"], [1, None, 2]], "other": [["#N/A"]]})
    with pytest.warns(InputWarning, match="empty coefficient"):
        assert load(path, sheet="model").A.tolist() == [[1, 0]]


def test_a_hidden_sheet_is_passed_over(tmp_path):
    pytest.importorskip("python_calamine")
    write_xlsx(path := tmp_path / "book.xlsx", {"old": [["x", "b"], [1, 1]], "model": [["x", "b"], [2, 1]]})
    book = pytest.importorskip("openpyxl").load_workbook(path)
    book["old"].sheet_state = "hidden"
    book.save(path)
    assert (load(path).A[0], load(path, sheet="old").A[0]) == (2, 1)


def test_a_fraction_that_a_spreadsheet_has_rounded(tmp_path):
    pytest.importorskip("python_calamine")
    write_xlsx(path := tmp_path / "book", {"model": [["x", "y", "b"], [1 / 3, 0.1234567890123456, 2 / 17]]})
    with pytest.warns(InputWarning, match="binary64 nearest to .*1 more.*format the cell as text"):
        assert load(path).A[0] == R("0.3333333333333333")
