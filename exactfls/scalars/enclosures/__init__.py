"""Interval arithmetic on formulas and on roots."""
