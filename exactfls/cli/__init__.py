"""The command line: arguments and output, and no mathematics."""

from .running import main

__all__ = ["main"]
