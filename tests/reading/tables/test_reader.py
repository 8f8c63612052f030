import io
import random
import warnings

import pytest
import sympy as sp
from helpers import R
from oracle import EXAMPLE_2

from exactfls import FLSError, FuzzyLinearSystem, InputError, InputWarning, LimitError, limits
from exactfls.reading.files import read_stream

CLEAN = FuzzyLinearSystem(*EXAMPLE_2, variables="x y")
TABLE = "equation,x,y,lower,peak,upper\nfirst,3,5,-2,-1,1\nsecond,1,-2,5,7,8\n"


def read(content, **options):
    return read_stream(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)


def coefficient(cell, delimiter=",", other="1"):
    return read(f'x{delimiter}b\n"{cell}"{delimiter}"{other}"').A[0]


@pytest.mark.parametrize(
    "content",
    [
        *(
            TABLE.encode(name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        *(TABLE.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",,\n,,,,,,,\n")),
        *(TABLE.replace(",", separator) for separator in (";", "\t", " , ", "\u00a0,")),
        *(
            TABLE.replace("lower,peak,upper", names)
            for names in ("l,m,r", "L,M,U", "Min,Mode,Max", "left,center,right")
        ),
        "sep=|\n" + TABLE.replace(",", "|"),
        "My system (A x = b), 2024\n\n" + TABLE,
        "".join(f",{line}\n" for line in TABLE.splitlines()),
        TABLE.replace("equation", "Gleichung"),
        TABLE.replace("equation", "").replace("first", "0").replace("second", "1"),
        '"x", "y", "l", "m", "r"\n"3", "5", "-2", "-1", "1"\n1,-2,5,7,8',
        'x,y,rhs\n3,5,"(-2, -1, 1)"\n1,-2,<5;7;8>',
        "x;y;b\n3,0;5,00;(-2, -1, 1)\n1;−2;[5 + 2r, 8 - r]",
    ],
)
def test_dialects(content):
    assert read(content) == CLEAN


@pytest.mark.parametrize("content", ["3,5,-2,-1,1\n1,-2,5,7,8", "title\n3,0;5,0;-2,0;-1;1\n1;-2;5;7;8"])
def test_no_header(content):
    assert read(content) == FuzzyLinearSystem(*EXAMPLE_2)


@pytest.mark.parametrize(
    ("cell", "delimiter", "other", "value"),
    [
        ("1,234.5", ",", "1", R(2469, 2)),
        ("1,234,567", ",", "1", 1234567),
        ("1,234", ",", "0.5", 1234),
        ("1.234", ",", "1", R("1.234")),
        ("1.234,5", ";", "1", R(2469, 2)),
        ("1,234", ";", "1", R("1.234")),
        ("1.234", ";", "0,5", 1234),
        ("1.234", ";", "0.5", R("1.234")),
        ("0,125", "\t", "1", R(1, 8)),
        ("1\u202f234,5", ";", "1", R(2469, 2)),
        ("1'234", ";", "1", 1234),
        ("1,5E-03", ";", "1", R(3, 2000)),
        ("12.5%", ",", "1", R(1, 8)),
        ("-1 1/2", ",", "1", R(-3, 2)),
        ("'1/2", ",", "1", R(1, 2)),
        ("sqrt(2)", ",", "1", sp.sqrt(2)),
    ],
)
def test_spellings_of_numbers(cell, delimiter, other, value):
    assert coefficient(cell, delimiter, other) == value


@pytest.mark.parametrize(
    "cell",
    [
        "2-Jan",
        "Jan-02",
        "02. Jan",
        "1/2/2024",
        "2024-01-02",
        "02.01.2024",
        "01/02",
        "1-2",
        "2024-01-02 00:00:00",
    ],
)
def test_a_fraction_turned_into_a_date(cell):
    with pytest.raises(InputError, match=r"line 2, cell 1 \(x\): .*date"):
        coefficient(cell)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x;b\n1.234;1", "line 2, cell 1.*thousands"),
        ("x\tb\n1,234\t1", "thousands"),
        ("x,b\n(5),1", "negative"),
        ("x,b\nN/A,1", "not a number"),
        ("x,b\nunknown,1", "not a number"),
        ("x,l,m,r\n1,1,,3", r"line 2, cell 3 \(m\): the right-hand side is empty"),
        ("x,l,m,r\n1,5,3,2", "line 2, cells 2 to 4.*out of order"),
        ("x,l,m,r\n1,5,1,2,3", "line 2: there are 5 cells"),
        ("x,x,b\n1,2,3", "repeats"),
        (",y,b\n3,2,3\n7,1,1", "no name"),
        ("name,y,b\n3,2,3\n7,1,1", "labels or coefficients"),
        ("x,y,p,q,s\n1,2,3,4,5\n1,2,3,4,5", "no heading names a right-hand side .*p, q, s.*--rhs"),
        ("1,2,3,4,5\n1,2,3,4", "line 2 has 4 cells"),
        (TABLE.replace("first", '"first').replace("second", 'second"'), "quote"),
        ("x,b", "no equations"),
        (" \n", "empty"),
        (b"PK\x03\x04rest", "save the sheet as CSV"),
        (b"\xd0\xcf\x11\xe0rest", "save the sheet as CSV"),
    ],
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_assumptions_are_announced():
    with pytest.warns(InputWarning, match=r"line 2, cell 2 \(y\): an empty coefficient"):
        assert read("x,y,b\n1,,2").A.tolist() == [[1, 0]]
    with pytest.warns(InputWarning, match="thousands"):
        assert coefficient("1,234") == 1234
    with pytest.warns(InputWarning, match="symbolic parameter"):
        assert coefficient("2k") == 2 * sp.Symbol("k")
    with pytest.warns(InputWarning, match="Total"):
        assert read(TABLE + "Total,4,3,3,6,9") == CLEAN


def test_code_pages():
    with pytest.warns(InputWarning, match="Windows-1252"):
        assert read("Öl,b\n1,2".encode("cp1252")).variables[0].name == "Öl"
    assert read("нефть,b\n1,2".encode("cp1251"), encoding="cp1251").variables[0].name == "нефть"


def test_the_size_of_a_file_is_limited():
    with limits(file_bytes=20), pytest.raises(LimitError, match="file_bytes"):
        read(TABLE)


@pytest.mark.parametrize("seed", range(4))
def test_damaged_files_give_a_system_or_our_error(seed):
    rng, accepted = random.Random(seed), 0
    samples = [
        TABLE,
        "3;5;-2,5;-1;1\n1;-2;5;7;8",
        '{"format": 1, "symbols": {"a": {"real": true}}, "A": [[1]], "b": [{"lower": "r", "upper": 2}]}',
    ]
    for _ in range(300):
        data = bytearray(rng.choice(samples).encode())
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 4)] = rng.choice(
                [bytes([rng.randrange(256)]), *(b'"|,|;|\n|[]|{}|1|null|.'.split(b"|"))]
            )
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", InputWarning)
                accepted += read(bytes(data)).shape[0] > 0
        except FLSError:
            continue
    assert accepted > 5
