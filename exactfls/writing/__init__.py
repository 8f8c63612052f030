"""Systems and answers going out, as text, LaTeX or JSON."""

from . import algebraic, steps, systems, table, values  # They register the descriptions of the values.
