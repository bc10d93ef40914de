"""Orbits as they are stored: what `sphaerica orbit` prints, tables of elements or states, and MPC lines."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike
from typing import Any, NamedTuple

import numpy as np

from ... import calendar, kepler
from ..._arrays.checks import Array
from ..._files.cells import is_number
from ..._files.table_layout import key as column_key
from ..._files.tables import parse_table
from ..._files.text import read_text, unfenced
from ...ephemeris import Source
from .. import _frames
from .._non_gravitational import NonGravitational, OutgassingLaw
from .._orbit import Orbit, OrbitalElements
from . import mpc_elements
from .designations import answers_to, name_key, parts
from .fields import day_number, finite_number
from .records import listed

# Only an orbit with non-gravitational terms is written in version 2, which a reader of version 1 refuses.
FORMAT_VERSION = 2
ELEMENT_KEYS = ("q_au", "e", "incl_deg", "node_deg", "argperi_deg", "tp_mjd_tdb")
STATE_KEYS = ("x_au", "y_au", "z_au", "vx_au_d", "vy_au_d", "vz_au_d")
TERM_KEYS = ("a1_au_d2", "a2_au_d2", "a3_au_d2")
LAW_KEYS = ("law_scale", "law_reach_au", "law_m", "law_n", "law_k")
_TERM_COVARIANCE = "non_gravitational_covariance"
# What a row of CSV cannot hold.
NESTED = (
    "covariance",
    _TERM_COVARIANCE,
    "residuals",
    "skipped",
    "warnings",
    "notes",
    "impact",
    "approaches",
    "searched_utc",
)
_TO_STORED = np.array([1, 1, *[180 / math.pi] * 3, 1])
_TEXT_KEYS = (
    "object",
    "format_version",
    "epoch_mjd_tdb",
    "equinox",
    "perturbed",
    *ELEMENT_KEYS,
    *TERM_KEYS,
    *LAW_KEYS,
)
_OTHER_KEYS = ("epoch_jd_tdb", "tp_jd_tdb", "source")
_COLUMNS = {column_key(name): name for name in (*_TEXT_KEYS, *STATE_KEYS, *_OTHER_KEYS)}
_TRUTH = dict.fromkeys(("true", "yes", "1", "1.0"), True) | dict.fromkeys(("false", "no", "0", "0.0"), False)
_FORMATS = "the output of `sphaerica orbit`, a CSV table with its column names, or MPC lines of elements"


def plain(value: Any) -> Any:
    """NumPy's values as Python's, and None for a number that JSON cannot hold."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _sun(epoch: float, ephemeris: Source) -> Array:
    found = _frames.earth_and_sun(epoch, ephemeris)
    return np.hstack([found.sun, found.sun_velocity])


def stored(orbit: Orbit, ephemeris: Source) -> dict[str, Any]:
    """The elements are from the Sun, and the state from the barycentre of the solar system."""
    elements = np.array(orbit.elements) * _TO_STORED - [0, 0, 0, 0, 0, calendar.MJD_ZERO]
    errors = orbit.element_errors
    state = orbit._state + _sun(orbit.epoch, ephemeris)
    return {
        "object": orbit.name,
        "epoch_mjd_tdb": orbit.epoch - calendar.MJD_ZERO,
        **dict(zip(ELEMENT_KEYS, elements.tolist(), strict=True)),
        "source": "sphaerica",
        "epoch_jd_tdb": orbit.epoch,
        **dict(zip(STATE_KEYS, state.tolist(), strict=True)),
        **{f"sigma_{key}": errors and errors[k] * _TO_STORED[k] for k, key in enumerate(ELEMENT_KEYS)},
        "equinox": orbit.equinox,
        "perturbed": orbit.perturbed,
        "format_version": FORMAT_VERSION if orbit.non_gravitational else 1,
        "covariance": orbit.covariance,
        **(_stored_terms(orbit.non_gravitational) if orbit.non_gravitational else {}),
    }


def _stored_terms(terms: NonGravitational) -> dict[str, Any]:
    errors = [None] * 3 if terms.errors is None else terms.errors.tolist()
    return {
        **dict(zip(TERM_KEYS, terms._terms.tolist(), strict=True)),
        **{f"sigma_{key}": error for key, error in zip(TERM_KEYS, errors, strict=True)},
        **dict(zip(LAW_KEYS, terms.law, strict=True)),
        _TERM_COVARIANCE: terms.covariance,
    }


def _number(row: Mapping[str, Any], key: str) -> float:
    return finite_number(str(row[key]), key)


def _name(row: Mapping[str, Any]) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    return re.sub(r"^'(?=\s*[-=+@])", "", str(row.get("object") or ""))


def _day(row: Mapping[str, Any], stem: str) -> float | None:
    """The Julian day in either of its two columns. One that a spreadsheet rounded gives way to the other."""
    failure = None
    for key in (f"{stem}_mjd_tdb", f"{stem}_jd_tdb"):
        try:
            if key in row:
                return day_number(str(row[key]), key, modified="mjd" in key)
        except ValueError as error:
            failure = failure or error
    if failure:
        raise failure
    return None


def _matrix(row: Mapping[str, Any], key: str, rows: int, columns: int) -> Array | None:
    try:
        return np.asarray_chkfinite(row[key], float).reshape(rows, columns) if key in row else None
    except (TypeError, ValueError):
        raise ValueError(f"its {key} is not {rows} rows of {columns} numbers") from None


def _restored_terms(row: Mapping[str, Any]) -> NonGravitational | None:
    """A table from elsewhere may give some of the terms, and no law. What we wrote must be whole."""
    ours = "format_version" in row and _number(row, "format_version") == FORMAT_VERSION
    wanted = (*TERM_KEYS, *LAW_KEYS) if ours else LAW_KEYS if row.keys() & LAW_KEYS else ()
    if lacking := [key for key in wanted if key not in row]:
        raise ValueError(f"it lacks {', '.join(lacking)}")
    if not row.keys() & TERM_KEYS:
        return None
    a1, a2, a3 = (_number(row, key) if key in row else 0.0 for key in TERM_KEYS)
    if max(abs(a1), abs(a2), abs(a3)) > kepler.SUN_MU:
        raise ValueError(
            "its non-gravitational terms outdo the Sun: give them in au/day², not in 1e-8 of that"
        )
    law = OutgassingLaw(*(_number(row, key) for key in LAW_KEYS if key in row))
    return NonGravitational(a1, a2, a3, law, _matrix(row, _TERM_COVARIANCE, 3, 9))


def _restored(row: Mapping[str, Any], ephemeris: Source) -> Orbit:
    row = {key: value for key, value in row.items() if value not in (None, "")}
    if "format_version" in row and _number(row, "format_version") > FORMAT_VERSION:
        raise ValueError(f"it is in format {row['format_version']}, which needs a later release of Sphaerica")
    epoch = _day(row, "epoch")
    name, equinox = _name(row), _frames.equinox_named(str(row.get("equinox", _frames.J2000)))
    if (perturbed := _TRUTH.get(str(row.get("perturbed", epoch is not None)).strip().lower())) is None:
        raise ValueError(f"perturbed is true or false, not {row['perturbed']!r}")
    if row.keys() >= {*ELEMENT_KEYS[:5]} and (passage := _day(row, "tp")) is not None:
        q, e, *angles = (_number(row, key) for key in ELEMENT_KEYS[:5])
        elements = OrbitalElements._make([q, e, *(angles / _TO_STORED[2:5]).tolist(), passage])
        orbit = Orbit.from_elements(
            elements, epoch or passage, name=name, perturbed=perturbed, equinox=equinox
        )
    elif row.keys() >= {*STATE_KEYS} and epoch is not None:
        state = [_number(row, key) for key in STATE_KEYS] - _sun(epoch, ephemeris)
        orbit = Orbit(epoch=epoch, position=state[:3], velocity=state[3:], name=name, perturbed=perturbed)
    else:
        wanted = (*STATE_KEYS, "epoch_jd_tdb") if "x_au" in row and "q_au" not in row else ELEMENT_KEYS
        raise ValueError(f"it lacks {', '.join(key for key in wanted if key not in row)}")
    return replace(orbit, covariance=_matrix(row, "covariance", 6, 6), non_gravitational=_restored_terms(row))


def _rows(text: str, source: str) -> list[dict[str, Any]]:
    if text.lstrip().startswith(("[", "{")):
        try:
            found = json.loads(text)
        except (json.JSONDecodeError, RecursionError) as error:
            raise ValueError(f"{source} is damaged JSON: {error}") from None
        return [row for row in (found if isinstance(found, list) else [found]) if isinstance(row, dict)]
    if re.search(r"(?im)\b[qx][_ ]au\b.*\b(e|y[_ ]au)\b|\be\b.*\bq[_ ]au\b", text):
        records = parse_table(text, source, list(_COLUMNS.values())).records()
        records = [row for row in records if any(map(is_number, row.values()))]
        return [{_COLUMNS.get(column_key(name), ""): cell for name, cell in row.items()} for row in records]
    rows: list[dict[str, Any]] = []
    for key, value in re.findall(rf"^ *({'|'.join(_TEXT_KEYS)})[ \t]+(\S.*)", text, re.MULTILINE):
        if not rows or key in rows[-1]:
            rows.append({})
        rows[-1][key] = value.strip() if key == "object" else value.split()[0]
    # The report always names its equinox, and J2000 in place of another would be wrong by degrees.
    if rows and "perihelion distance" in text and not {"equinox", "perturbed"} <= rows[0].keys():
        raise ValueError(f"{source} lacks the report's lines equinox and perturbed; copy it whole")
    return rows


class _Entry(NamedTuple):
    names: list[str]
    where: str
    content: str | dict[str, Any]


def _entries(text: str, source: str) -> list[_Entry]:
    lines = enumerate(text.split("\n"), 1)
    if found := [_Entry(x, f"line {n}", line) for n, line in lines if (x := mpc_elements.names(line))]:
        return found
    rows = _rows(text, source)
    if not rows:
        raise ValueError(f"{source} holds no orbit; give {_FORMATS}")
    # Rival orbits that we wrote are of one body, whether or not it has a name.
    one_body = len(rows) == 1 or all(row.get("source") == "sphaerica" for row in rows)
    return [
        _Entry([_name(row).strip() or f"orbit {n}" * (not one_body)], f"orbit {n}", row)
        for n, row in enumerate(rows, 1)
    ]


def _chosen(entries: list[_Entry], name: str | None, source: str) -> list[_Entry]:
    """Those of one object."""

    def titles(some: list[_Entry]) -> list[str]:
        return list(dict.fromkeys(entry.names[0] for entry in some))

    if not name:
        if len(held := titles(entries)) > 1:
            unnamed = ", of which some have no name" * any(entry.where in entry.names for entry in entries)
            raise ValueError(
                f"{source} holds {len(held)} objects{unnamed}: {listed(held)}; choose one with --object"
            )
        return entries
    key = name_key(name)
    found = [entry for entry in entries if key in map(name_key, entry.names)]
    found = found or [entry for entry in entries if answers_to(name, entry.names)]
    if not found:
        raise ValueError(f"{source} has no orbit of {name!r}; it has {listed(titles(entries))}")
    if len({name_key((parts(title)[0] or [title])[0]) for title in titles(found)}) > 1:
        held = titles(found)
        raise ValueError(f"{name!r} names {len(held)} objects in {source}: {listed(held)}; choose one")
    return found


def _require_equinox(row: dict[str, Any], entries: list[_Entry]) -> None:
    """A blank may mean J2000 or the same as above, and the two differ by most of a degree."""
    if not row.get("equinox"):
        given = {str(x.content.get("equinox") or "") for x in entries if isinstance(x.content, dict)} - {""}
        if others := sorted(text for text in given if _frames.equinox_named(text) != _frames.J2000):
            raise ValueError(f"its equinox is blank, where other rows have {listed(others)}; fill it in")


def _orbits(path: str | PathLike[str], name: str | None, ephemeris: Source) -> Iterator[Orbit]:
    entries = _entries(unfenced(read_text(path)), str(path))
    for _, where, content in _chosen(entries, name, str(path)):
        try:
            if isinstance(content, str):
                yield mpc_elements.orbit(content)
            else:
                _require_equinox(content, entries)
                yield _restored(content, ephemeris)
        except ValueError as error:
            raise ValueError(f"{path}, {where}: {error}") from None


def read_orbit(path: str | PathLike[str], *, name: str | None = None, ephemeris: Source = None) -> Orbit:
    """The orbit in a file: the output of `sphaerica orbit` in any form, or MPC lines of elements.

    `name` chooses one of several objects, by any of its designations or by its name. A row without a name is
    called "orbit 2", by its position. Of several orbits of one object, the first is taken. Elements from
    elsewhere osculate at their epoch, so the orbit is `perturbed` if they have one.

    Raises ValueError if the file is damaged, or if it is not plain which object is meant.
    """
    return next(_orbits(path, name, ephemeris))


def read_orbits(
    path: str | PathLike[str], *, name: str | None = None, ephemeris: Source = None
) -> list[Orbit]:
    """All the orbits of one object in a file, such as rival solutions, in order. Else as `read_orbit`.

    `name` chooses the object in a file that holds several. Angles are in radians, and distances in au.
    """
    return list(_orbits(path, name, ephemeris))
