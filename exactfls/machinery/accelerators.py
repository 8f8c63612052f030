"""The seam: whether FLINT and NumPy are there, and worth their import. No answer depends on it."""

import os
import sys
from functools import cache
from importlib.util import find_spec
from types import ModuleType
from typing import cast

# The sizes from which an accelerator repays its import.
FLINT_FROM = 24
NUMPY_FROM = 12
_ONCE_LOADED_FROM = 4


@cache
def is_installed(module: str) -> bool:
    return find_spec(module) is not None


def _repays(module: str, size: int, smallest: int) -> bool:
    if module in sys.modules:
        smallest = min(smallest, _ONCE_LOADED_FROM)
    return size >= smallest and os.environ.get("EXACTFLS_PURE") != "1" and is_installed(module)


def flint_for(size: int) -> ModuleType | None:
    """FLINT, if it is installed and repays its use at this size. Once it is loaded, it does so sooner."""
    if not _repays("flint", size, FLINT_FROM):
        return None
    import flint

    return cast(ModuleType, flint)


def has_numpy_for(size: int) -> bool:
    """The same for NumPy."""
    return _repays("numpy", size, NUMPY_FROM)
