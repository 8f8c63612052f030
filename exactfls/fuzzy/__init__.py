"""Fuzzy numbers. Every kind is a pair of sides, so every operation works across kinds."""
