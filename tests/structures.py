"""Networks and trusses, assembled with no code of exactfls. A value may be a number or a symbol."""

import sympy as sp


def network(size, branches, currents):
    """Nodal equations. ``branches`` maps a pair of nodes to its conductance, and the node None is earth."""
    A = [[0] * size for _ in range(size)]
    for ends, conductance in branches.items():
        signs = {node: sign for node, sign in zip(ends, (1, -1)) if node is not None}
        for i in signs:
            for j in signs:
                A[i][j] += signs[i] * signs[j] * conductance
    return A, [currents.get(i, 0) for i in range(size)]


def length(nodes, bar):
    (x, y), (u, v) = (nodes[end] for end in bar)
    return sp.sqrt((u - x) ** 2 + (v - y) ** 2)


def truss(nodes, stiffnesses, held, loads):
    """K, f, and the index of each movement. A movement is a node with 0 for across or 1 for up."""
    moves = [(node, axis) for node in nodes for axis in (0, 1) if (node, axis) not in held]
    index = {move: i for i, move in enumerate(moves)}
    K = [[0] * len(moves) for _ in moves]
    for (first, second), stiffness in stiffnesses.items():
        cosines = [(b - a) / length(nodes, (first, second)) for a, b in zip(nodes[first], nodes[second])]
        stretch = {
            index[node, axis]: sign * cosines[axis]
            for node, sign in ((first, -1), (second, 1))
            for axis in (0, 1)
            if (node, axis) in index
        }
        for i in stretch:
            for j in stretch:
                K[i][j] += stiffness * stretch[i] * stretch[j]
    return K, [loads.get(move, 0) for move in moves], index


def cantilever(bays, width=4, height=3):
    """K, f, the stiffnesses, and the index of the last lower node's vertical movement."""
    nodes = {(i, j): (width * i, height * j) for i in range(bays + 1) for j in (0, 1)}
    bars = []
    for i in range(bays):
        bars += [((i, j), (i + 1, k)) for j in (0, 1) for k in (0, 1)] + [((i + 1, 0), (i + 1, 1))]
    stiffnesses = sp.symbols(f"k1:{len(bars) + 1}")
    held = {((0, j), axis) for j in (0, 1) for axis in (0, 1)}
    tip = (bays, 0), 1
    K, f, index = truss(nodes, dict(zip(bars, stiffnesses)), held, {tip: -1})
    return K, f, stiffnesses, index[tip]
