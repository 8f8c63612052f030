"""Vectors of fuzzy numbers that give b when they are substituted: products, and the search for them all."""
