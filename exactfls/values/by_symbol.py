"""The mapping in which we hand out something for each quantity."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeVar

import sympy as sp

from ..machinery.kinds import pickled_as
from ..notation import spelling
from .style import TEXT

Item = TypeVar("Item")


@pickled_as("BySymbol", lambda mapping: (tuple(mapping.items()),))
class BySymbol(Mapping[sp.Symbol, Item]):
    """A mapping from symbols that cannot be changed. A name serves as a key too."""

    def __init__(self, items: Iterable[tuple[sp.Symbol, Item]] = ()) -> None:
        self._items = dict(items)
        self._by_name: dict[str, Item] = {spelling(symbol.name): item for symbol, item in self._items.items()}

    def __getitem__(self, key: sp.Symbol | str) -> Item:
        if isinstance(key, (str, sp.Symbol)) and spelling(str(key)) in self._by_name:
            return self._by_name[spelling(str(key))]
        raise KeyError(key)

    def __iter__(self) -> Iterator[sp.Symbol]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{symbol}: {TEXT(item)}" for symbol, item in self._items.items()) + "}"
