"""Files: equations, tables and JSON coming in, and systems and answers going out."""
