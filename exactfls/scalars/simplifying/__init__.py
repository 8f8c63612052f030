"""The form in which a formula is handed out. Start with ``tidying``."""
