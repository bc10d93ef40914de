"""Sizes of the bodies. Lengths are in equatorial radii of the Earth, unless a name says otherwise."""

import math

import erfa

EARTH_KM = 6378.137
FLATTENING = 1 / 298.257223563
PER_AU = erfa.DAU / 1000 / EARTH_KM
SUN_KM = 696_000.0
SUN = SUN_KM / EARTH_KM
# The radii of Espenak and Meeus's canon: the mean limb, and the valleys, where the last sunlight shines.
MOON = 0.272488
MOON_VALLEYS = 0.272281

# The altitude of the centre at rising: 34′ of refraction, and 16′ more for a disc's upper limb.
POINT_HORIZON = math.radians(-34 / 60)
DISC_HORIZON = math.radians(-50 / 60)
