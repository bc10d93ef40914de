"""From a file in any of the formats, or from arrays, to observations with their observers and weights."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import erfa
import numpy as np
from numpy.typing import ArrayLike

from ... import sites, timescales
from ..._arrays import Latitudes, whole
from ..._arrays.checks import Array
from ..._files.text import read_with_code_page, tidy, unfenced
from ...angles import ARCSECOND
from ...ephemeris import Source
from ...generated import orbits as formulas
from .. import _frames
from .._observations import Observations, SkippedLine
from . import ades, mpc_records, plain_table
from .records import Reading, Record, of_one_object

# The standard error in arcseconds of a place that states none, from each year on.
_YEARS, _USUAL_ERRORS = (1890, 1950, 1990), (3.0, 2.0, 1.5, 1.0)
# A stated error leaves out those of the catalogue, the clock and a comet's coma, which are added to it.
_SYSTEMATIC_ERROR = 0.2 * ARCSECOND
_MOST_CORRELATION = 0.99
# For times from which light time has been taken: fast enough to leave nothing of it in a double.
_INSTANT = 1e30
_FORMATS = "MPC 80-column records, ADES as PSV, CSV or XML, or a table with the columns date, ra and dec"


def read_observations(
    path: str | PathLike[str],
    *,
    name: str | Sequence[str] | None = None,
    equinox: str | None = None,
    site: str | None = None,
    ephemeris: Source = None,
) -> Observations:
    """The observations in a file of MPC 80-column records, ADES (PSV, CSV or XML), or a plain table.

    `name` chooses one of several objects, and a list of names joins those that are one body. `equinox` and
    `site` are for a plain table. Lines that cannot be used are listed in `skipped`.

    Raises ValueError if there is no observation, or if it is not plain which object is meant.
    """
    text, page = read_with_code_page(path)
    found = _from_text(text, str(path), Path(path).stem, name, equinox, site, ephemeris)
    if page and not found.name.isascii():
        guess = f"{path} is not Unicode, and was read as {page}; if the name is garbled, save it as UTF-8"
        return replace(found, notes=(*found.notes, guess))
    return found


def parse_observations(
    text: str,
    *,
    name: str | Sequence[str] | None = None,
    equinox: str | None = None,
    site: str | None = None,
    ephemeris: Source = None,
) -> Observations:
    """The same as `read_observations`, from the text that such a file would hold.

    Anything but a string raises TypeError, and faulty text raises ValueError.
    """
    if not isinstance(text, str):
        raise TypeError(f"give the text itself, not a {type(text).__name__}; read_observations takes a file")
    return _from_text(tidy(text), "the text", "", name, equinox, site, ephemeris)


def _from_text(
    content: str,
    source: str,
    untitled: str,
    name: str | Sequence[str] | None,
    equinox: str | None,
    site: str | None,
    ephemeris: Source,
) -> Observations:
    lines = unfenced(content).split("\n")
    if not (text := "".join(lines).strip()):
        raise ValueError(f"{source} is empty")
    if text.startswith(("{", "[")):
        raise ValueError(f"{source} is JSON; give {_FORMATS}")
    if text.startswith(("<?xml", "<ades")):
        reading: Reading | None = ades.read_xml("\n".join(lines), source)
    elif any(map(ades.header, lines)):
        reading = ades.read(lines)
    else:
        reading = mpc_records.read(lines) if any(map(mpc_records.is_record, lines)) else None
    if reading and (equinox or site):
        raise ValueError(f"{source} has its own sites and equinox; those can be given only for a plain table")
    reading = reading or plain_table.read(lines, equinox, site)
    _require_some(reading, source)
    title, records = of_one_object(reading.records, [name] if isinstance(name, str) else name or (), source)
    seen: dict[tuple[object, ...], Record] = {}
    first_year, last_year = _frames.SERIES_YEARS
    years = erfa.epj([record.jd_utc for record in records], 0.0).tolist()
    for record, year in zip(records, years, strict=True):
        key = (record.jd_utc, record.site, record.right_ascension, record.declination)
        if not first_year <= year <= last_year and ephemeris is None:
            reading.skip(record.line, f"the year {int(year)} is wrong, or needs a long ephemeris")
        elif seen.setdefault(key, record) is not record:
            reading.skip(record.line, "a repeat of an earlier line")
    reading.records = list(seen.values())
    _require_some(reading, source)
    return _reduced(title or untitled, reading, ephemeris)


def _require_some(reading: Reading, source: str) -> None:
    if not reading.records:
        first = "".join(f"; line {line}: {reason}" for line, reason in reading.skipped[:3])
        raise ValueError(f"{source} has no usable observation. It should hold {_FORMATS}{first}")


@whole()
def make_observations(
    jd_utc: ArrayLike,
    right_ascension: ArrayLike,
    declination: Latitudes,
    *,
    site: str | sites.Site | None = None,
    sigma: ArrayLike | None = None,
    name: str = "",
    ephemeris: Source = None,
) -> Observations:
    """Observations from arrays of astrometric ICRF places, all seen from one site or from the Earth's centre.

    `site` is an MPC code, coordinates as text, or a Site. `sigma` is the error of measuring each coordinate.
    """
    given = (jd_utc, right_ascension, declination, 1.0 if sigma is None else sigma)
    try:
        table = np.array(np.broadcast_arrays(*given), float).reshape(4, -1)
    except ValueError:
        shapes = ", ".join(str(np.shape(column)) for column in given)
        raise ValueError(
            f"the shapes of the times, the two angles and sigma do not match: {shapes}"
        ) from None
    if not (
        table.size
        and np.isfinite(table).all()
        and (abs(table[2]) <= np.pi / 2).all()
        and (table[3] > 0).all()
    ):
        raise ValueError(
            "the times and places must be finite, the declinations within ±π/2, and sigma positive"
        )
    ground, label = _frames.on_the_ground(site), site if isinstance(site, str) else "" if site else "500"
    records = [
        Record(
            row,
            (),
            jd,
            ra,
            dec,
            label,
            ground=ground,
            sigma=(None, None) if sigma is None else (error, error),
        )
        for row, (jd, ra, dec, error) in enumerate(table.T.tolist(), 1)
    ]
    return _reduced(name, Reading(records), ephemeris)


def _reduced(name: str, reading: Reading, ephemeris: Source) -> Observations:
    records = sorted(reading.records, key=lambda record: record.jd_utc)

    def column(attribute: str) -> Array:
        return np.array([getattr(record, attribute) for record in records], float)

    jd_utc = column("jd_utc")
    jd_tt = np.asarray(timescales.utc_to_tt(jd_utc))
    jd_tdb = np.asarray(timescales.tt_to_tdb(jd_tt))
    earth, _, sun_velocity, velocity = _frames.earth_and_sun(jd_tdb, ephemeris)
    for row, record in enumerate(records):
        earth[row] = earth[row] if record.earth is None else record.earth
    ground, carried = _frames.from_the_ground(column("ground"), jd_tt)

    usual = np.array(_USUAL_ERRORS)[np.searchsorted(_YEARS, erfa.epj(jd_utc, 0.0))] * ARCSECOND
    ra_step, dec_step = column("last_digit").T
    rounding = (
        formulas.eastward_rounding_error(ra_step, column("declination")),
        formulas.rounding_error(dec_step),
    )
    rounded = np.hypot(usual[:, None], np.transpose(rounding))
    stated = column("sigma")
    return Observations(
        name=name,
        jd_utc=jd_utc,
        jd_tdb=jd_tdb,
        right_ascension=column("right_ascension"),
        declination=column("declination"),
        sigma=np.where(np.isnan(stated), rounded, np.hypot(stated, _SYSTEMATIC_ERROR)),
        correlation=np.clip(column("correlation"), -_MOST_CORRELATION, _MOST_CORRELATION),
        observer=earth + ground + column("space"),
        site=np.array([record.site for record in records]),
        line=np.array([record.line for record in records]),
        equinox=reading.equinox,
        skipped=tuple(SkippedLine(*line) for line in sorted(reading.skipped)),
        notes=tuple(reading.notes),
        _time_error=np.hypot(column("time_error"), formulas.rounding_error(column("last_digit_of_time"))),
        _observer_velocity=velocity + carried,
        _sun_velocity=sun_velocity,
        _light_speed=_frames.LIGHT_SPEED if reading.light_time else _INSTANT,
    )
