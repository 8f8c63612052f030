"""What every value of ours is: immutable, picklable, and shown as text or as LaTeX."""

from .by_symbol import BySymbol
from .by_unknown import ByUnknown, NumbersByUnknown
from .csv_cells import csv_text
from .formulas import NOT_GIVEN, Change, HoldsFormulas, ListOfFormulas, as_mapping
from .style import LATEX, SAVED_TEXT, SHOWN, TEXT, WHOLE_LATEX, WHOLE_TEXT, Style, describe, numbered
from .value import Value, unchecked
