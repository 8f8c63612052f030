"""Holding one claimed number against its exact value. The comparison is itself exact."""

import numbers
from dataclasses import dataclass, field, replace
from decimal import Context, Decimal, InvalidOperation
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import InputError
from ..machinery.kinds import MAKERS, Recipe, make
from ..python_input import ScalarLike, infinity_of, is_nan, read_scalar
from ..scalars import (
    INFINITIES,
    End,
    absolute,
    binary_exponent,
    bit_size,
    brief,
    compare,
    enclose,
    rounded,
    sign,
)


@dataclass(frozen=True)
class Finding:
    """One comparison. The numbers are exact, and ``None`` where there was nothing to subtract."""

    #: What was compared, such as ``crisp[0]``.
    what: str
    #: ``ok``, ``wrong``, ``missing``, ``extra``, ``repeated``, ``wrong shape``, ``not a number``,
    #: ``differs``, ``infeasible``, ``not optimal`` or ``undecided``.
    #: For printed numbers, ``ok`` is ``exact``, ``rounded`` or ``truncated``.
    verdict: str
    #: The true value.
    exact: Expr | str | bool | None = None
    #: The claimed value; a float is taken at its stored value.
    claimed: Expr | str | bool | None = None
    #: The distance between the two.
    absolute_error: Expr | None = None
    #: That distance over the size of the exact value or, where it is 0, of its vector or matrix.
    relative_error: Expr | None = None
    #: That distance in units in the last place of a binary64 number of that size.
    ulps: Expr | None = None
    #: A decimal in a printed formula, with all its digits.
    as_printed: str = ""
    #: For a bound or an enclosure, ``too wide`` or ``too narrow``. For one that holds, how much wider.
    remark: str = field(default="", compare=False, repr=False)
    #: For an enclosure that is too narrow: pairs of a name and a value, whose solution lies outside it.
    #: :meth:`~exactfls.Solution.subs` takes their ``dict``.
    witness: tuple[tuple[sp.Symbol, Expr], ...] = field(default=(), compare=False, repr=False)

    @property
    def ok(self) -> bool:
        """Whether the claim holds."""
        return self.verdict in ("ok", "exact", "rounded", "truncated")

    def __reduce__(self) -> Recipe:
        return make, ("Finding", *vars(self).values())


MAKERS["Finding"] = Finding

TOO_WIDE, TOO_NARROW = "too wide", "too narrow"


def as_bound(finding: Finding, way: End) -> Finding:
    """If a bound is wrong, the remark says on which side."""
    if finding.verdict != "wrong" or not isinstance(finding.exact, Expr):
        return finding
    return replace(finding, remark=TOO_WIDE if compare(finding.claimed, finding.exact) == way else TOO_NARROW)


class Claim(NamedTuple):
    value: Expr  # It may be nan or infinite.
    last_place: Expr  # Of a printed decimal; otherwise 0.


class Tolerance:
    def __init__(self, rtol: ScalarLike, atol: ScalarLike, printed: bool) -> None:
        self._rtol, self._atol = read_tolerance(rtol, "rtol"), read_tolerance(atol, "atol")
        self.printed = printed

    def widened(self, *, rtol: Expr = S.Zero, atol: Expr = S.Zero) -> "Tolerance":
        return Tolerance(self._rtol + rtol, self._atol + atol, self.printed)

    def read(self, value: object, place: str) -> Claim:
        if (special := special_value(value)) is not None:
            return Claim(special, S.Zero)
        exact = read_scalar(value, place, "binary")
        if exact.free_symbols:
            raise InputError(f"{place}: {brief(value)} holds a symbol; claim a number")
        return Claim(exact, _last_place(value, place) if self.printed else S.Zero)

    def slack(self, last_place: Expr, size: Expr) -> Expr:
        """No value up to ``size`` that lies farther than this from a claim can agree with it."""
        return last_place if self.printed else self._atol + self._rtol * size

    def finding(self, what: str, exact: Expr, claim: Claim, size: Expr) -> Finding:
        """``size`` stands in for the size of an exact 0."""
        claimed = claim.value
        if claimed is S.NaN:
            return Finding(what, "not a number", exact, claimed)
        if claimed in INFINITIES or exact in INFINITIES:
            if claimed == exact:
                error, verdict = S.Zero, "exact" if self.printed else "ok"
            else:
                error, verdict = S.Infinity, "wrong"
            return Finding(
                what, verdict, exact, claimed, absolute_error=error, relative_error=error, ulps=error
            )
        error = absolute(claimed - exact)
        size = absolute(exact) if sign(exact) else size
        if self.printed:
            verdict = _as_printed(exact, claim, error)
        else:
            verdict = "ok" if compare(error, self.slack(S.Zero, size)) <= 0 else "wrong"
        relative = S.Zero if error == 0 else S.Infinity
        if size != 0:
            relative = error / size
        ulps = error / _unit_in_last_place(size)
        return Finding(
            what, verdict, exact, claimed, absolute_error=error, relative_error=relative, ulps=ulps
        )


def special_value(value: object) -> Expr | None:
    """NaN or an infinity, however it is spelled."""
    if value is None or is_nan(value) or (isinstance(value, str) and value.strip().lower() == "nan"):
        return S.NaN
    return infinity_of(value)


def read_tolerance(value: ScalarLike, name: str) -> Expr:
    tolerance = read_scalar(value, name)
    if not tolerance.is_Rational or tolerance < 0:
        raise InputError(f"{name}: {brief(tolerance)} is not a tolerance; give a number that is 0 or more")
    return tolerance


def _last_place(value: Any, place: str) -> Expr:
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational):
        raise InputError(f"{place}: a float has lost its printed digits; give the string '{value}'")
    written = value.replace("−", "-").replace("–", "-") if isinstance(value, str) else value
    try:
        digits = Decimal(written, Context(traps=[InvalidOperation]))
    except (InvalidOperation, TypeError):  # A fraction or a formula claims to be exact.
        return S.Zero
    return sp.Integer(10) ** digits.as_tuple().exponent


def _as_printed(exact: Expr, claim: Claim, error: Expr) -> str:
    if error == 0:
        return "exact"
    if compare(2 * error, claim.last_place) <= 0:
        return "rounded"
    toward_zero = sign(exact - claim.value) == sign(exact) != -sign(claim.value)
    return "truncated" if toward_zero and compare(error, claim.last_place) < 0 else "wrong"


def _unit_in_last_place(size: Expr) -> Expr:
    exponent = -1074
    if size != 0:
        low, _ = enclose(size, 64 if size.is_Rational else 4096 + 8 * bit_size(size))
        exponent = max(exponent, binary_exponent(low) - 53)
    return sp.Integer(2) ** exponent


#: Each decimal is judged at its own digits.
PRINTED = Tolerance(rtol=0, atol=0, printed=True)


def level_label(level: Expr) -> str:
    """A level that floats have computed, such as 0.30000000000000004, is shown as 0.3."""
    return (
        rounded(level, 12).rstrip("0")
        if level.is_Rational and level.q > 10**9 and level > 10**-4
        else brief(level)
    )
