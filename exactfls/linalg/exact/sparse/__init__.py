"""Integer matrices that stay sparse under elimination. Start with ``system``."""
