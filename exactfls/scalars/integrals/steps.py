"""A formula in the level as a list of steps, for enclosing it many times. A repeated part is one step."""

from typing import NamedTuple

from sympy import Expr

from ..basics.formulas import alpha, symbols_of
from ..enclosures.intervals import REWRITES, WHOLE_LINE, Interval, enclose, enclose_operation, is_operation


class Step(NamedTuple):
    part: Expr
    #: The positions of the steps that give its arguments.
    arguments: list[int]
    #: Its enclosure, if that is the same at all levels.
    fixed: Interval | None


class Steps:
    """Step 0 is the level itself, and ``later`` holds the others. Step ``result`` gives the formula."""

    def __init__(self, formula: Expr, bits: int) -> None:
        self.bits, self.later = bits, list[Step]()
        self._positions = {alpha: 0}
        self.result = self._position_of(formula)

    def _position_of(self, part: Expr) -> int:
        if part not in self._positions:
            if alpha not in symbols_of(part):
                step = Step(part, [], enclose(part, self.bits))
            elif type(part) in REWRITES:
                return self._position_of(REWRITES[type(part)](part.args[0]))
            elif is_operation(part):
                step = Step(part, list(map(self._position_of, part.args)), None)
            else:
                step = Step(part, [], WHOLE_LINE)
            self.later.append(step)
            self._positions[part] = len(self.later)
        return self._positions[part]

    def enclose(self, levels: Interval) -> Interval:
        values = [levels]
        for part, arguments, fixed in self.later:
            values.append(fixed or enclose_operation(part, [values[k] for k in arguments], self.bits))
        return values[self.result]
