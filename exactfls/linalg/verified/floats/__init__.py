"""Floats that are rounded outward, so that their bounds are proofs."""
