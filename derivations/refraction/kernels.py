"""The pieces of a ray trace. The refractivity is the index less 1, and heights count from the observer."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Expr, atan2, cos, log, sin, sqrt, tan

from .. import Arc, Gauss, Real, Rudzki, approximately, equal, grouped, kernel, provided
from ..language.citations import Krylov
from ..language.claims import Claim
from . import settings as s
from . import theorems
from .domains import Gradient, Height, NearOrAboveHorizon, Radius, Refractivity, Rise

_INVARIANT = [theorems.law_of_sines, theorems.ray_invariant]
_CITES = [Rudzki("VIII", "15"), Rudzki("VIII", "16"), Krylov("Refraction §2")]


class RayPoint(NamedTuple):
    """A height, and how much the ray bends there for each radian that its inclination changes."""

    height: Real
    bending_rate: Real


class TangentWeights(NamedTuple):
    """Their integrals over ln μ are the factors of tan z, −tan³ z and tan⁵ z."""

    first: Real
    third: Real
    fifth: Real


@kernel(s.ray, given=(s.h, s.N, s.N_0, s.r_0), finds=s.rise, cites=_CITES)
def optical_rise(
    height: Height, refractivity: Refractivity, at_observer: Refractivity, radius: Radius
) -> Real:
    """μr / μ₀r₀ − 1, on which alone the inclination of a given ray depends."""
    return (grouped(refractivity - at_observer) + (1 + refractivity) * height / radius) / (1 + at_observer)


@kernel(s.ray, given=(s.z, s.rise), finds=s.i, follows=_INVARIANT, cites=_CITES)
def ray_inclination(zenith_distance: Arc, rise: Rise) -> Arc:
    """The angle from the vertical at which a ray climbs through a level. NaN if it does not get there."""
    return atan2(sin(zenith_distance), sqrt(cos(zenith_distance) ** 2 + rise * (2 + rise)))


@kernel(s.ray, given=(s.z, s.i), finds=s.rise, follows=_INVARIANT, cites=_CITES)
def rise_at_inclination(zenith_distance: NearOrAboveHorizon, inclination: NearOrAboveHorizon) -> Real:
    """The inverse of `ray_inclination`."""
    mean, half = (zenith_distance + inclination) / 2, (zenith_distance - inclination) / 2
    return 2 * cos(mean) * sin(half) / sin(inclination)


@kernel(
    s.climbing_ray,
    given=(s.rise, s.h, s.N, s.slope, s.N_0, s.r_0),
    finds=(s.h, theorems.bending_per_inclination(s.mu, s.r, s.slope)),
    follows=[theorems.refraction_integral],
    cites=_CITES,
)
def ray_height_step(
    rise: Rise,
    height: Height,
    refractivity: Refractivity,
    gradient: Gradient,
    at_observer: Refractivity,
    radius: Radius,
) -> RayPoint:
    """Newton's step to the height that has this rise, from a trial height and its air. NaN in a duct."""
    steepening = grouped((radius + height) * gradient)
    growth = grouped(1 + refractivity + steepening)
    wanted = rise * (1 + at_observer) - grouped(refractivity - at_observer)
    better = (wanted * radius + height * steepening) / growth
    return RayPoint(provided(better, growth > 0), provided(-steepening / growth, growth > 0))


@kernel(
    s.power_law,
    given=(s.r_1 - s.r_0, s.mu_1 - 1, s.r - s.r_0, s.mu - 1, s.r_0),
    finds=s.k / (1 - s.k),
    follows=[theorems.refraction_integral, theorems.power_law_bends_evenly],
    cites=[Gauss(43)],
)
def shell_bending_rate(
    height_1: Height,
    refractivity_1: Refractivity,
    height_2: Height,
    refractivity_2: Refractivity,
    radius: Radius,
) -> Real:
    """The bending per radian of inclination between two levels, if μ is a power of the radius there."""
    fall = log(1 + grouped((refractivity_1 - refractivity_2) / (1 + refractivity_2)))
    return fall / (log(1 + grouped((height_2 - height_1) / (radius + height_1))) - fall)


def odd_powers(tangent: Expr, first: Expr, third: Expr, fifth: Expr) -> Expr:
    return tangent * (first - tangent**2 * (third - tangent**2 * fifth))


def _expand_the_integrand(weights: TangentWeights) -> Iterator[Claim]:
    yield approximately(tan(s.i), odd_powers(tan(s.z), *weights), small=s.z, order=6)
    yield equal(weights.first, sin(s.i) / sin(s.z))


@kernel(
    s.near_the_zenith,
    given=(s.rise,),
    finds=_expand_the_integrand,
    follows=[theorems.refraction_integral],
    cites=[Rudzki("VIII", "27"), Rudzki("VIII", "28")],
)
def tangent_weights(rise: Rise) -> TangentWeights:
    """The integrand tan i in powers of tan z, at one level."""
    lag = grouped(rise * (2 + rise) / (1 + rise) ** 2)
    return TangentWeights(1 / (1 + rise), lag / (1 + rise) / 2, 3 * lag**2 / (1 + rise) / 8)
