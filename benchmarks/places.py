"""The chain to the observed place and its links against pyerfa, in nanoseconds a point, and their errors."""

import sys
from collections.abc import Callable
from typing import Any

import erfa
import numpy as np
from racing import Report, race, use_threads, vector_target

from sphaerica import calendar, places, refraction, timekeeping
from sphaerica.angles import ARCSECOND
from sphaerica.generated import aberration as aberration_kernels
from sphaerica.generated import places as places_kernels
from sphaerica.sites import Site

STARS = 1_000_000
NIGHT, SITE, WEATHER = 2460379.4, Site(0.873, 0.348, 220.0), (990.0, 8.0, 0.6, 0.55)
MAS = ARCSECOND / 1000
chance = np.random.default_rng(1914)
ra, dec = chance.uniform(0, 2 * np.pi, STARS), np.arcsin(chance.uniform(-1, 1, STARS))
east, north, receding = chance.normal(0, 50, (3, STARS))
parallax = chance.uniform(1, 100, STARS)
stars = places.Star.from_catalogue(np.degrees(ra), np.degrees(dec), east, north, parallax, receding)
for_erfa = ra, dec, east * MAS / np.cos(dec), north * MAS, parallax / 1000, receding


def our_chain() -> places.Observed:
    """With a new atmosphere, so that its rays are traced within the time."""
    air = refraction.StandardAtmosphere(*WEATHER[:2], humidity=WEATHER[2], height=SITE.height)
    return places.observed_place(stars, NIGHT, SITE, air, dut1=0.1)


def erfas_chain() -> Any:
    astrom, _ = erfa.apco13(NIGHT, 0, 0.1, SITE.longitude, SITE.latitude, SITE.height, 0, 0, *WEATHER)
    return erfa.atioq(*erfa.atciq(*for_erfa, astrom), astrom)


def links(count: int) -> dict[str, tuple[Callable[[], Any], Callable[[], Any]]]:
    """Those with no trigonometry, on either side. trigonometry.py has the others."""
    rays, away, speed = erfa.s2c(ra[:count], dec[:count]), erfa.s2c(1.0, 0.3), 1e-4 * erfa.s2c(2.5, 0.2)
    ray, days, years = np.ascontiguousarray(rays.T), NIGHT + 100 * east[:count], 2000 + east[:count]
    date, pressures, celsius = calendar.calendar_date(days), 900 + parallax[:count], 10 * dec[:count]
    return {
        "deflected_ray / ldsun": (
            lambda: places_kernels.deflected_ray(*[*ray, *away, erfa.SRS]),
            lambda: erfa.ldsun(rays, away, 1.0),
        ),
        "boosted_ray / ab": (
            lambda: aberration_kernels.boosted_ray(*ray, *speed),
            lambda: erfa.ab(rays, speed, 1.0, 1 - 5e-9),
        ),
        "refractivity / refco": (
            lambda: refraction.refractivity(pressures, celsius, 0.5),
            lambda: erfa.refco(pressures, celsius, 0.5, 0.55),
        ),
        "besselian_year / epb": (lambda: timekeeping.besselian_year(days), lambda: erfa.epb(days, 0)),
        "julian_year_to_jd / epj2jd": (
            lambda: timekeeping.julian_year_to_jd(years),
            lambda: erfa.epj2jd(years),
        ),
        "julian_day / cal2jd": (lambda: calendar.julian_day(*date[:3]), lambda: erfa.cal2jd(*date[:3])),
        "calendar_date / jd2cal": (lambda: calendar.calendar_date(days), lambda: erfa.jd2cal(days, 0)),
    }


def print_errors() -> None:
    ours, (azimuth, z, *_) = our_chain(), erfas_chain()
    apart = erfa.seps(ours.azimuth, ours.altitude, azimuth, np.pi / 2 - z)[z < np.radians(70)]
    print(f"observed place less pyerfa's, z < 70°: {apart.max() / ARCSECOND:.4f}″")
    z, whole, from_refco, round_trip = (
        np.radians(np.arange(71)),
        np.radians(np.linspace(0, 92, 999)),
        0.0,
        0.0,
    )
    for pressure in (500, 800, 1080):
        for celsius in (-60, -30, 0, 20, 45):
            for humidity, wavelength in ((0, 0.35), (1, 0.55), (0.5, 2.2)):
                air = refraction.StandardAtmosphere(
                    pressure, celsius, humidity=humidity, wavelength_um=wavelength
                )
                a, b = erfa.refco(pressure, celsius, humidity, wavelength)
                from_refco = max(
                    from_refco, np.abs(air.refraction(z) - a * np.tan(z) - b * np.tan(z) ** 3).max()
                )
                back = air.apparent_zenith_distance(air.true_zenith_distance(whole))
                round_trip = np.maximum(round_trip, np.abs(back - whole).max())
    print(f"refraction less refco's, z ≤ 70°, 45 weathers: {from_refco / ARCSECOND:.4f}″")
    print(f"refraction removed and applied, z ≤ 92°: {round_trip / ARCSECOND:.1e}″")


def main() -> None:
    report = Report()
    use_threads(1)
    report.row(
        "observed_place / apco13, atciq, atioq",
        race(our_chain, erfas_chain, rounds=9),
        vector_target(5),
        STARS,
    )
    count = STARS // 5
    for title, pair in links(count).items():
        report.row(title, race(*pair, rounds=7), None, count)
    print_errors()
    sys.exit(bool(report.missed))


if __name__ == "__main__":
    main()
