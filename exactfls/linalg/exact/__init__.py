"""Exact solvers: dense, sparse and symbolic. Start with ``solver``."""
