"""The seam: whether floats, FLINT, NumPy and HiGHS can be trusted, and repay their use.

No answer depends on it.
"""

import math
import os
import re
import sys
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import cast

# The sizes from which an accelerator repays its import.
FLINT_FROM = 24
NUMPY_FROM = 12
HIGHS_FROM = 30
_ONCE_LOADED_FROM = 4
_OLDEST: dict[str, tuple[int, ...]] = {"flint": (0, 7), "numpy": (1, 24), "highspy": ()}  # As in setup.cfg.
_LEAST_NORMAL, _QUARTER_OF_A_UNIT = sys.float_info.min, math.ldexp(1.0, -54)


def has_standard_floats() -> bool:
    """Whether the processor rounds to the nearest, and keeps tiny numbers. Every proof in floats needs that.

    Any library may change this at any time, as one built with -ffast-math does. So ask before each proof.
    """
    rounds_to_nearest = 1.0 + _QUARTER_OF_A_UNIT == 1.0 < 1.0 + 3 * _QUARTER_OF_A_UNIT
    return rounds_to_nearest and _LEAST_NORMAL / 2 * 2 == _LEAST_NORMAL


@cache
def is_usable(module: str) -> bool:
    """Whether it can be imported, and is new enough."""
    try:
        version = getattr(import_module(module), "__version__", "")
    except ImportError:
        return False
    return tuple(map(int, re.findall("[0-9]+", version)[:2])) >= _OLDEST[module]


def _repays(module: str, size: int, smallest: int) -> bool:
    if module in sys.modules:
        smallest = min(smallest, _ONCE_LOADED_FROM)
    is_wanted = size >= smallest and os.environ.get("EXACTFLS_PURE") != "1"
    return is_wanted and has_standard_floats() and is_usable(module)


def flint_for(size: int) -> ModuleType | None:
    """FLINT, if it is installed and repays its use at this size. Once it is loaded, it does so sooner."""
    if not _repays("flint", size, FLINT_FROM):
        return None
    import flint

    return cast(ModuleType, flint)


def has_numpy_for(size: int) -> bool:
    """The same for NumPy."""
    return _repays("numpy", size, NUMPY_FROM)


def has_highs_for(size: int) -> bool:
    """The size is the same once it is loaded, as it may choose among points that are equally good."""
    return size >= HIGHS_FROM and _repays("highspy", size, HIGHS_FROM)
