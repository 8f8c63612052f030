"""Verified linear algebra: bounds that are computed in floats, and rounded outward."""
