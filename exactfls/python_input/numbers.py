"""Turning one Python value into an exact real scalar."""

import math
import numbers
import operator
import sys
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import sympy as sp
from sympy import Expr, S

from ..errors import ComplexError, InputError, located
from ..notation import own_symbol
from ..notation.grammar import parse_formula
from ..notation.tokens import spelling
from ..scalars import (
    ALPHA_NAMES,
    INFINITIES,
    alpha,
    as_expr,
    brief,
    compare,
    evaluated,
    is_complex_formula,
    parts_of,
    tidy_if_constant,
    with_values,
)
from ..scalars.constructing.checking import Floats, checked_formula, domain_of, from_binary, literal
from ..values.style import TEXT
from .containers import ScalarLike, UnknownLike, dtype_kind, interval_ends, library_of, unwrapped

_INFINITE_WORDS = {sign + word for sign in ("", "+", "-") for word in ("oo", "inf", "infinity")}
_TRUTHS_AND_TIMES = ("b", "m", "M")  # NumPy's letters for types that pass for numbers.
_ADVICE_BY_LIBRARY = {
    "pint": "take its magnitude in consistent units, as in value.to_base_units().magnitude",
    "uncertainties": "choose Gaussian(value.n, value.s), or a Triangular with the spread that you mean",
}
#: Values for parameters, which are given as symbols or by name.
Substitution: TypeAlias = Mapping[Any, ScalarLike]


def read_scalar(value: object, place: str, floats: Floats = "decimal") -> Expr:
    """A finite real number or a formula in parameters."""
    if type(value) in (int, Fraction) or isinstance(value, sp.Rational):
        return as_expr(value)
    with located(place):
        expr = read_formula(value, floats)
        if not expr.is_Rational and domain_of(expr) is S.false:
            raise InputError(
                f"{brief(expr)} is not a finite real number; check its divisors, roots and logarithms"
            )
        return expr


def read_formula(value: Any, floats: Floats = "decimal", also: tuple[type, ...] = ()) -> Expr:
    """The same, without the proof that the formula is real and finite."""
    value = unwrapped(value)
    if isinstance(value, str):
        return checked_formula(parse_formula(value), floats)
    if type(value) is not float and interval_ends(value):
        raise InputError(f"{brief(value)} is an interval; put one real number or formula in its place")
    if isinstance(value, sp.Expr) and not value.is_Matrix:
        return checked_formula(value, floats, also)
    return _read_number(value, floats)


def _read_number(value: Any, floats: Floats) -> Expr:
    """Any kind of number that is not SymPy's."""
    if advice := _ADVICE_BY_LIBRARY.get(library_of(value)):
        raise InputError(f"{brief(value)} is not a plain number; {advice}")
    if isinstance(value, bool) or dtype_kind(value) in _TRUTHS_AND_TIMES:
        raise InputError(f"{brief(value)} is not a number; put a number in its place")
    if isinstance(value, numbers.Rational):
        return sp.Rational(int(value.numerator), int(value.denominator))
    if is_nan(value) or infinity_of(value) is not None:
        raise InputError(f"{value} is not a finite number; put a finite number in its place")
    if isinstance(value, Decimal):
        return literal(str(value))
    if hasattr(value, "_mpf_"):
        return _read_mpf(value, floats)
    if isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio"):
        return _read_float(value, floats)
    if isinstance(value, numbers.Complex):
        raise ComplexError(f"{brief(value)} is complex; put one real number or formula in its place")
    raise InputError(f"{brief(value)} is not a number; put one real number or formula in its place")


def with_exact_floats(formula: Expr, floats: Floats) -> Expr:
    """Before any arithmetic, which would round them."""
    return with_values(formula, {number: read_formula(number, floats) for number in formula.atoms(sp.Float)})


def is_complex(value: object) -> bool:
    """Whether a value is of a complex type, or is a formula with the imaginary unit."""
    if isinstance(value, Expr):
        return not value.is_Matrix and is_complex_formula(value)
    return isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)


def real_and_imaginary(value: Any) -> tuple[Any, Any]:
    """The two parts of any value, neither of them read yet."""
    value = unwrapped(value)
    if not is_complex(value):
        return value, 0
    return parts_of(value) if isinstance(value, Expr) else (value.real, value.imag)


def _read_mpf(value: Any, floats: Floats) -> Expr:
    if type(value).__name__ == "constant":
        raise InputError(f"{value!r} is an approximation; use SymPy's constant, such as sympy.pi")
    bits = getattr(getattr(value, "context", None), "prec", 53)
    return from_binary(value._mpf_, bits, floats)


def _read_float(value: Any, floats: Floats) -> Expr:
    if floats == "binary":
        return sp.Rational(*map(int, value.as_integer_ratio()))
    if isinstance(value, float):
        return literal(float.__repr__(value))
    # NumPy's narrower and wider floats: NumPy is loaded, since the value exists.
    return literal(sys.modules["numpy"].format_float_scientific(value, unique=True))


def is_nan(value: object) -> bool:
    if isinstance(value, Decimal):
        return value.is_nan()
    return value is S.NaN or (isinstance(value, numbers.Real) and value != value)


def infinity_of(value: object) -> Expr | None:
    """SymPy's infinity if the value is any kind of infinity, else None."""
    if isinstance(value, str):
        word = value.strip().lower().replace("−", "-")
        value = float(word.replace("oo", "inf")) if word in _INFINITE_WORDS else None
    if isinstance(value, sp.Basic):
        return value if value in INFINITIES else None
    if isinstance(value, (numbers.Real, Decimal)) and not is_nan(value) and value in (math.inf, -math.inf):
        return S.Infinity if value == math.inf else S.NegativeInfinity
    return None


def read_level(value: object, parameters: frozenset[sp.Symbol], floats: Floats = "decimal") -> Expr:
    """A number in [0, 1], or a symbol that stands for one."""
    level = value if isinstance(value, sp.Dummy) else read_scalar(value, "level", floats)
    if level.is_Symbol:
        if level.name in {parameter.name for parameter in parameters}:
            raise InputError(f"level: {level} is already a parameter; use another symbol, such as alpha")
    elif level.free_symbols or compare(level, S.Zero) < 0 or compare(level, S.One) > 0:
        raise InputError(f"level: {brief(level)} is outside [0, 1]; give a number from 0 to 1, or one symbol")
    return level


def refuse_level_as_parameter(symbols: frozenset[sp.Symbol], place: str) -> None:
    if any(symbol.name in ALPHA_NAMES for symbol in symbols):
        raise InputError(f"{place}: {alpha} is the level and cannot be a parameter; give it another name")


def read_values(values: Substitution, parameters: frozenset[sp.Symbol]) -> dict[sp.Symbol, Expr]:
    """A mapping from parameters, or their names, to values that agree with their assumptions."""
    by_name = {parameter.name: parameter for parameter in parameters}
    found = {}
    for key, value in dict(values).items():
        if str(key) in by_name:
            parameter, exact = by_name[str(key)], read_scalar(value, f"the value of {key}")
            if sp.check_assumptions(exact, parameter) is False:
                raise InputError(f"the value of {key}: {brief(exact)} goes against the symbol's assumptions")
            found[parameter] = exact
    return found


class Substituted(NamedTuple):
    #: None if the level is given no value.
    level: Expr | None
    others: dict[Any, Any]


def level_apart(values: Mapping[Any, Any], symbol: Expr, parameters: frozenset[sp.Symbol]) -> Substituted:
    """The value for the level, whose symbol this is, and those for all else."""
    keys = [key for key in values if symbol.is_Symbol and own_symbol(key, [symbol]) == symbol]
    others = {key: value for key, value in values.items() if key not in keys}
    return Substituted(read_level(values[keys[0]], parameters) if keys else None, others)


def substitution(values: Mapping[Any, Any]) -> Callable[[sp.Tuple], sp.Tuple]:
    """SymPy's ``subs`` for a point, but with exact values, and with symbols that are known by name."""
    exact = {
        key: value
        if isinstance(value, (sp.Lambda, sp.FunctionClass))
        else read_scalar(value, f"the value of {key}")
        for key, value in values.items()
    }
    for key, value in exact.items():
        if own_symbol(key, [alpha]) == alpha and not value.free_symbols:
            read_level(value, frozenset())
    return partial(_substituted, tuple(exact.items()))


def _substituted(values: Sequence[tuple[Any, Expr]], formulas: sp.Tuple) -> sp.Tuple:
    own = {own_symbol(key, formulas.free_symbols): value for key, value in values}
    symbols = {key: value for key, value in own.items() if isinstance(key, sp.Symbol)}
    others = {key: value for key, value in own.items() if key not in symbols}
    return formulas.entrywise(lambda x: tidy_if_constant(evaluated(x.subs(others), symbols)))


def index_among(variables: Sequence[sp.Symbol], key: UnknownLike) -> int:
    """The position of an unknown, given by index, name or symbol."""
    count = len(variables)
    if isinstance(key, (str, sp.Symbol)):
        for k, variable in enumerate(variables):
            if spelling(variable.name) == spelling(str(key)):
                return k
    elif hasattr(key, "__index__") and not isinstance(key, bool) and -count <= operator.index(key) < count:
        return operator.index(key) % count
    raise InputError(
        f"there is no unknown {brief(key)}; give an index from 0 to {count - 1} "
        f"or one of {', '.join(TEXT.few(variables, lambda variable: repr(variable.name)))}"
    )
