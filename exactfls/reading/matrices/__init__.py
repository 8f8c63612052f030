"""Matrix equations, such as A X + X B = C."""
