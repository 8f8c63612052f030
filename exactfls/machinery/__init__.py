"""What every part relies on, and no mathematics: limits, progress, pickles and files."""
