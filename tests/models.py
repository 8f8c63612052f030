"""Small models whose ranges are known, as text."""

EXAMPLE_2 = "3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)"
FILTER = "u - 1000 R C v = 1; v + 1000 R C u = 0 where R = (950, 1000, 1050), C = (0.9e-6, 1e-6, 1.1e-6)"
RESONATOR = """
R a - (1000 L - 1/(1000 C)) b = 1; R b + (1000 L - 1/(1000 C)) a = 0
where R = (9.5, 10, 10.5), L = (0.095, 0.1, 0.105), C = (9e-6, 10e-6, 11e-6)
"""
LOAD = "(Rs + RL) i = V where Rs = (4, 5, 6), RL = (2, 5, 10), V = (9, 10, 11)"
CIRCUIT = """
R1 i + R2(i - j) = V; R2(j - i) + 5 j = 0
where R1 = (9, 10, 11), R2 = (18, 20, 22), V = (11, 12, 13)
"""
#: Its greatest value lies inside both cuts, at a point that has no closed form.
WAVES = "x = sin(p q) + cos(p - q^2) + p/3 where p = (0, 1, 2), q = (0, 1, 2)"
COMPLEX_CIRCUIT = """
imaginary: i
(10 - 7.5i) z1 - (6 - 5i) z2 = (4 + r, 6 - r) + i(-1 + r, 1 - r)
-(6 - 5i) z1 + (16 + 3i) z2 = (-2 + r, -r) + i(-3 + r, -1 - r)
"""
#: For equations such as A X + X B = C.
MATRICES = {
    "A": [[3, -1], [1, 2]],
    "B": [[1, 2], [0, 2]],
    "C": [[(1, 2, 3), (0, 1, 2)], [(2, 4, 5), (-1, 0, 2)]],
}
FUZZY_INVERSE = "A = [2..4 0..1; -1..1 3..5]\nA X = I"
SALLEN_KEY = """
imaginary: j
variables: a, o
(a - 1)/R1 + (a - o)/R2 + j w C1 (a - o) = 0
(o - a)/R2 + j w C2 o = 0
where R1 = 11200 ± 1%, R2 = 11200 ± 1%, C1 = 20e-9 ± 5%, C2 = 10e-9 ± 5%, w = 6283
"""
