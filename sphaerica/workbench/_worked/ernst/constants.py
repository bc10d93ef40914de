"""Ernst's constants of refraction and of the Earth's turning."""

import math

from .... import timekeeping
from ....angles import ARCSECOND
from .. import Figures, example
from ..figures import named
from ..vectors import lg


@example("ernst-1936", "9", 969)
def terms_of_refraction() -> Figures:
    """The three coefficients by which refraction raises the observer."""
    modulus, index = math.log10(math.e), 1.0002922
    terms = [modulus * (index - 1), *lg([modulus * index * ARCSECOND, modulus * index * ARCSECOND**2 / 2])]
    yield from named("constant term, log of that in R, log of that in R²", terms)


@example("ernst-1936", "30", 3029)
def turn_in_a_mean_hour() -> Figures:
    """The angle through which the Earth turns in a mean hour."""
    turn = timekeeping.mean_to_sidereal_interval(math.tau / 24)
    yield from named("log σ + 10, σ", [10 + lg(turn), turn])
