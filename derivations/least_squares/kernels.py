"""Mean and probable errors, and the errors of adjusted quantities."""

from collections.abc import Iterator
from typing import Annotated, TypeAlias

from sympy import Expr, Integral, Rational, erf, erfinv, exp, oo, pi, sqrt

from .. import Domain, NonNegative, Positive, Real, Rudzki, equal, grouped, kernel, reals
from ..language.claims import Claim
from . import theorems
from .settings import Delta, adjustment, frequency, h, law_of_errors, m, n, r, x

Probability: TypeAlias = Annotated[Expr, Domain(0, 1, "[]")]
Count: TypeAlias = Annotated[Expr, Domain(1, oo, "[)")]

_LAW = [theorems.measure_of_precision]


@kernel(law_of_errors, given=(m,), finds=h, follows=_LAW, cites=[Rudzki("III", "9")])
def precision_modulus(mean_error: Positive) -> Positive:
    """Gauss's measure of precision h, from the mean error, which is the standard deviation."""
    return 1 / (mean_error * sqrt(2))


@kernel(law_of_errors, given=(m,), finds=r, follows=[theorems.even_odds], cites=[Rudzki("III", "14")])
def probable_error(mean_error: NonNegative) -> NonNegative:
    """The error that is exceeded half of the time."""
    return erfinv(Rational(1, 2)) * sqrt(2) * mean_error


@kernel(law_of_errors, given=(r,), finds=m, follows=[theorems.even_odds], cites=[Rudzki("III", "14")])
def mean_error(probable_error: NonNegative) -> NonNegative:
    """The standard deviation, from the probable error that older works quote."""
    return probable_error / (erfinv(Rational(1, 2)) * sqrt(2))


@kernel(law_of_errors, given=(Delta, m), finds=frequency(Delta), follows=_LAW, cites=[Rudzki("III", "3")])
def error_density(error: Real, mean_error: Positive) -> NonNegative:
    """The probability of an error, for each unit of its size, by Gauss's law."""
    return exp(-(grouped(error / mean_error) ** 2) / 2) / (mean_error * sqrt(2 * pi))


(_limit,) = reals("limit")


@kernel(
    law_of_errors.free(_limit, low=0),
    given=(_limit, m),
    finds=Integral(frequency(x), (x, -_limit, _limit)),
    cites=[Rudzki("III", "3")],
)
def probability_within(limit: NonNegative, mean_error: Positive) -> Probability:
    """The probability that an error lies between −limit and +limit."""
    return erf(limit / (mean_error * sqrt(2)))


_three = adjustment(3)
_squares = _three.sum_of_squares(_three.measured, _three.solution(_three.measured))
(_norm,) = reals("norm")


def _is_unbiased(error: Expr) -> Iterator[Claim]:
    yield equal(_three.observations.mean((error**2).xreplace({_norm: sqrt(_squares)})), m**2)


@kernel(
    _three.setting.free(_norm, low=0).assume(n > 3),
    given=(_norm, n - 3),
    finds=_is_unbiased,
    follows=[theorems.error_of_unit_weight, theorems.weighted_mean],
    cites=[Rudzki("III", "61")],
)
def unit_weight_error(residual_norm: NonNegative, degrees_of_freedom: Count) -> NonNegative:
    """The mean error of an observation of weight 1, from √Σpv² and the observations less the unknowns."""
    return residual_norm / sqrt(degrees_of_freedom)
