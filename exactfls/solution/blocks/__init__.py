"""A system that falls apart is solved block by block. Start with ``splitting``."""

from .method import Blocks
