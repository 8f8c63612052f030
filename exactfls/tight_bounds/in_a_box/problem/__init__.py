"""What is searched: [A | b] as terms of rank one, a box of quantities, and a goal."""
