"""Users' names stay text, a failed save changes nothing, and a broken stream gives the status 2."""

import csv
import io
import json
import os
import subprocess
import sys

import pytest

import exactfls
from exactfls import InputError, plot, solve
from exactfls.cli import main

S = solve("x = (1, 2, 3)")
on_posix = pytest.mark.skipif(os.name != "posix", reason="it needs links, owners and a shell")


def first_cells(name, delimiter=","):
    text = solve([[1]], [1], variables=[name]).table([0]).to_csv()
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))[1:]


@pytest.mark.parametrize("name", ["007", "1E5", "1,5", "12%", "=1+1", "TRUE", "MAR1", "1-2", "#N/A", "(5)"])
def test_a_name_that_would_be_converted_gets_an_apostrophe(name):
    assert first_cells(name) == [[f"'{name}", "0", "1", "1"]]


@pytest.mark.parametrize("name", ["a\rb", "a\nb", "a;=1+1", 'a"b', "a\t=1", "111CA", "x1", "marginal1"])
def test_any_other_name_is_kept_in_one_cell(name):
    assert first_cells(name) == [[name, "0", "1", "1"]]
    assert all(len(row) == 1 for delimiter in ";\t" for row in first_cells(name, delimiter))


def test_a_name_in_the_second_column_starts_no_formula(tmp_path, capsys):
    (tmp_path / "s.txt").write_text('"a;=1+1" = (1, 2, 3)')
    assert main(["solve", str(tmp_path / "s.txt"), "--concept", "algebraic", "--format", "csv"]) == 0
    assert "a;'=1+1" in capsys.readouterr().out


def test_a_name_with_an_underscore_in_front_is_in_the_legend():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    ax = plot(solve([[1, 0], [0, 1]], [(0, 1, 2), (3, 4, 5)], variables=["_a", "b"]).marginals())
    pyplot.close("all")
    assert len(ax.get_legend().get_texts()) == 2


@on_posix
def test_a_failed_save_changes_nothing(tmp_path):
    locked, loop = tmp_path / "locked.json", tmp_path / "loop.json"
    locked.write_text("old")
    locked.chmod(0o444)
    loop.symlink_to(loop)
    with pytest.raises(PermissionError, match="read-only"):
        exactfls.save(S.system, locked)
    with pytest.raises(InputError, match="loop of links"):
        exactfls.save(S.system, loop)
    assert locked.read_text() == "old"
    assert sorted(tmp_path.iterdir()) == [locked, loop]


@on_posix
def test_a_replaced_file_keeps_its_owner(tmp_path):
    if os.geteuid():
        pytest.skip("only root can give a file away")
    (path := tmp_path / "s.json").write_text("old")
    os.chown(path, 1234, 1235)
    exactfls.save(S.system, path)
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 1235)
    assert exactfls.load(path) == S.system


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs a device that is always full")
@pytest.mark.parametrize(("redirection", "status"), [("2>&-", 0), ("2>/dev/full", 2), (">&-", 2)])
def test_a_broken_stream(redirection, status, tmp_path):
    (tmp_path / "s.csv").write_text("x,y,b\n1,,2\n0,1,3")  # The empty cell gives a warning.
    command = f'"$0" -m exactfls solve s.csv --format json {redirection}'
    done = subprocess.run(
        ["sh", "-c", command, sys.executable], cwd=tmp_path, capture_output=True, check=False
    )
    assert done.returncode == status
    assert b"a fault" not in done.stderr
    if status == 0:
        assert json.loads(done.stdout)["crisp"] == ["2", "3"]
