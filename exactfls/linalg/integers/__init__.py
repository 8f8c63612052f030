"""Operations on integer matrices, with or without FLINT. Start with ``backend``."""
