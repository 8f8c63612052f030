"""What people mean by "the solution", with a file for each concept.

``audit``, ``verify_solver`` and the command line know the concepts only through this list.
"""

from . import dehghan, friedman, marginals
from .concept import Answer, Concept
from .friedman import Embedding

CONCEPTS = {concept.name: concept for concept in (marginals.CONCEPT, friedman.CONCEPT, dehghan.CONCEPT)}
