"""The sky from a site: where the Sun, the Moon, planets, stars and orbits are, and when they rise and set.

Angles are in radians, distances in au and heights in metres. Longitudes are positive east. Times go in as
Julian days of UTC or in any form that `instants` reads, and come out as Julian days of UTC.
`ephemeris` is what `sphaerica.ephemeris.load` takes: by default DE421, which covers 1899 to 2053.
"""

from ._almanac import EVENTS, Almanac, Event, Remark, almanac
from ._frames import Galactic, from_fk4, from_galactic, to_fk4, to_galactic
from ._pictures import draw_daylight, draw_night
from ._places import Appearance, AstrometricPlace, Place, appearance, astrometric_place, observe
from ._risings import MeridianTransit, RisingAndSetting, meridian_transit, rising_and_setting, twilight
from ._stars import Star
from ._table import table
from ._times import Instants, format_time, instants

__all__ = [
    "EVENTS",
    "Almanac",
    "Appearance",
    "AstrometricPlace",
    "Event",
    "Galactic",
    "Instants",
    "MeridianTransit",
    "Place",
    "Remark",
    "RisingAndSetting",
    "Star",
    "almanac",
    "appearance",
    "astrometric_place",
    "draw_daylight",
    "draw_night",
    "format_time",
    "from_fk4",
    "from_galactic",
    "instants",
    "meridian_transit",
    "observe",
    "rising_and_setting",
    "table",
    "to_fk4",
    "to_galactic",
    "twilight",
]
