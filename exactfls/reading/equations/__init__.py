"""Equations as people type them. Start with ``reader``."""
