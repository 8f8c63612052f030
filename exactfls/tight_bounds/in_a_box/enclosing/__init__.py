"""The proofs in floats: bounds on a goal and on its derivatives, over a box."""
