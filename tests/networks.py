"""Flows to reconcile, and Markov chains, as text."""

import random
from fractions import Fraction
from itertools import pairwise


def network(processes, seed=0):
    """Amounts go along random paths, from outside to outside. Seven arcs in ten have a survey."""
    rng, flows = random.Random(seed), {}
    for _ in range(2 * processes):
        amount, path = rng.randint(10, 1000), rng.sample(range(1, processes + 1), rng.randint(1, 3))
        for arc in pairwise([0, *path, 0]):
            flows[arc] = flows.get(arc, 0) + amount
    names = {arc: "f_{}_{}".format(*arc) for arc in flows}
    lines = [f"variables: {', '.join(names.values())}"]
    for k in range(1, processes + 1):
        into, out = (" + ".join(name for arc, name in names.items() if arc[end] == k) for end in (1, 0))
        lines += [f"{into} = {out}"] if into else []
    for arc, flow in flows.items():
        peak = flow * rng.uniform(0.9, 1.1)
        is_surveyed = rng.random() < 0.7
        lines.append(
            names[arc] + (f" = ({0.8 * peak:.2f}, {peak:.2f}, {1.25 * peak:.2f})" if is_surveyed else " >= 0")
        )
    return "\n".join(lines)


def chain_of(rows):
    """From the triangles of each row, by column. The flow q_i_j is p_i times the probability of that step."""
    states = [f"p{i}" for i in range(len(rows))]
    arcs = {(i, j): f"q_{i}_{j}" for i, row in enumerate(rows) for j in row}
    lines = [f"variables: {', '.join([*states, *arcs.values()])}"]
    lines += [f"{name} = ({', '.join(map(str, rows[i][j]))}) p{i}" for (i, j), name in arcs.items()]
    for k, state in enumerate(states):
        lines += [
            " + ".join(name for arc, name in arcs.items() if arc[end] == k) + f" = {state}" for end in (0, 1)
        ]
    return "\n".join([*lines, " + ".join(states) + " = 1", ", ".join(states) + " >= 0"])


def random_rows(states, arcs_each, seed=0):
    """Each state leads to the next, so that all are reached."""
    rng, rows = random.Random(seed), []
    for i in range(states):
        following = (i + 1) % states
        others = rng.sample([j for j in range(states) if j != following], arcs_each - 1)
        edges = [0, *sorted(rng.sample(range(100, 901, 100), arcs_each - 1)), 1000]
        peaks = [Fraction(b - a, 1000) for a, b in pairwise(edges)]
        spreads = [[Fraction(rng.randint(1, 60), 1000) for _ in range(2)] for _ in peaks]
        rows.append({j: (p - a, p, p + b) for j, p, (a, b) in zip([following, *others], peaks, spreads)})
    return rows
