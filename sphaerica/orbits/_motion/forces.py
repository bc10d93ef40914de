"""The acceleration of a small body at a run of instants, with its derivatives."""

from typing import NamedTuple

import numpy as np

from ... import kepler
from ..._arrays.checks import Array
from ..._arrays.vectors import components, stacked
from ...generated import orbits as formulas
from .._frames import LIGHT_SPEED
from .._non_gravitational import Jets
from .bodies import EARTH, EARTH_J2, MU, RADII, SUN

_SYMMETRIC = [0, 1, 2, 1, 3, 4, 2, 4, 5]
_BULGE = MU[EARTH] * EARTH_J2 * RADII[EARTH] ** 2


class Forces(NamedTuple):
    """What acts on a body beside the Sun. Its name helps to tell whether it is one of the planets."""

    planets: bool = False
    jets: Jets | None = None
    name: str = ""


class Field(NamedTuple):
    """Accelerations, and their derivatives by the place, the velocity and the non-gravitational terms."""

    pull: Array
    by_place: Array
    by_velocity: Array
    by_terms: Array


def _matrices(tide: Array) -> Array:
    return tide[_SYMMETRIC].T.reshape(-1, 3, 3)


def field(
    forces: Forces, parameters: Array, apart: Array, mu: Array, velocity: Array, equator: Array | None
) -> Field:
    """`apart` holds the places from each attracting body, the Sun first, and `velocity` counts from the Sun.

    Near the Earth, `equator` is the rotation to its axes, and its flattening acts.
    """
    x, y, z = components(apart)
    pull = np.sum(formulas.point_attraction(x, y, z, mu), axis=-1).T
    by_place = _matrices(np.sum(formulas.point_tide(x, y, z, mu), axis=-1))
    state = [*components(apart[:, SUN]), *components(velocity)]
    if forces.planets:
        # It is a hundred millionth of the Sun's pull, so its own derivatives are left out.
        pull += stacked(formulas.relativistic_acceleration(*[*state, kepler.SUN_MU, LIGHT_SPEED]))
    if equator is not None:
        x, y, z = components(apart[:, EARTH] @ equator.T)
        pull += stacked(formulas.bulge_attraction(x, y, z, _BULGE)) @ equator
        by_place += equator.T @ _matrices(np.array(formulas.bulge_tide(x, y, z, _BULGE))) @ equator
    if forces.jets is None:
        return Field(pull, by_place, np.zeros_like(by_place), by_place[..., :0])
    terms, law = forces.jets.all_three(parameters), forces.jets.law
    pull += stacked(formulas.marsden_acceleration(*[*state, *terms, *law]))
    axes = formulas.orbit_axes(apart[:, SUN], velocity)
    strength = formulas.outgassing(axes.distance, *law), formulas.outgassing_slope(axes.distance, *law)
    rates = formulas.marsden_rates(*[*axes, terms, *strength])
    return Field(pull, by_place + rates.by_place, rates.by_velocity, rates.by_terms[..., forces.jets.terms])
