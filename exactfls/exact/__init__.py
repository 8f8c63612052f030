"""One exact scalar: reading it, deciding its sign, inverting a monotone function, printing its digits."""
