"""The bodies that attract a small one, and how to tell that it is one of them."""

import re
from typing import NamedTuple

import erfa
import numpy as np

from ... import kepler
from ..._arrays.checks import Array
from ..._arrays.vectors import length
from ...generated import orbits as formulas

KILOMETRE = 1000 / erfa.DAU
_GM = erfa.DAYSEC**2 * KILOMETRE**3


class Body(NamedTuple):
    name: str
    in_ephemeris: str
    mu: float
    radius: float


# GM from R. S. Park and others, Astron. J. 161, 105 (2021). The radii are equatorial.
BODIES = (
    Body("sun", "sun", kepler.SUN_MU, 695700 * KILOMETRE),
    Body("mercury", "mercury barycenter", 22031.868551 * _GM, 2440.5 * KILOMETRE),
    Body("venus", "venus barycenter", 324858.592 * _GM, 6051.8 * KILOMETRE),
    Body("earth", "earth", 398600.435507 * _GM, 6378.137 * KILOMETRE),
    Body("moon", "moon", 4902.800118 * _GM, 1737.4 * KILOMETRE),
    Body("mars", "mars barycenter", 42828.375816 * _GM, 3396.2 * KILOMETRE),
    Body("jupiter", "jupiter barycenter", 126712764.1 * _GM, 71492 * KILOMETRE),
    Body("saturn", "saturn barycenter", 37940584.8418 * _GM, 60268 * KILOMETRE),
    Body("uranus", "uranus barycenter", 5794556.4 * _GM, 25559 * KILOMETRE),
    Body("neptune", "neptune barycenter", 6836527.10058 * _GM, 24764 * KILOMETRE),
    Body("pluto", "pluto barycenter", 975.5 * _GM, 1188.3 * KILOMETRE),
)
SUN, EARTH, MOON, PLUTO = 0, 3, 4, 10
NAMES_IN_EPHEMERIS = tuple(body.in_ephemeris for body in BODIES)
MU, RADII = np.array([body[2:] for body in BODIES]).T
EARTH_J2 = 1.0826359e-3
# Rounded elements put a body this far from itself, as a part of its distance from the Sun and of its speed.
_ROUNDED, _ROUGH = 0.01, 0.1


def title(name: str) -> str:
    return f"{'the ' * (name in ('sun', 'earth', 'moon'))}{name.capitalize()}"


def hill_radii(places: Array) -> Array:
    """For the places of all the bodies, on the last axis but one. The Sun is given none."""
    found = np.zeros(places.shape[:-1])
    found[..., 1:] = formulas.hill_radius(length(places[..., 1:, :] - places[..., :1, :]), MU[1:] / MU[SUN])
    return found


def own_bodies(state: Array, states: Array, name: str) -> list[int]:
    """Those of the bodies that a small one is itself. All states count from the Sun.

    It keeps pace with one, and is too slow to go round it; or it is near one, and bears its name.
    """
    apart, own = (length(x.reshape(-1, 2, 3)) for x in (state - states[1:], states[1:]))
    unlike = (apart / own).max(axis=1)
    with np.errstate(all="ignore"):
        falling = apart[:, 1] < _ROUGH * formulas.circular_speed(apart[:, 0], MU[1:])
    inside = (apart[:, 0] < RADII[1:]) & (unlike < _ROUNDED)
    same = (unlike < _ROUNDED) & falling | inside
    # Pluto holds next to nothing beyond its moons, so whatever keeps pace with it is Pluto.
    same[PLUTO - 1] |= unlike[PLUTO - 1] < _ROUNDED
    words = {"pluto" if word == "134340" else word for word in re.findall(r"\w+", name.lower())}
    same |= (unlike < _ROUGH) & [body.name in words for body in BODIES[1:]]
    found = {1 + int(k) for k in np.flatnonzero(same)}
    # Elements of the Earth are those of its common centre with the Moon.
    return sorted(found | {MOON} if EARTH in found and MOON not in found else found)
