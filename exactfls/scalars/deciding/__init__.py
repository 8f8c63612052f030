"""Zeros, signs and digits, each proved."""
