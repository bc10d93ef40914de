"""Ernst's constants of refraction and of the Earth's turning."""

import math

from .... import timekeeping
from ....angles import ARCSECOND
from .. import Figures, example
from ..figures import row
from ..vectors import lg


@example("ernst-1936", "9", 969)
def terms_of_refraction() -> Figures:
    """The three coefficients by which refraction raises the observer."""
    modulus, index = math.log10(math.e), 1.0002922
    terms = [modulus * (index - 1), *lg([modulus * index * ARCSECOND, modulus * index * ARCSECOND**2 / 2])]
    yield from row(
        971, "constant term, log of that in R, log of that in R²", "0.0001269 -6+0.3235 -12+0.7080", terms
    )


@example("ernst-1936", "30", 3029)
def turn_in_a_mean_hour() -> Figures:
    """The angle through which the Earth turns in a mean hour."""
    turn = timekeeping.mean_to_sidereal_interval(math.tau / 24)
    yield from row(3033, "log σ + 10, σ", "9.41916 0.26252", [10 + lg(turn), turn])
