"""The search for tight bounds, level by level and in α. Every method with a square A can turn to it."""
