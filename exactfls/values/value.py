"""The base of all values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, wraps  # noqa: TID251 (a subclass may have either kind)
from types import FunctionType
from typing import Any, ClassVar, TypeVar

from ..errors import in_our_words
from ..machinery.kinds import MAKERS, Recipe, make
from ..notation import Numerals, Significant, read_digits, read_places, with_places
from .style import Described, Style, describe

AnyValue = TypeVar("AnyValue", bound="Value")


class Value(Described):
    """Immutable, hashable and picklable, and rendered by Jupyter and by ``sympy.latex``.

    Attributes can be set inside ``__init__`` and nowhere else. A class of ours states two things in its
    header: ``kind``, its name in pickles, which never changes; and ``public``, the members that the manual
    lists. Tab completion offers only those, though the package's own files use others too.
    """

    _kind: ClassVar[str] = ""
    _public: ClassVar[frozenset[str]] = frozenset(["evalf"])
    _is_being_made = False

    def __init_subclass__(cls, kind: str = "", public: str = "") -> None:
        cls._public = frozenset().union(*(vars(base).get("_public", ()) for base in cls.__mro__))
        if not cls.__module__.startswith("exactfls."):
            cls._kind = ""  # A user's subclass is pickled by its attributes.
            cls._public |= set(vars(cls))
            return
        cls._public |= set(public.split())
        if kind:
            cls._kind = kind
            MAKERS[kind] = cls.from_definition
        for name, member in list(vars(cls).items()):
            if name == "__init__":
                member = _open_during(member)
            _guard(cls, name, member)

    def definition(self) -> tuple[object, ...]:
        """All that defines the value, and nothing that was computed from it."""
        raise NotImplementedError

    @classmethod
    def from_definition(cls, *definition: Any) -> Value:
        return cls(*definition)

    def evalf(self, n: int = 15) -> Value:
        """The value with ``n`` significant digits, all correctly rounded, to look at as text or as LaTeX."""
        return Decimals(self, read_digits(n))

    def __round__(self, places: int = 0) -> Value:
        return Places(self, read_places(places))

    def __setattr__(self, name: str, value: object) -> None:
        if not self._is_being_made:
            raise AttributeError(f"{type(self).__name__} is immutable; make a new one")
        vars(self)[name] = value

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable; make a new one")

    def __dir__(self) -> list[str]:
        special = {name for name in dir(type(self)) if name.startswith("__")}
        declared = {name for cls in type(self).__mro__ for name in vars(cls)}
        users_own = set() if self._kind else set(vars(self)) - declared
        return sorted(special | self._public | users_own)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Value) or type(other) is not type(self):
            return NotImplemented
        return self.definition() == other.definition()

    def __hash__(self) -> int:
        return hash(self.definition())

    def __reduce__(self) -> Recipe:
        if self._kind:
            return make, (self._kind, *self.definition())
        cls, state = type(self), vars(self).copy()
        cached = {name for name in state if isinstance(getattr(cls, name, None), cached_property)}
        return object.__new__, (cls,), {name: x for name, x in state.items() if name not in cached}


def unchecked(cls: type[AnyValue], **attributes: object) -> AnyValue:
    """A new value from attributes that are known to be valid, without the checks of its ``__init__``."""
    value = object.__new__(cls)
    vars(value).update(attributes)
    return value


def _open_during(initialise: Callable[..., None]) -> Callable[..., None]:
    """Let attributes be set until the outermost ``__init__`` returns."""

    @wraps(initialise)
    def make_value(self: Value, *arguments: object, **options: object) -> None:
        state = vars(self)
        is_outermost = "_is_being_made" not in state
        state["_is_being_made"] = True
        try:
            initialise(self, *arguments, **options)
        finally:
            if is_outermost:
                del state["_is_being_made"]

    return make_value


def _guard(cls: type, name: str, member: object) -> None:
    """Every way into a value is a method or a property, so here no error of SymPy's gets past."""
    is_private = name.startswith("_") and not name.endswith("__")
    if isinstance(member, cached_property):
        member.func = in_our_words(member.func)
    elif isinstance(member, property) and member.fget:
        setattr(cls, name, property(in_our_words(member.fget)))
    elif isinstance(member, FunctionType) and not is_private:
        setattr(cls, name, in_our_words(member))


class Decimals(Value, kind="Decimals"):
    """What ``evalf`` gives where decimals would make another value, such as a cut of another system."""

    def __init__(self, exact: Value, digits: int) -> None:
        self.exact, self.digits = exact, digits

    def definition(self) -> tuple[object, ...]:
        return self.exact, self.digits

    def evalf(self, n: int = 15) -> Value:
        """The exact value with ``n`` digits."""
        return self.exact.evalf(n)

    def __round__(self, places: int = 0) -> Value:
        return round(self.exact, places)

    @property
    def numerals(self) -> Numerals:
        return Significant(self.digits)

    def style_of(self, *, typeset: bool, at_prompt: bool) -> Style:
        return self.exact.style_of(typeset=typeset, at_prompt=at_prompt)


class Places(Decimals, kind="Places"):
    """What ``round`` gives. Its digits are those after the point."""

    @property
    def numerals(self) -> Numerals:
        return with_places(self.digits)


@describe.register
def _decimals(decimals: Decimals, style: Style) -> str:
    numerals = style.numerals if style.numerals.rounds_all else decimals.numerals
    return describe(decimals.exact, replace(style, numerals=numerals))
