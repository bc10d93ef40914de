"""Solar eclipses in the columns of NASA's catalogue and paths, and of the Naval Observatory's tables."""

import math
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from ..._files.saving import MARK
from ...ephemeris import Ephemeris, Source, load
from ...sky._captions import clock, minutes, place
from ...sky._places import Where
from ...sky._zones import Zone
from .. import _when
from .._files.elements import COLUMNS, element_page, element_row, read_elements
from .._shadows import lunations
from .._solar.eclipse import (
    SolarEclipse,
    eclipsing,
    next_solar_eclipse,
    seen_from,
    solar_eclipse,
    solar_eclipses,
)
from .listing import Listing, Observing, Period
from .tables import (
    Moment,
    Row,
    Summary,
    Table,
    contact_rows,
    degrees,
    local_text,
    number,
    site_cells,
    summary_of,
)

_CATALOGUE = (
    *("date", "td_greatest", "delta_t_s", "catalog_no", "lunation", "saros", "type", "gamma", "magnitude"),
    *("lat_deg", "lon_deg", "sun_alt_deg", "sun_az_deg", "path_width_km", "central_duration_s"),
)
_PATH = (
    *("date", "ut", *(f"{line}_{x}_deg" for line in ("north", "south", "central") for x in ("lat", "lon"))),
    *("diameter_ratio", "sun_alt_deg", "sun_az_deg", "path_width_km", "central_duration_s"),
)
_LOCAL = (
    *("date", "site", "lat_deg", "lon_deg", "height_m", "delta_t_s", "type"),
    *("ut_c1", "ut_c2", "ut_max", "ut_c3", "ut_c4", "pa_c1_deg", "pa_c4_deg"),
    *("sun_alt_max_deg", "magnitude", "obscuration_pct", "source"),
)


def _catalogue_row(eclipse: SolarEclipse, catalogue_number: int | None) -> Row:
    cells = (
        *(eclipse.date, Moment(eclipse.greatest, clock(eclipse.greatest_tt)), number(eclipse.delta_t, 2)),
        *(catalogue_number, eclipse.lunation, eclipse.saros, eclipse.code),
        *(number(eclipse.gamma, 6), number(eclipse.magnitude, 6)),
        *(degrees(eclipse.latitude, 4), degrees(eclipse.longitude, 4)),
        *(degrees(eclipse.sun_altitude, 2), degrees(eclipse.sun_azimuth, 2)),
        *(number(eclipse.width_km, 1), number(eclipse.duration_s, 1)),
    )
    return dict(zip(_CATALOGUE, cells, strict=True))


def _path_rows(eclipse: SolarEclipse, step: float) -> list[Row]:
    path, rows = eclipse.path(step), []
    for k, (time, *places, ratio, altitude, azimuth, width, duration) in enumerate(
        zip(*(column.tolist() for column in vars(path).values()), strict=True)
    ):
        ut = {0: "start", len(path.time) - 1: "end"}.get(k) or str(clock(time))[: 10 if step % 60 else 5]
        cells = (eclipse.date, Moment(time, ut), *(degrees(angle, 5) for angle in places), number(ratio, 4))
        cells += (degrees(altitude, 1), degrees(azimuth, 1), number(width, 1), number(duration, 1))
        rows.append(dict(zip(_PATH, cells, strict=True)))
    return rows


@dataclass(frozen=True)
class SolarListing(Listing):
    """A `Listing` of solar eclipses, which also has their paths, their elements and their curves."""

    _ephemeris: Ephemeris | None

    @property
    def _nothing(self) -> str:
        return "No solar eclipse meets the request."

    def _contacts(self, event: SolarEclipse) -> list[Row]:
        if self._from.site is None:
            return contact_rows(event.date, event.contacts() | {"greatest": event.greatest})
        local, names = event.local(*self._from.site), ("c1", "c2", "maximum", "c3", "c4", "sunrise", "sunset")
        return contact_rows(event.date, {name: getattr(local, name) for name in names})

    def _local_row(self, eclipse: SolarEclipse, site: tuple[float, float, float]) -> Row:
        """As in the Naval Observatory's tables, what happens below the horizon is left empty."""
        local = eclipse.local(*site)
        seen = local.kind != "none"
        cells = (
            *(eclipse.date, *site_cells(self._from.named, site), number(eclipse.delta_t, 2)),
            local.kind[0].upper() if seen else "none",
            *(
                Moment(x.time) if x.visible else None
                for x in (local.c1, local.c2, local.maximum, local.c3, local.c4)
            ),
            *(degrees(x.position_angle, 2) if x.visible else None for x in (local.c1, local.c4)),
            degrees(local.maximum.altitude, 2) if local.maximum.visible else None,
            *((number(local.magnitude, 4), number(100 * local.obscuration, 2)) if seen else (None, None)),
            f"Sphaerica, {self.source}",
        )
        return dict(zip(_LOCAL, cells, strict=True))

    def table(self, *, numbered: bool = True) -> Table:
        """A row of the Canon for each eclipse, or from a site a row of its local circumstances."""
        if site := self._from.site:
            return self._table(
                [self._local_row(x, site) for x in self.events], _LOCAL, (*_LOCAL[1:6], "source")
            )
        numbers = [None] * len(self.events)
        if numbered and self._ephemeris:
            wanted = [eclipse.lunation for eclipse in self.events]
            numbers = lunations.catalogue_numbers(self._ephemeris, wanted, lunations.NEW, eclipsing)
        rows = list(map(_catalogue_row, self.events, numbers))
        return self._table(rows, _CATALOGUE, ("delta_t_s", "lunation", "sun_az_deg"))

    def summary(self) -> Summary:
        """The one eclipse at its greatest, or as the site sees it."""
        eclipse, site = self._only("a summary"), self._from.site
        title = f"{eclipse.kind.title()} solar eclipse of {eclipse.date}"
        if site:
            return summary_of(
                f"{title}, from {place(*site[:2])}", _seen(eclipse.local(*site)) | self._basis(eclipse)
            )
        facts = {
            "type": f"{eclipse.code}, saros {eclipse.saros}",
            "greatest": f"{clock(eclipse.greatest)} UT ({clock(eclipse.greatest_tt)} TT)",
            "local time": local_text(eclipse.greatest, self._from.zone),
            "place": place(eclipse.latitude, eclipse.longitude),
            "Sun": f"altitude {degrees(eclipse.sun_altitude, 1)}°,"
            f" azimuth {degrees(eclipse.sun_azimuth, 1)}°",
            "gamma": f"{eclipse.gamma:.5f}",
            "magnitude": f"{eclipse.magnitude:.5f}",
            "width": f"{eclipse.width_km:.1f} km" if math.isfinite(eclipse.width_km) else None,
            "duration": minutes(eclipse.duration_s) if eclipse.central else None,
        }
        return summary_of(title, facts | self._basis(eclipse))

    def paths(self, step_s: float = 120.0) -> Table:
        """The rows of each eclipse's `path`, every so many seconds. A span leaves partial ones out."""
        wanted = [eclipse for eclipse in self.events if eclipse.kind != "partial" or not self.is_span]
        table = self._table([row for eclipse in wanted for row in _path_rows(eclipse, step_s)], _PATH)
        if self.events and not wanted:
            return table._replace(notes=["The eclipses of that time are partial, and have no path."])
        return table

    def elements(self) -> Table:
        """The Besselian elements of each eclipse, in the columns that `read_elements` takes."""
        rows = [element_row(eclipse.elements) for eclipse in self.events]
        return self._table(rows, list(dict.fromkeys([*COLUMNS, *(key for row in rows for key in row)])))

    def element_pages(self) -> list[str]:
        """The same, each laid out as on NASA's pages."""
        return [element_page(eclipse.elements) for eclipse in self.events]

    def geojson(self) -> dict[str, Any]:
        """The one eclipse's `geojson`, marked as ours."""
        found: dict[str, Any] = self._only("GeoJSON").geojson()
        return {"type": "FeatureCollection", "source": MARK} | found


def _seen(local: Any) -> dict[str, str | None]:
    if local.kind == "none":
        reason = (
            "the penumbra misses the site" if math.isnan(local.c1.time) else "the Sun is below the horizon"
        )
        return {"seen as": f"nothing: {reason}"}
    hidden = "" if local.maximum.visible else ", below the horizon"
    facts: dict[str, str | None] = {"seen as": local.kind}
    facts["at maximum"] = f"magnitude {local.magnitude:.4f}, obscuration {local.obscuration:.2%}{hidden}"
    if hidden:
        moment = "at sunrise" if local.best.time > local.maximum.time else "at sunset"
        facts[moment] = (
            f"magnitude {local.visible_magnitude:.4f}, obscuration {local.visible_obscuration:.2%}"
        )
    return facts | {"duration": minutes(local.duration_s) if local.kind != "partial" else None}


def _published(file: Path, period: Period | None, delta_t: float | None) -> list[SolarEclipse]:
    held = sorted(read_elements(file), key=lambda elements: elements.t0)
    day, after, span = (None,) * 3 if period is None else period._checked()
    first, last = -math.inf, math.inf
    if span or day is not None:
        first, last = _when.span(*(span or (day, day)))  # type: ignore[arg-type]
    elif after is not None:
        first = _when.instant(after)
        held = [elements for elements in held if elements.t0 >= first][:1]
    near = [SolarEclipse.from_elements(e, delta_t=delta_t) for e in held if first - 1 < e.t0 < last + 1]
    found = [x for x in near if x._in_progress[1] > first and x._in_progress[0] < last]
    if not found and not span:
        raise ValueError(f"{file} has no eclipse for {day or 'later dates'}")
    return found


def _of_kind(
    eclipses: list[SolarEclipse], site: Any, kind: str | None, only_seen: bool
) -> list[SolarEclipse]:
    if site is not None:
        return seen_from(eclipses, site, kind) if only_seen or kind else eclipses
    if kind not in (None, "partial", "annular", "total", "hybrid"):
        raise ValueError(f"a solar eclipse is partial, annular, total or hybrid, not {kind!r}")
    return [eclipse for eclipse in eclipses if kind in (None, eclipse.kind)]


def list_solar_eclipses(
    period: Period | None,
    *,
    site: Where | None = None,
    kind: str | None = None,
    zone: Zone = None,
    from_elements: str | PathLike[str] | None = None,
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> SolarListing:
    """What `sphaerica eclipse solar` finds. From a site, a search lists only what is seen there.

    `kind` is "partial", "annular", "total" or "hybrid", or from a site the kind that it sees. `zone` adds
    local times to the tables. `from_elements` is a file for `read_elements`, which takes the ephemeris's
    place; with no period, all of its eclipses are listed.
    """
    observing, kind = Observing.of(site, zone), kind and kind.lower()
    where, is_span = observing.site, bool(period and period.span)
    if from_elements is not None:
        if ephemeris is not None:
            raise ValueError("choose one of a file of elements and an ephemeris")
        found = _published(file := Path(from_elements), period, delta_t)
        return SolarListing(
            _of_kind(found, where, kind, not (period and period.day)), is_span, file.name, observing, None
        )
    if period is None:
        raise ValueError("give a period, or a file of elements")
    options: dict[str, Any] = {"ephemeris": (source := load(ephemeris)), "delta_t": delta_t}
    if where and period._checked().after is not None:
        found = [next_solar_eclipse(period.after, *where, kind=kind, **options)]  # type: ignore[arg-type]
    else:
        found = period._events(
            lambda day: solar_eclipse(day, **options),
            lambda first, last: _of_kind(solar_eclipses(first, last, **options), where, kind, True),
            source,
            f"{kind or ''} solar eclipse".strip(),
        )
    return SolarListing(_of_kind(found, where, kind, False), is_span, source.name, observing, source)
