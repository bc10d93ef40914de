"""Eclipses, transits and occultations, from the shadow cone on a JPL ephemeris.

Angles are in radians, longitudes are positive east, and heights are in metres. Times are Julian days of UT1,
unless a name ends in `_tt`. A date may be text, a `datetime`, a Julian day or a whole year.
`ephemeris` is what `sphaerica.ephemeris.load` takes, and `delta_t` overrides TT − UT1, in seconds.
"""

from ._files.elements import read_elements, write_elements
from ._listings.listing import Listing, Period
from ._listings.lunar import list_lunar_eclipses
from ._listings.passages import (
    list_occultation_limits,
    list_occultations,
    list_satellite_phenomena,
    list_transits,
)
from ._listings.solar import SolarListing, list_solar_eclipses
from ._listings.tables import Summary, Table
from ._lunar import LocalLunarEclipse, LunarEclipse, lunar_eclipse, lunar_eclipses
from ._passages.limits import GrazeLine, OccultationPath, occultation_path, occultation_paths
from ._passages.occultations import Occultation, occultation, occultations
from ._passages.satellites import SatellitePhenomenon, satellite_phenomena
from ._passages.stars import Star, star
from ._passages.transits import Transit, transit, transits
from ._pictures.pages import draw
from ._shadows.elements import BesselianElements
from ._shadows.observer import Contact
from ._shadows.spheroids import ShadowEdge, Spheroid, shadow_edge
from ._solar.curves import Curve
from ._solar.eclipse import SolarEclipse, next_solar_eclipse, solar_eclipse, solar_eclipses
from ._solar.local import LocalEclipse
from ._solar.path import EclipsePath
from ._when import NoEventError

__all__ = [
    "BesselianElements",
    "Contact",
    "Curve",
    "EclipsePath",
    "GrazeLine",
    "Listing",
    "LocalEclipse",
    "LocalLunarEclipse",
    "LunarEclipse",
    "NoEventError",
    "Occultation",
    "OccultationPath",
    "Period",
    "SatellitePhenomenon",
    "ShadowEdge",
    "SolarEclipse",
    "SolarListing",
    "Spheroid",
    "Star",
    "Summary",
    "Table",
    "Transit",
    "draw",
    "list_lunar_eclipses",
    "list_occultation_limits",
    "list_occultations",
    "list_satellite_phenomena",
    "list_solar_eclipses",
    "list_transits",
    "lunar_eclipse",
    "lunar_eclipses",
    "next_solar_eclipse",
    "occultation",
    "occultation_path",
    "occultation_paths",
    "occultations",
    "read_elements",
    "satellite_phenomena",
    "shadow_edge",
    "solar_eclipse",
    "solar_eclipses",
    "star",
    "transit",
    "transits",
    "write_elements",
]
