"""The latitude and the declination together, from three altitudes of one unknown star (Gauss §18)."""

from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, acos, atan2, cos, pi, sin

from .. import (
    Arc,
    Domain,
    Gauss,
    Latitude,
    NonNegative,
    Real,
    Setting,
    SignedAngle,
    equal,
    grouped,
    hypot,
    kernel,
    provided,
    reals,
    theorem,
)
from ..coordinates.settings import horizon_axes
from ..language.claims import Claim
from ..language.vectors import unit_vector

WithinADay: TypeAlias = Annotated[Expr, Domain(0, 2 * pi, unit="radians")]


class DailyCircle(NamedTuple):
    """sin φ sin δ and cos φ cos δ, and the hour angle at the first altitude."""

    sines: Real
    cosines: NonNegative
    hour_angle: SignedAngle


class TwoAngles(NamedTuple):
    """The sum and the difference of the latitude and the declination, each without its sign."""

    total: Arc
    difference: Arc


phi, delta, t, e, f = reals("phi delta t e f")
_sky = Setting().free(phi, delta, low=-pi / 2, high=pi / 2).free(t, low=-pi, high=pi)
_three_times = _sky.free(e, f, low=0, high=2 * pi).named("one star at three times")
_STARS = [horizon_axes(phi) * unit_vector(t + later, delta) for later in (0, e, f)]


@theorem(_three_times, cites=[Gauss(12)])
def pole_is_across_the_daily_circle() -> list[Claim]:
    """The normal of the plane of three places of a star points along the Earth's axis."""
    first, second, third = _STARS
    size = 4 * cos(delta) ** 2 * sin(e / 2) * sin(f / 2) * sin((f - e) / 2)
    pole = horizon_axes(phi) * unit_vector(0, pi / 2)
    return list(map(equal, (second - first).cross(third - first), size * pole))


_ALTITUDES = reals("h_1 h_2 h_3")


def _gives_the_altitudes(found: DailyCircle) -> list[Claim]:
    return [
        equal(sin(altitude), found.sines + found.cosines * cos(found.hour_angle + later))
        for altitude, later in zip(_ALTITUDES, (0, e, f), strict=True)
    ]


@kernel(
    Setting("three altitudes").free(*_ALTITUDES, low=-pi / 2, high=pi / 2).free(e, f, low=0, high=2 * pi),
    given=(*_ALTITUDES, e, f),
    finds=_gives_the_altitudes,
    cites=[Gauss(18)],
)
def daily_circle(
    first: Latitude, second: Latitude, third: Latitude, to_second: WithinADay, to_third: WithinADay
) -> DailyCircle:
    """From three altitudes of a star, and the sidereal time from the first to each of the others."""
    u, w = (
        grouped(cos(grouped(first + altitude) / 2) * sin(grouped(first - altitude) / 2) / sin(later / 2))
        for altitude, later in ((second, to_second), (third, to_third))
    )
    spread = sin((to_third - to_second) / 2)
    y = grouped(grouped(w * cos(to_second / 2) - u * cos(to_third / 2)) / spread)
    z = grouped(grouped(u * sin(to_third / 2) - w * sin(to_second / 2)) / spread)
    return DailyCircle(sin(first) - y, size := hypot(y, z), provided(atan2(z, y), size > 0))


_sum, _difference = reals("S D")
_larger, _smaller = (_sum + _difference) / 2, (_sum - _difference) / 2


@kernel(
    Setting("latitude and declination").free(_sum, _difference, low=0, high=pi),
    given=(sin(_larger) * sin(_smaller), cos(_larger) * cos(_smaller)),
    finds=(_sum, _difference),
    cites=[Gauss(18)],
)
def latitude_and_declination(sines: Real, cosines: NonNegative) -> TwoAngles:
    """The two angles of a `daily_circle`. Altitudes cannot tell which of them is the latitude."""
    return TwoAngles(acos(cosines - sines), acos(cosines + sines))
