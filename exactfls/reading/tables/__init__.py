"""Tables in text and in workbooks. Start with ``reader``."""
