"""The options of a reader: what is said once, and holds for a whole text."""

from typing import NamedTuple


class Conventions(NamedTuple):
    #: Whether (1, 2, 3) is a peak with two spreads, and not three corners.
    triples_are_spreads: bool = False
    #: Empty unless a remark such as t ∈ [0, 1] has named the level.
    level_name: str = ""
    #: The spellings of the quantities that are defined outside the text. They are no unknowns or parameters.
    given_quantities: frozenset[str] = frozenset()
    #: The letter of the imaginary unit, after a line such as ``imaginary: j``; else empty.
    imaginary: str = ""
    #: Whether this is a formula of the solution, in which ``atan2`` may hold symbols.
    takes_angles: bool = False


USUAL = Conventions()
