"""The books' series in the time and in the nutation (Rudzki XI §3-4, XII §3). They fail near a pole."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Derivative, cos, sin, tan

from .. import Angle, Gauss, Latitude, Positive, Real, Rudzki, approximately, grouped, kernel
from ..language.citations import Laska
from ..language.claims import Claim
from ..parallax.displacement import Shifts, to_first_order
from ..parallax.settings import alpha, d_alpha, d_delta, delta, epsilon
from . import settings as s


@kernel(
    s.precessing,
    given=(alpha, delta, s.m, s.n),
    finds=lambda rates: to_first_order(Shifts(*(rate * s.t for rate in rates)), s.t),
    cites=[Rudzki("XI", "8"), Gauss(23), Laska("precession", None, 2213)],
)
def precession_rates(right_ascension: Angle, declination: Latitude, m: Real, n: Real) -> Shifts:
    """How fast precession changes the right ascension and the declination."""
    return Shifts(m + n * sin(right_ascension) * tan(declination), n * cos(right_ascension))


class DailyRate(NamedTuple):
    """A rate by the day, and how much it gains in a day."""

    rate: Real
    change: Real


@kernel(
    s.drifting,
    given=(s.yearly, s.gain, s.t, s.Y),
    finds=(Derivative(s.swept, s.t), Derivative(s.swept, s.t, 2)),
)
def drifting_rate(yearly: Real, yearly_change: Real, days: Real, year: Positive) -> DailyRate:
    """m or n some days after the epoch for which a book gives its yearly amount and the change of that."""
    change = grouped(yearly_change / year**2)
    return DailyRate(yearly / year + change * days, change)


@kernel(
    s.nutating,
    given=(alpha, delta, epsilon, s.d_psi, s.d_epsilon),
    finds=lambda shifts: to_first_order(shifts, s.d_psi, s.d_epsilon),
    cites=[Rudzki("XI", "11")],
)
def nutation_shifts(
    right_ascension: Angle, declination: Latitude, obliquity: Angle, in_longitude: Angle, in_obliquity: Angle
) -> Shifts:
    """The true less the mean place, to the first order."""
    c, sine, tilt = cos(right_ascension), sin(right_ascension), grouped(in_longitude * sin(obliquity))
    east = in_longitude * cos(obliquity) + (tilt * sine - in_obliquity * c) * tan(declination)
    return Shifts(east, tilt * c + in_obliquity * sine)


@kernel(
    s.precessing.free(s.mu_alpha, s.m_rate),
    given=(s.mu_alpha, s.m_rate, s.t),
    finds=s.mu_alpha * s.t + s.m_rate * s.t**2 / 2,
    cites=[Rudzki("XII", "17")],
)
def change_by_series(rate: Real, variation: Real, time: Real) -> Real:
    """The change of a coordinate, from its first and second derivatives."""
    return time * (rate + variation * time / 2)


def _second_order(variation: Shifts) -> Iterator[Claim]:
    rates = precession_rates(alpha, delta, s.m, s.n)
    for rate, own, second, exact in zip(
        rates, (s.mu_alpha, s.mu_delta), variation, (d_alpha, d_delta), strict=True
    ):
        yield approximately(change_by_series(rate + own, second, s.t), exact, small=s.t, order=2)


@kernel(
    s.over_the_years,
    given=(alpha, delta, s.mu_alpha, s.mu_delta, s.m, s.n, s.m_rate, s.n_rate),
    finds=_second_order,
    cites=[Rudzki("XII", "16")],
)
def secular_variation(
    right_ascension: Angle,
    declination: Latitude,
    mu_alpha: Real,
    mu_delta: Real,
    m: Real,
    n: Real,
    m_rate: Real,
    n_rate: Real,
) -> Shifts:
    """The second derivatives of a mean place. The proper motion `mu_alpha` has no factor cos δ."""
    c, sine, slope = cos(right_ascension), sin(right_ascension), tan(declination)
    p_alpha, p_delta = precession_rates(right_ascension, declination, m, n)
    east, north = grouped(p_alpha + 2 * mu_alpha), grouped(p_delta + 2 * mu_delta)
    return Shifts(
        m_rate
        + (n_rate * sine + n * east * c + 2 * mu_alpha * mu_delta) * slope
        + n * north * sine / cos(declination) ** 2,
        n_rate * c - n * east * sine - mu_alpha**2 * sin(declination) * cos(declination),
    )
