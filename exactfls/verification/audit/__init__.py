"""``audit``: which solution a printed answer is. Start with ``auditor``."""
