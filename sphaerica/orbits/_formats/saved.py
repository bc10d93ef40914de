"""Orbits as they are stored: what `sphaerica orbit` prints, tables of elements or states, and MPC lines."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from ... import calendar
from ..._files.cells import is_number
from ..._files.table_layout import key as column_key
from ..._files.tables import parse_table
from ..._files.text import read_text, unfenced
from ...ephemeris import Source
from .. import _frames
from .._orbit import Orbit, OrbitalElements
from . import mpc_elements
from .records import finite_number, name_key

FORMAT_VERSION = 1
ELEMENT_KEYS = ("q_au", "e", "incl_deg", "node_deg", "argperi_deg", "tp_mjd_tdb")
STATE_KEYS = ("x_au", "y_au", "z_au", "vx_au_d", "vy_au_d", "vz_au_d")
_TO_STORED = np.array([1, 1, *[180 / math.pi] * 3, 1])
_TEXT_KEYS = ("object", "format_version", "epoch_mjd_tdb", "equinox", "perturbed", *ELEMENT_KEYS)
_COLUMNS = {column_key(name): name for name in (*_TEXT_KEYS, *STATE_KEYS, "epoch_jd_tdb")}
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


def stored(orbit: Orbit, ephemeris: Source) -> dict[str, Any]:
    """The elements are from the Sun, and the state from the barycentre of the solar system."""
    elements = np.array(orbit.elements) * _TO_STORED - [0, 0, 0, 0, 0, calendar.MJD_ZERO]
    errors = orbit.element_errors
    state = orbit._state + np.hstack(_frames.earth_and_sun(orbit.epoch, ephemeris)[1:])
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
        "format_version": FORMAT_VERSION,
        "covariance": orbit.covariance,
    }


def _number(row: Mapping[str, Any], key: str) -> float:
    return finite_number(str(row[key]), key)


def _name(row: Mapping[str, Any]) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    return re.sub(r"^'(?=\s*[-=+@])", "", str(row.get("object") or ""))


def _restored(row: Mapping[str, Any], ephemeris: Source) -> Orbit:
    row = {key: value for key, value in row.items() if value not in (None, "")}
    if "format_version" in row and _number(row, "format_version") > FORMAT_VERSION:
        raise ValueError(f"it is in format {row['format_version']}, which needs a later release of Sphaerica")
    epoch = None
    if "epoch_mjd_tdb" in row:
        epoch = _number(row, "epoch_mjd_tdb") + calendar.MJD_ZERO
    elif "epoch_jd_tdb" in row:
        epoch = _number(row, "epoch_jd_tdb")
    name, equinox = _name(row), _frames.equinox_named(str(row.get("equinox", _frames.J2000)))
    if (perturbed := _TRUTH.get(str(row.get("perturbed", epoch is not None)).strip().lower())) is None:
        raise ValueError(f"perturbed is true or false, not {row['perturbed']!r}")
    if row.keys() >= {*ELEMENT_KEYS}:
        values = np.array([_number(row, key) for key in ELEMENT_KEYS]) / _TO_STORED
        values[5] += calendar.MJD_ZERO
        elements = OrbitalElements(*values.tolist())
        orbit = Orbit.from_elements(
            elements, epoch or values[5], name=name, perturbed=perturbed, equinox=equinox
        )
    elif row.keys() >= {*STATE_KEYS} and epoch is not None:
        state = [_number(row, key) for key in STATE_KEYS] - np.hstack(
            _frames.earth_and_sun(epoch, ephemeris)[1:]
        )
        orbit = Orbit(epoch=epoch, position=state[:3], velocity=state[3:], name=name, perturbed=perturbed)
    else:
        wanted = (*STATE_KEYS, "epoch_jd_tdb") if "x_au" in row and "q_au" not in row else ELEMENT_KEYS
        raise ValueError(f"it lacks {', '.join(key for key in wanted if key not in row)}")
    if "covariance" not in row:
        return orbit
    try:
        return replace(orbit, covariance=np.asarray_chkfinite(row["covariance"], float).reshape(6, 6))
    except (TypeError, ValueError):
        raise ValueError("its covariance is not six rows of six numbers") from None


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


def read_orbit(path: str | PathLike[str], *, name: str | None = None, ephemeris: Source = None) -> Orbit:
    """The orbit in a file: the output of `sphaerica orbit` in any form, or MPC lines of elements.

    `name` chooses one of several objects. Of several orbits of one object, the first is taken. Elements from
    elsewhere osculate at their epoch, so the orbit is `perturbed` if they have one.
    """
    text, source = unfenced(read_text(path)), str(path)
    entries: list[tuple[list[str], str, Any]] = [
        (names, f"line {number}", line)
        for number, line in enumerate(text.split("\n"), 1)
        if (names := mpc_elements.names(line))
    ]
    entries = entries or [
        ([_name(row)], f"orbit {number}", row) for number, row in enumerate(_rows(text, source), 1)
    ]
    if not entries:
        raise ValueError(f"{source} holds no orbit; give {_FORMATS}")
    titles = list(dict.fromkeys(names[0] for names, _, _ in entries))
    held = ", ".join(titles[:12]) + ", …" * (len(titles) > 12)
    if name is None and len(titles) > 1:
        raise ValueError(f"{source} holds {len(titles)} objects: {held}; choose one with --object")
    wanted = name and name_key(name)
    for names, where, entry in entries:
        if not wanted or wanted in map(name_key, names):
            try:
                return mpc_elements.orbit(entry) if isinstance(entry, str) else _restored(entry, ephemeris)
            except ValueError as error:
                raise ValueError(f"{source}, {where}: {error}") from None
    raise ValueError(f"{source} has no orbit of {name!r}; it has {held}")
