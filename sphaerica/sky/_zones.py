"""Time zones: finding one by its name, and going between its clocks and UTC."""

import datetime
import difflib
import re
import zoneinfo
from functools import cache
from typing import TypeAlias

from .._reduction.clocks import DAY

Zone: TypeAlias = str | datetime.tzinfo | None
UNIX_EPOCH = 2440587.5
_EPOCH = datetime.datetime(1970, 1, 1)
# Python's dates run from the year 1 to 9999. Beyond those, a zone keeps the offset that it has there.
_LIMITS = (-719_000 * DAY, 2_932_000 * DAY)
_OFFSET = re.compile(r"(?:utc|gmt|ut)?\s*([-+])(\d\d?)(?::?([0-5]\d))?")


def zone_of(zone: Zone) -> datetime.tzinfo | None:
    if zone is None or isinstance(zone, datetime.tzinfo):
        return zone
    if not isinstance(zone, str):
        raise TypeError(f"a time zone is a name such as 'Europe/Warsaw', or a tzinfo, not {zone!r}")
    return _named(zone)


@cache
def _named(text: str) -> datetime.tzinfo:
    name = text.strip().replace("−", "-")
    if name.lower() in ("utc", "ut", "z", "gmt"):
        return datetime.UTC
    if (offset := _OFFSET.fullmatch(name.lower())) and int(offset[2]) <= 14:
        minutes = 60 * int(offset[2]) + int(offset[3] or 0)
        return datetime.timezone(datetime.timedelta(minutes=minutes if offset[1] == "+" else -minutes))
    key = name.replace(" ", "_")
    try:
        return zoneinfo.ZoneInfo(key)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        known = {each.lower(): each for each in sorted(zoneinfo.available_timezones())}
    if key.lower() in known:
        return zoneinfo.ZoneInfo(known[key.lower()])
    known |= {each.rpartition("/")[2]: full for each, full in known.items() if "/" in each}
    close = dict.fromkeys(known[each] for each in difflib.get_close_matches(key.lower(), known, 3, 0.8))
    hint = f"; did you mean {' or '.join(close)}?" if close else "."
    raise ValueError(
        f"there is no time zone {text!r}{hint} The zones are those of the IANA database, such as"
        " Europe/Warsaw, America/New_York or UTC, and offsets such as +05:30"
    )


def _naive(jd: float) -> datetime.datetime:
    # A change of the clocks falls on a whole second, which rounding must not move an instant across.
    seconds = round(min(max((jd - UNIX_EPOCH) * DAY, _LIMITS[0]), _LIMITS[1]), 3)
    return _EPOCH + datetime.timedelta(seconds=seconds)


def _seconds(moment: datetime.datetime) -> float:
    return (moment.utcoffset() or datetime.timedelta()).total_seconds()


def ahead_at(jd_utc: float, zone: datetime.tzinfo) -> float:
    """The seconds by which the zone's clocks are ahead of UTC at an instant."""
    return _seconds(_naive(jd_utc).replace(tzinfo=datetime.UTC).astimezone(zone))


def ahead_when_showing(jd_shown: float, zone: datetime.tzinfo) -> tuple[float, float]:
    """The same for a reading of its clocks. The two differ where a change skips the reading or repeats it."""
    shown = _naive(jd_shown)
    if hasattr(zone, "localize"):  # pytz's zones know no `fold`
        zone = zoneinfo.ZoneInfo(name) if (name := getattr(zone, "zone", None)) else zone
    return _seconds(shown.replace(tzinfo=zone)), _seconds(shown.replace(tzinfo=zone, fold=1))


def offset_text(seconds: float) -> str:
    minutes, rest = divmod(round(abs(seconds)), 60)
    return f"{'+-'[seconds < 0]}{minutes // 60:02}:{minutes % 60:02}" + f":{rest:02}" * bool(rest)
