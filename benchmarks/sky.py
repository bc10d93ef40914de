"""Places, events and dates against Skyfield and pyerfa, on one thread. Needs the extra `bench`."""

import sys
import tracemalloc
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import erfa
import numpy as np
from racing import Report, race, use_threads
from skyfield import almanac
from skyfield.api import Star, load, load_file, wgs84

import sphaerica
from sphaerica import calendar, precession, sky
from sphaerica.sites import Site

MANY, MAS = 100_000, np.radians(1 / 3.6e6)
# Skyfield needs 20 kB an instant for its nutation, and is quickest in batches of about this many.
BATCH = 2_000
SITE, TOPOS = Site(np.radians(52.23), np.radians(21.01), 100.0), wgs84.latlon(52.23, 21.01, 100.0)
PLANETS, TIMESCALE = load_file(str(files("skyfield_data") / "data/de421.bsp")), load.timescale()
STAR = sky.Star.from_catalogue(101.287, -16.716, -546.0, -1223.1, 379.2)
BODIES = {
    "Mars": ("mars", PLANETS["mars"]),
    "the Moon": ("moon", PLANETS["moon"]),
    "a star": (STAR, Star(None, None, 101.287 / 15, -16.716, -546.0, -1223.1, 379.2)),
}
# Years for which both have the same measured rotation of the Earth.
DAYS = np.random.default_rng(1).uniform(2442000, 2460000, MANY)


def on_arrays(with_avx512: float) -> float | None:
    return {"avx512": with_avx512, "avx2": round(0.6 * with_avx512, 1)}.get(sphaerica.backend())


def agreement(report: Report, title: str, found: float, bound: float, unit: str) -> None:
    report.missed += [title] * (not found <= bound)
    print(f"    {title}: {found:.3g} {unit}, of {bound:g} allowed{'  MISSED' * (not found <= bound)}")


def skyfields_place(body: Any, utc: Any) -> Any:
    """The time is made anew, because it keeps its nutation."""
    seen = (
        (PLANETS["earth"] + TOPOS).at(TIMESCALE.utc(2000, 1, 1.5 + (utc - 2451545))).observe(body).apparent()
    )
    (ra, dec, _), (altitude, azimuth, _) = seen.radec("date"), seen.altaz()
    return [angle.radians for angle in (ra, dec, azimuth, altitude)]


def kept(function: Callable[[], Any], results: list[Any]) -> Callable[[], None]:
    return lambda: results.append(function())


def nutation(report: Report) -> None:
    theirs: list[Any] = []
    times = race(
        lambda: precession.nutation_angles(DAYS), kept(lambda: erfa.nut06a(DAYS, 0), theirs), rounds=2
    )
    report.row("nutation at 10⁵ instants; pyerfa nut06a", times, on_arrays(50), MANY)
    apart = np.abs(np.subtract(precession.nutation_angles(DAYS), theirs[0])).max()
    agreement(report, "greatest difference", 1000 * apart / MAS, 1, "µas")


def place_of(report: Report, name: str, ours: Any, theirs: Any) -> None:
    found: list[Any] = []
    batches = kept(lambda: np.hstack([skyfields_place(theirs, x) for x in DAYS.reshape(-1, BATCH)]), found)
    sky.observe(ours, DAYS[:BATCH], SITE)
    times = race(lambda: sky.observe(ours, DAYS, SITE), batches, rounds=1)
    report.row(f"{name} from a site at 10⁵ scattered instants; Skyfield", times, on_arrays(25), MANY)
    seen = sky.observe(ours, DAYS, SITE)
    apart = np.maximum(erfa.seps(*seen[:2], *found[0][:2]), erfa.seps(*seen[3:], *found[0][2:]))
    agreement(report, "greatest difference", apart.max() / MAS, 2, "mas")
    times = race(
        lambda: sky.observe(ours, 2460409.25, SITE), lambda: skyfields_place(theirs, 2460409.25), calls=10
    )
    report.row("  at one instant; Skyfield", times, 5)


def places(report: Report) -> None:
    for name, (ours, theirs) in BODIES.items():
        place_of(report, name, ours, theirs)
    entry = (
        *STAR[:2],
        -2.7e-6,
        -5.9e-6,
        0.3792,
        0.0,
        2460409.25,
        0.0,
        0.0,
        *SITE[1::-1],
        100.0,
        *[0.0] * 5,
        0.5,
    )
    times = race(lambda: sky.observe(STAR, 2460409.25, SITE), lambda: erfa.atco13(*entry), calls=30)
    report.row("  at one instant; pyerfa atco13", times, 1)


def risings_at(latitude: float, body: str) -> tuple[Callable[[], Any], Callable[[], Any]]:
    site, days = (np.radians(latitude), SITE.longitude), calendar.julian_day(2025) + np.arange(365)
    observer, ends = (
        PLANETS["earth"] + wgs84.latlon(latitude, 21.01),
        (TIMESCALE.utc(2025), TIMESCALE.utc(2026)),
    )
    return (
        lambda: sky.rising_and_setting(body, days, site),
        lambda: [
            find(observer, PLANETS[body], *ends) for find in (almanac.find_risings, almanac.find_settings)
        ],
    )


def crosses(latitude: float, body: str, jd_utc: float, seconds: float) -> bool:
    """Whether Skyfield's own altitudes pass the horizon within so many seconds of a time."""
    times = TIMESCALE.utc(2000, 1, 1.5 + (jd_utc - 2451545), 0, 0, np.array([-seconds, seconds]))
    seen = (PLANETS["earth"] + wgs84.latlon(latitude, 21.01)).at(times).observe(PLANETS[body])
    altitude, _, distance = seen.apparent().altaz()
    limb = 16 / 60 if body == "sun" else np.degrees(1737.4 / distance.km)
    return bool(np.prod(altitude.degrees + limb + 34 / 60) < 0)


def disagreement(latitude: float, body: str, bound: float) -> tuple[float, int]:
    """The greatest difference in seconds, and how often Skyfield's altitudes contradict its search."""
    worst, faults = 0.0, 0
    ours, theirs = (side() for side in risings_at(latitude, body))
    for both, (times, real) in zip((ours[0:5:4], ours[1:6:4]), theirs, strict=True):
        found, wanted = np.concatenate(both), np.asarray(sky.instants(times[real]).utc)
        apart = np.abs((found := found[~np.isnan(found)])[:, None] - wanted) * 86400
        for events, gaps, is_ours in ((found, apart.min(1), True), (wanted, apart.min(0), False)):
            for jd, gap in zip(events, gaps, strict=True):
                if gap > bound and crosses(latitude, body, jd, bound) == is_ours:
                    faults += 1
                else:
                    worst = max(worst, gap)
    return worst, faults


def events(report: Report) -> None:
    for body in ("sun", "moon"):
        title = f"a year of the {body.title()}'s risings and settings; Skyfield"
        report.row(title, race(*risings_at(52.23, body)), on_arrays(20))
        for latitudes, bound in (((-59, -30, 0, 30, 52, 59), 1), ((-70, 63, 66, 68, 70), 5)):
            worst, faults = zip(*(disagreement(x, body, bound) for x in latitudes), strict=True)
            agreement(
                report, f"greatest difference, at latitudes to {max(latitudes)}°", max(worst), bound, "s"
            )
            print(f"    left out, since Skyfield's altitudes contradict its search: {sum(faults)}")
    ours_found: list[Any] = []
    theirs_found: list[Any] = []
    times = race(
        kept(lambda: sky.almanac(1925, 2024, events="phases"), ours_found),
        kept(
            lambda: almanac.find_discrete(
                TIMESCALE.utc(1925), TIMESCALE.utc(2025), almanac.moon_phases(PLANETS)
            ),
            theirs_found,
        ),
        rounds=1,
    )
    report.row("a century of the Moon's phases; Skyfield", times, on_arrays(20))
    apart = np.abs([event.tt for event in ours_found[0].events] - theirs_found[0][0].tt).max()
    agreement(report, "greatest difference", apart * 86400, 1, "s")


def dates(report: Report) -> None:
    numbers: Any = np.random.default_rng(2).integers(2_300_000, 2_600_000, 1_000_000) + 0.5
    year, month, day = (x.astype(np.int64) for x in erfa.jd2cal(numbers, 0.0)[:3])
    narrow, times = [x.astype(np.int32) for x in (year, month, day)], numbers + 0.3
    pairs: dict[str, tuple[Callable[[], Any], Callable[[], Any]]] = {
        "julian_day; pyerfa cal2jd": (
            lambda: calendar.julian_day(year, month, day),
            lambda: erfa.cal2jd(*narrow),
        ),
        "calendar_date; pyerfa jd2cal, which gives no time of day": (
            lambda: calendar.calendar_date(times),
            lambda: erfa.jd2cal(times, 0.0),
        ),
    }
    pairs["calendar_date; pyerfa d2dtf, which gives the same"] = (
        lambda: calendar.calendar_date(times),
        lambda: erfa.d2dtf("TT", 4, times, 0.0),
    )
    for title, pair in pairs.items():
        report.row(title, race(*pair, rounds=7), on_arrays(2), len(numbers))
    wrong = (calendar.julian_day(year, month, day) != numbers) | np.not_equal(
        calendar.calendar_date(times)[:3], narrow
    ).any(0)
    agreement(report, "dates that differ", wrong.sum(), 0, "dates")


def memory(report: Report) -> None:
    when = np.linspace(2442000, 2460000, 10**7)
    tracemalloc.start()
    size = sum(column.nbytes for column in sky.observe("mars", when, SITE))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    agreement(report, "peak memory for Mars at 10⁷ instants", peak / size, 2, "times the result")


def main() -> None:
    """The names of some of the parts may be given, to run those alone."""
    use_threads(1)
    report = Report()
    for part in (nutation, places, events, dates, memory):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part(report)
    sys.exit(bool(report.missed))


if __name__ == "__main__":
    main()
