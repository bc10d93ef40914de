"""One observation as a file gives it, and which object it belongs to."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from string import ascii_lowercase, ascii_uppercase, digits

import numpy as np

from ..._arrays.checks import Array
from .._frames import J2000
from .._observations import SkippedLine

BASE_62 = digits + ascii_uppercase + ascii_lowercase
_SURVEYS = {"PLS": "P-L", "T1S": "T-1", "T2S": "T-2", "T3S": "T-3"}


@dataclass
class Record:
    line: int
    names: tuple[str, ...]  # the designations, the most lasting first
    jd_utc: float
    right_ascension: float
    declination: float
    site: str = ""
    tracklet: str = ""  # an observer's own name, which another object may have had too
    ground: Array = field(default_factory=lambda: np.zeros(3))  # along axes fixed in the Earth
    space: Array = field(default_factory=lambda: np.zeros(3))  # from the Earth's centre, along the ICRF axes
    earth: Array | None = None  # from the Sun, where the file gives it
    sigma: tuple[float | None, float | None] = (None, None)
    correlation: float = 0.0
    last_digit: tuple[float, float] = (0.0, 0.0)  # of the two angles


@dataclass
class Reading:
    records: list[Record] = field(default_factory=list)
    skipped: list[SkippedLine] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    equinox: str = J2000
    light_time: bool = True

    def skip(self, line: int, reason: object) -> None:
        self.skipped.append(SkippedLine(line, str(reason)))


def finite_number(text: str, what: str = "a number") -> float:
    """With a decimal point or a decimal comma."""
    try:
        if math.isfinite(value := float(text.replace(",", ".").replace("−", "-"))):
            return value
    except ValueError:
        pass
    raise ValueError(f"cannot read {text!r} as {what}")


def unpacked(packed: str) -> str:
    """A designation in the MPC's packed form, written out. Any other text is returned as it is."""
    if re.fullmatch(r"[0-9A-Za-z]\d{4}", packed):
        return str(BASE_62.index(packed[0]) * 10_000 + int(packed[1:]))
    if re.fullmatch(r"~[0-9A-Za-z]{4}", packed):
        return str(620_000 + sum(BASE_62.index(c) * 62**k for k, c in enumerate(packed[:0:-1])))
    if re.fullmatch(r"\d{4}[PDI]", packed):
        return packed.lstrip("0")
    if packed[:3] in _SURVEYS and packed[3:].isdecimal():
        return f"{packed[3:]} {_SURVEYS[packed[:3]]}"
    if not (match := re.fullmatch(r"([CPDXAI]?)([A-L])(\d\d)([A-Y])([0-9A-Za-z])(\d)([0A-Za-z])", packed)):
        return packed
    kind, century, year, half_month, tens, units, last = match.groups()
    count = BASE_62.index(tens) * 10 + int(units)
    order = f"{last}{count or ''}" if last.isupper() else f"{count}{f'-{last.upper()}' * (last != '0')}"
    return f"{kind}{'/' * bool(kind)}{BASE_62.index(century)}{year} {half_month}{order}"


def name_key(name: str) -> str:
    return re.sub(r"[\s()_]", "", unpacked(name.strip())).casefold()


def is_comet(name: str) -> bool:
    return bool(re.match(r"[CPDX]/|\d+[PD]\b|comet\b", name, re.IGNORECASE))


def of_one_object(records: list[Record], wanted: str | None, source: str) -> tuple[str, list[Record]]:
    """The name and records of the only object, or of the one wanted. Names that share a record are one."""
    owners: dict[str, set[str]] = {}
    for record in records:
        if record.names and record.tracklet:
            owners.setdefault(record.tracklet, set()).add(record.names[0])
    labels = [
        record.names
        or (*(known if len(known := owners.get(record.tracklet, ())) == 1 else [record.tracklet]),)
        for record in records
    ]
    groups: dict[str, frozenset[str]] = {}
    for names in dict.fromkeys(labels):
        group = frozenset().union(*(groups.get(key, {key}) for key in map(name_key, names)))
        groups |= dict.fromkeys(group, group)
    objects: dict[frozenset[str], list[int]] = {}
    for row, names in enumerate(labels):
        objects.setdefault(groups[name_key(names[0])], []).append(row)

    def title(rows: list[int]) -> str:
        counts = Counter(name for row in rows for name in labels[row])
        return max(counts, key=lambda name: (bool(re.fullmatch(r"\d+[PDI]?", name)), counts[name]))

    chosen = [
        rows
        for group, rows in objects.items()
        if wanted is None or name_key(wanted) in {*group, *(name_key(records[row].tracklet) for row in rows)}
    ]
    if len(chosen) == 1:
        return title(chosen[0]), [records[row] for row in chosen[0]]
    listed = [
        f"{title(rows) or 'no name'} ({len(rows)} from line {records[rows[0]].line})"
        for rows in objects.values()
    ]
    held = ", ".join(listed[:12]) + ", …" * (len(listed) > 12)
    if wanted is not None and not chosen:
        raise ValueError(f"{source} has no observations of {wanted!r}; it has {held}")
    raise ValueError(f"{source} holds {len(objects)} objects: {held}; choose one with --object")
