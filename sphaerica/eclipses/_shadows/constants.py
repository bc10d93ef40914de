"""Sizes of the bodies. Lengths are in equatorial radii of the Earth, unless a name says otherwise."""

from ...constants import WGS84
from ...sky._figures import EARTH_KM, SUN_KM
from ...sky._risings import DISC_HORIZON, POINT_HORIZON

__all__ = ["DISC_HORIZON", "EARTH_KM", "FLATTENING", "MOON", "MOON_VALLEYS", "POINT_HORIZON", "SUN"]

FLATTENING = WGS84.flattening
SUN = SUN_KM / EARTH_KM
# The radii of Espenak and Meeus's canon: the mean limb, and the valleys, where the last sunlight shines.
MOON = 0.272488
MOON_VALLEYS = 0.272281
