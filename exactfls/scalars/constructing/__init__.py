"""Admitting and building formulas, so that SymPy guesses no sign."""
