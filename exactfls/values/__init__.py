"""What every value of ours is: immutable, picklable, and shown as text or as LaTeX."""

from .by_symbol import BySymbol
from .csv_cells import csv_text
from .style import LATEX, SAVED_TEXT, SHOWN, TEXT, WHOLE_LATEX, WHOLE_TEXT, Style, describe, numbered
from .value import Value, unchecked
