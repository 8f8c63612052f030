"""Reconciled flows and a fuzzy Markov chain, beside HiGHS in floats."""

import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jobs import Lines
from measuring import against_bar, against_peer, agree, timed

from exactfls import parse, solve

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from networks import chain_of, network, random_rows


def _by_highs(system: Any) -> Callable[[], list[tuple[float, float]]]:
    """What finds the bounds at level 0. A row with one unknown is given as a bound."""
    import numpy as np
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    rows, width = np.array(system.A.tolist(), float), system.shape[1]
    is_balance = np.count_nonzero(rows, axis=1) > 1
    ranges = [tuple(map(float, number.support)) for number, one in zip(system.b, is_balance) if not one]
    given = {"A_eq": csr_array(rows[is_balance]), "b_eq": np.zeros(sum(is_balance)), "bounds": ranges}

    def least(weights: Any) -> float:
        found = linprog(weights, **given)
        return float(found.fun) if found.status == 0 else -math.inf

    return lambda: [(least(axis), -least(-axis)) for axis in np.eye(width)]


def _bounds(processes: int, speedup: float) -> Lines:
    system = parse(network(processes))
    ours, bounds = timed(lambda: solve(system).cut(0).bounds(), 2)
    theirs, floats = timed(_by_highs(system))
    pairs = (pair for ends, near in zip(bounds, floats) for pair in zip(ends, near))
    agree(all(math.isclose(exact, near, rel_tol=1e-6, abs_tol=1e-6) for exact, near in pairs))
    yield against_peer(
        f"all bounds, network of {len(bounds)} flows", ours, "HiGHS in floats", theirs, speedup
    )


def flows() -> Lines:
    yield from _bounds(50, speedup=0.5)
    S = solve(network(50))
    seconds, (height, x) = timed(lambda: (S.height, S.leximin_point))
    agree(S.possibility(x) == height < 1)
    yield against_bar("its height and leximin point", seconds, 5)
    seconds, marginals = timed(S.marginals)
    agree([u.cut(height / 3) for u in marginals] == list(S.cut(height / 3).bounds()))
    yield against_bar("all its marginals in alpha", seconds, 20)


def many_flows() -> Lines:
    yield from _bounds(275, speedup=0)


def markov() -> Lines:
    system = parse(chain_of(random_rows(10, 3)))
    seconds, bounds = timed(lambda: solve(system).cut("1/2").bounds()[:10], 2)
    agree(sum(low for low, _ in bounds) < 1 < sum(high for _, high in bounds))
    yield against_bar("ten stationary probabilities and 30 flows of a chain", seconds, 3)


JOBS: dict[str, Callable[..., Lines]] = {"flows": flows, "many_flows": many_flows, "markov": markov}
