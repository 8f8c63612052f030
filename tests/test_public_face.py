"""What users see of a value: the members of the manual, real types, and no way to change it."""

import contextlib
import copy
import inspect
import re
import subprocess
import sys

import pytest
from oracle import ROOT
from specimens import answers, specimens

import exactfls
from exactfls.values import Value

VALUES = {type(value).__name__: value for _, value in specimens() if isinstance(value, Value)}
MANUAL = (ROOT / "docs" / "api.rst").read_text(encoding="utf-8")


def members_in_the_manual():
    found = {}
    for name, body in re.findall(r"autoclass:: (?:\S+\.)?(\w+).*\n((?:(?:   .*)?\n)*)", MANUAL):
        listed = re.search(r":members:((?:.*,\n)*.*)", body)
        found[name] = {
            *re.findall(r"\w+", listed[1] if listed else ""),
            *re.findall(r"attribute:: (\w+)", body),
        }
    return found


@pytest.mark.parametrize("name", VALUES)
def test_dir_lists_what_the_manual_lists(name):
    value, manual = VALUES[name], members_in_the_manual()
    documented = {"evalf"}.union(*(manual.get(cls.__name__, ()) for cls in type(value).__mro__))
    assert {member for member in dir(value) if not member.startswith("_")} == documented
    assert all(inspect.getattr_static(value, member) is not NotImplemented for member in documented)


def public_calls():
    for name in exactfls.__all__:
        member = getattr(exactfls, name)
        is_made_by_users = f"autoclass:: {name}\n" in MANUAL
        if inspect.isfunction(member) or is_made_by_users:
            yield name, member
    for kind, value in VALUES.items():
        for name in (name for name in dir(value) if not name.startswith("_")):
            if inspect.isroutine(member := getattr(type(value), name, None)) and not hasattr(member, "func"):
                yield f"{kind}.{name}", member


CALLS = dict(public_calls())


@pytest.mark.parametrize("name", CALLS)
def test_help_shows_the_names_of_aliases_and_explains_each_argument(name):
    signature, words = inspect.signature(CALLS[name]), inspect.getdoc(CALLS[name])
    for argument in signature.parameters.values():
        if argument.name != "self":
            assert re.search(rf"``{argument.name}\b", words), argument.name
            assert isinstance(argument.annotation, str) and len(argument.annotation) < 60


def test_dir_lists_the_members_of_a_users_own_kind():
    class Arch(exactfls.FuzzyNumber):
        def __init__(self, reach):
            super().__init__(exactfls.Triangular(-reach, 0, reach), reach=reach)

        def doubled(self):
            return Arch(2 * self.reach)

    assert {"reach", "doubled", "cut"} <= set(dir(Arch(1)))
    assert not {"sides", "definition"} & set(dir(Arch(1)))


@pytest.mark.parametrize("name", VALUES)
def test_a_finished_value_cannot_be_changed(name):
    value = copy.deepcopy(VALUES[name])
    assert not hasattr(value, "assign")
    for attribute in (*vars(value), "anything"):
        with pytest.raises(AttributeError, match="immutable"):
            setattr(value, attribute, 0)
        with pytest.raises(AttributeError, match="immutable"):
            delattr(value, attribute)
    for part in (*value.definition(), *answers(value).values()):
        for item in part if isinstance(part, tuple) else [part]:
            with contextlib.suppress(AttributeError, TypeError):
                item.clear()
    assert (value, answers(value)) == (VALUES[name], answers(VALUES[name]))


USERS_PROGRAM = """
from fractions import Fraction
import exactfls as fls

S = fls.solve([[3, (4, 5, 6)], [1, Fraction(-2)]], [(-2, -1, 1), fls.Triangular(5, "7", 8.0)])
C = S.cut("1/2")
reveal_type(S.table([0, 1]).to_csv())
reveal_type(C.parts()[0].vertices())
reveal_type(S.marginal("x1"))
reveal_type(2 * fls.Gaussian(4, 1) + 1)
reveal_type(fls.verify(S, crisp=[3.0, -2.0]).failures[0].verdict)
reveal_type(fls.verify_solver(lambda A, b: {"crisp": b[0]}).cases[0].family)
reveal_type(fls.friedman("x = (1, 2, 3)").is_strong)
reveal_type(fls.audit(S.system, "x = 1; y = 2").matches)
reveal_type(fls.solve(fls.load("system.csv")).system.b[0].nearest_trapezoid())
S.table().to_cvs()
S.cut(None)
fls.solve([[1]], [1], floats="double")
"""


@pytest.mark.slow
def test_a_type_checker_sees_the_real_types(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "program.py").write_text(USERS_PROGRAM)
    command = [sys.executable, "-m", "mypy", "--config-file=setup.cfg", str(tmp_path / "program.py")]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    revealed = [re.sub(r"\w+\.(?=\w)", "", kind) for kind in re.findall(r'Revealed type is "(.*)"', output)]
    expected = "str|Vertices|FuzzySet|FuzzyNumber|str|str|bool|tuple[str, ...]|FuzzyNumber"
    assert revealed == expected.split("|")
    last = USERS_PROGRAM.count("\n")
    assert re.findall(r":(\d+): error", output) == [str(last - 2), str(last - 1), str(last)]
