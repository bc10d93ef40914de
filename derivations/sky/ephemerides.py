"""Chebyshev series, in which JPL's ephemerides hold a body's coordinates over a span of days."""

import inspect
from collections.abc import Iterator, Sequence
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Derivative, Expr, Rational, S, chebyshevt

from .. import Domain, Positive, Real, Setting, equal, grouped, kernel, reals
from ..language.claims import Claim
from .kernels import Motion
from .orientation import J2000, Days

# Rounding may put an instant just outside its span.
Within: TypeAlias = Annotated[Expr, Domain(Rational(-101, 100), Rational(101, 100))]
# No body of DE421, DE440 or DE441 has more.
TERMS = 14


class Clenshaw(NamedTuple):
    """The last two sums of Clenshaw's recurrence, and their derivatives."""

    last: Real
    before: Real
    last_rate: Real
    before_rate: Real


class SeriesValue(NamedTuple):
    """The sum of a series, and its rate."""

    value: Real
    rate: Real


@kernel
def part_of_span(day: Days, offset: Days, middle: Real, radius: Positive) -> Real:
    """Where a Julian day in two parts lies, from −1 to 1, in a span that is given in seconds from J2000.0."""
    return grouped(grouped(86400 * grouped(day - J2000) - middle) + 86400 * offset) / radius


@kernel
def clenshaw_step(
    x: Within, coefficient: Real, last: Real, before: Real, last_rate: Real, before_rate: Real
) -> Clenshaw:
    """Take one more coefficient into a Chebyshev series of any length. Start from zeros and the highest."""
    twice = grouped(2 * x)
    return Clenshaw(
        grouped(twice * last + grouped(coefficient - before)),
        last,
        grouped(twice * last_rate + grouped(2 * last - before_rate)),
        last_rate,
    )


@kernel
def clenshaw_end(
    x: Within,
    scale: Positive,
    rate_scale: Positive,
    coefficient: Real,
    last: Real,
    before: Real,
    last_rate: Real,
    before_rate: Real,
) -> SeriesValue:
    """Take the constant term in. The scales turn the sum, and its derivative by x, into the units wanted."""
    return SeriesValue(
        scale * grouped(coefficient + grouped(x * last - before)),
        rate_scale * grouped(last + grouped(x * last_rate - before_rate)),
    )


def _summed(x: Expr, scale: Expr, rate_scale: Expr, coefficients: Sequence[Expr]) -> SeriesValue:
    sums = Clenshaw(*[S.Zero] * 4)
    for coefficient in reversed(coefficients[1:]):
        sums = clenshaw_step(x, coefficient, *sums)
    found: SeriesValue = clenshaw_end(x, scale, rate_scale, coefficients[0], *sums)
    return found


def _chebyshev_motion(x: Expr, scale: Expr, rate_scale: Expr, *coefficients: Expr) -> Motion:
    """A position and a velocity from 14 Chebyshev coefficients of each of x, y and z, the lowest first.

    The scales turn the sums, and their derivatives by the argument, into the units wanted.
    """
    axes = [_summed(x, scale, rate_scale, coefficients[k * TERMS : (k + 1) * TERMS]) for k in range(3)]
    return Motion(*(axis.value for axis in axes), *(axis.rate for axis in axes))


_NAMES = [f"{axis}_{k}" for axis in "xyz" for k in range(TERMS)]
_DOMAINS = {"within": Within, "scale": Positive, "rate_scale": Positive} | dict.fromkeys(_NAMES, Real)
vars(_chebyshev_motion)["__signature__"] = inspect.Signature(
    [inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in _DOMAINS]
)
_chebyshev_motion.__annotations__ = _DOMAINS | {"return": Motion}
(_x, _scale, _rate_scale), _coefficients = reals("u scale rate_scale"), reals(" ".join(_NAMES))


def _sums_the_series(found: Motion) -> Iterator[Claim]:
    for k in range(3):
        series = sum(c * chebyshevt(n, _x) for n, c in enumerate(_coefficients[k * TERMS : (k + 1) * TERMS]))
        yield equal(found[k], _scale * series)
        yield equal(found[k + 3], _rate_scale * Derivative(series, _x))


chebyshev_motion = kernel(
    Setting("Chebyshev series")
    .free(_x, low=Rational(-101, 100), high=Rational(101, 100))
    .free(_scale, _rate_scale, low=0)
    .free(*_coefficients),
    given=(_x, _scale, _rate_scale, *_coefficients),
    finds=_sums_the_series,
    name="chebyshev_motion",
)(_chebyshev_motion)
