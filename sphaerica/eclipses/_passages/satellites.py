"""The phenomena of a planet's satellites: each is one body in the cone of another (Ernst VI)."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from jplephem.names import target_name_pairs

from ..._arrays import whole
from ..._arrays.vectors import components, length, stacked
from ...ephemeris import Ephemeris, Source, load
from ...sky._bodies import THE_SUN, member
from ...sky._chain import EARTH_RADIUS, View
from ...sky._figures import PLANETS, SATELLITE_KM
from .. import _when
from .._shadows.constants import EARTH_KM, SUN
from .._when import When
from .scenes import Scene, grid_over

# For each phenomenon: whether the Sun is the source (else the Earth), and whether the planet is in front.
_PHENOMENA = {
    "eclipse": (True, True),
    "occultation": (False, True),
    "transit": (False, False),
    "shadow": (True, False),
}
_CODES = {name.lower(): code for code, name in target_name_pairs}


@dataclass(frozen=True)
class SatellitePhenomenon:
    """An "eclipse", "occultation", "transit" or "shadow" transit, as seen from the Earth's centre, in UT1.

    `begins` and `ends` are when the satellite's centre, or its shadow's, is on the edge: NaN in a graze. The
    contacts are the outermost ones, of the limb and the penumbra. `begins_seen` and `ends_seen` are false
    where the satellite is then behind the planet (for an eclipse) or in its shadow (for an occultation).
    """

    satellite: str
    kind: str
    first_contact: float
    begins: float
    middle: float
    ends: float
    last_contact: float
    begins_seen: bool = True
    ends_seen: bool = True


def _vectors(ephemeris: Ephemeris, origin: int, caster: int, sunlit: bool, jd: Any) -> tuple[Any, Any]:
    """Each body is taken when the one ray passed it, so that all three lie on a line."""
    earth = View.of(ephemeris, jd, 0.0)
    *to_here, delay = member(origin).sent(earth)
    if sunlit:
        here = earth.moved(components(stacked(earth.position) + stacked(to_here)), -delay)
        source, front = (stacked(body.path(here)) for body in (THE_SUN, member(caster)))
    else:
        source, front = -stacked(to_here), stacked(member(caster).path(earth)) - stacked(to_here)
    return source / EARTH_RADIUS, front / EARTH_RADIUS


def _with_visibility(event: SatellitePhenomenon, hiding: list[SatellitePhenomenon]) -> SatellitePhenomenon:
    begins, ends = (
        not any(other.begins < t < other.ends for other in hiding) for t in (event.begins, event.ends)
    )
    return replace(event, begins_seen=begins, ends_seen=ends)


@whole()
def satellite_phenomena(
    satellite: str | int,
    start: When,
    end: When | None = None,
    *,
    ephemeris: Source,
    radius_km: float | None = None,
    delta_t: float | None = None,
) -> list[SatellitePhenomenon]:
    """Those of one satellite, by name or NAIF number, whose middle falls between two dates, both included.

    `ephemeris` is JPL's file for the planet's system, such as jup365.bsp; DE421 supplies what it lacks. A
    small satellite is a point unless `radius_km` is given.
    """
    source = load("de421", ephemeris)
    named = _CODES.get(str(satellite).strip().lower(), 0)
    if 400 < named < 999 and ephemeris is None:
        raise ValueError(
            f"{satellite} needs JPL's ephemeris of its planet's satellites: give --ephemeris FILE.bsp"
        )
    code = source.code(satellite)
    planet = next((p for p in PLANETS.values() if p.code // 100 == code // 100 and p.code != code), None)
    if planet is None:
        raise ValueError(f"{satellite!r} is not a satellite of Mars or of a planet beyond it")
    size = SATELLITE_KM.get(code, 0.0) if radius_km is None else radius_km
    if not 0 <= size < planet.equatorial_km:
        raise ValueError(f"the satellite's radius must lie between 0 and its planet's, not {size} km")
    bodies = ("sun", "earth", planet.code, code)
    first, last = _when.covered_span(start, end, source, *bodies)
    orbit = source.state(code, first, center=planet.code)
    period = math.tau * float(length(orbit.position) / length(orbit.velocity))
    grid = grid_over(first, last, period / 12, source.span(*bodies))

    events: dict[str, list[SatellitePhenomenon]] = {}
    for kind, (sunlit, planet_in_front) in _PHENOMENA.items():
        (origin, own), (caster, radius) = [(code, size / EARTH_KM), (planet.code, planet.radius)][
            :: 1 if planet_in_front else -1
        ]
        scene = Scene(
            partial(_vectors, source, origin, caster, sunlit), SUN * sunlit, radius, own, planet.rounded
        )
        jd = scene.deepest(grid)
        (touches, leaves), (begins, ends) = (
            scene.contacts(jd, edge, period / 200) for edge in ("outer", "centre")
        )
        times = _when.universal(np.array([touches, begins, jd, ends, leaves]), _when.delta_t_at(jd, delta_t))
        events[kind] = [
            SatellitePhenomenon(str(satellite).strip().title(), kind, *row) for row in times.T.tolist()
        ]
    for kind, other in (("eclipse", "occultation"), ("occultation", "eclipse")):
        middles = np.array([event.middle for event in events[other]])
        places = np.searchsorted(middles, [event.middle for event in events[kind]])
        events[kind] = [
            _with_visibility(event, events[other][max(k - 1, 0) : k + 1])
            for event, k in zip(events[kind], places, strict=True)
        ]
    wanted = [event for found in events.values() for event in found if first <= event.middle < last]
    return sorted(wanted, key=lambda event: event.first_contact)
