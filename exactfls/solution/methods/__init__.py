"""The methods of solving, each in a folder of its own."""
