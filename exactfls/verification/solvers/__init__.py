"""``verify_solver``: a solver on hard cases. Start with ``examiner``."""
