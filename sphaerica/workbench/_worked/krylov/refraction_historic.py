"""Newton's own tables of refraction, and Newcomb's, beside the models that stand for them."""

import math

from ....refraction import NewtonLaw, refraction
from .. import Figures, example
from .refraction_cells import SECONDS
from .refraction_quadratures import second_theory


@example("krylov-1936", "refraction §11", 8033)
def newtons_first_table() -> Figures:
    """Newton's first table, from 6° of altitude up. Below that he followed Flamsteed's observations."""

    def spring(altitude: float) -> float:
        return float(NewtonLaw().refraction(math.radians(90 - altitude)))

    for altitude in (6, 10, 15, 20, 25, 35, 45, 60, 75):
        yield f"spring, at the altitude {altitude}°", spring(altitude)
    yield "spring, at 9°, as Table III quotes it", spring(9)
    for altitude, winter in ((12, 259), (13, 239), (14, 222), (15, 208)):
        summer = 2 * spring(altitude) - winter / SECONDS
        yield f"summer, at the altitude {altitude}°", summer


@example("krylov-1936", "refraction §11", 8076)
def newtons_second_table() -> Figures:
    """Newton's second table, from 3° of altitude up."""
    for altitude in (3, 5, 7, 10, 15, 20, 22, 30, 45, 60, 75):
        found = second_theory(90 - altitude).value / SECONDS
        yield f"at the altitude {altitude}°", found


@example("krylov-1936", "refraction §11", 8118)
def newcombs_table() -> Figures:
    """Table XII: Newcomb's refractions for 30 inches and 50 °F, beside the standard atmosphere."""
    for z in (30, 45, 60, 75, 85):
        found = refraction(math.radians(z), 30 * 33.8639, 10)
        yield f"at {z}°", found
