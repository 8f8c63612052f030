"""What a formula may hold, and its digits and text in a message."""
