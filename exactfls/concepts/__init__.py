"""What people mean by "the solution", with a file for each concept.

``audit``, ``verify_solver`` and the command line know the concepts only through this list.
"""

from . import algebraic, dehghan, friedman, least_squares, marginals, minimal, weak
from .concept import Answer, Concept, is_answer
from .friedman import Embedding

CONCEPTS: dict[str, Concept] = {
    file.CONCEPT.name: file.CONCEPT
    for file in (marginals, friedman, dehghan, algebraic, weak, least_squares, minimal)
}
DEFAULT_CONCEPT = marginals.CONCEPT.name
