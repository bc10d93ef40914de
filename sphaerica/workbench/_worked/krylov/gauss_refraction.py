"""The constant of refraction, in Gauss's lectures."""

import math

import numpy as np

from .... import observer, refraction
from ....angles import ARCSECOND, parse
from .. import Figures, example
from ..figures import Figure


@example("krylov-1936", "§42", 13571)
def from_two_circumpolar_stars() -> Figures:
    """Göttingen, 1820: the constant of refraction and the latitude, from both culminations of two stars."""
    upper = np.array([parse("30°33′53.83″"), parse("8°20′41.49″")])
    lower = np.array([parse("46°20′55.82″"), parse("68°33′6.81″")])
    upper_density, lower_density = np.array([0.9688, 0.9657]), np.array([0.9919, 0.9945])

    per_second = refraction.TangentLaw(ARCSECOND)
    above = upper_density * per_second.refraction(upper) / ARCSECOND
    below = lower_density * per_second.refraction(lower) / ARCSECOND
    note = "A unit has gone from one line to the other. The means that follow are right."
    yield Figure(13591, "factor of k, first star above", "0.5721", above[0])
    yield Figure(13592, "factor of k, first star below", "0.0398", below[0], correct="1.0398", note=note)
    yield Figure(13596, "factor of k, second star above", "1.1416", above[1], correct="0.1416", note=note)
    yield Figure(13597, "factor of k, second star below", "2.5315", below[1])

    table = (13601, "38°27′24.82″", "0.8060"), (13605, "38°26′54.15″", "1.3366")
    for star, (line, colatitude, factor) in enumerate(table):
        (bare,) = observer.both_culminations(upper[star], lower[star])
        yield Figure(line, "unrefracted colatitude", colatitude, math.pi / 2 - np.float64(bare.latitude))
        yield Figure(line, "its factor of k", factor, (above[star] + below[star]) / 2)

    (found,) = observer.refraction_constant(upper, lower, upper_density, lower_density)
    latitude = np.float64(found.latitude)
    note = "The book's own k and factor give 11.41″ for the colatitude."
    yield Figure(13611, "k", "57.80″", np.float64(found.refraction_constant), 0.02)
    yield Figure(13615, "colatitude", "38°28′11.35″", math.pi / 2 - latitude, 0.08, note=note)
    yield Figure(13617, "latitude", "51°31′48.65″", latitude, 0.08, note=note)
