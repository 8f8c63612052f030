"""Matrices that come alone, and Matrix Market files."""

import gzip
import zipfile

import pytest
from helpers import R
from oracle import EXAMPLE_2, ROOT

from exactfls import FuzzyLinearSystem, InputError, LimitError, limits, load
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
        ("coordinate quaternion general\n2 2 0", "not a Matrix Market"),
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


def test_a_header_of_sector_codes(tmp_path):
    rows, b = "5,1,0\n1,4,1\n0,2,6\n", [(1, 2, 3)] * 3
    (path := tmp_path / "A.csv").write_text("0101,0102,1201\n" + rows)
    (right := tmp_path / "b.csv").write_text("0101,1,2,3\n0102,1,2,3\n1201,1,2,3\n")
    expected = FuzzyLinearSystem([[5, 1, 0], [1, 4, 1], [0, 2, 6]], b, variables="0101 0102 1201")
    assert load(path, rhs=b) == load(path, rhs=right) == expected
    path.write_text("101,102,201\n" + rows)
    with pytest.raises(InputError, match="first row is a header of codes"):
        load(path, rhs=b)


def test_a_right_hand_side_in_a_literal_heeds_its_own_line_on_triples(tmp_path):
    (tmp_path / "A").write_text("[1 0; 0 1]")
    (tmp_path / "b").write_text("triples: spreads\n[1 2 3; 4 5 6]")
    assert [u.support for u in load(tmp_path / "A", rhs=tmp_path / "b").b] == [(-1, 4), (-1, 10)]
