"""Curves as GeoJSON (RFC 7946), which wants every geometry cut at the 180th meridian."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ... import calendar
from .._solar.curves import Curve

_Line = list[list[float]]
# The corners of the map, by their distance anticlockwise along its edge from the south-east one.
_CORNERS = {180.0: [180.0, 90.0], 540.0: [-180.0, 90.0], 720.0: [-180.0, -90.0], 1080.0: [180.0, -90.0]}
_PERIMETER = 1080.0


def cut_lines(longitude: Any, latitude: Any) -> list[_Line]:
    """Degrees in, and the pieces between crossings of the 180th meridian out."""
    lines: list[_Line] = [[]]
    for lon, lat in zip(longitude.tolist(), latitude.tolist(), strict=True):
        if lines[-1] and abs(lon - lines[-1][-1][0]) > 180:
            last_lon, last_lat = lines[-1][-1]
            edge = 180.0 if last_lon > 0 else -180.0
            part = (edge - last_lon) / ((lon + 2 * edge - last_lon) or 1.0)
            crossing = round(last_lat + part * (lat - last_lat), 6)
            lines[-1].append([edge, crossing])
            lines.append([[-edge, crossing]])
        lines[-1].append([round(lon, 6), round(lat, 6)])
    return lines


def _along_edge(point: list[float]) -> float:
    return point[1] + 90 if point[0] > 0 else 630 - point[1]


def cut_rings(longitude: Any, latitude: Any) -> list[_Line]:
    """A closed anticlockwise ring as rings within the map: each piece goes on along the edge to the next."""
    lines = cut_lines(longitude, latitude)
    if len(lines) == 1:
        return lines
    waiting = [lines[-1] + lines[0][1:], *lines[1:-1]]
    rings = []
    while waiting:
        ring = waiting.pop()
        while True:
            here = _along_edge(ring[-1])
            gaps = [(_along_edge(line[0]) - here) % _PERIMETER for line in (*waiting, ring)]
            passed = sorted(((at - here) % _PERIMETER, corner) for at, corner in _CORNERS.items())
            ring += [corner for gap, corner in passed if gap < min(gaps)]
            if (nearest := gaps.index(min(gaps))) == len(waiting):
                break
            ring += waiting.pop(nearest)
        rings.append([*ring, ring[0]])
    return rings


def _feature(curve: Curve) -> dict[str, Any]:
    longitude, latitude = np.degrees(curve.longitude), np.degrees(curve.latitude)
    parts: list[Any]
    if curve.name == "path":
        kind, parts = "Polygon", [[ring] for ring in cut_rings(longitude, latitude)]
    else:
        kind, parts = "LineString", cut_lines(longitude, latitude)
    properties: dict[str, Any] = {
        "name": curve.name,
        "begins_ut": calendar.format_date(curve.time.min(), 1),
        "ends_ut": calendar.format_date(curve.time.max(), 1),
    }
    if curve.magnitude is not None:
        properties["magnitude"] = curve.magnitude
    single = len(parts) == 1
    geometry = {"type": kind if single else f"Multi{kind}", "coordinates": parts[0] if single else parts}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(
    curves: Iterable[Curve], greatest: tuple[float, float], about: dict[str, Any]
) -> dict[str, Any]:
    latitude, longitude = np.degrees(greatest).round(6).tolist()
    point = {
        "type": "Feature",
        "properties": {"name": "greatest eclipse", **about},
        "geometry": {"type": "Point", "coordinates": [longitude, latitude]},
    }
    return {"type": "FeatureCollection", "features": [*map(_feature, curves), point]}
