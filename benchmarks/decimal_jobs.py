"""Proved digits and verdicts for plane steel frames, whose entries have 17 digits."""

import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jobs import Lines
from measuring import against_peer, agree, peak_megabytes, timed

from exactfls import solve, verify

_YOUNG, _AREA, _INERTIA = 2.1e11, 7.81e-3, 5.696e-5


def _member(start: tuple[float, float], end: tuple[float, float]) -> Any:
    """The stiffness of a beam, for the two movements and the turn of each end."""
    import numpy as np

    length = math.dist(start, end)
    c, s = ((b - a) / length for a, b in zip(start, end))
    stretch = np.array([-c, -s, 0, c, s, 0])
    chord = np.array([s, -c, 0, -s, c, 0]) / length
    turns = np.array([np.eye(6)[2] - chord, np.eye(6)[5] - chord])
    bending = turns.T @ np.array([[4, 2], [2, 4]]) @ turns
    return _YOUNG * (_AREA * np.outer(stretch, stretch) + _INERTIA * bending) / length


def _frame(storeys: int, columns: int) -> tuple[Any, list[tuple[int, int, int]]]:
    """K and the loads. Each floor carries a weight, and wind blows on the first column."""
    import numpy as np
    from scipy.sparse import lil_array

    rng, size = random.Random(0), 3 * storeys * columns
    across = np.cumsum([rng.uniform(4, 7) for _ in range(columns)])
    up = np.cumsum([rng.uniform(3, 4) for _ in range(storeys + 1)])
    K = lil_array((size + 3 * columns,) * 2)
    for node in range(columns, (storeys + 1) * columns):
        for other in (node - columns, node - 1) if node % columns else (node - columns,):
            places = [3 * end + k for end in (other, node) for k in range(3)]
            ends = [(across[end % columns], up[end // columns]) for end in (other, node)]
            K[np.ix_(places, places)] += _member(*ends)
    loads = []
    for node in range(storeys * columns):
        weight = rng.randint(40, 80) * 100
        wind = (0, 0, 0) if node % columns else (3000, 5000, 9000)
        loads += [wind, (-13 * weight, -10 * weight, -9 * weight), (0, 0, 0)]
    return K.tocsr()[3 * columns :, 3 * columns :], loads


def _in_floats(K: Any, loads: Any) -> tuple[Any, Any]:
    import numpy as np

    inverse, (low, peak, high) = np.linalg.inv(K.toarray()), np.array(loads, float).T
    middle, radius = inverse @ (high + low) / 2, abs(inverse) @ (high - low) / 2
    return inverse @ peak, np.column_stack([middle - radius, middle + radius])


def _at_the_command_line(K: Any, loads: Any) -> tuple[float, str]:
    from scipy.io import mmwrite

    with tempfile.TemporaryDirectory() as folder:
        matrix, right = Path(folder, "frame.mtx"), Path(folder, "loads.csv")
        mmwrite(matrix, K, precision=17)
        right.write_text("".join(f'"{load}"\n' for load in loads))
        command = [sys.executable, "-m", "exactfls", "solve", str(matrix), "--rhs", str(right)]
        return timed(lambda: subprocess.run(command, capture_output=True, text=True, check=True).stdout)


def frame() -> Lines:
    import flint

    K, loads = _frame(30, 11)
    crisp, bounds = _in_floats(K, loads)
    balls = flint.arb_mat(K.toarray().tolist())
    theirs, inverse = timed(balls.inv)
    first = (inverse * flint.arb_mat([[peak] for _, peak, _ in loads]))[0, 0]
    name, peer = f"frame of {len(loads)} unknowns", "Arb's inverse"

    ours, enclosures = timed(lambda: solve(K, loads).cut(0).enclosures())
    agree(all(one.is_tight for one in enclosures))
    agree(all(abs(one.outer[0] - low) < (high - low) / 10**5 for one, (low, high) in zip(enclosures, bounds)))
    yield against_peer(f"all enclosures, {name}", ours, peer, theirs, 3)

    ours, report = timed(lambda: str(verify(solve(K, loads), crisp=crisp, bounds={0: bounds}, rtol=1e-5)))
    agree(report.startswith("OK"))
    yield against_peer(f"verify and its report, {name}", ours, peer, theirs, 1.5)

    ours, printed = _at_the_command_line(K, loads)
    agree(math.isclose(float(printed.split("x1 ")[1].split()[0]), float(first.mid()), rel_tol=1e-7))
    yield against_peer(f"exactfls solve, {name}", ours, peer, theirs, 1)


def large_frame() -> Lines:
    K, loads = _frame(80, 21)
    seconds, enclosures = timed(lambda: solve(K, loads).cut(0).enclosures())
    agree(all(one.is_tight for one in enclosures))
    yield f"all enclosures, frame of {len(loads)} unknowns: {seconds:.3g} s, {peak_megabytes():.0f} MB"


JOBS: dict[str, Callable[..., Lines]] = {"frame": frame, "large_frame": large_frame}
