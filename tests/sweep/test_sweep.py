"""Every public call, on measured numbers. ``run.py`` runs more seeds."""

import inspect
import json
from importlib.util import find_spec

import pytest
from agreement import CHECKS, check_pickles_name_one_function, check_the_same, extras
from every_call import ARGUMENTS, MAKERS, REFUSALS, every_call
from helpers import seeds
from measured_systems import KINDS, SHAPES, case_of
from specimens import specimens

import exactfls
from exactfls.solution.blocks import Blocks
from exactfls.solution.methods import METHODS
from exactfls.values import Value

HAS_EXTRAS = bool(find_spec("flint") and find_spec("numpy"))
#: Between them, they reach every kind of value.
TOUR = (0, 1, 2, 6, 15, 16)


@pytest.mark.parametrize("seed", seeds(3, len(KINDS)))
def test_all_answers_agree(seed):
    with extras(used=True):
        asked = every_call(seed)
        for check in CHECKS:
            check(asked)
    assert asked.refused <= set(json.loads(REFUSALS.read_text())[seed])
    if HAS_EXTRAS:
        with extras(used=False):
            check_the_same(asked, every_call(seed))


def public_members():
    """By the class that declares them."""
    values = [value for _, value in specimens() if isinstance(value, Value)]
    for kind in {kind for value in values for kind in type(value).__mro__}:
        inherited = set().union(*(getattr(base, "_public", ()) for base in kind.__bases__))
        yield from ((kind, name) for name in set(getattr(kind, "_public", ())) - inherited)


def test_each_member_that_needs_arguments_has_them():
    """The sweep calls any other member by itself."""
    for kind, name in public_members():
        member = inspect.getattr_static(kind, name, None)
        if inspect.isfunction(member):
            _, *arguments = inspect.signature(member).parameters.values()
            assert name in ARGUMENTS or all(one.default is not one.empty for one in arguments), name


@pytest.mark.slow
def test_the_sweep_reaches_every_public_call():
    pytest.importorskip("matplotlib")
    tour = list(map(every_call, TOUR))
    reached = set().union(*(asked.reached for asked in tour))
    functions = {name for name in exactfls.__all__ if inspect.isfunction(getattr(exactfls, name))}
    members = {f"{kind.__name__}.{name}" for kind, name in public_members() if name not in MAKERS}
    assert (functions | members) - reached == set()
    for asked in tour:
        check_pickles_name_one_function(asked)


def test_the_sweep_has_every_kind_of_system_and_of_fuzzy_number():
    systems = [case_of(seed).system for seed in range(len(KINDS))]
    assert {type(exactfls.solve(system).method) for system in systems} == {*METHODS, Blocks}
    for field, default in type(systems[0].folding)._field_defaults.items():
        assert any(getattr(system.folding, field) != default for system in systems) or field == "repeated"
    classes = [getattr(exactfls, name) for name in exactfls.__all__]
    numbers = {
        kind.__name__ for kind in classes if inspect.isclass(kind) and issubclass(kind, exactfls.FuzzyNumber)
    }
    assert numbers - {"FuzzyNumber"} <= set(SHAPES)
