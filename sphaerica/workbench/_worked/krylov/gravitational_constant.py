"""The constant k, in Krylov's paper on the theorem of Euler and Lambert."""

import math

from ....kepler import attraction_constant
from .. import Figures, example


@example("krylov-1936", "Euler-Lambert §4", 8575)
def from_the_year() -> Figures:
    """Newton's k from the sidereal year, and Gauss's with the Earth's mass."""
    newtons = attraction_constant(1, 365.256, 0)
    yield "Newton's k, for a = 10⁸", 1e8 * newtons
    yield "k√2", 1e8 * math.sqrt(2) * newtons
    yield "Gauss's k", attraction_constant(1, 365.2563835, 1 / 354710)
