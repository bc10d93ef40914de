"""Newton's own tables of refraction, and Newcomb's, beside the models that stand for them."""

import math

from ....refraction import NewtonLaw, refraction
from .. import Figures, example
from ..figures import Figure
from .refraction_cells import SECONDS
from .refraction_quadratures import second_theory


@example("krylov-1936", "refraction §11", 8033)
def newtons_first_table() -> Figures:
    """Newton's first table, from 6° of altitude up. Below that he followed Flamsteed's observations."""

    def spring(altitude: float) -> float:
        return float(NewtonLaw().refraction(math.radians(90 - altitude)))

    note = "Newton gives whole seconds, and Krylov recovers his constants to about a second."
    for line, altitude, printed in (
        (8052, 6, "7′52″"),
        (8056, 10, "4′53″"),
        (8061, 15, "3′16″"),
        (8066, 20, "2′25″"),
        (8071, 25, "1′53″"),
        (8045, 35, "1′15″"),
        (8056, 45, "0′53″"),
        (8071, 60, "0′30″"),
        (8056, 75, "0′14″"),
    ):
        yield Figure(line, f"spring, at the altitude {altitude}°", printed, spring(altitude), 1.5, note=note)
    yield Figure(6283, "spring, at 9°, as Table III quotes it", "334″", spring(9), 1.5, "324″")
    note = "The summer is as far below the spring as the winter is above it, so the gap doubles."
    for line, altitude, winter, printed, correct in (
        (8058, 12, 259, "3′51″", None),
        (8059, 13, 239, "3′53″", "3′33″"),
        (8060, 14, 222, "3′18″", None),
        (8061, 15, 208, "8′4″", "3′4″"),
    ):
        summer = 2 * spring(altitude) - winter / SECONDS
        yield Figure(line, f"summer, at the altitude {altitude}°", printed, summer, 3, correct, note)


@example("krylov-1936", "refraction §11", 8076)
def newtons_second_table() -> Figures:
    """Newton's second table, from 3° of altitude up."""
    note = "Newton vouches for 3″ below 10°, and for 1″ above, and gives whole seconds."
    for line, altitude, printed, correct in (
        (8094, 3, "13′20″", None),
        (8098, 5, "9′2″", None),
        (8102, 7, "6′47″", None),
        (8108, 10, "4′52″", None),
        (8113, 15, "3′17″", None),
        (8088, 20, "2′26″", None),
        (8090, 22, "2′13″", "2′11″"),
        (8098, 30, "1′32″", None),
        (8113, 45, "0′54″", None),
        (8098, 60, "0′31″", None),
        (8113, 75, "0′15″", None),
    ):
        found, within = second_theory(90 - altitude).value / SECONDS, 3 if altitude < 10 else 1.5
        yield Figure(line, f"at the altitude {altitude}°", printed, found, within, correct, note)


@example("krylov-1936", "refraction §11", 8118)
def newcombs_table() -> Figures:
    """Table XII: Newcomb's refractions for 30 inches and 50 °F, beside the standard atmosphere."""
    note = "The refractivity of air depends on the colour of the light, which is not given: 0.5%."
    for line, z, printed, correct in (
        (8127, 30, "0′33.60″", None),
        (8129, 45, "1′58.2″", "0′58.2″"),
        (8132, 60, "1′40.5″", None),
        (8135, 75, "3′33.9″", None),
        (8139, 85, "9′51.4″", None),
    ):
        found = refraction(math.radians(z), 30 * 33.8639, 10)
        yield Figure(line, f"at {z}°", printed, found, round(0.005 * found * SECONDS, 1), correct, note)
