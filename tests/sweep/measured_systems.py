"""Small random systems of every kind, with numbers as measurements have them."""

import random
from typing import NamedTuple

import sympy as sp

import exactfls as fls
from exactfls import alpha

R = sp.Rational
k = sp.Symbol("k")
#: Powers of ten. The last ones pass 2³¹, 2⁶³ and 2¹⁰²⁴.
USUAL_SCALES, WIDE_SCALES = (0, 1, 2, 3, 6), (10, 19, 170, 320)

SHAPES = {
    "Triangular": lambda m, left, right: fls.Triangular.from_spreads(m, left, right),
    "Trapezoidal": lambda m, left, right: fls.Trapezoidal(m - left, m - left / 4, m + right / 5, m + right),
    "PiecewiseLinear": lambda m, left, right: fls.PiecewiseLinear.from_membership(
        [m - left, m - left / 5, m, m + right], [0, R(2, 5), 1, 0]
    ),
    "interval": lambda m, left, right: fls.Parametric(m - left, m + right),
    "Parametric": lambda m, left, right: fls.Parametric(m - left * (1 - alpha**2), m + right * (1 - alpha)),
    "LR": lambda m, left, right: fls.LR(m, left, right, "1 - t^2"),
    "Gaussian": lambda m, left, right: fls.Gaussian(m, left),
}
BOUNDED = [name for name in SHAPES if name != "Gaussian"]


class Numbers:
    """They have one number of digits. Half of the systems have one shape throughout."""

    def __init__(self, rng):
        self.rng, self.digits = rng, rng.randint(0, 17)
        self.scales = rng.choice([(0,), (0,), USUAL_SCALES, USUAL_SCALES, (0, *WIDE_SCALES)])
        self.shapes = rng.choice([["Triangular"], [rng.choice(list(SHAPES))], list(SHAPES), list(SHAPES)])
        self.narrowing = rng.choice([1, 1, 1, 1, 10**3, 10**12])

    def between(self, low, high):
        unit = 10**self.digits
        return R(self.rng.randint(low * unit, high * unit), unit)

    def scale(self):
        return R(10) ** (self.rng.choice(self.scales) * self.rng.choice([-1, 1]))

    def fuzzy(self, middle, size, *, bounded=False):
        names = [name for name in self.shapes if name in BOUNDED or not bounded] or ["Triangular"]
        left, right = (size * self.between(1, 9) / (10 * self.narrowing) for _ in range(2))
        return SHAPES[self.rng.choice(names)](middle, left, right)

    def matrix(self, height, width):
        """Its diagonal is large, so most of them stay regular when they are made fuzzy."""
        return [
            [self.between(-4, 4) + (self.between(9, 14) if i == j else 0) for j in range(width)]
            for i in range(height)
        ]

    def right_side(self, middles):
        return [self.fuzzy(middle, 2) if self.rng.random() < 0.9 else middle for middle in middles]

    def loads(self, count):
        return self.right_side([self.between(-9, 9) for _ in range(count)])

    def quantity(self):
        return self.fuzzy(self.between(2, 3), 1, bounded=True)

    def system(self, A, b, **options):
        """Each equation and each unknown gets a unit of its own."""
        rows, columns = [self.scale() for _ in A], [self.scale() for _ in A[0]]
        scaled = [[a * (scale * unit) for a, unit in zip(row, columns)] for row, scale in zip(A, rows)]
        return fls.FuzzyLinearSystem(scaled, [u * scale for u, scale in zip(b, rows)], **options)


def square(numbers, size):
    return numbers.system(numbers.matrix(size, size), numbers.loads(size))


def from_floats(numbers, size):
    A = [[float(a) / 3 for a in row] for row in numbers.matrix(size, size)]
    return fls.FuzzyLinearSystem(A, numbers.loads(size), floats=numbers.rng.choice(["decimal", "binary"]))


def _with_formulas(numbers, size, choices):
    A = numbers.matrix(size, size)
    for _ in range(2):
        A[numbers.rng.randrange(size)][numbers.rng.randrange(size)] += numbers.rng.choice(choices)
    return numbers.system(A, numbers.loads(size))


def irrational(numbers, size):
    return _with_formulas(numbers, size, [sp.sqrt(2), sp.sqrt(3), sp.pi])


def with_a_parameter(numbers, size):
    return _with_formulas(numbers, size, [k, k * numbers.between(1, 2)])


def _nearly_consistent(numbers, A):
    x = [numbers.between(-3, 3) for _ in A[0]]
    errors = [numbers.rng.choice([0, numbers.between(-1, 1) / (5 * numbers.narrowing)]) for _ in A]
    return numbers.right_side([sum(a * v for a, v in zip(row, x)) + e for row, e in zip(A, errors)])


def tall(numbers, size):
    A = numbers.matrix(size + 1, size)
    return numbers.system(A, _nearly_consistent(numbers, A))


def wide(numbers, size):
    return numbers.system(numbers.matrix(size - 1, size), numbers.loads(size - 1))


def singular(numbers, size):
    A = numbers.matrix(size - 1, size)
    A.append([sum(column) * 2 for column in zip(*A)])
    return numbers.system(A, _nearly_consistent(numbers, A))


def _made_fuzzy(numbers, A):
    places = [(i, j) for i, row in enumerate(A) for j in range(len(row))]
    for i, j in numbers.rng.sample(places, numbers.rng.randint(1, min(len(places), 5))):
        A[i][j] = numbers.fuzzy(A[i][j], 1, bounded=True)
    return A


def fuzzy_coefficients(numbers, size):
    return numbers.system(_made_fuzzy(numbers, numbers.matrix(size, size)), numbers.loads(size))


def tall_and_fuzzy(numbers, size):
    A = numbers.matrix(size, size - 1)
    b = _nearly_consistent(numbers, A)
    return numbers.system(_made_fuzzy(numbers, A), b)


def quantities_in_b(numbers, size):
    p, q = sp.symbols("p q")
    b = [numbers.between(1, 4) * p + numbers.between(-4, 4) * q for _ in range(size - 1)]
    quantities = {p: numbers.fuzzy(numbers.between(1, 3), 1), q: numbers.fuzzy(numbers.between(-2, 2), 1)}
    return numbers.system(numbers.matrix(size, size), [*b, q + numbers.between(0, 1)], quantities=quantities)


def quantities_in_a(numbers, size):
    p, q = sp.symbols("p q")
    A, rng = numbers.matrix(size, size), numbers.rng
    A[0][0] += rng.choice([p, 1 / p])
    A[rng.randrange(size)][1] += rng.choice([p, -p, q, p * q / 2])
    A[1][0] += rng.choice([q, -q])
    b = [*numbers.loads(1), *(numbers.between(-9, 9) for _ in range(size - 1))]
    return numbers.system(A, b, quantities={p: numbers.quantity(), q: numbers.quantity()})


def complex_entries(numbers, size):
    size -= 1
    real, imag = numbers.matrix(size, size), numbers.matrix(size, size)
    A = [[a + sp.I * c / 3 for a, c in zip(*rows)] for rows in zip(real, imag)]
    b = [fls.FuzzyComplex(u, v) for u, v in zip(numbers.loads(size), numbers.loads(size))]
    return numbers.system(A, b)


def circuit(numbers, size):
    """A coil and a resistor, each of which stands in both real equations."""
    R1, L = sp.symbols("R1 L")
    quantities = {R1: numbers.quantity(), L: numbers.quantity()}
    impedance = R1 + numbers.between(1, 3) + sp.I * numbers.between(1, 3) * L
    return numbers.system([[impedance]], [numbers.between(1, 9)], quantities=quantities)


def matrix_equation(numbers, size):
    scale = numbers.scale()
    matrices = {name: [[a * scale for a in row] for row in numbers.matrix(2, 2)] for name in "AB"}
    loads = [[numbers.fuzzy(numbers.between(-9, 9), 2), numbers.between(-9, 9)] for _ in range(2)]
    return fls.solve("A X + X B = C", matrices=matrices | {"C": loads}).system


def dual(numbers, size):
    """Unknowns on both sides, as text."""
    a, c, *b = (numbers.fuzzy(numbers.between(low, low + 2), 1, bounded=True) for low in (9, 2, 5, 7))
    a, c, first, second = (tuple(map(str, (u.support[0], u.crisp, u.support[1]))) for u in (a, c, *b))
    text = f"{a} x + y = {c} x + {first}; {numbers.between(1, 2)} x - 9 y = {second}"
    return fls.parse(text.replace("'", ""))


def positive(numbers, size):
    """As Dehghan's method needs it: triangles, and nothing negative."""
    A = [[abs(a) + 1 for a in row] for row in numbers.matrix(size, size)]
    b = [sum(row) * numbers.between(10, 11) / 10 for row in A]
    spread = SHAPES["Triangular"]
    fuzzy = [[spread(a, a / 50, a / 40) for a in row] for row in A]
    return numbers.system(fuzzy, [spread(u, u / 5, u / 4) for u in b])


def with_a_family(numbers, size):
    """The sizes of its entries form a singular matrix, so it has a family of algebraic solutions."""
    a, c, spread = (numbers.between(1, 9) for _ in range(3))
    b = [factor * SHAPES["Triangular"](numbers.between(-9, 9), spread, spread) for factor in (a, c)]
    return numbers.system([[a, -a], [c, c]], b)


def _with_inequalities(numbers, A):
    """The last row is a soft limit, and the unknowns have signs."""
    x = [numbers.between(1, 3) for _ in A[0]]
    *b, limit = numbers.right_side([sum(getattr(a, "crisp", a) * v for a, v in zip(row, x)) for row in A])
    system = numbers.system(A, [*b, limit])
    *lines, last = str(system).splitlines()
    signs = ", ".join(map(str, system.variables)) + " >= 0"
    return fls.parse("\n".join([*lines, last.replace(" = ", numbers.rng.choice([" <= ", " >= "])), signs]))


def with_limits(numbers, size):
    return _with_inequalities(numbers, numbers.matrix(numbers.rng.randint(size - 1, size + 1), size))


def fuzzy_with_limits(numbers, size):
    return _with_inequalities(numbers, _made_fuzzy(numbers, numbers.matrix(size, size)))


def in_blocks(numbers, size):
    """A tall block beside one with fuzzy coefficients."""
    tall_rows = numbers.matrix(2, 1)
    b = [*_nearly_consistent(numbers, tall_rows), *numbers.loads(size - 1)]
    fuzzy = _made_fuzzy(numbers, numbers.matrix(size - 1, size - 1))
    return numbers.system([[*row, *[0] * (size - 1)] for row in tall_rows] + [[0, *row] for row in fuzzy], b)


def tied_blocks(numbers, size):
    p, ((a,),), ((c,),) = sp.Symbol("p"), numbers.matrix(1, 1), numbers.matrix(1, 1)
    return numbers.system([[a + p, 0], [0, c - p]], numbers.loads(2), quantities={p: numbers.quantity()})


def tall_with_a_bias(numbers, size):
    p, A = sp.Symbol("p"), numbers.matrix(size, size - 1)
    b = [u + numbers.between(1, 3) * p for u in _nearly_consistent(numbers, A)]
    return numbers.system(A, b, quantities={p: numbers.fuzzy(0, 1)})


def tall_and_irrational(numbers, size):
    numbers.shapes = ["Triangular", "Trapezoidal"]
    A = numbers.matrix(size, size - 1)
    b = _nearly_consistent(numbers, A)
    A[0][0] += numbers.rng.choice([sp.sqrt(2), sp.pi]) / (100 * numbers.narrowing)
    return numbers.system(A, b)


KINDS = (
    square,
    fuzzy_coefficients,
    tall,
    quantities_in_a,
    with_a_parameter,
    quantities_in_b,
    irrational,
    complex_entries,
    singular,
    tall_and_fuzzy,
    circuit,
    wide,
    matrix_equation,
    from_floats,
    dual,
    positive,
    with_a_family,
    with_limits,
    fuzzy_with_limits,
    in_blocks,
    tied_blocks,
    tall_with_a_bias,
    tall_and_irrational,
)


class Case(NamedTuple):
    system: fls.FuzzyLinearSystem
    numbers: Numbers
    #: A level with as many digits as the entries have, up to six.
    level: sp.Rational


def case_of(seed):
    rng = random.Random(seed)
    numbers = Numbers(rng)
    system = KINDS[seed % len(KINDS)](numbers, rng.choice([2, 2, 3]))
    unit = 10 ** min(max(numbers.digits, 1), 6)
    return Case(system, numbers, R(rng.randrange(1, unit), unit))
