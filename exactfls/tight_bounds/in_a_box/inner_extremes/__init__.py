"""Extremes that lie inside the ranges of the quantities, found from formulas."""
