"""Whole systems coming in. ``dialects`` tells the forms apart, and each form has a file or a folder."""
