"""All the events of a span of time, in one list."""

import datetime
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .. import calendar
from .._arrays import checks
from ..ephemeris import Ephemeris, Source, load
from ._aspects import PHASES, aspects
from ._bodies import THE_MOON, THE_SUN, Member, Target, title_of
from ._chain import Station
from ._figures import PLANETS
from ._places import Where, site_of
from ._risings import TWILIGHTS, WINDOWS_AT_ONCE, horizon_of, in_tt, in_utc, one_target
from ._times import Instants, When, dates_of, format_time, midnights, span
from ._watch import Watch
from ._zones import Zone, zone_of

_DAILY = ("rise", "set", "transit", *(f"{kind} {end}" for kind in TWILIGHTS for end in ("dawn", "dusk")))
_ASPECTS = ("conjunction", "opposition", "greatest elongation", "station")
EVENTS = (*_DAILY, *PHASES, "equinox", "solstice", *_ASPECTS)
_GROUPS = {"twilight": _DAILY[3:], "phases": PHASES, "seasons": ("equinox", "solstice"), "aspects": _ASPECTS}
# A body that is on one side of the horizon for less of a day than this only grazes it.
_GRAZE = 1 / 24


class Event(NamedTuple):
    """What happens to which body, both in lower case, and when, as Julian days of UTC and of TT.

    `detail` is for a reader: an azimuth, the altitude at a transit, or which of two kinds the event is.
    """

    event: str
    body: str
    utc: float
    tt: float
    detail: str


class Remark(NamedTuple):
    """What a list of events would leave unsaid, from one Julian day of UTC to another, and its sentence.

    `kind` is "polar day", "polar night", "always up", "never up", "no civil dusk" or "no civil dawn" and
    their like, "twice" (two of one event in a day), or "graze" (a rising and a setting within an hour).
    """

    kind: str
    body: str
    first: float
    last: float
    text: str


class Almanac(NamedTuple):
    """The events in order of time, the remarks on them, and the zone whose days were searched."""

    events: list[Event]
    remarks: list[Remark]
    zone: datetime.tzinfo | None

    def records(self) -> list[dict[str, str | None]]:
        """Each event's "event", "body", "utc", "local" and "detail", with the times in ISO 8601, to 0.1 s."""
        times = Instants(np.array([event.tt for event in self.events]), 0.0, 0.0)
        utc: Any = format_time(times)
        local: Any = [None] * len(utc) if self.zone is None else format_time(times, self.zone)
        return [
            {"event": x.event, "body": x.body, "utc": one, "local": other, "detail": x.detail}
            for x, one, other in zip(self.events, utc, local, strict=True)
        ]


def _wanted(events: str | Iterable[str] | None) -> set[str]:
    if events is None:
        return set(EVENTS)
    names = [" ".join(x.lower().split()) for x in (events.split(",") if isinstance(events, str) else events)]
    if unknown := [name for name in names if name not in EVENTS and name not in _GROUPS]:
        raise ValueError(
            f"there is no event {unknown[0]!r}; the events are {', '.join(EVENTS)},"
            f" and the groups {', '.join(_GROUPS)}"
        )
    return {each for name in names for each in _GROUPS.get(name, (name,))}


class _Days(NamedTuple):
    """The dates of a span, as midnights on the zone's clocks, and the instants of UTC that part them."""

    dates: Any
    edges: Any

    @staticmethod
    def of(first: float, last: float, zone: datetime.tzinfo | None) -> "_Days":
        dates = np.arange(dates_of(first, zone), dates_of(last, zone) + 2)
        edges = np.clip(midnights(dates, zone), first, last)
        real = np.diff(edges) > 1e-8
        return _Days(dates[:-1][real], np.append(edges[:-1][real], last))

    def named(self, first: int, last: int) -> str:
        one, other = (calendar.format_date(self.dates[k], time=False) for k in (first, last))
        return f"on {one}" if first == last else f"from {one} to {other}"


def _title(body: Target) -> str:
    return f"the {title_of(body)}" if body in (THE_SUN, THE_MOON) else title_of(body)


def _stay(body: Target, upward: str, is_up: bool) -> tuple[str, str]:
    """The kind of remark for a day with no crossing, and its words."""
    if upward != "rise":
        kind = upward.split()[0]
        side, depth = ("above", "below")[not is_up], f"{math.degrees(TWILIGHTS[kind]):.0f}°".replace("-", "−")
        lacking = f"no {kind} {'dusk' if is_up else 'dawn'}"
        return lacking, f"{lacking}: the Sun stays {side} {depth}"
    side = f"{_title(body)} does not {'set' if is_up else 'rise'}"
    if body == THE_SUN:
        return (kind := "polar day" if is_up else "polar night"), f"{kind}: {side}"
    return "always up" if is_up else "never up", side


def _remarks(
    body: Target, names: tuple[str, str], days: _Days, found: Any, starts_up: Any
) -> Iterator[Remark]:
    def remark(kind: str, words: str, first: int, last: int) -> Remark:
        text = f"{words[0].upper()}{words[1:]} {days.named(first, last)}."
        return Remark(kind, body.name, float(days.edges[first]), float(days.edges[last + 1]), text)

    window, tt, upward = found[:3]
    # A part of a day with no crossing says nothing of the whole day.
    stays = (np.bincount(window, minlength=len(days.dates)) == 0) & (np.diff(days.edges) > 0.9)
    for (still, is_up), run in itertools.groupby(range(len(stays)), lambda k: (stays[k], starts_up[k])):
        if still:
            members = list(run)
            yield remark(*_stay(body, names[0], is_up), members[0], members[-1])
    if names[0] != "rise":
        return
    for k in np.flatnonzero(window[2:] == window[:-2]).tolist():
        yield remark("twice", f"{_title(body)} {'rises' if upward[k] else 'sets'} twice", *window[[k, k]])
    for k in np.flatnonzero(np.diff(tt) < _GRAZE).tolist():
        side, minutes = "up" if upward[k] else "down", (tt[k + 1] - tt[k]) * 1440
        words = f"{_title(body)} only grazes the horizon, and is {side} for {minutes:.1f} minutes"
        yield remark("graze", words, *window[[k, k]])._replace(first=in_utc(tt[k]), last=in_utc(tt[k + 1]))


def _events(names: Iterable[str], body: Target, tt: Any, details: Iterable[str]) -> Iterator[Event]:
    times = np.asarray(tt, float)
    return map(Event, names, itertools.repeat(body.name), in_utc(times).tolist(), times.tolist(), details)


def _daily(
    body: Target, source: Ephemeris, days: _Days, site: Any, horizon: tuple[Any, float], wanted: set[str]
) -> Iterator[Event | Remark]:
    levels = {("rise", "set"): horizon}
    if body == THE_SUN:
        levels |= {(f"{kind} dawn", f"{kind} dusk"): (level, 0.0) for kind, level in TWILIGHTS.items()}
    levels = {names: level for names, level in levels.items() if wanted & set(names)}
    parts: dict[tuple[str, str], list[Any]] = {names: [] for names in levels}
    edges = in_tt(days.edges)
    for start in range(0, len(days.dates) if levels or "transit" in wanted else 0, WINDOWS_AT_ONCE):
        own = edges[start : start + WINDOWS_AT_ONCE + 1]
        each = np.ones(len(own) - 1)
        watch = Watch(body, source, own[:-1], own[1:], Station.at(*site))
        for names, (level, radius) in levels.items():
            found, starts_up = watch.crossings(level * each, radius)
            parts[names].append((found.window + start, found.tt, found.upward, found.azimuth, starts_up))
        if "transit" in wanted:
            found = watch.transits()
            heights = (f"altitude {x:.1f}°" for x in np.degrees(found.altitude).tolist())
            yield from _events(itertools.repeat("transit"), body, found.tt, heights)
    for names, pieces in parts.items():
        *columns, azimuths, starts_up = map(np.concatenate, zip(*pieces, strict=True))
        bearings = (f"azimuth {x:.1f}°" * (names[0] == "rise") for x in np.degrees(azimuths).tolist())
        yield from _events((names[not up] for up in columns[2].tolist()), body, columns[1], bearings)
        yield from _remarks(body, names, days, columns, starts_up)


def almanac(
    start: When,
    end: When | None = None,
    site: Where | None = None,
    *,
    body: Any = None,
    events: str | Iterable[str] | None = None,
    zone: Zone = None,
    horizon: float | None = None,
    upper_limb: bool = False,
    ephemeris: Source = None,
) -> Almanac:
    """The events from one year, month, day or instant to another. Years, months and days count whole.

    For the whole Earth there are the Moon's phases, the equinoxes and solstices, and the conjunctions with
    the Sun, oppositions, greatest elongations and stations of Mercury to Neptune. All but the elongations are
    reckoned in apparent longitude on the ecliptic of date. One `site` adds the risings, settings and transits
    of the Sun and the Moon, and the three twilights.

    `body`, or a list of bodies, gives all the events of those alone. `events` chooses among `EVENTS`, and
    takes the groups "twilight", "phases", "seasons" and "aspects". Dates are those of `zone`, or of UTC.
    `horizon` and `upper_limb` are as in `rising_and_setting`.
    """
    source, place, wanted = load(ephemeris), zone_of(zone), _wanted(events)
    first, last = span(start, end, place)
    if first == last:
        raise ValueError(f"the search starts and ends at {start!s}; give a day, or an end")
    given = body if type(body) in (list, tuple) else [] if body is None else [body]
    bodies = [one_target(x, source) for x in given or ("sun", "moon", *list(PLANETS)[:-1])]
    if site is None and (horizon is not None or wanted <= set(_DAILY)):
        raise ValueError("risings, settings, transits and twilight depend on the site; give one")
    if horizon is not None:
        checks.latitude("horizon", checks.require_finite(checks.doubles(float(horizon)), "the horizon"))
    source.require([first, last - 1e-6], *(x.code for x in bodies if isinstance(x, Member)))
    found: list[Event | Remark] = []
    for number, target in enumerate(bodies):
        if target in bodies[:number]:
            continue
        names, times, details = [
            *zip(*aspects(target, source, in_tt(first), in_tt(last), wanted), strict=True)
        ] or [()] * 3
        found += _events(names, target, times, details)
        if site is not None and (given or target in (THE_SUN, THE_MOON)):
            station, level = checks.one_site(*site_of(site)), horizon_of(target, horizon, upper_limb)
            found += _daily(target, source, _Days.of(first, last, place), station, level, wanted)
    listed = sorted((x for x in found if isinstance(x, Event) and x.event in wanted), key=lambda x: x.tt)
    return Almanac(listed, sorted((x for x in found if isinstance(x, Remark)), key=lambda x: x.first), place)
