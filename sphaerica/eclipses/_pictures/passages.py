"""The pages of a lunar eclipse, a transit and an occultation: the track across the disc, and who sees it."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.patches import Circle, Patch, Polygon

from ..._arrays.vectors import length
from ..._reduction.clocks import DAY
from ..._reduction.orientation import rotation_angle
from ...angles import ARCMINUTE
from ...generated import coordinates, sphere
from ...generated import eclipses as kernels
from ...generated.sky import circle_point
from ...sky import _captions
from ...sky._figures import PLANETS
from .._lunar import LunarEclipse
from .._passages.limits import occultation_paths_of
from .._passages.occultations import Occultation
from .._passages.scenes import Scene
from .._passages.transits import Transit
from .._shadows.cones import direction, equator_of_date, turned
from .._shadows.constants import DISC_HORIZON, MOON
from .charts import HALO, World
from .limits import map_occultation
from .regions import Box
from .solar import SITE

_Site = tuple[float, float, float] | None
_NIGHT = "#1d2440"


def _sky_axes(axes: Any, reach: float, unit: str) -> None:
    axes.set(xlim=(reach, -reach), ylim=(-reach, reach), aspect="equal", facecolor=_NIGHT)
    axes.set_xlabel(f"{unit} east", fontsize=8)
    axes.set_ylabel(f"{unit} north", fontsize=8)
    axes.tick_params(labelsize=7)


def _times(times: Mapping[str, float]) -> str:
    return (
        "   ".join(f"{name} {_captions.clock(time, 0)}" for name, time in times.items() if time == time)
        + "  UT"
    )


def _who_sees(world: World, altitudes: Mapping[str, Any], body: str, site: _Site) -> None:
    """Darker where more of the contacts fall with the body below the horizon."""
    for name, altitude in altitudes.items():
        world.shade(-altitude, (-DISC_HORIZON, math.pi), _NIGHT, [0.6 / len(altitudes)])
        world.axes.contour(
            world.x, world.y, altitude, [DISC_HORIZON], colors=_NIGHT, linewidths=0.5, linestyles="-"
        )
        row = len(world.y) // 2 + 14 * (list(altitudes).index(name) % 2)
        for column in np.flatnonzero(np.diff(altitude[row] > DISC_HORIZON)):
            world.label(world.latitude[row, column], world.longitude[row, column], name)
    handles = [
        Patch(facecolor="white", edgecolor="0.5", label="all of it is seen"),
        Patch(color=_NIGHT, alpha=0.22, label=f"the {body} rises or sets during it"),
        Patch(color=_NIGHT, alpha=0.5, label="none of it is seen"),
    ]
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.05)}
    world.axes.legend(handles=handles, ncols=3, fontsize=8, frameon=False, **place)
    if site:
        world.mark(*site[:2], **SITE)


def draw_lunar(figure: Any, eclipse: LunarEclipse, site: _Site, box: Box | None) -> None:
    figure.set_size_inches(15, 6.5)
    left, right = figure.subplots(1, 2, width_ratios=(1, 1.9))
    course, now = eclipse._course, eclipse._course.cubics.at(eclipse._hours(eclipse.greatest))
    left.add_patch(Circle((0, 0), now.l1.value, color="#8a8fa3", alpha=0.55, linewidth=0))
    left.add_patch(Circle((0, 0), now.l2.value, color="#7a2418", linewidth=0))
    left.plot(*course.offset(np.linspace(-4.5, 4.5, 9)), color="white", linewidth=0.4)
    left.plot(0, 0, "+", color="white")
    for name, time in eclipse.contacts.items():
        east, north = course.offset(eclipse._hours(time))
        face = ("#f3ead0", 0.6 if name == "greatest" else 0.22)
        left.add_patch(
            Circle((east, north), MOON, facecolor=face, edgecolor="#f3ead0", linewidth=0.7, zorder=3)
        )
        if name != "greatest":
            aside = 1.35 * MOON * (-1 if name in ("u2", "u3") else 1)
            left.text(east, north + aside, name.upper(), color="white", fontsize=8, ha="center", va="center")
    _sky_axes(left, 2.0, "Earth radii")
    world = World(right, (eclipse.latitude, eclipse.longitude), box)
    contacts = eclipse.local(world.latitude, world.longitude).contacts
    _who_sees(
        world,
        {name.upper(): at.altitude for name, at in contacts.items() if name != "greatest"},
        "Moon",
        site,
    )
    seen = f"\nFrom {_captions.place(*site[:2])} it is seen as: {eclipse.local(*site).kind}" if site else ""
    figure.suptitle(f"{eclipse.kind.title()} lunar eclipse of {eclipse.date}", fontsize=17)
    figure.supxlabel(
        _times({name.upper() if name[1].isdigit() else name: time for name, time in eclipse.contacts.items()})
        + f"\numbral magnitude {eclipse.umbral_magnitude:.4f}  ·  penumbral {eclipse.penumbral_magnitude:.4f}"
        + f"  ·  gamma {eclipse.gamma:.4f}  ·  saros {eclipse.saros}  ·  ΔT {eclipse.delta_t:.1f} s{seen}",
        fontsize=10,
    )


def _on_disc(jd: Any, disc: Any, other: Any) -> tuple[Any, Any]:
    """Minutes of arc east and north of one vector at which another points."""
    centre, point = (direction(turned(vector, equator_of_date(jd))) for vector in (disc, other))
    apart = sphere.separation(centre[0], centre[1], point[0], point[1]) / ARCMINUTE
    angle = sphere.position_angle(centre[0], centre[1], point[0], point[1])
    east, north = kernels.outline_point(0.0, 0.0, -apart, angle)
    return east, north


def _draw_track(
    axes: Any, scene: Scene, times: Mapping[str, float], lag: float, large: int, colour: str
) -> None:
    """The small body's track across the large one, which is the source (0) or the caster (1)."""
    known = {name: time + lag for name, time in times.items() if time == time}
    first, last = min(known.values()), max(known.values())
    jd = np.concatenate([list(known.values()), first + (last - first) * np.linspace(-0.3, 1.3, 33)])
    vectors, radii = scene.vectors(jd), (scene.source_radius, scene.caster_radius)
    east, north = _on_disc(jd, vectors[large], vectors[1 - large])
    sizes = [kernels.disc_radius(radii[k], length(vectors[k][0])) / ARCMINUTE for k in (large, 1 - large)]
    axes.plot(
        east[len(known) :], north[len(known) :], color="#4c9be8", linewidth=0.8, linestyle="--", zorder=3
    )
    for k, name in enumerate(known):
        axes.add_patch(Circle((east[k], north[k]), max(sizes[1], sizes[0] / 90), color=colour, zorder=4))
        text = f"{name}\n{_captions.clock(times[name], 0)}"
        placing = {"textcoords": "offset points", "ha": "center", "va": "center", "zorder": 5}
        axes.annotate(
            text, (east[k], north[k]), (0, 20 * (-1) ** k), fontsize=8, path_effects=HALO, **placing
        )
    _sky_axes(axes, 1.35 * sizes[0], "minutes of arc")


def draw_transit(figure: Any, transit: Transit, site: _Site, box: Box | None) -> None:
    figure.set_size_inches(15, 6.5)
    left, right = figure.subplots(1, 2, width_ratios=(1, 1.9))
    lag, scene = transit.delta_t / DAY, transit._scene
    times = {
        "I": transit.c1,
        "II": transit.c2,
        "greatest": transit.greatest,
        "III": transit.c3,
        "IV": transit.c4,
    }
    left.add_patch(Circle((0, 0), transit.sun_radius / ARCMINUTE, color="#ffd21f"))
    _draw_track(left, scene, {name: times[name].time for name in ("I", "greatest", "IV")}, lag, 0, "black")

    def overhead(time: float) -> tuple[float, float]:
        sun = direction(turned(scene.vectors(np.array(time + lag))[0], equator_of_date(time + lag)))
        return sun.declination, coordinates.hour_angle(rotation_angle(time, 0.0), sun.right_ascension)

    world, altitudes = World(right, overhead(transit.greatest.time), box), {}
    for name in ("I", "greatest", "IV"):
        declination, longitude = overhead(times[name].time)
        place = coordinates.equatorial_to_horizontal(world.longitude - longitude, declination, world.latitude)
        altitudes[name] = place.altitude
    _who_sees(world, altitudes, "Sun", site)
    where = "the Earth's centre" if math.isnan(transit.c1.altitude) else "the site"
    figure.suptitle(f"Transit of {transit.planet.title()}, {transit.date}", fontsize=17)
    figure.supxlabel(
        _times({name: contact.time for name, contact in times.items()})
        + f"\nfrom {where}  ·  least separation {60 * transit.separation / ARCMINUTE:.1f}″",
        fontsize=10,
    )


def _limb(occultation: Occultation, jd: Any) -> Any:
    """Points of the outline of the body in front, in minutes of arc."""
    scene = occultation._scene
    caster = scene.vectors(jd)[1]
    right_ascension, declination, distance = direction(caster)
    x, y, z = np.eye(3)
    axes = np.array(kernels.shadow_coordinates(x, y, z, right_ascension, declination))
    around = np.array(circle_point(np.linspace(0, math.tau, 181))).T @ axes[:2]
    planet = PLANETS.get(occultation.by.lower())
    rounded = planet.rounded if planet else np.asarray
    sight = rounded(caster) / length(rounded(caster))
    rim = caster + around * (scene.caster_radius / length(np.cross(rounded(around), sight)))[:, None]
    return np.array(_on_disc(jd, caster, rim * distance / length(rim)[:, None])).T


def draw_occultation(figure: Any, occultation: Occultation, site: _Site, box: Box | None) -> None:
    lag = occultation.delta_t / DAY
    if occultation.by == "Moon" and (paths := occultation_paths_of(occultation)):
        figure.set_size_inches(15, 6.5)
        axes, right = figure.subplots(1, 2, width_ratios=(1, 1.9))
        map_occultation(right, paths[0], site, box)
    elif box:
        raise ValueError("only an occultation by the Moon has a map to zoom")
    else:
        figure.set_size_inches(7, 7.8)
        axes = figure.subplots()
    axes.add_patch(Polygon(_limb(occultation, np.array(occultation.closest.time + lag)), color="#c9c9c4"))
    graze = math.isnan(occultation.disappearance.time)
    ends = (
        (occultation.c1, occultation.c4) if graze else (occultation.disappearance, occultation.reappearance)
    )
    names = ("touches", "leaves") if graze else ("disappears", "reappears")
    times = {name: contact.time for name, contact in zip(names, ends, strict=True)}
    _draw_track(axes, occultation._scene, times, lag, 1, "#ff7a33")
    front = "the Moon" if occultation.by == "Moon" else occultation.by
    figure.suptitle(f"{occultation.body} behind {front}, {occultation.date}", fontsize=14, parse_math=False)
    altitudes = " and ".join(f"{math.degrees(contact.altitude):.0f}°" for contact in ends)
    sun = " and ".join(f"{math.degrees(altitude):.0f}°" for altitude in occultation.sun_altitudes)
    where = f"From {_captions.place(*site[:2])}. " if site else ""
    figure.supxlabel(f"{where}Times in UT.\nAltitude {altitudes}; the Sun's {sun}.", fontsize=10)
