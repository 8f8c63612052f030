"""Systems in LaTeX. It is turned into the grammar's tokens, which keep their places in the user's text."""

from .document import is_latex
from .reader import LatexReader, read_latex
