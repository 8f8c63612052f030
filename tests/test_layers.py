"""The house rules on imports, which pyproject.toml states: layers, no circles, and one seam."""

import ast
import subprocess
import sys

import pytest
from oracle import ROOT


def test_imports_follow_the_layers_and_form_no_circle():
    pytest.importorskip("importlinter")
    script = "import sys, importlinter.cli as c; sys.exit(c.lint_imports(no_cache=True))"
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True)
    assert result.returncode == 0, result.stdout.decode(errors="replace")
    assert b"9 kept" in result.stdout


def test_no_import_of_ours_hides_in_a_function():
    for path in (ROOT / "exactfls").rglob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        ours = {node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level}
        assert ours <= set(tree.body), path
