"""Narrowing and splitting a box, until only points are left. Start with ``bound_search``."""
