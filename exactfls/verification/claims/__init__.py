"""``verify``: claimed values against the exact ones. Start with ``verifying``."""
