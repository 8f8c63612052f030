"""Two rules of style that ruff cannot keep, as they need types or lengths.

A truth value is never used as a number, and a function of 20 lines or more has a docstring.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

from mypy import build, nodes, types
from mypy.main import process_options
from mypy.server.subexpr import get_subexpressions

LONG_FUNCTION = 20
ARITHMETIC = {"+", "-", "*", "**", "<<", ">>"}
ORDERINGS = {"<", "<=", ">", ">="}


def used_as_numbers(node: nodes.Expression) -> list[nodes.Expression | None]:
    if isinstance(node, nodes.OpExpr) and node.op in ARITHMETIC:
        return [node.left, node.right]
    if isinstance(node, nodes.ComparisonExpr) and ORDERINGS.issuperset(node.operators):
        return list(node.operands)
    if isinstance(node, nodes.UnaryExpr) and node.op == "-":
        return [node.expr]
    if isinstance(node, nodes.IndexExpr):
        return [node.index]
    if isinstance(node, nodes.SliceExpr):
        return [node.begin_index, node.end_index]
    return []


def is_truth_value(node: nodes.Expression, kind: types.Type | None) -> bool:
    kind = types.get_proper_type(kind)
    is_bool = isinstance(kind, types.Instance) and kind.type.fullname == "builtins.bool"
    return is_bool or isinstance(node, nodes.ComparisonExpr)


def counted_truth_values() -> Iterator[str]:
    sources, options = process_options([])
    options.export_types = options.preserve_asts = True
    options.incremental = False
    result = build.build(sources, options)
    for source in sources:
        for node in get_subexpressions(result.files[source.module]):
            for operand in used_as_numbers(node):
                if operand is not None and is_truth_value(operand, result.types.get(operand)):
                    yield f"{source.path}:{operand.line}: a truth value is used as a number; write an if"


def undocumented_functions() -> Iterator[str]:
    for path in sorted(Path("exactfls").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.FunctionDef) and not ast.get_docstring(node):
                is_long = (node.end_lineno or 0) - node.lineno + 1 >= LONG_FUNCTION
                if is_long and node.name != "__init__":  # Its class has the docstring.
                    yield f"{path}:{node.lineno}: {node.name} is long; say what it decides and why"


if __name__ == "__main__":
    faults = [*dict.fromkeys(counted_truth_values()), *undocumented_functions()]
    print("\n".join(faults) or "The code is plain.")
    sys.exit(1 if faults else 0)
