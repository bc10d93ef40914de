"""sphaerica eclipse solar"""

import json
import math
from pathlib import Path
from typing import Annotated, Any

import typer

from . import _events, _values
from ._events import (
    At,
    Contacts,
    Date,
    DeltaT,
    EphemerisName,
    First,
    Last,
    Next,
    Printer,
    Wish,
    clock,
    degrees,
    number,
)
from ._output import Csv, Json, Row, note

_CATALOGUE = (
    *("date", "td_greatest", "delta_t_s", "catalog_no", "lunation", "saros", "type", "gamma", "magnitude"),
    *("lat_deg", "lon_deg", "sun_alt_deg", "sun_az_deg", "path_width_km", "central_duration_s"),
)
_PATH = (
    *("date", "ut", "north_lat_deg", "north_lon_deg", "south_lat_deg", "south_lon_deg", "central_lat_deg"),
    *(
        "central_lon_deg",
        "diameter_ratio",
        "sun_alt_deg",
        "sun_az_deg",
        "path_width_km",
        "central_duration_s",
    ),
)
_LOCAL = (
    *(
        "date",
        "site",
        "lat_deg",
        "lon_deg",
        "height_m",
        "delta_t_s",
        "type",
        "ut_c1",
        "ut_c2",
        "ut_max",
        "ut_c3",
    ),
    *("ut_c4", "pa_c1_deg", "pa_c4_deg", "sun_alt_max_deg", "magnitude", "obscuration_pct", "source"),
)
_NOTHING = "No solar eclipse meets the request."
_GEOJSON = (".geojson", ".json")


def _catalogue_row(eclipse: Any, catalogue_number: int | None) -> Row:
    cells = (
        *(eclipse.date, clock(eclipse.greatest_tt), number(eclipse.delta_t, 2), catalogue_number),
        *(
            eclipse.lunation,
            eclipse.saros,
            eclipse.code,
            number(eclipse.gamma, 6),
            number(eclipse.magnitude, 6),
        ),
        *(degrees(eclipse.latitude, 4), degrees(eclipse.longitude, 4)),
        *(degrees(eclipse.sun_altitude, 2), degrees(eclipse.sun_azimuth, 2)),
        *(number(eclipse.width_km, 1), number(eclipse.duration_s, 1)),
    )
    return dict(zip(_CATALOGUE, cells, strict=True))


def _path_rows(eclipse: Any, step: float) -> list[Row]:
    path, rows = eclipse.path(step), []
    for k, (time, *places, ratio, altitude, azimuth, width, duration) in enumerate(
        zip(*(column.tolist() for column in vars(path).values()), strict=True)
    ):
        ut = {0: "start", len(path.time) - 1: "end"}.get(k) or str(clock(time))[: 10 if step % 60 else 5]
        cells = (eclipse.date, ut, *(degrees(angle, 5) for angle in places), number(ratio, 4))
        cells += (degrees(altitude, 1), degrees(azimuth, 1), number(width, 1), number(duration, 1))
        rows.append(dict(zip(_PATH, cells, strict=True)))
    return list(rows)


def _local_row(eclipse: Any, at: str, site: Any, source: str) -> Row:
    """As in the Naval Observatory's tables, what happens below the horizon is left empty."""
    local = eclipse.local(*site)
    seen = local.kind != "none"
    contacts = (local.c1, local.c2, local.maximum, local.c3, local.c4)
    cells = (
        *(eclipse.date, *_events.site_cells(at, site).values(), number(eclipse.delta_t, 2)),
        local.kind[0].upper() if seen else "none",
        *(clock(contact.time) if contact.visible else None for contact in contacts),
        *(
            degrees(contact.position_angle, 2) if contact.visible else None
            for contact in (local.c1, local.c4)
        ),
        degrees(local.maximum.altitude, 2) if local.maximum.visible else None,
        *((number(local.magnitude, 4), number(100 * local.obscuration, 2)) if seen else (None, None)),
        source,
    )
    return dict(zip(_LOCAL, cells, strict=True))


def _contact_rows(eclipse: Any, site: Any) -> list[Row]:
    if site is None:
        return _events.contact_rows(eclipse.date, eclipse.contacts() | {"greatest": eclipse.greatest})
    local = eclipse.local(*site)
    names = ("c1", "c2", "maximum", "c3", "c4", "sunrise", "sunset")
    return _events.contact_rows(eclipse.date, {name: getattr(local, name) for name in names})


def _describe(eclipse: Any, site: Any, source: str) -> None:
    from ..eclipses._pictures.captions import minutes, place

    title = f"{eclipse.kind.title()} solar eclipse of {eclipse.date}"
    basis = {"ΔT": f"{eclipse.delta_t:.2f} s", "from": source}
    if site is None:
        sun = f"altitude {degrees(eclipse.sun_altitude, 1)}°, azimuth {degrees(eclipse.sun_azimuth, 1)}°"
        facts = {
            "type": f"{eclipse.code}, saros {eclipse.saros}",
            "greatest": f"{clock(eclipse.greatest)} UT ({clock(eclipse.greatest_tt)} TT)",
            "place": place(eclipse.latitude, eclipse.longitude),
            "Sun": sun,
            "gamma": f"{eclipse.gamma:.5f}",
            "magnitude": f"{eclipse.magnitude:.5f}",
            "width": f"{eclipse.width_km:.1f} km" if math.isfinite(eclipse.width_km) else None,
            "duration": minutes(eclipse.duration_s) if eclipse.central else None,
        }
        return _events.print_summary(title, facts | basis, _contact_rows(eclipse, None))
    local = eclipse.local(*site)
    reason = "the penumbra misses the site" if math.isnan(local.c1.time) else "the Sun is below the horizon"
    facts = {"seen as": f"nothing: {reason}" if local.kind == "none" else local.kind}
    if local.kind != "none":
        hidden = "" if local.maximum.visible else ", below the horizon"
        facts["at maximum"] = f"magnitude {local.magnitude:.4f}, obscuration {local.obscuration:.2%}{hidden}"
        if hidden:
            moment = "at sunrise" if local.best.time > local.maximum.time else "at sunset"
            facts[moment] = (
                f"magnitude {local.visible_magnitude:.4f}, obscuration {local.visible_obscuration:.2%}"
            )
        facts["duration"] = minutes(local.duration_s) if local.kind != "partial" else None
    return _events.print_summary(
        f"{title}, from {place(*site[:2])}", facts | basis, _contact_rows(eclipse, site)
    )


def _published(file: Path, wish: Wish, everything: bool, delta_t: float | None) -> list[Any]:
    from ..eclipses import SolarEclipse, _when, read_elements

    held = sorted(read_elements(file), key=lambda elements: elements.t0)
    first, last = (
        (-math.inf, math.inf) if everything else _when.span(*(wish.span or (wish.day or wish.after,) * 2))
    )
    if wish.after is not None and not everything:
        held, last = [elements for elements in held if elements.t0 >= first][:1], math.inf
    near = [SolarEclipse.from_elements(e, delta_t=delta_t) for e in held if first - 1 < e.t0 < last + 1]
    found = [
        eclipse for eclipse in near if eclipse._in_progress[1] > first and eclipse._in_progress[0] < last
    ]
    if not found and not wish.span:
        raise ValueError(f"{file} has no eclipse for {wish.day or 'later dates'}")
    return found


def _of_kind(eclipses: list[Any], site: Any, kind: str | None, filtering: bool) -> list[Any]:
    from ..eclipses._solar.eclipse import seen_from

    if site is not None:
        return seen_from(eclipses, site, kind) if filtering or kind else eclipses
    if kind not in (None, "partial", "annular", "total", "hybrid"):
        raise ValueError(f"a solar eclipse is partial, annular, total or hybrid, not {kind!r}")
    return [eclipse for eclipse in eclipses if kind in (None, eclipse.kind)]


def solar(
    date: Date = None,
    first: First = None,
    last: Last = None,
    at: At = None,
    upcoming: Next = False,
    kind: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Only partial, annular, total or hybrid ones; with --at, as seen there."
        ),
    ] = None,
    path: Annotated[
        bool, typer.Option("--path", help="The central line and the limits, as a table.")
    ] = False,
    step: Annotated[
        str | None, typer.Option(metavar="SECONDS", help="Between the rows of --path, or 10m. Default: 120.")
    ] = None,
    geojson: Annotated[
        bool, typer.Option("--geojson", help="Print the path and every curve as GeoJSON.")
    ] = False,
    elements: Annotated[bool, typer.Option("--elements", help="The polynomial Besselian elements.")] = False,
    from_elements: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Work from published elements, with no ephemeris.")
    ] = None,
    contacts: Contacts = False,
    picture: Annotated[
        Path | None, typer.Option("--map", metavar="FILE", help="Draw it: .png, .pdf, .svg or .geojson.")
    ] = None,
    delta_t: DeltaT = None,
    ephemeris: EphemerisName = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Solar eclipses, for the whole Earth or for a site.

    \b
    sphaerica eclipse solar 2024-04-08 --at 32.78,-96.80
    sphaerica eclipse solar --from 2026 --to 2030 --kind total
    """
    from .. import eclipses
    from .._files import saving
    from ..eclipses._shadows import lunations as _lunations
    from ..eclipses._solar import eclipse as _solar
    from ..ephemeris import load

    printer, wish, site = (
        Printer.of(as_json, as_csv),
        Wish.of(date, first, last, upcoming),
        _events.site_of(at),
    )
    if (path or geojson) + elements + contacts > 1 or (geojson and as_csv):
        raise ValueError(
            "choose one of --path, --geojson, --elements and --contacts; GeoJSON has no CSV form"
        )
    if from_elements and ephemeris:
        raise ValueError("choose one of --from-elements and --ephemeris")
    if step is not None and not path:
        raise ValueError("--step is that of the rows of --path; add --path")
    interval = _values.seconds("120" if step is None else step, "seconds")
    _events.require_map(picture, _GEOJSON)
    kind, source = kind and kind.lower(), load(ephemeris)
    if from_elements:
        everything = date is None and not wish.span and not upcoming
        found = _of_kind(
            _published(_values.source(from_elements), wish, everything, delta_t), site, kind, not wish.day
        )
    elif site and wish.after is not None:
        found = [eclipses.next_solar_eclipse(wish.after, *site, kind=kind, ephemeris=source, delta_t=delta_t)]
    else:
        found = wish.events(
            lambda day: eclipses.solar_eclipse(day, ephemeris=source, delta_t=delta_t),
            lambda a, b: _of_kind(
                eclipses.solar_eclipses(a, b, ephemeris=source, delta_t=delta_t), site, kind, True
            ),
            source,
            f"{kind or ''} solar eclipse".strip(),
        )
        found = _of_kind(found, site, kind, False)
    origin = from_elements.name if from_elements else source.name

    if picture and picture.suffix.lower() in _GEOJSON:
        saving.write_whole(picture, f"{_geojson(found, '--map')}\n".encode())
        note(f"Wrote {picture}")
    else:
        _events.draw_map(found, picture, site)
    if geojson:
        print(_geojson(found, "--geojson"))
    elif path:
        wanted = [eclipse for eclipse in found if eclipse.kind != "partial" or not wish.span]
        nothing = "The eclipses of that time are partial, and have no path." if found else _NOTHING
        printer.rows([row for eclipse in wanted for row in _path_rows(eclipse, interval)], _PATH, nothing)
    elif elements:
        _print_elements(printer, found)
    elif contacts:
        rows = [row for eclipse in found for row in _contact_rows(eclipse, site)]
        printer.rows(rows, _events.CONTACT_COLUMNS, _NOTHING)
    elif printer.for_people and len(found) == 1 and not wish.span:
        _describe(found[0], site, origin)
    elif at:
        rows = [_local_row(eclipse, at, site, f"Sphaerica, {origin}") for eclipse in found]
        printer.rows(rows, _LOCAL, _NOTHING, omit=(*_LOCAL[1:6], "source"))
    else:
        lunations = [eclipse.lunation for eclipse in found]
        numbers = [None] * len(found)
        if not printer.for_people and not from_elements:
            numbers = _lunations.catalogue_numbers(source, lunations, _lunations.NEW, _solar.eclipsing)
        rows = list(map(_catalogue_row, found, numbers))
        printer.rows(rows, _CATALOGUE, _NOTHING, omit=("delta_t_s", "lunation", "sun_az_deg"))


def _geojson(found: list[Any], option: str) -> str:
    from .._files.saving import MARK

    return json.dumps(
        {"type": "FeatureCollection", "source": MARK} | _events.only_one(found, option).geojson()
    )


def _print_elements(printer: Printer, found: list[Any]) -> None:
    from ..eclipses._files.elements import COLUMNS, element_page, element_row

    if printer.for_people and found:
        print(*(element_page(eclipse.elements) for eclipse in found), sep="\n\n")
    else:
        rows = [element_row(eclipse.elements) for eclipse in found]
        printer.rows(rows, list(dict.fromkeys([*COLUMNS, *(key for row in rows for key in row)])), _NOTHING)
