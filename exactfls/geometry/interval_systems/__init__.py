"""The solution sets of interval systems."""
