"""The referee: other people's numbers held against the exact answer, and hard cases to try them on."""
