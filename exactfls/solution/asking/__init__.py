"""What a user asks the range of."""
