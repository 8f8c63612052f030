"""Every argument that takes a point, weights, a claim or a matrix gets labels in another order."""

import inspect
from collections import namedtuple

import pytest
from test_public_face import CALLS

import exactfls
from exactfls import InputError, InputWarning, Triangular, algebraic, audit, solve, verify

pd, np = pytest.importorskip("pandas"), pytest.importorskip("numpy")

A = pd.DataFrame([[1, 0], [0, 2]], index=["r1", "r2"], columns=["x", "y"])
B = [(0, 1, 2), (18, 20, 22)]
S = solve(A, B)
FUZZY = solve("(1, 2, 3) x = (2, 2, 2); y = (9, 10, 11)")
WIDE = solve("(0.9, 1, 1.1) x = (0, 1, 2); y = (9, 10, 11)")
VECTORS = {
    "series": lambda **values: pd.Series(values),
    "row": lambda **values: pd.DataFrame([values]),
    "column": lambda **values: pd.Series(values).to_frame("value"),
    "array": lambda **values: np.array([tuple(values.values())], dtype=[(name, "i8") for name in values]),
    "record": lambda **values: VECTORS["array"](**values)[0],
    "tuple": lambda **values: namedtuple("Row", values)(**values),
    "mapping": dict,
}
# Each gives the same for labelled values as for the list [1, 10], and something else for [10, 1].
POINT_CALLS = {
    "Solution.possibility": S.possibility,
    "Solution.possibilities": lambda x: S.possibilities([x]),
    "Solution.explain": lambda x: S.explain(x).possibility,
    "Solution.linear_form": S.linear_form,
    "Solution.__contains__": S.__contains__,
    "Cut.__contains__": S.cut(0).__contains__,
    "Cut.extreme_points": solve("x + y = (1, 2, 3); x, y >= 0").cut(0).extreme_points,
    "Cut.extremes": solve("x + y = (1, 2, 3); y = (9, 10, 11)").cut(0).extremes,
    "Cut.enclosure": FUZZY.cut(0).enclosure,
    "Part.__contains__": lambda x: any(x in part for part in FUZZY.cut(0).parts()),
    "TolerableSet.__contains__": WIDE.cut(0).tolerable().__contains__,
    "FuzzyLinearSystem.fold": S.system.fold,
    "verify crisp": lambda x: verify(S, crisp=x).ok,
    "verify possibilities": lambda x: verify(S, possibilities=[(x, 1)]).ok,
    "verify vertices": lambda x: verify(S, vertices={1: [x]}).ok,
}


@pytest.mark.parametrize("form", VECTORS)
@pytest.mark.parametrize("name", POINT_CALLS)
def test_a_point_is_matched_by_name(name, form):
    call = POINT_CALLS[name]
    assert call(VECTORS[form](y=10, x=1)) == call([1, 10]) != call([10, 1])
    with pytest.raises(InputError, match="no unknown 'z'"):
        call(VECTORS[form](z=10, x=1))


def test_no_call_that_takes_a_point_is_left_out():
    takers = {
        name
        for name, call in CALLS.items()
        if any(word in str(inspect.signature(call)) for word in ("PointLike", "TargetLike"))
    }
    assert len(takers) > 5
    tried = {name.rpartition(".")[2] for name in POINT_CALLS}
    assert {name.rpartition(".")[2] for name in takers} - {"verify", "plot"} <= tried


def test_a_shuffled_series_without_names_keeps_its_positions():
    assert S.possibility(pd.Series([1, 10]).sort_values(ascending=False)) == 1
    assert S.possibility(pd.Series([1, 10], index=[4, 7])) == 1
    codes = solve([[1, 0], [0, 2]], B, variables=["22", "11"])
    assert codes.possibility(pd.Series({11: 10, 22: 1})) == 1


def test_a_label_that_stands_twice():
    with pytest.raises(InputError, match="'x' stands twice"):
        S.possibility(pd.Series([1, 10], index=["x", "x"]))


def test_tables_of_points():
    points = pd.DataFrame({"y": [10, 1], "x": [1, 10]})
    assert S.possibilities(points) == S.possibilities(points.to_records(index=False)) == (1, 0)
    corners = pd.DataFrame({"y": [9, 11, 9, 11], "x": [0, 0, 2, 2]})
    assert verify(S, vertices={0: corners}).ok
    assert not verify(S, vertices={0: corners.set_axis(["x", "y"], axis=1)}).ok


def test_points_in_a_picture():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    ax = exactfls.plot(S, points=pd.DataFrame({"y": [10.5], "x": [1.5]}))
    assert [[1.5, 10.5]] in [line.get_xydata().tolist() for line in ax.lines]
    pyplot.close("all")


BOX = pd.DataFrame({"upper": [11, 2], "lower": [9, 0]}, index=["y", "x"])
NUMBERS = BOX.assign(peak=[10, 1])
CLAIM_CALLS = {
    "bounds": (lambda claim: verify(S, bounds={0: claim}).ok, BOX),
    "enclosures": (lambda claim: verify(S, enclosures={0: claim}).ok, BOX),
    "marginals": (lambda claim: verify(S, marginals=claim).ok, NUMBERS),
    "audit": (lambda claim: bool(audit(S, claim).matches), NUMBERS),
    "algebraic": (lambda claim: claim in algebraic(A, B), NUMBERS),
}
TABLES = {
    "rows": lambda frame: frame,
    "columns": lambda frame: frame.T,
    "series": lambda frame: frame.apply(lambda row: tuple(sorted(row)), axis=1),
    "mapping": lambda frame: dict(frame.iterrows()),
}


@pytest.mark.parametrize("form", TABLES)
@pytest.mark.parametrize("name", CLAIM_CALLS)
def test_claims_for_each_unknown(name, form):
    holds, claim = CLAIM_CALLS[name]
    assert holds(TABLES[form](claim))
    assert not holds(TABLES[form](claim.set_axis(["x", "y"])))
    with pytest.raises(InputError):
        holds(TABLES[form](claim.set_axis(["z", "x"])))


def test_a_claimed_inverse():
    inverse = pd.DataFrame([[0.5, 0], [0, 1]], index=["y", "x"], columns=["r2", "r1"])
    assert verify(S, inverse=inverse).ok
    assert verify(solve("row,x,y,b\nr1,1,0,1\nr2,0,2,1"), inverse=inverse).ok
    assert not verify(S, inverse=inverse.set_axis(["r1", "r2"], axis=1)).ok
    with pytest.raises(InputError, match="are not"):
        verify(S, inverse=inverse.set_axis(["r1", "r3"], axis=1))
    with pytest.warns(InputWarning, match="by position"):
        verify(solve("x = 1; 2y = 1"), inverse=inverse)


def test_a_list_of_vertices_says_that_it_has_no_names():
    with pytest.warns(InputWarning, match="not matched"):
        assert pd.Series({"x": 0, "y": 9}) in S.cut(0).vertices()


@pytest.mark.parametrize("call", ["solve", "friedman", "dehghan", "algebraic", "least_squares"])
def test_the_parts_of_a_system(call):
    call, b = getattr(exactfls, call), pd.Series(B, index=["r1", "r2"])
    for labels, words in ((["r2", "r1"], "another order"), (["r1", "r3"], "'r3' of . has no partner")):
        with pytest.raises(InputError, match=words):
            call(A, b.set_axis(labels))
        for equation, name in (("A X = C", "C"), ("A x = b", "b"), ("x = A x + b", "b")):
            with pytest.raises(InputError, match=words):
                call(equation, matrices={"A": A, name: b.set_axis(labels).map(lambda u: Triangular(*u))})
    with pytest.raises(InputError, match="in other places"):
        call(A, b, variables="y x")


def test_labels_in_a_product_and_in_the_corners():
    with pytest.raises(InputError, match="B has the labels of the columns of A in another order"):
        solve("A B x = b", matrices={"A": A, "B": A.set_axis(["y", "x"]), "b": [1, 2]})
    b = pd.DataFrame(B, index=A.index, columns=["lower", "peak", "upper"])[["upper", "lower", "peak"]]
    assert solve("2x = A x + b", matrices={"A": A / 2, "b": b}).marginals()[1] == Triangular(18, 20, 22)


@pytest.mark.parametrize(
    "make",
    [
        lambda rows: np.array(rows, dtype=[("x", "f4"), ("y", "f4")]),
        lambda rows: [pd.Categorical(np.array(row, "f4")) for row in rows],
        lambda rows: [pd.Index(np.array(row, "f4")) for row in rows],
        lambda rows: pd.DataFrame(np.array(rows, "f4")).astype("category"),
        lambda rows: pd.DataFrame(np.array(rows, "f4")).astype("Float32"),
    ],
)
def test_float32_keeps_its_digits_in_any_container(make):
    assert solve(make([(0.1, 0.3), (0.3, 0.9)]), [1, 3]).rank == 1


def test_a_dictionary_of_keys_as_b():
    b = pytest.importorskip("scipy.sparse").dok_array(np.array([[0, 1, 2], [18, 20, 22]]))
    assert solve(A, b).system == S.system
