"""Solar eclipses: finding them, and all that follows from their elements."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ... import calendar
from ..._arrays import Latitudes, pointwise, whole
from ..._arrays.checks import one_site
from ...ephemeris import Ephemeris, Source, load
from ...sky._chain import Motions
from .. import _when
from .._files import geojson as _geojson
from .._shadows import lunations as _lunations
from .._shadows.constants import DISC_HORIZON
from .._shadows.elements import BesselianElements, Cubics, solar_cubics, whole_hour
from .._shadows.lunations import NEW
from .._when import When
from . import classify as _classify
from . import curves as _curves
from . import instants as _instants
from . import local as _local
from .curves import Curve
from .local import LocalEclipse
from .path import EclipsePath, path_table

_KINDS = {"P": "partial", "A": "annular", "T": "total", "H": "hybrid"}
_MAGNITUDES = (0.2, 0.4, 0.6, 0.8)


@dataclass(frozen=True)
class SolarEclipse:
    """A solar eclipse and its circumstances at greatest eclipse, when the axis is nearest the Earth's centre.

    `code` is the canon's type: P, A, T or H, and then + or - (not central), n or s (no northern or southern
    limit), 2 or 3 (a hybrid that begins total or annular and ends as the other), b, m or e (first, middle or
    last of its saros). `magnitude` is the ratio of the diameters for a central eclipse, and otherwise the
    part covered. `gamma` is in Earth radii. The width and the duration are NaN where there is none.
    """

    code: str
    greatest_tt: float
    gamma: float
    magnitude: float
    latitude: float
    longitude: float
    sun_altitude: float
    sun_azimuth: float
    width_km: float
    duration_s: float
    lunation: int
    saros: int
    elements: BesselianElements = field(repr=False)

    @staticmethod
    @whole()
    def from_elements(elements: BesselianElements, *, delta_t: float | None = None) -> "SolarEclipse":
        """The eclipse that published elements describe, with their own ΔT or another."""
        given = elements.delta_t if delta_t is None else delta_t
        elements = replace(elements, delta_t=float(_when.delta_t_at(elements.t0, given)))
        cubics = Cubics(*(values[..., None] for values in elements._cubics))
        if not _classify.touches_earth(cubics)[0] or abs(cubics.greatest()[0]) > 1.5:
            raise ValueError(
                "these elements give no eclipse on the Earth that is greatest within 1.5 h of t0"
            )
        return _described(cubics, [elements])[0]

    @property
    def kind(self) -> str:
        """One of "partial", "annular", "total" and "hybrid"."""
        return _KINDS[self.code[0]]

    @property
    def central(self) -> bool:
        """Whether the shadow's axis meets the Earth."""
        return self.code[0] != "P" and self.code[-1] not in "+-"

    @property
    def delta_t(self) -> float:
        """TT − UT1 in seconds."""
        return self.elements.delta_t

    @property
    def greatest(self) -> float:
        """The Julian day of UT1."""
        return float(_when.universal(self.greatest_tt, self.delta_t))

    @property
    def date(self) -> str:
        """That of greatest eclipse in TT, by which the canon names it."""
        return _when.day_of(self.greatest_tt)

    @property
    def _in_progress(self) -> tuple[float, float]:
        contacts = self.contacts()
        return contacts.get("p1", self.greatest), contacts.get("p4", self.greatest)

    def contacts(self) -> dict[str, float]:
        """When the penumbra (p1 to p4) and the umbra (u1 to u4) touch the Earth's rim, in order, in UT1.

        1 and 4 are the outer contacts and 2 and 3 the inner ones. Those that do not occur are left out.
        """
        found = {
            f"{letter}{number}": float(self.elements._universal(hours))
            for cone, letter in enumerate("pu")
            for number, hours in enumerate(_curves.global_contacts(self.elements._cubics, cone), start=1)
            if not np.isnan(hours)
        }
        return dict(sorted(found.items(), key=lambda item: item[1]))

    @pointwise()
    def local(
        self,
        latitude: Latitudes,
        longitude: ArrayLike,
        height: ArrayLike = 0.0,
        *,
        horizon: float = DISC_HORIZON,
    ) -> LocalEclipse:
        """What sites see. Angles are in radians and heights in metres, and the three arrays broadcast.

        The Sun counts as up while its centre is above `horizon`: by default −50′, as in almanacs.
        """
        return _local.circumstances(self.elements, latitude, longitude, height, horizon)

    @whole()
    def path(self, step_s: float = 120.0) -> EclipsePath:
        """The central line and the limits at whole steps of UT1. A partial eclipse has none: ValueError."""
        if self.kind == "partial" or (table := path_table(self.elements, step_s)) is None:
            raise ValueError(
                f"the eclipse of {self.date} is {self.kind} and has no path on the Earth;"
                " its map and its GeoJSON show where it is seen"
            )
        return table

    @whole()
    def curves(self, magnitudes: Sequence[float] = _MAGNITUDES) -> list[Curve]:
        """The lines of the map: path, central line, limits, equal magnitudes, and the horizon's."""
        ring = _curves.path_ring(self.elements)
        return [*([ring] if ring else []), *_curves.map_curves(self.elements, magnitudes)]

    @whole()
    def outlines(self, time: When, magnitudes: Sequence[float] = ()) -> list[Curve]:
        """The edges of the penumbra and the umbra at an instant of UT1, as far as they are on the Earth.

        For each of the `magnitudes`, above 0 and up to 0.9, it adds the places that see that phase then.
        """
        return _instants.outlines(self.elements, _when.instant(time), magnitudes)

    @whole()
    def maxima_at(self, time: When) -> list[Curve]:
        """The places at which the eclipse is greatest at an instant of UT1, with the Sun up (Ernst §18)."""
        return _instants.simultaneous_maxima(self.elements, _when.instant(time))

    @whole()
    def maxima_at_hour_angle(self, hour_angle: float = 0.0) -> list[Curve]:
        """Where it is greatest at one solar time, in radians from noon, with the Sun up (Ernst §18)."""
        if not abs(hour_angle) <= math.tau:
            raise ValueError(f"the hour angle is in radians, within 2π of zero, not {hour_angle}")
        return _instants.maxima_at_hour_angle(self.elements, hour_angle)

    @whole()
    def geojson(self, magnitudes: Sequence[float] = _MAGNITUDES) -> dict[str, Any]:
        """The curves and the point of greatest eclipse as a FeatureCollection, ready for `json.dump`."""
        about = {
            "ut": calendar.format_date(self.greatest, 1),
            "type": self.code,
            "magnitude": round(self.magnitude, 5),
            "delta_t_s": round(self.delta_t, 2),
        }
        return _geojson.collection(self.curves(magnitudes), (self.latitude, self.longitude), about)


def _described(cubics: Cubics, elements: list[BesselianElements]) -> list[SolarEclipse]:
    t0, delta_t = np.array([(e.t0, e.delta_t) for e in elements]).T
    found = _classify.at_greatest(cubics, delta_t)
    lunations = _lunations.lunation_of(t0, NEW)
    columns = (found.code, t0 + found.hours / 24, *found[2:], lunations, _lunations.saros_of(lunations, NEW))
    return [
        SolarEclipse(*row) for row in zip(*(column.tolist() for column in columns), elements, strict=True)
    ]


def _find(ephemeris: Motions, limits: tuple[float, float], lunations: Any) -> tuple[Any, Any, Cubics]:
    lunations, jd = _lunations.syzygies(ephemeris, limits, lunations, NEW)
    cubics = solar_cubics(ephemeris, t0 := whole_hour(jd))
    real = _classify.touches_earth(cubics)
    return lunations[real], t0[real], cubics.take(real)


def eclipsing(ephemeris: Motions, limits: tuple[float, float], lunations: Any) -> Any:
    return _find(ephemeris, limits, lunations)[0]


def _search(ephemeris: Ephemeris, first: float, last: float, delta_t: float | None) -> list[SolarEclipse]:
    _, t0, cubics = _find(ephemeris, ephemeris.span(), _lunations.lunations_between(first, last, NEW))
    lags = _when.delta_t_at(t0, delta_t)
    if not t0.size:
        return []
    rows = zip(
        t0.tolist(),
        lags.tolist(),
        np.moveaxis(cubics.terms, -1, 0).tolist(),
        cubics.slopes.T.tolist(),
        strict=True,
    )
    elements = [
        BesselianElements(
            hour, lag, tuple(x), tuple(y), tuple(d[:3]), tuple(mu[:3]), tuple(l1[:3]), tuple(l2[:3]), *slopes
        )
        for hour, lag, (x, y, d, mu, l1, l2), slopes in rows
    ]
    eclipses = [eclipse for eclipse in _described(cubics, elements) if first <= eclipse.greatest_tt < last]
    shallow = [k for k, eclipse in enumerate(eclipses) if eclipse.magnitude < _lunations.SHALLOW]
    places = _lunations.place_in_saros(
        ephemeris, np.array([eclipses[k].lunation for k in shallow]), NEW, eclipsing
    )
    for k, place in zip(shallow, places, strict=True):
        eclipses[k] = replace(eclipses[k], code=eclipses[k].code + place)
    lunations = np.array([eclipse.lunation for eclipse in eclipses], int)
    for k in np.flatnonzero(_lunations.middles_of_saroses(lunations, NEW, eclipsing)).tolist():
        eclipses[k] = replace(eclipses[k], code=eclipses[k].code[0] + "m")
    return eclipses


@whole()
def solar_eclipses(
    start: When, end: When | None = None, *, ephemeris: Source = None, delta_t: float | None = None
) -> list[SolarEclipse]:
    """Every solar eclipse from one year or date to another, both included.

    A date is text, a `datetime`, a Julian day of UT1 or a whole year. `ephemeris` is what `ephemeris.load`
    takes, and `delta_t` overrides TT − UT1, in seconds.
    """
    source = load(ephemeris)
    return _search(source, *_when.covered_span(start, end, source), delta_t)


@whole()
def solar_eclipse(date: When, *, ephemeris: Source = None, delta_t: float | None = None) -> SolarEclipse:
    """The solar eclipse in progress on a date. If there is none, NoEventError names the nearest.

    A date is text, a `datetime` or a Julian day of UT1. `ephemeris` is what `ephemeris.load` takes, and
    `delta_t` overrides TT − UT1, in seconds.
    """
    source = load(ephemeris)
    source.require(_when.instant(date))
    return _when.on_date(date, lambda a, b: _search(source, a, b, delta_t), source.span(), "solar eclipse", 1)


def seen_from(
    eclipses: list[SolarEclipse], site: tuple[float, float, float], kind: str | None
) -> list[SolarEclipse]:
    if kind not in (None, "partial", "annular", "total"):
        raise ValueError(f"from one site an eclipse is partial, annular or total, not {kind!r}")
    kinds = _local.kinds_from_site([e.elements for e in eclipses], site, DISC_HORIZON) if eclipses else []
    return [e for e, seen in zip(eclipses, kinds, strict=True) if seen != "none" and kind in (None, seen)]


@whole()
def next_solar_eclipse(
    after: When,
    latitude: float,
    longitude: float,
    height: float = 0.0,
    *,
    kind: str | None = None,
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> SolarEclipse:
    """The first eclipse that a site sees after a date; with `kind`, the first that it sees as that.

    A date is text, a `datetime` or a Julian day of UT1. The latitude and the east longitude are in radians,
    and the height is in metres. An eclipse that is still in progress counts. `ephemeris` is what
    `ephemeris.load` takes, and `delta_t` overrides TT − UT1, in seconds.
    """
    source, site, start = load(ephemeris), one_site(latitude, longitude, height), _when.instant(after)

    def between(first: float, last: float) -> list[SolarEclipse]:
        seen = seen_from(_search(source, first - 1, last, delta_t), site, kind)
        return [
            eclipse
            for eclipse in seen
            if eclipse.greatest > start + 1 or eclipse.local(*site).c4.time > start
        ]

    return _when.first_after(start, between, source, f"{kind or 'solar'} eclipse to be seen from there")
