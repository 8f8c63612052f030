"""Pairing claimed vertices with the true ones, one to one and in any order."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction

import sympy as sp
from sympy import Expr

from ...linalg import largest_matching
from ...machinery import costs
from ...machinery.budget import Budget
from ...notation import point
from ...scalars import INFINITIES, absolute, approximate, greatest
from ..tolerance import Claim, Finding, Tolerance

_MOST_TO_PAIR_BY_DISTANCE = 128


def largest(values: Sequence[Expr]) -> Expr:
    """The size of a vector or matrix: that of its largest finite entry."""
    return greatest([sp.S.Zero, *(absolute(value) for value in values if value not in (*INFINITIES, sp.zoo))])


#: For each claimed vertex, the true ones that it agrees with, and the findings on their coordinates.
Agreements = dict[int, dict[int, list[Finding]]]


def vertex_findings(
    tolerances: Sequence[Tolerance], where: str, exact: list[sp.Tuple], claims: list[list[Claim]]
) -> Iterator[Finding]:
    """The findings on each claimed vertex against its partner, and then one for each that nobody claimed.

    Each unknown has its own tolerance.
    """
    sizes = [largest(vertex) for vertex in exact]
    overall = largest(sizes)

    def compared(j: int, i: int) -> list[Finding]:
        pairs, size = enumerate(zip(exact[i], claims[j])), sizes[i] or overall
        return [tolerances[k].finding(f"{where}[{j}][{k}]", x, claim, size) for k, (x, claim) in pairs]

    keys = [_key(vertex) for vertex in exact]
    order = sorted(range(len(exact)), key=keys.__getitem__)
    agreeing: Agreements = {}
    for j, near in _neighbourhoods(claims, sorted(keys), tolerances, overall):
        tried = {i: compared(j, i) for i in order[near]}
        agreeing[j] = {i: found for i, found in tried.items() if all(finding.ok for finding in found)}
    # Where vertices lie within the tolerance of each other, greed would strand one.
    partners = largest_matching({j: _nearest_first(found) for j, found in agreeing.items()})
    taken = set(partners.values())
    unclaimed = [i for i in order if i not in taken]
    closest = _pair_leftovers([j for j in agreeing if not agreeing[j]], unclaimed, claims, exact)
    for j, claim in enumerate(claims):
        if j in partners:
            yield from agreeing[j][partners[j]]
        elif j in closest:
            yield from compared(j, closest[j])
        else:
            yield Finding(f"{where}[{j}]", _why_alone(j, agreeing), claimed=point(x.value for x in claim))
    for i in sorted(set(unclaimed) - set(closest.values())):
        yield Finding(where, "missing", exact=exact[i])


def _neighbourhoods(
    claims: list[list[Claim]], keys: list[Fraction], tolerances: Sequence[Tolerance], size: Expr
) -> Iterator[tuple[int, slice]]:
    """For each claim of finite numbers, the stretch of the sorted keys within which its partner must lie."""
    budget = Budget("the matching of the vertices")
    key_error = (1 + _key([size] * len(claims[0]))) / 2**150 if claims else 0
    for j, claim in enumerate(claims):
        if all(part.value.is_finite for part in claim):
            centre = _key([part.value for part in claim])
            reach = (
                2 * _key([one.slack(part.last_place, size) for one, part in zip(tolerances, claim)])
                + key_error
            )
            first, end = bisect_left(keys, centre - reach), bisect_right(keys, centre + reach)
            budget.spend(costs.ENTRY * (end - first) * len(claim))
            yield j, slice(first, end)


def _why_alone(j: int, agreeing: Agreements) -> str:
    if j not in agreeing:
        return "not a number"
    return "repeated" if agreeing[j] else "extra"


def _key(values: Sequence[Expr]) -> Fraction:
    """A projection whose odd weights keep the corners of a box apart."""
    return sum(
        (approximate(value, 200) * pow(7, k + 9, 1_000_003) for k, value in enumerate(values)), Fraction()
    )


def _nearest_first(found: dict[int, list[Finding]]) -> list[int]:
    return sorted(found, key=lambda i: _error(found[i]))


def _error(findings: list[Finding]) -> Fraction:
    return sum((approximate(finding.absolute_error) for finding in findings), Fraction())


def _pair_leftovers(
    strays: list[int], unclaimed: list[int], claims: list[list[Claim]], exact: list[sp.Tuple]
) -> dict[int, int]:
    """These fail whatever their partners; the nearest ones only make the report easier to read."""
    if max(len(strays), len(unclaimed)) > _MOST_TO_PAIR_BY_DISTANCE:
        return dict(zip(sorted(strays, key=lambda j: _key([part.value for part in claims[j]])), unclaimed))
    given = {j: [approximate(part.value) for part in claims[j]] for j in strays}
    true = {i: list(map(approximate, exact[i])) for i in unclaimed}
    pairs: dict[int, int] = {}
    gaps = ((sum(abs(a - b) for a, b in zip(given[j], true[i])), j, i) for j in given for i in true)
    for _, j, i in sorted(gaps):
        if j not in pairs and i not in pairs.values():
            pairs[j] = i
    return pairs
