"""Crisp convex sets. They know nothing of fuzziness."""
