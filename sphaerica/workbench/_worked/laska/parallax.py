"""Láska's examples of parallax and of the figure of the Earth."""

import math

from .... import earth, parallax
from ....angles import parse
from ....constants import LASKA
from .. import Figures, example

_RADIUS_IN_MILES = 859.436


def _in_radii(horizontal_parallax: str) -> float:
    """A body on the surface has a parallax of 90°."""
    distance = parallax.distance_from_parallax(parse(horizontal_parallax))
    return float(distance / parallax.distance_from_parallax(math.pi / 2))


@example("laska-1896", "parallax", 1667)
def distances() -> Figures:
    """Distances from the horizontal parallax, in the Earth's radii, geographical miles and kilometres."""
    moon = parallax.horizontal_parallax(60 * parallax.distance_from_parallax(math.pi / 2))
    yield "the Moon's parallax", moon
    yield "the Sun's distance", _in_radii("8.8″")
    for angle in ("1°", "1′", "8.9″", "8.8″", "8.7″"):
        distance = _in_radii(angle)
        yield f"radii at {angle}", distance
        for unit, radius in (("miles", _RADIUS_IN_MILES), ("kilometres", LASKA.ellipsoid.radius / 1000)):
            yield f"{unit} at {angle}", distance * radius


@example("laska-1896", "parallax", 1977)
def geocentric_place() -> Figures:
    """The geocentric latitude of Lwów, and its distance from the centre."""
    latitude, figure = parse("49°50′11″"), LASKA.ellipsoid
    found = earth.geocentric_latitude(latitude, figure)
    yield "φ′ − φ", found - latitude
    yield "φ′", found
    logarithm = 10 + math.log10(earth.geocentric_radius(latitude, 0, figure) / figure.radius)
    yield "log of the radius", logarithm
