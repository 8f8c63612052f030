import csv
import io
import json

import pytest
from published import FAMILY_AND_POINT, FIVE, STRONG

from exactfls import audit
from exactfls.cli import main


@pytest.fixture
def run(tmp_path, capsys):
    def solve_text(text, *options, status=0):
        (tmp_path / "system").write_text(text, encoding="utf-8")
        assert main(["solve", str(tmp_path / "system"), *options]) == status
        return "".join(capsys.readouterr())

    return solve_text


@pytest.mark.parametrize("form", ["text", "latex", "json", "csv"])
@pytest.mark.parametrize("concept", ["algebraic", "friedman", "dehghan", "weak"])
def test_each_concept_in_each_format(run, concept, form):
    output = run("2x + y = (4, 7, 11); x + 2y = (5, 8, 10)", "--concept", concept, "--format", form)
    assert {"csv": "1,4" if concept != "algebraic" else "1,2,4", "json": '"1"'}.get(form, "4") in output
    assert ("marginal" in output.lower(), r"\begin{document}" in output) == (False, form == "latex")


def test_the_json_and_csv_of_a_family(run):
    document = json.loads(run(FAMILY_AND_POINT, "--concept", "algebraic", "--format", "json"))
    assert (document["count"], document["isolated"][0][0]) == ("oo", ["-17/7", "3", "39/7"])
    assert document["families"][0]["vertices"][1] == [["-3", "3", "6"], ["-1", "-1", "0"]]
    rows = list(csv.reader(io.StringIO(run(FAMILY_AND_POINT, "--concept", "algebraic", "--format", "csv"))))
    assert rows[-1] == ["family 1 vertex 2", "y", "-1", "-1", "0"]
    assert "No nonnegative" in run(FIVE, "--concept", "algebraic", "--nonnegative")
    assert "--concept algebraic" in run(FIVE, "--nonnegative", status=2)
    assert audit(STRONG, run(STRONG, "--concept", "friedman", "--format", "json")).matches == ("friedman",)
