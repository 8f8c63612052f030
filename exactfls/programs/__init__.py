"""Fuzzy linear programs, as a layer over the solution set. Start with ``optimum``."""
