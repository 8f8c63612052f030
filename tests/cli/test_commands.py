import io
import json
import os
import shutil
import subprocess
import sys

import pytest
from oracle import ROOT

from exactfls import __version__
from exactfls.cli import commands, main

TABLE = str(ROOT / "examples" / "table.csv")
EXAMPLE_1 = str(ROOT / "examples" / "example1.txt")
ODD_NAMES = 'R&D,50%,a_b,Öl,b\n1,1,0,0,"(1,2,3)"\n0,1,0,0,"[r^2, 2]"\n0,0,1,0,1\n0,0,0,1,sqrt(2)\n'


@pytest.fixture
def run(capsys, monkeypatch):
    def run(*words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return main(list(map(str, words))), *capsys.readouterr()

    return run


def test_demo(run):
    status, out, err = run("demo", "--steps")
    assert (status, err) == (0, "")
    for expected in ("(-16/3, -1, 29/6)", "(2/5, 7/5, 13/20)", "(36/11, -26/11)", "(174/55, -122/55)"):
        assert expected in out


def test_the_demo_is_one_screen_with_the_misprints(run):
    lines = run("demo")[1].splitlines()
    assert len(lines) < 24
    assert max(map(len, lines)) <= 80
    assert [sum(verdict in line for line in lines) for verdict in ("misprint", "truncated")] == [3, 2]
    assert (
        next(line for line in lines if "2.34546" in line).split()[-5:]
        == "(129/55, -19/11) wrong: a misprint".split()
    )
    assert lines[-1].endswith("exactfls demo --steps")


def test_json(run):
    answer = json.loads(
        run("solve", TABLE, "--format", "json", "--alpha", "0.4", "--alpha", "alpha", "--point", "3.1,-2")[1]
    )
    assert (answer["format"], answer["variables"], answer["crisp"]) == (1, ["x", "y"], ["3", "-2"])
    assert answer["marginals"][0] == {"lower": "12*alpha/11 + 21/11", "upper": "42/11 - 9*alpha/11"}
    assert (answer["cuts"][0]["alpha"], answer["cuts"][0]["bounds"][0]) == ("2/5", ["129/55", "192/55"])
    assert answer["cuts"][0]["vertices"][0] == ["174/55", "-122/55"]
    assert answer["cuts"][1]["vertices"][0] == ["36/11 - 3*alpha/11", "4*alpha/11 - 26/11"]
    assert answer["points"] == [{"x": ["31/10", "-2"], "possibility": "17/20", "is_solution": True}]


@pytest.mark.parametrize("point", ["-3.4,5.2,3.5", "(-3.4, 5.2, 3.5)", "-3,4;5,2;3,5", "-17/5, 26/5, 7/2"])
def test_points(run, point):
    assert "(2/5, 7/5, 13/20)" in run("solve", EXAMPLE_1, "--point", point)[1]


def test_digits_and_steps(run):
    out = run("solve", TABLE, "--digits", 5, "--steps")[1]
    assert "rounded to 5 digits" in out
    assert "(3.2727, -2.3636)" in out
    assert "Step 4" in out
    assert json.loads(run("solve", TABLE, "--digits", 3, "--format", "json")[1])["cuts"][0]["vertices"][
        0
    ] == ["3.27", "-2.36"]


def test_large_output_is_counted_and_marked_as_rounded(run):
    text = "\n".join(f"3x{k} + x{(k + 1) % 14} = (0, 1, 2)" for k in range(14))
    out = run("solve", "-", stdin=text)[1]
    assert "rounded to 8 digits; for exact values, use --format json" in out
    assert "16384 vertices" in out
    cut = json.loads(run("solve", "-", "--format", "json", stdin=text)[1])["cuts"][0]
    assert "--limit vertices=" in cut["omitted"]["vertices"]
    assert (
        "vertices"
        not in json.loads(run("solve", TABLE, "--format", "json", "--limit", "vertices=3")[1])["cuts"][0]
    )


def test_a_singular_system_says_so_first(run):
    status, out, _ = run(
        "solve", "-", "--alpha", "alpha", "--alpha", 1, stdin="x + y = (0, 1, 2)\n2x + 2y = (2, 4, 6)"
    )
    assert (status, out.splitlines()[0]) == (0, "Solution: singular 2 x 2, rank 1, height 1/2, unbounded")
    assert "Cut at level 1: empty" in out


@pytest.mark.parametrize("form", ["text", "json", "latex"])
@pytest.mark.parametrize(
    "text",
    [
        "1e4400x = (1, 2, 3)",
        "x = 1\nx = 2",
        "√2x + y = (1, 2, 3)",
        "x = [r^2, 2]\nx = [1/2 + r, 3]\nx = [0, 1 - r/2]",
        "x = [log(r), 1]",
        "variables: x\na x = (0, c, 2)",
        "(1,2,3)x + y = (4,6,8); x - [1,2]y = 0",
        "(-1,1,3)x = (2,3,4)",
        "(1,2,3)x = 1; x = (2,3,4)",
        "[1 + r^2, 3]x = (0, 1, 2)",
    ],
)
@pytest.mark.slow
def test_awkward_systems_in_every_format(run, text, form):
    point = "1,1" if "y" in text else "1"
    status, out, err = run(
        "solve",
        "-",
        "--format",
        form,
        "--alpha",
        0,
        "--alpha",
        "alpha",
        "--point",
        point,
        "--steps",
        stdin=text,
    )
    assert (status, err) == (0, "")
    assert "possibility" in out


def test_names_stay_text(run):
    assert json.loads(run("solve", "-", "--format", "json", stdin=ODD_NAMES)[1])["variables"] == [
        "R&D",
        "50%",
        "a_b",
        "Öl",
    ]
    page = run("solve", "-", "--format", "latex", stdin=ODD_NAMES)[1]
    assert all(rf"\text{{{name}}}" in page for name in (r"R\&D", r"50\%", r"a\_b", "Öl"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize(
    "text", [ODD_NAMES, "x + α = (0, 1, 2)\nx + α = (1, 2, 3)", "variables: x\nβ x = [r + sin(r), 3]"]
)
def test_latex_compiles_with_amsmath_alone(run, tmp_path, text):
    page = run("solve", "-", "--format", "latex", "--steps", "--alpha", "t", stdin=text)[1]
    assert page.count("usepackage") == 1
    (tmp_path / "page.tex").write_text(page, encoding="utf-8")
    result = subprocess.run(
        ["pdflatex", "-halt-on-error", "page.tex"],
        cwd=tmp_path,
        capture_output=True,
        stdin=subprocess.DEVNULL,
    )
    assert result.returncode == 0, result.stdout.decode(errors="replace")[-800:]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["solve", "absent.csv"], "absent.csv: "),
        (["solve", "-"], "standard input: the file is empty"),
        (["solve", TABLE, "--alpha", "-1"], "outside [0, 1]"),
        (["solve", TABLE, "--point", "1"], "--point: the point has 1 entries"),
        (["solve", TABLE, "--digits", "0"], "--digits"),
        (["solve", TABLE, "--limit", "speed=1"], "no limit named"),
        (["solve", TABLE, "--format", "xml"], "solve --help"),
        (["cases", "--count", "many"], "whole number"),
        (["verify", "-", "-"], "only one of the two"),
        (["dance"], "invalid choice"),
    ],
)
def test_errors_are_one_message_with_status_2(run, words, message):
    status, out, err = run(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_version_and_help(capsys):
    for words, expected in ((["--version"], __version__), (["solve", "--help"], "examples:")):
        with pytest.raises(SystemExit, match="0"):
            main(words)
        assert expected in capsys.readouterr().out


@pytest.mark.parametrize(
    ("claims", "options", "status"),
    [
        ('{"crisp": [3.0, -2.0]}', [], 0),
        ('{"crisp": [3.001, -2]}', [], 1),
        ('{"crisp": [3.001, -2]}', ["--rtol", "1e-3"], 0),
        ('{"crisp": [NaN, null]}', [], 1),
        ('{"crisp": [3.00000000000000000001, -2]}', ["--rtol", "0"], 1),
        ('{"crisp": [3.00000000000000000001, -2]}', ["--rtol", "0", "--binary"], 0),
        ('{"marginals": [{"lower": "21/11 + 12r/11", "upper": "3"}, {"lower": "-2", "upper": "-2"}]}', [], 1),
        ('{"points": [{"x": [3.1, -2], "possibility": 0.85, "is_solution": false}]}', [], 1),
        ('{"cuts": [{"alpha": 0, "bounds": [[-1.5, 7.5], [-0.5, -3.5]]}]}', ["--friedman"], 1),
        ('{"cuts": [{"alpha": 1, "bounds": [[3, 3], [-2, -2]]}]}', ["--friedman"], 0),
        ('{"variables": ["y", "x"], "crisp": [3, -2]}', [], 2),
        ('{"crisp": [3, -2], "vertexes": []}', [], 2),
        ("{}", [], 2),
    ],
)
def test_verify(run, claims, options, status):
    assert run("verify", TABLE, "-", *options, stdin=claims)[0] == status


def test_verify_finds_the_misprint(run):
    status, out, _ = run("verify", TABLE, ROOT / "examples" / "printed.json", "--printed")
    assert (status, out.splitlines()[2].split()[1:4]) == (1, ["wrong", "129/55", "2.34546"])


@pytest.mark.parametrize("name", ["table.csv", "parametric.csv", "measurements.txt"])
def test_verify_reads_what_solve_prints(run, name):
    path = ROOT / "examples" / name
    answer = run("solve", path, "--format", "json", "--alpha", 0.4, "--alpha", 1, "--point", "1,1")[1]
    assert run("verify", path, "-", "--rtol", 0, stdin=answer)[0] == 0


def test_each_case_is_both_a_system_and_its_results(run, tmp_path):
    lines = run("cases", "--seed", 3, "--count", 8)[1].splitlines()
    lines += run("cases", "--family", "fuzzy_coefficients", "--count", 1)[1].splitlines()
    assert len(lines) == 9
    for line in lines:
        (tmp_path / "case.json").write_text(line)
        assert run("verify", tmp_path / "case.json", "-", "--rtol", 0, stdin=line)[::2] == (0, "")


def test_ctrl_c(run, monkeypatch):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(commands, "load", interrupt)
    assert run("solve", TABLE) == (130, "", "exactfls: interrupted\n")


@pytest.mark.slow
def test_a_closed_pipe():
    command = [sys.executable, "-m", "exactfls", "cases", "--count", "200"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.slow
def test_a_console_that_cannot_print_greek():
    command, ascii_only = (
        [sys.executable, "-m", "exactfls", "solve", "-"],
        os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    result = subprocess.run(command, input="α + Öl = 1".encode(), env=ascii_only, capture_output=True)
    assert (result.returncode, result.stderr) == (0, b"")
    assert rb"\u03b1" in result.stdout


def test_a_missing_matplotlib_gets_an_install_hint(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    status, _, err = run("solve", TABLE, "--plot", "out.png")
    assert status == 2
    assert "exactfls[plot]" in err


def test_the_command_line_says_how_large_an_answer_will_be(tmp_path, capsys, monkeypatch):
    (tmp_path / "chain").write_text("\n".join(f"{10**20}*x{k} = 1" for k in range(50)))
    monkeypatch.setattr(commands, "MANY_DIGITS", 50_000)
    assert main(["solve", str(tmp_path / "chain")]) == 0
    assert "50 fractions with up to about 1,000 digits" in capsys.readouterr().err
