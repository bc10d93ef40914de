"""Figures of the planets and satellites, from the IAU working group's report for 2015.

B. A. Archinal and others, Celest. Mech. Dyn. Astron. 130, 22 (2018). A pole is taken as it is at J2000,
since the outline depends on it only through the flattening.
"""

import math
from typing import Any, NamedTuple

from .._arrays.vectors import components, stacked
from ..constants import WGS84
from ..generated import eclipses as kernels
from ..generated.precession import vector_towards

EARTH_KM = WGS84.radius / 1000
SUN_KM = 696_000.0
MOON_KM = 1737.4


class Planet(NamedTuple):
    name: str
    code: int
    equatorial_km: float
    polar_km: float
    pole_degrees: tuple[float, float]

    @property
    def radius(self) -> float:
        return self.equatorial_km / EARTH_KM

    def rounded(self, vector: Any) -> Any:
        """An ICRF vector in the space in which this planet is a sphere of its equatorial radius."""
        pole = vector_towards(math.radians(self.pole_degrees[0]), math.radians(self.pole_degrees[1]), 1.0)
        flattening = 1 - self.polar_km / self.equatorial_km
        x, y, z = components(vector)
        return stacked(kernels.without_flattening(x, y, z, *pole, flattening))


PLANETS = {
    planet.name: planet
    for planet in (
        Planet("mercury", 199, 2440.53, 2438.26, (281.01, 61.42)),
        Planet("venus", 299, 6051.8, 6051.8, (272.76, 67.16)),
        Planet("mars", 499, 3396.19, 3376.20, (317.68, 52.89)),
        Planet("jupiter", 599, 71492.0, 66854.0, (268.057, 64.495)),
        Planet("saturn", 699, 60268.0, 54364.0, (40.589, 83.537)),
        Planet("uranus", 799, 25559.0, 24973.0, (257.311, -15.175)),
        Planet("neptune", 899, 24764.0, 24341.0, (299.33, 42.95)),
        Planet("pluto", 999, 1188.3, 1188.3, (132.993, -6.163)),
    )
}

# Mean radii of each planet's satellites, in the order of their NAIF numbers.
_SATELLITES = {
    400: (11.08, 6.2),
    500: (1821.49, 1560.8, 2631.2, 2410.3, 83.5),
    600: (198.2, 252.1, 531.0, 561.4, 763.5, 2575.0, 135.0, 734.3),
    700: (578.9, 584.7, 788.9, 761.4, 235.8),
    800: (1352.6,),
    900: (606.0,),
}
SATELLITE_KM = {base + k: km for base, radii in _SATELLITES.items() for k, km in enumerate(radii, start=1)}
