"""Proved integrals over the level. Start with ``quadrature``."""
