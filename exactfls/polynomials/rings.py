"""A polynomial in several generators, as an element of a ring of FLINT's or of SymPy's."""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import lru_cache
from itertools import chain
from math import gcd, lcm, prod
from types import ModuleType
from typing import Any

import sympy as sp
from sympy.polys.rings import PolyRing

from ..machinery.accelerators import flint_for

#: The exponent of each generator.
Monomial = tuple[int, ...]
Terms = Mapping[Monomial, int]
Powers = list[tuple["Polynomial", int]]

_LARGEST_GCD = 2**17  # SymPy's gcd works on one integer, with a digit for each possible monomial.


class Polynomial:
    """``len`` counts its terms. The first term is the highest in the order of the generators."""

    __slots__ = ("_hash", "element", "ring")

    def __init__(self, ring: "Ring", element: Any) -> None:
        self.ring, self.element = ring, element
        self._hash: int | None = None

    def __add__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial(self.ring, self.element + other.element)

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial(self.ring, self.element - other.element)

    def __mul__(self, other: "Polynomial | int") -> "Polynomial":
        return Polynomial(self.ring, self.element * (other if isinstance(other, int) else other.element))

    def __neg__(self) -> "Polynomial":
        return Polynomial(self.ring, -self.element)

    def __pow__(self, exponent: int) -> "Polynomial":
        return Polynomial(self.ring, self.element**exponent)

    def __len__(self) -> int:
        return len(self.element)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and bool(self.element == other.element)

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash((len(self), self.leading_coefficient))
        return self._hash

    @property
    def terms(self) -> dict[Monomial, int]:
        return self.ring.terms(self.element)

    @property
    def degrees(self) -> tuple[int, ...]:
        """In each generator; those of 0 are 0."""
        return tuple(map(int, self.element.degrees())) if self else (0,) * self.ring.count

    @property
    def is_constant(self) -> bool:
        return len(self) <= 1 and not any(self.degrees)

    @property
    def leading_coefficient(self) -> int:
        return self.ring.leading_coefficient(self.element) if self else 0

    def exactly_over(self, divisor: "Polynomial") -> "Polynomial":
        """For a divisor that leaves no remainder."""
        if divisor == self.ring.one:
            return self
        return Polynomial(self.ring, self.ring.exact_quotient(self.element, divisor.element))

    def over(self, divisor: "Polynomial") -> "Polynomial | None":
        """None if there is a remainder."""
        quotient, remainder = divmod(self.element, divisor.element)
        return None if remainder else Polynomial(self.ring, quotient)

    def gcd(self, other: "Polynomial") -> "Polynomial":
        found = Polynomial(self.ring, self.element.gcd(other.element))
        return -found if found.leading_coefficient < 0 else found

    def derivative(self, j: int) -> "Polynomial":
        return Polynomial(self.ring, self.ring.derivative(self.element, j))

    def resultant(self, other: "Polynomial", j: int) -> "Polynomial":
        """Up to its sign. Both must hold generator j, which the result does not."""
        return Polynomial(self.ring, self.ring.resultant(self.element, other.element, j))

    def coefficients_in(self, j: int) -> dict[int, "Polynomial"]:
        """By the power of generator j."""
        parts: dict[int, dict[Monomial, int]] = defaultdict(dict)
        for monomial, weight in self.terms.items():
            parts[monomial[j]][(*monomial[:j], 0, *monomial[j + 1 :])] = weight
        return {power: self.ring.from_terms(terms) for power, terms in parts.items()}

    def factors(self) -> tuple[int, Powers]:
        """An integer, and the irreducible factors with their powers. Each has a positive first term."""
        if self.is_constant:
            return self.leading_coefficient, []
        found = [(-base if base.leading_coefficient < 0 else base, k) for base, k in self.ring.factors(self)]
        found.sort(key=lambda power: (len(power[0]), sorted(power[0].terms.items())))
        return self.leading_coefficient // prod(base.leading_coefficient**k for base, k in found), found

    def factors_given(self, divisor: "Polynomial") -> tuple[int, Powers]:
        """The same from a known divisor and the rest, which are sooner factored. They are not sorted."""
        (one, first), (other, second) = divisor.factors(), self.exactly_over(divisor).factors()
        return one * other, list((Counter(dict(first)) + Counter(dict(second))).items())


class Ring(ABC):
    """The abstract methods are all that the two libraries spell differently."""

    #: How many bits of a resultant one step of work stands for.
    bits_in_a_step: int

    def __init__(self, count: int) -> None:
        self.count = count
        self.zero, self.one = self.constant(0), self.constant(1)
        self.generators = [
            self.from_terms({tuple(1 if k == j else 0 for k in range(count)): 1}) for j in range(count)
        ]

    def constant(self, value: int) -> Polynomial:
        return self.from_terms({(0,) * self.count: value} if value else {})

    @abstractmethod
    def from_terms(self, terms: Terms) -> Polynomial: ...

    @abstractmethod
    def terms(self, element: Any) -> dict[Monomial, int]: ...

    @abstractmethod
    def leading_coefficient(self, element: Any) -> int: ...

    @abstractmethod
    def exact_quotient(self, element: Any, divisor: Any) -> Any: ...

    @abstractmethod
    def derivative(self, element: Any, j: int) -> Any: ...

    @abstractmethod
    def resultant(self, element: Any, other: Any, j: int) -> Any: ...

    @abstractmethod
    def factors(self, polynomial: Polynomial) -> Powers:
        """Those that are not constant, each with coprime coefficients."""


class _FlintRing(Ring):
    bits_in_a_step = 8

    def __init__(self, count: int, flint: ModuleType) -> None:
        self._context = flint.fmpz_mpoly_ctx.get(("x", count), "lex")
        self._rational_context = flint.fmpq_mpoly_ctx.get(("x", count), "lex")
        super().__init__(count)

    def from_terms(self, terms: Terms) -> Polynomial:
        return Polynomial(self, self._context.from_dict(terms))

    def terms(self, element: Any) -> dict[Monomial, int]:
        return {tuple(map(int, monomial)): int(weight) for monomial, weight in element.terms()}

    def leading_coefficient(self, element: Any) -> int:
        return int(element.leading_coefficient())

    def exact_quotient(self, element: Any, divisor: Any) -> Any:
        return element / divisor

    def derivative(self, element: Any, j: int) -> Any:
        return element.derivative(j)

    def resultant(self, element: Any, other: Any, j: int) -> Any:
        return element.resultant(other, j)

    def factors(self, polynomial: Polynomial) -> Powers:
        """Over the rationals: python-flint 0.9 overflows as it sorts factors over the integers."""
        _, powers = self._rational_context.from_dict(polynomial.element.to_dict()).factor()
        return [(self._with_coprime_coefficients(base), int(exponent)) for base, exponent in powers]

    def _with_coprime_coefficients(self, rational: Any) -> Polynomial:
        terms = rational.to_dict()
        scale = lcm(*(int(weight.q) for weight in terms.values()))
        whole = self._context.from_dict({monomial: (weight * scale).p for monomial, weight in terms.items()})
        _, primitive = whole.primitive()
        return Polynomial(self, primitive)


class _SympyRing(Ring):
    bits_in_a_step = 2

    def __init__(self, count: int) -> None:
        self._ring = PolyRing([sp.Dummy() for _ in range(count)], sp.ZZ)
        super().__init__(count)

    def from_terms(self, terms: Terms) -> Polynomial:
        return Polynomial(self, self._ring.from_dict(dict(terms)))

    def terms(self, element: Any) -> dict[Monomial, int]:
        return {monomial: int(weight) for monomial, weight in element.items()}

    def leading_coefficient(self, element: Any) -> int:
        return int(element.LC)

    def exact_quotient(self, element: Any, divisor: Any) -> Any:
        return element.quo_term(divisor.LT) if len(divisor) == 1 else element.quo(divisor)

    def derivative(self, element: Any, j: int) -> Any:
        return element.diff(self._ring.gens[j])

    def resultant(self, element: Any, other: Any, j: int) -> Any:
        """SymPy eliminates the first generator, and is quicker without those that are idle."""
        used = [k for k, pair in enumerate(zip(element.degrees(), other.degrees())) if k != j and any(pair)]
        ring = PolyRing([self._ring.symbols[k] for k in (j, *used)], sp.ZZ)
        found = element.set_ring(ring).resultant(other.set_ring(ring))
        return found.set_ring(self._ring) if used else self._ring(found)

    def factors(self, polynomial: Polynomial) -> Powers:
        """With long numbers, SymPy's way through several generators is slow. So the easy cases go first."""
        degrees = polynomial.degrees
        held = [j for j, degree in enumerate(degrees) if degree]
        if len(held) > 1:
            j = min(held, key=degrees.__getitem__)
            content = self._content(polynomial, j)
            if not content.is_constant:
                return polynomial.factors_given(content)[1]
            if degrees[j] == 1 or self._is_irreducible_on_a_line(polynomial, j):
                return [(polynomial.exactly_over(content), 1)]
            repeated = polynomial.gcd(polynomial.derivative(j))
            for divisor in chain([repeated], (self._content(polynomial, k) for k in held)):
                if not divisor.is_constant:
                    return polynomial.factors_given(divisor)[1]
        ring = PolyRing([self._ring.symbols[j] for j in held], sp.ZZ)
        _, powers = polynomial.element.set_ring(ring).factor_list()
        return [(Polynomial(self, base.set_ring(self._ring)), exponent) for base, exponent in powers]

    def _content(self, polynomial: Polynomial, j: int) -> Polynomial:
        """The greatest divisor that does not hold generator j."""
        content, *others = sorted(polynomial.coefficients_in(j).values(), key=len)
        for coefficient in others:
            content = content.gcd(coefficient)
        return content

    def _is_irreducible_on_a_line(self, polynomial: Polynomial, j: int) -> bool:
        """With numbers for the other generators, factors that hold generator j would stay factors."""
        coefficients = [0] * (polynomial.degrees[j] + 1)
        for monomial, weight in polynomial.terms.items():
            others = ((2 * k + 3) ** exponent for k, exponent in enumerate(monomial) if k != j)
            coefficients[monomial[j]] += weight * prod(others)
        if coefficients[-1] == 0:
            return False
        _, powers = PolyRing(self._ring.symbols[:1], sp.ZZ).from_list(coefficients[::-1]).factor_list()
        return [exponent for _, exponent in powers] == [1]


def ring_for(count: int, size: int) -> Ring:
    """The ring in so many generators, and at least one. ``size`` is about the number of terms."""
    return _ring(max(count, 1), flint_for(size))


@lru_cache(maxsize=64)
def _ring(count: int, flint: ModuleType | None) -> Ring:
    return _FlintRing(count, flint) if flint else _SympyRing(count)


def cancelled(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The same quotient, in lowest terms unless that would take too long without FLINT."""
    ring = bottom.ring
    if not top:
        return top, ring.one
    if prod(max(pair) + 1 for pair in zip(top.degrees, bottom.degrees)) <= _LARGEST_GCD:
        shared = top.gcd(bottom)
        if bottom.leading_coefficient < 0:
            shared = -shared
    else:
        tops, bottoms = top.terms, bottom.terms
        monomial = tuple(map(min, zip(*tops, *bottoms)))
        shared = ring.from_terms({monomial: gcd(*tops.values(), *bottoms.values())})
    return top.exactly_over(shared), bottom.exactly_over(shared)
