"""Láska's examples of spherical coordinates."""

import math

from .... import coordinates
from ....angles import parse
from .. import Figures, example
from ..figures import Figure


@example("laska-1896", "coordinates", 514)
def horizon_to_equator() -> Figures:
    """Hour angle and declination from azimuth and altitude."""
    from_north = parse("202°4′15″") - math.pi
    hour_angle, declination = coordinates.horizontal_to_equatorial(
        from_north, parse("16°11′44″"), parse("52°30′16″")
    )
    note = "M and the later logarithms come from the right sum."
    yield Figure(522, "log tan M", "0.5738876", 0.5369395 + 9.9669481 - 10, correct="0.5038876", note=note)
    yield Figure(534, "hour angle, less 180°", "33°56′2.22″", hour_angle % math.pi, correct="33°56′1.53″")
    yield Figure(550, "declination", "49°43′46″", declination)
