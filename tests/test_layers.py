"""Imports point one way through the parts of the package."""

import ast
from importlib.util import resolve_name

from oracle import ROOT

LAYERS = [
    {"errors"},
    {"budget", "progress"},
    {"exact"},
    {"display"},
    {"linalg"},
    {"fuzzy", "geometry"},
    {"system"},
    {"solution"},
    {"embedding"},
    {"formats", "plotting"},
    {"verification"},
    {"__init__"},
    {"cli"},
    {"__main__"},
]
RANKS = {part: rank for rank, parts in enumerate(LAYERS) for part in parts}


def imports():
    for path in (ROOT / "exactfls").rglob("*.py"):
        names = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield (
                    names,
                    resolve_name("." * node.level + (node.module or ""), ".".join(names[:-1])).split("."),
                )
            elif isinstance(node, ast.Import):
                yield from ((names, alias.name.split(".")) for alias in node.names)


def test_no_part_imports_a_later_one():
    pairs = {(source[1], [*target, "__init__"][1]) for source, target in imports() if target[0] == "exactfls"}
    assert ("solution", "fuzzy") in pairs
    assert [(user, used) for user, used in pairs if user != used and RANKS[user] <= RANKS[used]] == []


def test_the_accelerators_stay_behind_the_seam():
    users = {
        source[1:]
        for source, target in imports()
        if target[0] in ("flint", "numpy") or target[-1] == "lifting"
    }
    assert users == {("linalg", "backend"), ("linalg", "lifting")}
