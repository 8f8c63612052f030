"""Systems and answers going out, as text, LaTeX or JSON."""

from . import algebraic, enclosures, steps, systems, table, values  # They register the looks of the values.
