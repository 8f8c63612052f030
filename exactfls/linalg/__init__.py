"""Exact matrices: solving, inverses, rank, the DP test and linear programs.

Rational work runs on integers, and ``backend`` is the one seam behind which the accelerators sit.
"""
