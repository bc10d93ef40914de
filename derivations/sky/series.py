"""The long series: the nutation, the drift of the intermediate origin, and TDB − TT.

They are fits, and stand as written. Each table beside this file names its authors.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from sympy import Expr, Rational, cos, sin

from .. import Angle, Longitude, Real, full_turn, grouped, kernel, sum_over
from ..precession.kernels import Nutation
from .orientation import ARCSECOND, Centuries, polynomial

# l, l′, F, D and Ω in seconds of arc (Simon and others 1994), as in the IERS Conventions (2010), (5.43).
_DELAUNAY = (
    "485868.249036 1717915923.2178 31.8792 0.051635 -0.00024470",
    "1287104.793048 129596581.0481 -0.5532 0.000136 -0.00001149",
    "335779.526232 1739527262.8478 -12.7512 -0.001037 0.00000417",
    "1072260.703692 1602961601.2090 -6.3706 0.006593 -0.00003169",
    "450160.398036 -6962890.5431 7.4722 0.007702 -0.00005939",
)
# In radians: l, F, D and Ω as the planetary nutation takes them, the planets' longitudes, and the precession.
_PLANETARY = (
    "2.35555598 8328.6914269554",
    "1.627905234 8433.466158131",
    "5.198466741 7771.3771468121",
    "2.18243920 -33.757045",
    "4.402608842 2608.7903141574",
    "3.176146697 1021.3285546211",
    "1.753470314 628.3075849991",
    "6.203480913 334.0612426700",
    "0.599546497 52.9690962641",
    "0.874016757 21.3299104960",
    "5.481293872 7.4781598567",
    "5.321159000 3.8127774000",
    "0 0.024381750 0.00000538691",
)
_TENTH = ARCSECOND / 10**7
_CHIEF_TERMS = 77


class LunarArguments(NamedTuple):
    """The mean Moon's angles from the mean Sun and from its ascending node, and that node's longitude."""

    elongation: Longitude
    argument_of_latitude: Longitude
    node: Longitude


def _table(name: str) -> list[list[Rational]]:
    lines = Path(__file__).with_name(f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return [[Rational(cell) for cell in line.split(",")] for line in lines if not line.startswith("#")]


def _delaunay(t: Expr) -> list[Expr]:
    return [grouped(polynomial(t, terms)) for terms in _DELAUNAY]


def _planetary(t: Expr) -> list[Expr]:
    return [grouped(polynomial(t, terms, 1)) for terms in _PLANETARY]


def _phase(multiples: Sequence[Expr], angles: Sequence[Expr]) -> Expr:
    return sum(multiple * angle for multiple, angle in zip(multiples, angles, strict=True))


def _lunisolar(t: Expr, count: int | None = None) -> tuple[Expr, Expr]:
    rows, angles = _table("nutation_lunisolar")[:count], _delaunay(t)

    def longitude(a: Expr, a_rate: Expr, b: Expr, c: Expr, c_rate: Expr, d: Expr, *n: Expr) -> Expr:
        return (a + a_rate * t) * sin(_phase(n, angles)) + b * cos(_phase(n, angles))

    def obliquity(a: Expr, a_rate: Expr, b: Expr, c: Expr, c_rate: Expr, d: Expr, *n: Expr) -> Expr:
        return (c + c_rate * t) * cos(_phase(n, angles)) + d * sin(_phase(n, angles))

    return sum_over(rows, longitude), sum_over(rows, obliquity)


def _of_iau_2006(t: Expr, longitude: Expr, obliquity: Expr) -> Nutation:
    """The Earth's flattening changes, and the obliquity was revised (Wallace and Capitaine 2006)."""
    change = Rational("-2.7774e-6") * t
    return Nutation(
        grouped(longitude) * grouped(_TENTH * (1 + Rational("0.4697e-6")) + _TENTH * change),
        grouped(obliquity) * grouped(_TENTH + _TENTH * change),
    )


@kernel
def nutation(time: Centuries) -> Nutation:
    """The 1,365 terms of IAU 2000A, fitted to the precession of IAU 2006. The time is TT."""
    rows, angles = _table("nutation_planetary"), _planetary(time)
    longitude, obliquity = _lunisolar(time)
    longitude += sum_over(
        rows, lambda a, b, c, d, *n: a * sin(_phase(n, angles)) + b * cos(_phase(n, angles))
    )
    obliquity += sum_over(
        rows, lambda a, b, c, d, *n: c * sin(_phase(n, angles)) + d * cos(_phase(n, angles))
    )
    return _of_iau_2006(time, longitude, obliquity)


@kernel
def short_nutation(time: Centuries) -> Nutation:
    """The 77 chief terms of `nutation`, which IAU 2000B keeps: within 0.004″ of it from 1900 to 2100."""
    return _of_iau_2006(time, *_lunisolar(time, _CHIEF_TERMS))


@kernel
def origin_series(time: Centuries) -> Angle:
    """s + XY/2, where s locates the celestial intermediate origin and X and Y are the pole's coordinates."""
    planets, table = _planetary(time), _table("origin_series")
    angles = [*_delaunay(time), planets[5], planets[6], planets[12]]
    # Each amplitude stands in the column of its power of the time, so that one loop serves all five.
    rows = [[*(c * int(power == k) for c in (a, b) for k in range(5)), *n] for power, a, b, *n in table]

    def term(*row: Expr) -> Expr:
        a, b = (sum(c * time**k for k, c in enumerate(part)) for part in (row[:5], row[5:10]))
        return a * sin(_phase(row[10:], angles)) + b * cos(_phase(row[10:], angles))

    steady = polynomial(time, "94.00 3808.65 -122.68 -72574.11 27.98 15.62", 1)
    return ARCSECOND / 10**6 * grouped(grouped(steady) + sum_over(rows, term))


@kernel
def tdb_less_tt(time: Centuries) -> Real:
    """In days, at the Earth's centre. It is within 0.6 µs of the whole series from 1550 to 2650."""
    millennia, table = grouped(time / 10), _table("tdb_series")
    microseconds = sum(
        millennia**power
        * sum_over([row[1:] for row in table if row[0] == power], lambda a, w, p: a * sin(w * millennia + p))
        for power in sorted({row[0] for row in table})
    )
    return grouped(microseconds) / (86400 * 10**6)


@kernel
def lunar_arguments(time: Centuries) -> LunarArguments:
    """Three of Delaunay's arguments, as the nutation takes them."""
    _, _, from_node, elongation, node = map(full_turn, _delaunay(time))
    return LunarArguments(elongation, from_node, node)
