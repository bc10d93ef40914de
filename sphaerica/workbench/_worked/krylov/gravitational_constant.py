"""The constant k, in Krylov's paper on the theorem of Euler and Lambert."""

import math

from ....kepler import attraction_constant
from .. import Figures, example
from ..figures import Figure


@example("krylov-1936", "Euler-Lambert §4", 8575)
def from_the_year() -> Figures:
    """Newton's k from the sidereal year, and Gauss's with the Earth's mass."""
    newtons = attraction_constant(1, 365.256, 0)
    note = "The text cuts the year to 365.256 days, which leaves k uncertain by three parts in a million."
    yield Figure(8577, "Newton's k, for a = 10⁸", "1720212", 1e8 * newtons, 5, note=note)
    yield Figure(8577, "k√2", "2432747", 1e8 * math.sqrt(2) * newtons, 7, note=note)
    yield Figure(8597, "Gauss's k", "0.01720209895", attraction_constant(1, 365.2563835, 1 / 354710))
