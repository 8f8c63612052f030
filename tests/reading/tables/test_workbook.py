import datetime
import sys
import zipfile

import pytest
from helpers import R
from oracle import ROOT

from exactfls import FuzzyLinearSystem, InputError, InputWarning, LimitError, load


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


def write_with_formulas(path, rows, **values):
    """XlsxWriter stores 0 for a formula, unless it is given the value."""
    pytest.importorskip("python_calamine")
    with pytest.importorskip("xlsxwriter").Workbook(path) as book:
        sheet = book.add_worksheet()
        for i, row in enumerate(rows):
            sheet.write_row(i, 0, row)
        for cell, (formula, value) in values.items():
            sheet.write_formula(cell, formula, None, value)
    return path


def test_a_zero_that_was_never_calculated_is_refused(tmp_path):
    header = ["x", "y", "b"]
    with pytest.raises(InputError, match=r"line 2, cell 2 \(y\).*never calculated"):
        load(write_with_formulas(tmp_path / "a.xlsx", [header, [2, "=1/2", "=2*5"]]))
    given = write_with_formulas(tmp_path / "b.xlsx", [header, [2, "=1-1"]], C2=("=2*5", 10))
    assert load(given) == FuzzyLinearSystem([[2, 0]], [10], variables="x y")


def test_a_zero_that_was_calculated_is_read(tmp_path):
    written = write_with_formulas(tmp_path / "a.xlsx", [["x", "y", "b"], [2, "=A2-2", 10]])
    with zipfile.ZipFile(written) as old, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as saved:
        for name in old.namelist():  # A spreadsheet program drops this mark when it saves.
            saved.writestr(name, old.read(name).replace(b' fullCalcOnLoad="1"', b""))
    assert load(tmp_path / "b.xlsx").A.tolist() == [[2, 0]]


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([["x", "b"], [1, 2], ["=1+1", "=2+2"]], "line 3, cell 1"),
        ([["x", "b"], [1, 2, "=1+1"]], "line 2, cell 3"),
    ],
)
def test_formulas_at_the_edge_of_a_sheet_do_not_vanish(rows, place, tmp_path):
    pytest.importorskip("python_calamine")
    write_xlsx(tmp_path / "a.xlsx", {"model": rows})
    with pytest.raises(InputError, match=f"{place}.*never calculated"):
        load(tmp_path / "a.xlsx")


@pytest.mark.parametrize("order", [("model", "other"), ("other", "model")])
def test_an_error_on_another_sheet_does_not_count(order, tmp_path):
    pytest.importorskip("python_calamine")
    sheets = {"model": [["x", "y", "b"], [1, None, 2]], "other": [["x", "y", "b"], [1, "#N/A", 2]]}
    write_xlsx(tmp_path / "a.xlsx", {name: sheets[name] for name in order})
    with pytest.warns(InputWarning, match="read as 0"):
        assert load(tmp_path / "a.xlsx", sheet="model").A.tolist() == [[1, 0]]
    with pytest.raises(InputError, match="this is an error"):
        load(tmp_path / "a.xlsx", sheet="other")
