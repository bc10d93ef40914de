"""What Rudzki's two orbits share: his logarithms, and three places of a body or of the Earth."""

from typing import Any

import numpy as np

from .... import angles, calendar, orbits
from ..vectors import Vector, direction, length, lg, spherical


def log(values: Any) -> Any:
    """A logarithm as the book prints it: without the number's sign, and with 10 added if it is negative."""
    return lg(values) % 10


def parsed(*texts: str) -> Vector:
    return np.array([angles.parse(text) for text in texts])


def each(name: str, numbers: str = "₁₂₃") -> str:
    """The names of one quantity at several observations, whose numbers go in place of #."""
    return ", ".join(name.replace("#", number) for number in numbers)


def earth_places(sun_longitudes: Vector, logarithms: Any, sun_latitudes: Any = 0.0) -> Vector:
    return np.asarray(-(10.0 ** np.array(logarithms))[:, None] * direction(sun_longitudes, sun_latitudes))


def observations(
    day_one: str, days: Vector, sights: Vector, earth: Vector, *header: str
) -> orbits.Observations:
    """The book's table, on the ecliptic of the year's start. Its astronomical days count from `day_one`."""
    day_zero = calendar.parse_date(day_one, astronomical=True) - 1
    lines = [*header, f"# equinox: {day_one.split()[0]}.0", "jd, λ, β, sun, log R"]
    for day, sight, place in zip(days, sights, earth, strict=True):
        sun, _, distance = spherical(-place)
        degrees = ", ".join(f"{x:.11f}°" for x in np.degrees([*spherical(sight)[:2], sun]))
        lines.append(f"{day_zero + day:.9f}, {degrees}, {lg(distance):.7f}")
    return orbits.parse_observations("\n".join(lines))


def curtate(vectors: Any) -> Any:
    """The length of the projection on the ecliptic."""
    return length(vectors[..., :2])


def slope(vectors: Any) -> Any:
    """The tangent of the latitude."""
    return vectors[..., 2] / curtate(vectors)


def triangles(places: Any) -> Vector:
    """n₁ and n₃."""
    first, whole, last = (length(np.cross(places[j], places[k])) for j, k in ((1, 2), (0, 2), (0, 1)))
    return np.array([first / whole, last / whole])
