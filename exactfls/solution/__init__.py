"""The method: the fuzzy set of the solutions of a system, and its cuts."""
