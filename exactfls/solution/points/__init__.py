"""The possibility of a point."""
