"""What the usual operations count against the ``work`` limit. A step stands for a microsecond or less.

``benchmarks/waiting_jobs.py`` measures that for each search.
"""

#: One operation on Python's fractions.
FRACTION = 4
#: One on SymPy's rationals, on an interval, or on a few terms of a polynomial.
OPERATION = 10
#: To read, compare or store one entry of a matrix or a point.
ENTRY = 20
#: To add up one coordinate of a vertex, or one simplex of a volume.
COORDINATE = 50
#: To build or enclose a small formula, or to visit one box of a search.
FORMULA = 100
#: To tidy a small formula.
TIDYING = 300
#: One operation on SymPy's polynomials, or on fuzzy numbers.
POLYNOMIAL = 500
#: To set up one row of a new problem, and to solve it.
ROW_OF_A_PROBLEM = 1000
