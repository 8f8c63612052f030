"""The solution set of Gasilov et al., seen through its marginals. The package ``solution`` computes it."""

from ..solution import Solution
from .concept import Concept

CONCEPT = Concept(
    name="marginals",
    title="the marginals of the solution set",
    applies_to="any system",
    answer=Solution,
    is_a_set=True,
)
