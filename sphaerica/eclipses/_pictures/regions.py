"""The part of the Earth that a map shows, and the cities in it."""

import csv
import math
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple, TypeAlias

from ... import angles

Region: TypeAlias = str | Sequence[float]
_NAMED = {
    "africa": (-36, -20, 38, 53),
    "antarctica": (-90, -180, -55, 180),
    "arctic": (55, -180, 90, 180),
    "asia": (-11, 25, 65, 150),
    "australia": (-48, 110, -9, 180),
    "europe": (34, -26, 72, 45),
    "north america": (7, -140, 65, -50),
    "south america": (-56, -85, 13, -33),
}
_ABOUT_A_SITE = 4, 9
_LEAST_SPAN = 0.5


class Box(NamedTuple):
    """Edges in degrees. The eastern one is the greater, and may lie beyond 180°."""

    south: float
    west: float
    north: float
    east: float


def box_of(region: Region | None, site: Sequence[float] | None) -> Box | None:
    if region is None:
        return None
    south, west, north, east = _edges(region, site)
    span = (east - west) % 360 or 360 * (east != west)
    if not (
        -90 <= south <= north - _LEAST_SPAN <= 90 - _LEAST_SPAN and span >= _LEAST_SPAN and abs(west) <= 360
    ):
        raise ValueError(
            f"a region is its southern, western, northern and eastern edges, {_LEAST_SPAN}° apart or more,"
            f" not {south:g}°, {west:g}°, {north:g}°, {east:g}°"
            + " (a tuple is in radians)"
            * (not isinstance(region, str))
        )
    return Box(south, west, north, west + span)


def _edges(region: Region, site: Sequence[float] | None) -> Sequence[float]:
    if not isinstance(region, str):
        if len(region) != 4:
            raise ValueError(f"a region has four edges, not {len(region)}")
        return [math.degrees(edge) for edge in region]
    name = " ".join(region.lower().replace("_", " ").split())
    if edges := _NAMED.get(name.replace("-", " ")):
        return edges
    if name == "site":
        if site is None:
            raise ValueError("the region 'site' needs a site")
        (north, east), (up, across) = map(math.degrees, site[:2]), _ABOUT_A_SITE
        return max(north - up, -90), east - across, min(north + up, 90), east + across
    if len(parts := region.split(",")) != 4:
        raise ValueError(
            f"there is no region {region!r}; give one of {', '.join(_NAMED)} and site, or the southern,"
            " western, northern and eastern edges in degrees, such as 35,-10,45,5"
        )
    readers = (angles.parse_latitude, angles.parse_longitude) * 2
    return [round(math.degrees(read(part)), 9) for read, part in zip(readers, parts, strict=True)]


@cache
def cities() -> list[tuple[str, float, float]]:
    """Names, latitudes and longitudes in radians, the largest first."""
    lines = files("sphaerica._data").joinpath("cities.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [(row["name"], math.radians(float(row["lat"])), math.radians(float(row["lon"]))) for row in rows]
