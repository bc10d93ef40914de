"""Láska's examples of spherical coordinates."""

import math

from .... import coordinates
from ....angles import parse
from .. import Figures, example


@example("laska-1896", "coordinates", 514)
def horizon_to_equator() -> Figures:
    """Hour angle and declination from azimuth and altitude."""
    from_north = parse("202°4′15″") - math.pi
    hour_angle, declination = coordinates.horizontal_to_equatorial(
        from_north, parse("16°11′44″"), parse("52°30′16″")
    )
    yield "log tan M", 0.5369395 + 9.9669481 - 10
    yield "hour angle, less 180°", hour_angle % math.pi
    yield "declination", declination
