"""Dense integer matrices. Start with ``system``."""
