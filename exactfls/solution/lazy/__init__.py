"""Answers that are exact when that is asked for, and else only as sharp as the question needs."""
