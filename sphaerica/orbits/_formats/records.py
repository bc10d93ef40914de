"""One observation as a file gives it, and which object it belongs to."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ..._arrays.checks import Array
from .._frames import J2000
from .._observations import SkippedLine
from .designations import answers_to, name_key

_NOWHERE = (0.0, 0.0, 0.0)
_MOST_LISTED = 12


@dataclass(slots=True)
class Record:
    line: int
    names: tuple[str, ...]  # the designations, the most lasting first
    jd_utc: float
    right_ascension: float
    declination: float
    site: str = ""
    tracklet: str = ""  # an observer's own name, which another object may have had too
    ground: Array | tuple[float, ...] = _NOWHERE  # along axes fixed in the Earth
    space: Array | tuple[float, ...] = _NOWHERE  # from the Earth's centre, along the ICRF axes
    earth: Array | None = None  # from the Sun, where the file gives it
    sigma: tuple[float | None, float | None] = (None, None)
    correlation: float = 0.0
    last_digit: tuple[float, float] = (0.0, 0.0)  # of the two angles
    last_digit_of_time: float = 0.0  # in days
    time_error: float = 0.0  # in days, where it is stated


@dataclass
class Reading:
    records: list[Record] = field(default_factory=list)
    skipped: list[SkippedLine] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    equinox: str = J2000
    light_time: bool = True

    def skip(self, line: int, reason: object) -> None:
        self.skipped.append(SkippedLine(line, str(reason)))


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_LISTED]) + ", …" * (len(names) > _MOST_LISTED)


def of_one_object(records: list[Record], wanted: Sequence[str], source: str) -> tuple[str, list[Record]]:
    """The name and records of the only object, or of all those wanted. Names that share a record are one."""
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
        return max(
            counts,
            key=lambda name: (
                bool(re.fullmatch(r"\d+([PDI](-[A-Z]+)?)?|[A-Z][a-z]+ \d+", name)),
                counts[name],
            ),
        )

    def described(several: Iterable[list[int]]) -> str:
        return listed([f"{title(x) or 'no name'} ({len(x)} from line {records[x[0]].line})" for x in several])

    def named(name: str) -> list[int]:
        own = [rows for group, rows in objects.items() if name_key(name) in group]
        found = own or [
            rows
            for rows in objects.values()
            if answers_to(name, list({x for row in rows for x in (*labels[row], records[row].tracklet)}))
        ]
        if not found:
            raise ValueError(
                f"{source} has no observations of {name!r}; it has {described(objects.values())}"
            )
        if len(found) > 1:
            raise ValueError(
                f"{name!r} names {len(found)} objects in {source}: {described(found)}; choose one"
            )
        return found[0]

    if not wanted and len(objects) > 1:
        raise ValueError(
            f"{source} holds {len(objects)} objects: {described(objects.values())}; choose one with --object,"
            " or give --object for each of those that are one body"
        )
    chosen = [named(name) for name in wanted] or list(objects.values())
    return title(chosen[0]), [records[row] for row in sorted({row for rows in chosen for row in rows})]
