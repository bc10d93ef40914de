"""What can be looked at: the bodies of an ephemeris, stars and orbits, and the way of their light."""

import difflib
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._arrays.checks import Array
from .._arrays.parameters import is_from
from .._reduction.chebyshev import KM_PER_AU
from ..ephemeris import Ephemeris
from ..generated import places as _stellar
from ..generated import sky as _kernels
from . import _stars
from ._chain import EARTH, MOON, SUN, Vector, View
from ._figures import MOON_KM, PLANETS, SATELLITE_KM, SUN_KM
from ._stars import Star

_RADII_KM = {SUN: SUN_KM, MOON: MOON_KM, **SATELLITE_KM}
_RADII_KM |= {code: p.equatorial_km for p in PLANETS.values() for code in (p.code, p.code // 100)}
_NAMES = {SUN: "sun", MOON: "moon"} | {planet.code: name for name, planet in PLANETS.items()}
_CODES = {name: code for code, name in _NAMES.items()}


def _bent(view: View, path: Vector) -> Vector:
    return _kernels.deflected_light(*[*path, *view.around[:5]])


class Member(NamedTuple):
    """A body of the ephemeris. Its radius is in au, and 0 if it is not known."""

    name: str
    code: int
    radius: float = 0.0

    def sent(self, view: View) -> Vector:
        """The `path`, and then the days that the light took."""
        found: Vector = (0.0,) * 4
        # While their light travels, the Sun and the Moon leave a straight line by metres at most.
        for _ in range(1 if self.code in (SUN, MOON) else 2):
            motion = (
                view.sun
                if self.code == SUN
                else view.source._motion(self.code, view.day, view.tdb - found[3])
            )
            found = _kernels.light_path(*[*motion, *view.position, found[3]])
        return found

    def path(self, view: View) -> Vector:
        return self.sent(view)[:3]

    def ray(self, view: View, path: Vector) -> Vector:
        return _kernels.unit_ray(*path) if self.code == SUN else _bent(view, path)

    def distance(self, path: Vector) -> Any:
        return _kernels.vector_length(*path)


class Fixed(NamedTuple):
    """A star in the ICRS. Its path is in units of the distance that the catalogue gives it."""

    name: str
    star: Star
    radius: float = 0.0

    def path(self, view: View) -> Vector:
        days = view.day - self.star.epoch + view.tdb
        return _stellar.star_position(*[*self.star[:6], days, *view.position])

    def ray(self, view: View, path: Vector) -> Vector:
        return _stellar.deflected_ray(*[*path, *view.around[:3], view.around.strength])

    def distance(self, path: Vector) -> Any:
        return _kernels.star_distance(*[*path, self.star.parallax])


class Orbiting(NamedTuple):
    """A body on a fitted or a published orbit."""

    name: str
    orbit: Any
    radius: float = 0.0

    def path(self, view: View) -> Vector:
        from ..kepler import propagate

        jd = np.asarray(view.day + view.tdb)
        states: Array = np.full((*jd.shape, 6), np.nan)
        if (known := np.isfinite(jd)).any():
            states[known] = self.orbit._heliocentric(jd[known], view.source)
        # What the sum of the two parts has lost is made up with the light time.
        lost, delay = view.day - jd + view.tdb, 0.0
        for _ in range(2):
            # While the light travels, the planets' pull on the body is too small to see.
            then = np.concatenate(propagate(states[..., :3], states[..., 3:], lost - delay), axis=-1)
            sun = view.source._motion(SUN, view.day, view.tdb - delay)
            motion = _kernels.joined_motion(1.0, *sun, *np.moveaxis(then, -1, 0))
            *path, delay = _kernels.light_path(*[*motion, *view.position, delay])
        return path

    def ray(self, view: View, path: Vector) -> Vector:
        return _bent(view, path)

    def distance(self, path: Vector) -> Any:
        return _kernels.vector_length(*path)


Target: TypeAlias = Member | Fixed | Orbiting


def member(code: int) -> Member:
    return Member(_NAMES.get(code, str(code)), code, _RADII_KM.get(code, 0.0) / KM_PER_AU)


_MAJOR = {name: member(code) for name, code in _CODES.items()}
THE_SUN, THE_MOON = _MAJOR["sun"], _MAJOR["moon"]


def require_lasting(body: Target, source: Ephemeris, first: float, last: float) -> None:
    """Refuse a search that reaches an impact, since a missing place would pass for an event, or hide one."""
    if isinstance(body, Orbiting) and body.orbit.perturbed:
        for end in (first, last):
            body.orbit.at(float(end), ephemeris=source)


def title_of(body: Target) -> str:
    """The name as it is printed. A designation, such as 2024 BX1, keeps its own capitals."""
    return (body.orbit.name if isinstance(body, Orbiting) else "") or body.name.title()


def target_of(body: Any, source: Ephemeris) -> Target:
    if isinstance(body, str | int | np.integer):
        return _named(str(body), source)
    if is_from(body, "sphaerica.orbits", "Orbit"):
        return Orbiting(body.name.lower() or "orbit", body)
    if (star := _stars.star_of(body)) is None:
        raise TypeError(f"a body is a name, a Star, an Orbit or Astropy's SkyCoord, not {body!r}")
    return Fixed(str(getattr(body, "name", "star")).lower() if hasattr(body, "_in_the_sky") else "star", star)


def _named(text: str, source: Ephemeris) -> Target:
    name = " ".join(text.lower().split()).removeprefix("the ")
    if name in _MAJOR:
        return _MAJOR[name]
    try:
        code = source.code(name)
    except ValueError:
        if found := _stars.named(text):
            return Fixed(found[0].lower(), found[1])
        raise ValueError(_unknown(text, source)) from None
    if code == EARTH:
        raise ValueError("the Earth is where the sky is seen from; name another body")
    return member(code)._replace(name=_NAMES.get(code, name))


def _unknown(text: str, source: Ephemeris) -> str:
    close = difflib.get_close_matches(
        text.strip().title(), [*map(str.title, _MAJOR), *_stars.names()], 1, 0.7
    )
    return (
        f"there is no body {text!r}{f'; did you mean {close[0]}?' if close else '.'} The bodies are"
        f" {', '.join(_MAJOR)}, any other that the ephemeris ({source.name}) holds,"
        f" {len(_stars.names())} bright"
        f" stars by name, such as Regulus or alpha Leo, and any star as {_stars.FORM}"
    )
