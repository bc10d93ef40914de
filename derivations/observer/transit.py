"""The transit instrument (Láska's notes; Gauss's lectures §14). Its errors are angles."""

from sympy import Expr, Rational, atan2, cos, sin, sqrt, tan

from .. import (
    Angle,
    Gauss,
    Latitude,
    Real,
    Setting,
    approximately,
    grouped,
    hypot,
    jacobian,
    kernel,
    reals,
)
from ..coordinates.settings import delta, phi, t
from ..language.citations import Laska
from . import settings as s
from .settings import c, i, k

_MAYER = [Laska("transit instrument", "10", 3349), Gauss(14)]


@kernel(s.transit_instrument, given=(t, delta, phi, k, i, c), finds=s.off, cites=_MAYER)
def off_the_wire(
    hour_angle: Angle,
    declination: Latitude,
    latitude: Latitude,
    azimuth: Angle,
    level: Angle,
    collimation: Angle,
) -> Real:
    """How far west of the wire a star is, as a difference of sines: exactly 0 at its transit."""
    meridian = grouped(cos(declination) * cos(hour_angle))
    south = meridian * sin(latitude) - sin(declination) * cos(latitude)
    up = meridian * cos(latitude) + sin(declination) * sin(latitude)
    across = sin(azimuth) * south + cos(azimuth) * cos(declination) * sin(hour_angle)
    return cos(level) * across + sin(level) * up + sin(collimation)


off_the_wire_jacobian = jacobian(off_the_wire)


@kernel(
    s.on_the_wire,
    given=(delta, phi, k, i, c),
    finds=lambda early: [approximately(early, -t, small=(t, k, i), order=1)],
    cites=_MAYER,
)
def mayer_correction(
    declination: Angle, latitude: Latitude, azimuth: Angle, level: Angle, collimation: Angle
) -> Angle:
    """How long before the meridian a star meets the wire, to the first order. Below the pole, give π − δ."""
    # This is (i cos z + k sin z + c) sec δ with z = φ − δ, in Bessel's arrangement.
    m = level * cos(latitude) + azimuth * sin(latitude)
    n = level * sin(latitude) - azimuth * cos(latitude)
    return m + n * tan(declination) + collimation / cos(declination)


@kernel(s.side_wire, given=(t, delta), finds=c, cites=[Laska("wires", "13", 3479)])
def wire_interval(delay: Latitude, declination: Latitude) -> Latitude:
    """The angle between a side wire and the middle one, from the time that a star takes between them."""
    return atan2(sin(delay) * cos(declination), hypot(cos(delay), sin(delay) * sin(declination)))


@kernel(s.side_wire, given=(c, delta), finds=t, cites=[Laska("wires", "14")])
def wire_delay(interval: Latitude, declination: Latitude) -> Latitude:
    """The inverse of `wire_interval`. NaN for a star so near the pole that it never meets the wire."""
    return atan2(sin(interval), sqrt(cos(declination - interval) * cos(declination + interval)))


# The bubble's middle stands at the scale's own zero, plus the tilt; reversing the level reverses the tilt.
_zero, _half, _half_2, _division = reals("zero half half_2 division")
_first, _second = _zero + i / _division, _zero - i / _division


@kernel(
    Setting("striding level").free(_zero, _half, _half_2, i, _division),
    given=(_first + _half, _first - _half, _second - _half_2, _second + _half_2, _division),
    finds=i,
    cites=[Laska("level", None, 3591)],
)
def axis_level(west: Real, east: Real, west_reversed: Real, east_reversed: Real, division: Angle) -> Angle:
    """How high the west pivot is, from the ends of the bubble. The scale first runs from east to west."""
    return division * (grouped(west - west_reversed) + grouped(east - east_reversed)) * Rational(1, 4)


_i_2: Expr = reals("i_2")[0]
_later = mayer_correction(delta, phi, k, i, c) - mayer_correction(delta, phi, k, _i_2, -c)


@kernel(
    s.transit_instrument.ranging(delta).free(_i_2),
    given=(_later, delta, phi, i, _i_2),
    finds=c,
    cites=[Laska("collimation", None, 3643)],
)
def collimation_by_reversal(
    later: Angle, declination: Angle, latitude: Latitude, level: Angle, level_reversed: Angle
) -> Angle:
    """From how much later a star meets the middle wire with the axis reversed, by Mayer's formula."""
    return (later * cos(declination) + grouped(level_reversed - level) * cos(latitude - declination)) / 2
