"""Láska's examples of parallax and of the figure of the Earth."""

import math

from .... import earth, parallax
from ....angles import parse
from ....constants import LASKA
from .. import Figures, example
from ..figures import Figure

_RADIUS_IN_MILES = 859.436


def _in_radii(horizontal_parallax: str) -> float:
    """A body on the surface has a parallax of 90°."""
    distance = parallax.distance_from_parallax(parse(horizontal_parallax))
    return float(distance / parallax.distance_from_parallax(math.pi / 2))


@example("laska-1896", "parallax", 1667)
def distances() -> Figures:
    """Distances from the horizontal parallax, in the Earth's radii, geographical miles and kilometres."""
    moon = parallax.horizontal_parallax(60 * parallax.distance_from_parallax(math.pi / 2))
    yield Figure(1669, "the Moon's parallax", "57′18″", moon)
    note = "With the 8.8″ of the table below. Line 1685 has lost its last digit."
    yield Figure(1693, "the Sun's distance", "25439", _in_radii("8.8″"), correct="23439", note=note)
    rows = (
        (1702, "1°", "57", "49237", "365361"),
        (1703, "1′", "3437", "2954526", "21923805"),
        (1704, "8.9″", "23176", "19918750", "147801000"),
        (1705, "8.8″", "23439", "20144490", "149805000"),
        (1706, "8.7″", "23708", "20376030", "151198600"),
    )
    wrong = {"19918750": "19918135", "149805000": "149481000"}
    for line, angle, radii, miles, kilometres in rows:
        distance = _in_radii(angle)
        share, note = 1e-5, "Five-place logarithms."
        if angle == "1°":
            share, note = 2e-4, "The book divides by the tangent, not the sine."
        yield Figure(line, f"radii at {angle}", radii, distance)
        for unit, printed, radius in (
            ("miles", miles, _RADIUS_IN_MILES),
            ("kilometres", kilometres, LASKA.ellipsoid.radius / 1000),
        ):
            within, correct = round(share * int(printed)), wrong.get(printed)
            why = "" if correct else note
            yield Figure(line, f"{unit} at {angle}", printed, distance * radius, within, correct, why)


@example("laska-1896", "parallax", 1977)
def geocentric_place() -> Figures:
    """The geocentric latitude of Lwów, and its distance from the centre."""
    latitude, figure = parse("49°50′11″"), LASKA.ellipsoid
    found = earth.geocentric_latitude(latitude, figure)
    note = "The minus sign of sin 4φ is lost."
    yield Figure(1991, "φ′ − φ", "-11′20.45″", found - latitude, correct="-11′21.20″", note=note)
    note = "The sign of sin 4φ is lost, and the subtraction is 7″ out."
    yield Figure(1991, "φ′", "49°38′57.55″", found, correct="49°38′49.80″", note=note)
    logarithm = 10 + math.log10(earth.geocentric_radius(latitude, 0, figure) / figure.radius)
    note = "The minus signs of cos 2φ and cos 4φ are lost."
    yield Figure(2072, "log of the radius", "9.9993952", logarithm, correct="9.9991543", note=note)
