"""The constant of refraction, in Gauss's lectures."""

import math

import numpy as np

from .... import observer, refraction
from ....angles import ARCSECOND, parse
from .. import Figures, example


@example("krylov-1936", "§42", 13571)
def from_two_circumpolar_stars() -> Figures:
    """Göttingen, 1820: the constant of refraction and the latitude, from both culminations of two stars."""
    upper = np.array([parse("30°33′53.83″"), parse("8°20′41.49″")])
    lower = np.array([parse("46°20′55.82″"), parse("68°33′6.81″")])
    upper_density, lower_density = np.array([0.9688, 0.9657]), np.array([0.9919, 0.9945])

    per_second = refraction.TangentLaw(ARCSECOND)
    above = upper_density * per_second.refraction(upper) / ARCSECOND
    below = lower_density * per_second.refraction(lower) / ARCSECOND
    yield "factor of k, first star above", above[0]
    yield "factor of k, first star below", below[0]
    yield "factor of k, second star above", above[1]
    yield "factor of k, second star below", below[1]

    for star in range(2):
        (bare,) = observer.both_culminations(upper[star], lower[star])
        yield f"unrefracted colatitude, star {star + 1}", math.pi / 2 - np.float64(bare.latitude)
        yield f"its factor of k, star {star + 1}", (above[star] + below[star]) / 2

    (found,) = observer.refraction_constant(upper, lower, upper_density, lower_density)
    latitude = np.float64(found.latitude)
    yield "k", np.float64(found.refraction_constant)
    yield "colatitude", math.pi / 2 - latitude
    yield "latitude", latitude
