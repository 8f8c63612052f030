"""Systems and answers going out, as text, LaTeX or JSON."""

from . import (  # They register the looks of the values.
    algebraic,
    differential,
    enclosures,
    programs,
    steps,
    systems,
    table,
    values,
)
