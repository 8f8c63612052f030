"""Linear programs from Netlib's collection."""

import gzip
import re
import shutil
import subprocess
import tempfile
import warnings
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean

from jobs import Lines
from measuring import against_bar, against_peer, agree, timed

from exactfls import InputWarning, alpha, load, optimize


def _by_qsopt(path: Path) -> tuple[float, Fraction]:
    """Its time and its optimum, which leaves out the constant of the objective."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "plain.mps").write_bytes(gzip.decompress(path.read_bytes()))
        command = ["esolver", "-O", "answer.sol", "plain.mps"]
        seconds, _ = timed(lambda: subprocess.run(command, check=True, capture_output=True, cwd=folder), 3)
        return seconds, Fraction(re.findall(r"Value = (\S+)", (Path(folder) / "answer.sol").read_text())[0])


def netlib(folder: str) -> Lines:
    warnings.simplefilter("ignore", InputWarning)
    paths = {
        name: Path(folder).resolve() / f"{name}.mps.gz"
        for name in ("afiro", "adlittle", "israel", "e226", "stair")
    }
    ours, theirs = [], []
    for name, path in paths.items() if shutil.which("esolver") else ():
        seconds, (value, _) = timed(lambda path=path: optimize(load(path)).value.cut(1), 3)
        peer, optimum = _by_qsopt(path)
        agree(value - load(path).constant.crisp == optimum)
        ours.append(seconds)
        theirs.append(peer)
        yield against_peer(f"the exact optimum of {name}", seconds, "QSopt_ex", peer, 0)
    if ours:
        yield against_peer(
            "their geometric mean", geometric_mean(ours), "QSopt_ex", geometric_mean(theirs), 0.3
        )
    seconds, value = timed(lambda: optimize(load(paths["israel"]).softened("10%")).value.formulas())
    agree(value.subs(alpha, 1) == optimize(load(paths["israel"])).value.cut(1))
    yield against_bar("the optimal value in alpha of israel, softened by 10 %", seconds, 10)
