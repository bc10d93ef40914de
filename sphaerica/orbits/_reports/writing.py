"""Saving orbits in the forms that `read_orbit` opens."""

import csv
import io
import json
import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ..._files import saving
from ...ephemeris import Source
from .._fitting.correction import Solution
from .._formats.saved import NESTED, plain, stored
from .._orbit import Orbit
from .description import describe


def write_orbit(
    path: str | PathLike[str],
    orbit: Orbit | Solution | Sequence[Orbit | Solution],
    *,
    ephemeris: Source = None,
) -> None:
    """Save an orbit, a solution, or several of them, as .json or as .csv.

    JSON keeps everything. CSV has one row for each orbit, and leaves out the covariance and the residuals.
    The file is written whole or not at all.
    """
    saving.require_place(path := Path(path), (".json", ".csv"))
    several = [orbit] if isinstance(orbit, Orbit | Solution) else list(orbit)
    if not several or not all(isinstance(one, Orbit | Solution) for one in several):
        raise TypeError(f"give an Orbit, a Solution or a list of them, not {orbit!r}")
    rows = [
        describe(one, ephemeris=ephemeris) if isinstance(one, Solution) else plain(stored(one, ephemeris))
        for one in several
    ]
    text = _as_csv(rows) if path.suffix.lower() == ".csv" else json.dumps(rows, indent=1) + "\n"
    saving.write_whole(path, text.encode())


def _as_csv(rows: list[dict[str, Any]]) -> str:
    columns = [key for key in dict.fromkeys(key for row in rows for key in row) if key not in NESTED]
    writer = csv.DictWriter(text := io.StringIO(), columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    # A spreadsheet would run a name that starts like a formula.
    writer.writerows(row | {"object": re.sub(r"^(?=\s*[-=+@])", "'", row["object"])} for row in rows)
    return text.getvalue()
