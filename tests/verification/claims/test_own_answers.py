"""Whatever we write as an answer passes verify, and fails once a number in it is changed."""

import io
import json
import re

import pytest
from helpers import R

from exactfls import InputError, InputWarning, audit, dehghan, friedman, solve, verify
from exactfls.cli import main

SQUARE = "x - y = (0, 1, 2); x + 3y = (4, 5, 7)"
S = solve(SQUARE)
ANSWERS = [
    (SQUARE, []),
    ("x <= (1,2,3); x >= 2.5; y >= 0", []),
    ("x = (-1,0,3); x >= 2", ["--alpha", "1/3", "--alpha", "1", "--digits", "12"]),
    ("x + y = (0, 1, 5)", []),
    pytest.param("3x = gaussian(1, 2)", ["--alpha", "1/2"], marks=pytest.mark.slow),
    ("(1,2,4)x = (2,6,11)", ["--alpha", "1/7"]),
    ("R x = 7 where R = (2, 3, 5)", ["--evaluate", "P = R*x^2"]),
    ('"007" + 3y = (1, 2, 5); y = (0, 1, 3)', []),
    ("imaginary: i\n(1 + 2i) z = (1, 2, 4)", []),
    *((SQUARE, ["--concept", name]) for name in ("friedman", "weak", "algebraic")),
    ("x - y = (0, 1, 9); x + 3y = (4, 5, 7)", ["--concept", "weak"]),
    ("(1,2,3)x = (2,7,11)", ["--concept", "dehghan"]),
    ("3x + 3y = (1, 2, 4)", ["--concept", "minimal"]),
    ("3x = (1, 2, 4); x = (0, 1, 2)", ["--concept", "least-squares"]),
    ("3x + 3y = (1, 2, 4)", ["--concept", "algebraic", "--nonnegative"]),
]


@pytest.mark.parametrize("digits", [[], pytest.param(["--digits", "3"], marks=pytest.mark.slow)])
@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize(("text", "options"), ANSWERS)
def test_an_answer_passes_and_a_changed_one_fails(text, options, form, digits, tmp_path, capsys):
    system, answer = tmp_path / "system.txt", tmp_path / "answer"
    system.write_text(text)
    assert main(["solve", str(system), "--format", form, *options, *digits]) == 0
    written = capsys.readouterr().out
    # A CSV does not say its concept, nor that it is rounded.
    told = (
        []
        if form == "json"
        else [*(options if "--concept" in options else []), *(["--printed"] if digits else [])]
    )
    answer.write_text(written)
    assert main(["verify", str(system), str(answer), *told]) == 0, capsys.readouterr()
    answer.write_text(changed(written, form))
    assert main(["verify", str(system), str(answer), *told]) == 1, capsys.readouterr()


def changed(written, form):
    if form == "csv":
        head, first, *others = written.splitlines()
        return "\n".join([head, re.sub("[^,]*$", "77", first, count=1), *others])
    document = json.loads(written)
    for key in document.keys() & {"marginals", "solution"}:
        document[key][0]["lower"] = "-77"
    for vector in (
        *document.get("isolated", ()),
        *(one["vertices"][0] for one in document.get("families", ())),
    ):
        vector[0][0] = "-77"
    return json.dumps(document)


def wide_text(lower="{}_lower", upper="{}_upper", level="alpha", mark=","):
    """The marginals of SQUARE are (1, 2, 13/4) and (1/2, 1, 7/4)."""
    header = [level, *(end.format(name) for name in "yx" for end in (lower, upper))]
    return "\n".join(
        map(mark.join, [header, ["0", "0.5", "1.75", "1", "3.25"], ["0.5", "0.75", "1.375", "1.5", "2.625"]])
    )


TEXTS = [
    S.table([0, R(1, 2)]).to_csv(),
    wide_text(),
    "Table 2\n" + wide_text("{}^L", "{}^U", "r", ";"),
    wide_text("lower {}", "upper {}", "α-level", "\t"),
    'level,x,y\n0,"[1, 3.25]","[0.5, 1.75]"\n0.5,"[1.5, 2.625]","[0.75, 1.375]"',
]


@pytest.mark.parametrize("text", TEXTS)
def test_a_table_by_level(text, tmp_path):
    (tmp_path / "t.csv").write_text(text, encoding="utf-8")
    assert len(verify(S, bounds=tmp_path / "t.csv").findings) == 8
    assert verify(S, bounds=text).ok
    assert audit(S, text).matches == ("marginals",)
    wrong = text.replace("2.625", "2.655")
    assert [one.what for one in verify(S, bounds=wrong).failures] == ["bounds(1/2)[0][1]"]
    assert [(one.what, one.exact) for one in audit(S, wrong).failures] == [("x.upper(1/2)", R(21, 8))]
    assert audit(S, wrong, atol=0.05).distances == (R(3, 100), 0)


def test_a_table_as_a_frame():
    pd, np = pytest.importorskip("pandas"), pytest.importorskip("numpy")
    table = solve("3x - y = (0, 1, 2); x + 7y = (4, 5, 7)").table(np.linspace(0, 1, 11))
    other, long = solve("3x - y = (0, 1, 2); x + 7y = (4, 5, 7)"), table.to_pandas()
    frames = [long, long.sample(frac=1, random_state=1), long.set_index(["variable", "level"])]
    frames += [long.pivot(index="level", columns="variable"), long.pivot(index="variable", columns="level")]
    for claim in (
        table,
        *frames,
        *(frame.to_csv() for frame in frames),
        pd.read_csv(io.StringIO(table.to_csv())),
    ):
        assert len(verify(other, bounds=claim).findings) == 44
        assert verify(other, bounds=claim).ok and audit(other, claim).matches == ("marginals",)
        assert not verify(S, bounds=claim).ok
    assert (
        verify(S, bounds={np.linspace(0, 1, 11)[3]: [(0, 0)] * 2}).findings[0].what.startswith("bounds(0.3)")
    )


def test_what_a_table_lacks_or_has_too_much_is_named():
    with pytest.raises(InputError, match="an end of y at level 0 is missing"):
        verify(S, bounds="variable,level,lower,upper\nx,0,1,3.25")
    with pytest.warns(InputWarning, match="not checked: z"):
        verify(S, bounds=S.table([0]).to_csv() + "z,0,1,2")


def test_dehghans_triples():
    D = dehghan("(1,2,3)x = (2,6,11)")
    assert verify(D, marginals=D.triples).ok and verify(D, marginals=[(2.5, 3, 4)]).ok
    assert not verify(D, marginals=[(3, 1, 0.5)]).ok
    assert not verify(solve("2x = (5,6,8)"), marginals=[(3, 0.5, 1)]).ok


def test_the_embeddings_numbers_are_recognised():
    report = verify(S, bounds={0: friedman(SQUARE).bounds(0)})
    assert {one.remark for one in report.failures} == {"too narrow"}
    assert "the Friedman embedding" in str(report) and "the Friedman embedding" in repr(report)
    assert "embedding" not in str(verify(S, bounds={0: [(1.5, 2.5), (0.9, 1.2)]}))
