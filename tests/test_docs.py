"""The examples in the docs that are not doctests: shell commands and files."""

import csv
import json
import re
import runpy
import shlex
import subprocess
import sys
import textwrap
from importlib.util import find_spec
from pathlib import Path

import pytest
from oracle import ROOT

import exactfls
from exactfls.cli import main
from exactfls.machinery.budget import DEFAULTS

PAGES = {path.stem: path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.rst")}


def block_after(page, marker):
    return textwrap.dedent(re.search(rf"{re.escape(marker)}\n\n((?:    .*\n)+)", PAGES[page])[1])


@pytest.mark.parametrize("line", block_after("command-line", ":: console").splitlines())
@pytest.mark.slow
def test_shell_examples(line):
    piped = b""
    for command in line.removeprefix("$ ").split("|"):
        piped = subprocess.check_output([sys.executable, "-m", *shlex.split(command)], input=piped, cwd=ROOT)
    assert piped


@pytest.mark.parametrize(("marker", "shape"), [("equation::", (2, 2)), (":: json", (3, 2))])
def test_file_examples(tmp_path, marker, shape):
    (tmp_path / "example").write_text(block_after("input", marker))
    assert exactfls.load(tmp_path / "example").shape == shape


def test_the_json_output_example(tmp_path, capsys):
    (tmp_path / "example").write_text("x = (0, 1, 2)")
    main(["solve", str(tmp_path / "example"), "--format", "json", "--alpha", "0.4", "--point", "0.5"])
    assert json.loads(capsys.readouterr().out) == json.loads(block_after("command-line", ":: json"))


@pytest.mark.slow
@pytest.mark.skipif(not find_spec("lcapy"), reason="Lcapy is not installed")
def test_the_netlist():
    """In a process of its own, as Lcapy changes how SymPy prints. The voltage is V·R2/(R1 + R2)."""
    output = subprocess.check_output([sys.executable, "-c", block_after("forms", ":: python")], text=True)
    assert output.strip() == f"({11 * 18}/{11 + 18}, {13 * 22}/{9 + 22})"


def test_every_public_name_and_limit_is_documented():
    assert set(exactfls.__all__) <= set(re.findall(r":: (\w+)", PAGES["api"]))
    for name, default in DEFAULTS.items():
        assert re.search(rf"``{name}`` +{default:,} ", PAGES["input"])


CURVED = "[1 + r^2, 3 - sqrt(r)]"  # At level 1/2 it is not rational.
ARCH = "[1 + r^2, 3 - r]"  # It is rational there, but not straight.
#: For each column: a system that meets every condition, and for each condition a system that breaks it.
KINDS = {
    "Square": {
        "": "2x + y = (1, 2, 3); x - y = (0, 1, 2)",
        "straight rational": f"√2 x + y = {CURVED}; x - y = 1",
    },
    "Any shape": {
        "": "x = (0, 1, 2); y = (0, 1, 2); x + y = (1, 2, 3)",
        "straight trapezoids": f"x = {ARCH}; y = (0, 1, 2); x + y = (2, 3, 4); x - y = (0, 1, 2)",
        "straight rational": "√2 x = (0, √2, 2); y = (0, 1, 2); x + y = (1, 2, 3)",
    },
    "Fuzzy A": {
        "": "(3, 4, 5)x + y = (4, 6, 8); x - 3y = (-1, 1, 3)",
        "straight": f"{ARCH}x = (4, 6, 8); x + y = 1",
        "straight rational": f"{CURVED}x = (4, 6, 8); x + y = 1",
        "regular": "(-3, 1, 3)x = (4, 6, 8); x + y = 1",
        "regular straight rational": "(-3, 1, 3)x = (4, 6, 8); x + √2 y = 1",
    },
    "Linear in b": {
        "": "x + y = P; x - y = P + (0, 1, 2) where P = (1, 2, 3)",
        "straight rational": f"√2 x + y = P; x - y = P + (0, 1, 2) where P = {CURVED}",
    },
    "Quantities": {
        "": "p x + y = 1; x - p y = 0 where p = (1, 2, 3)",
        "straight rational": f"√2 p x = 1; p y = 2 where p = {CURVED}",
        "linear": "p^2 x = 1; p y = 2 where p = (1, 2, 3)",
        "regular": "p x = 1; p y = 2 where p = (-3, 1, 3)",
    },
}


def table_of_what_works():
    header = re.search(r":header: (.*)", PAGES["what-works"])[1]
    rows = csv.reader([header, *re.findall(r'^   (".*)', PAGES["what-works"], re.M)], skipinitialspace=True)
    (_, *kinds), *rows = rows
    return {kind: {row[0]: row[k] for row in rows} for k, kind in enumerate(kinds, 1)}


def works(call, S):
    names = {"S": S, "C": S.cut("1/2"), "x": [1, 1], "alpha": exactfls.alpha}
    try:
        eval(call, names)
    except exactfls.FLSError:
        return False
    return True


@pytest.mark.parametrize(("kind", "broken"), [(kind, broken) for kind in KINDS for broken in KINDS[kind]])
def test_the_table_of_what_works(kind, broken):
    """A call works exactly where its cell says so."""
    S = exactfls.solve(KINDS[kind][broken])
    for calls, cell in table_of_what_works()[kind].items():
        results = {works(call, S) for call in re.findall("``(.*?)``", calls)}
        options = [set(option.split(" and ")) for option in cell.split(" or ")]
        is_promised = cell != "no" and any(option.isdisjoint(broken.split()) for option in options)
        if cell == "partly":
            assert results == {True, False}, calls
        else:
            assert results == {is_promised}, calls


@pytest.mark.slow
def test_the_tutorials_page_is_written(tmp_path, monkeypatch):
    pytest.importorskip("matplotlib").use("agg")
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(Path(__file__).parents[1] / "examples" / "page.py"))
    assert "1.3750 & 2.8750" in (tmp_path / "page.tex").read_text()
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")
