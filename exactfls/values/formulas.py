"""Values that hold formulas, and so take SymPy's ``subs``, ``diff``, ``lambdify`` and the like."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from operator import methodcaller
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Expr
from sympy.printing.printer import Printer

from ..errors import InputError
from ..scalars import Translatable, brief
from .value import Value

if TYPE_CHECKING:  # SymPy has no types, so a checker would accept any member of its subclasses.

    class _Basic: ...

else:
    _Basic = sp.Basic

#: From a point of formulas to another.
Change = Callable[[sp.Tuple], sp.Tuple]
#: For ``subs(old, new)``, where ``None`` would be a wrong value and not a missing one.
NOT_GIVEN: Any = ...


def as_mapping(values: Any, new: object = NOT_GIVEN) -> dict[Any, Any]:
    """From any of the three forms that SymPy's ``subs`` takes."""
    if new is not NOT_GIVEN:
        return {values: new}
    try:
        return dict(values)
    except (TypeError, ValueError):
        raise InputError(
            f"subs takes a symbol and its value, or a mapping, and not {brief(values)}"
        ) from None


class HoldsFormulas(Value, public="free_symbols subs diff expand factor simplify"):
    """A class says what its formulas are, and what values do to it. All else follows."""

    def formulas(self) -> sp.Tuple:
        raise NotImplementedError

    def changed(self, change: Change) -> Any:
        """By default the formulas alone, as they need not make a value of this kind any more."""
        return change(self.formulas())

    def given(self, values: Mapping[Any, Any]) -> Any:
        raise NotImplementedError

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        """The symbols in its formulas: the level, and the parameters."""
        return set(self.formulas().free_symbols)

    def subs(self, values: Any, new: object = NOT_GIVEN) -> Any:
        """With ``values``, a mapping from symbols or their names; or with ``new`` for one symbol."""
        return self.given(as_mapping(values, new))

    def diff(self, *symbols: object, **options: object) -> Any:
        """The derivative of each formula by the ``symbols``, with SymPy's ``options``."""
        return self.changed(methodcaller("diff", *symbols, **options))

    def expand(self, *arguments: object, **hints: object) -> Any:
        """Each formula multiplied out, with SymPy's ``arguments`` and ``hints``."""
        return self.changed(methodcaller("expand", *arguments, **hints))

    def factor(self, *generators: object, **options: object) -> Any:
        """Each formula in factors, with SymPy's ``generators`` and ``options``."""
        return self.changed(methodcaller("factor", *generators, **options))

    def simplify(self, **options: object) -> Any:
        """Each formula simplified, with SymPy's ``options``."""
        return self.changed(methodcaller("simplify", **options))

    def _sympy_(self) -> sp.Basic:
        return self.formulas()


class ListOfFormulas(HoldsFormulas, Translatable, _Basic):
    """SymPy takes any other sequence apart, and calls its class with a list. So this is one of SymPy's."""

    def __new__(cls, *arguments: object, **options: object) -> Any:
        return object.__new__(cls)

    @property
    def args(self) -> tuple[sp.Basic, ...]:
        return tuple(self.formulas())

    _args = args

    def func(self, *formulas: Expr) -> Any:
        raise NotImplementedError

    def code(self, printer: Printer) -> str:
        return str(printer.doprint(self.formulas()))

    def _eval_simplify(self, **options: object) -> Any:
        return self.simplify(**options)

    def _sympystr(self, printer: Printer) -> str:
        return str(self)

    __ne__ = object.__ne__
