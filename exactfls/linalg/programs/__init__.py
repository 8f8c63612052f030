"""Exact linear programs.

Start with ``simplex``, which works on a ``tableau``. ``program`` checks its answers, and those
of ``proposals``.
"""
