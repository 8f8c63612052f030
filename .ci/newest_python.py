"""Print the path of the newest working Python on the PATH or in pyenv's folder."""

import os
import re
import subprocess
import sys
from pathlib import Path


def version_of(python: Path) -> tuple[int, ...]:
    """Empty if it does not run, or cannot make an environment."""
    script = "import ensurepip, sys; print(*sys.version_info[:3])"
    result = subprocess.run([python, "-c", script], capture_output=True, text=True)
    return tuple(map(int, result.stdout.split())) if result.returncode == 0 else ()


pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
found = [
    path
    for folder in folders
    for path in folder.glob("python3*")
    if re.fullmatch(r"python3[.0-9]*", path.name)
]
print(max([Path(sys.executable), *found], key=version_of))
