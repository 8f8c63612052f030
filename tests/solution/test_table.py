import csv
import io

import oracle
import pytest
import sympy as sp
from helpers import R
from oracle import EXAMPLE_2

from exactfls import InputError, alpha, solve
from exactfls.cli import main

S = solve(*EXAMPLE_2, variables="x y")


def test_a_table():
    table = S.table([0, 0.4])
    assert list(table)[1] == ("x", R(2, 5), R(129, 55), R(192, 55))
    assert str(table).splitlines()[0].split() == ["variable", "level", "lower", "upper"]
    assert r"y & 0 & - \frac{26}{11}" in sp.latex(table)
    assert "empty" in str(solve([[1], [1]], [(0, 1, 2), (1, 2, 3)]).table([1]))
    with pytest.raises(InputError, match="no decimal value"):
        S.table([alpha]).to_csv()
    pytest.importorskip("pandas")
    assert table.to_pandas().iloc[1].tolist() == ["x", 0.4, 129 / 55, 192 / 55]
    assert table.to_pandas(exact=True).iloc[1].tolist() == list(table.rows[1])


def test_a_csv_opens_rightly_in_a_spreadsheet(tmp_path, capsys):
    names = ["=1+1", "-x", "@a", "Öl, roh"]
    solve(11 * sp.eye(4), [(3, 4, 5)] * 4, variables=names).table([0]).to_csv(tmp_path / "a")
    rows = list(csv.reader(io.StringIO((tmp_path / "a").read_text(encoding="utf-8-sig"))))
    assert [row[0] for row in rows] == ["variable", "'=1+1", "'-x", "'@a", "Öl, roh"]
    assert list(map(float, rows[1][1:])) == [0, 3 / 11, 5 / 11]
    main(
        [
            "solve",
            str(oracle.ROOT / "examples" / "table.csv"),
            "--format",
            "csv",
            "--alpha",
            "0.4",
            "--digits",
            "3",
        ]
    )
    assert capsys.readouterr().out == "variable,level,lower,upper\nx,0.4,2.35,3.49\ny,0.4,-2.22,-1.56\n"
