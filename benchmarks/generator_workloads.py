"""Formulas of the kinds that users bring, in plain SymPy, with nothing arranged for any generator."""

import random
from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy
from sympy import Expr, Matrix, Symbol, asin, atan, atan2, cos, erf, exp, log, sin, sqrt, symbols, tan


class Workload(NamedTuple):
    ranges: dict[Symbol, tuple[float, float]]
    results: Sequence[Expr]
    by: Sequence[Symbol] = ()  # if any, the Jacobian by these is wanted and not the results


def _ranges(names: str, *limits: tuple[float, float]) -> dict[Symbol, tuple[float, float]]:
    return dict(zip(symbols(names, real=True, seq=True), limits, strict=True))


def zonal_gravity() -> Workload:
    x, y, z = ranges = _ranges("x y z", *[(4000, 9000)] * 3)
    r, harmonics = sqrt(x**2 + y**2 + z**2), (1.08263e-3, -2.5327e-6, -1.6196e-6, -2.273e-7, 5.4068e-7)
    zonal = sum(J * (6378.137 / r) ** n * sympy.legendre(n, z / r) for n, J in enumerate(harmonics, start=2))
    return Workload(ranges, [(398600.4418 / r * (1 - zonal)).diff(axis) for axis in ranges])


def zonal_gravity_jacobian() -> Workload:
    return (gravity := zonal_gravity())._replace(by=list(gravity.ranges))


def camera_jacobian() -> Workload:
    """A pinhole with radial distortion, posed by Rodrigues' vector: by the pose, the point and the lens."""
    limits = [(0.05, 0.3)] * 3 + [(-1.0, 1.0)] * 5 + [(5.0, 9.0), (500.0, 900.0), (-0.1, 0.1), (-0.01, 0.01)]
    ranges = _ranges("wx wy wz tx ty tz X Y Z f k1 k2", *limits)
    *pose, f, k1, k2 = ranges
    turn, shift, point = (Matrix(pose[k : k + 3]) for k in (0, 3, 6))
    axis = turn / (angle := sqrt(turn.dot(turn)))
    seen = (
        point * cos(angle)
        + axis.cross(point) * sin(angle)
        + axis * axis.dot(point) * (1 - cos(angle))
        + shift
    )
    u, v = seen[0] / seen[2], seen[1] / seen[2]
    scale = f * (1 + k1 * (u**2 + v**2) + k2 * (u**2 + v**2) ** 2)
    return Workload(ranges, [scale * u, scale * v], list(ranges))


def poisson_series(terms: int = 100) -> Workload:
    *angles, t = ranges = _ranges("l m F D t", *[(0, 6.28)] * 4, (-1, 1))
    chance = random.Random(terms)
    return Workload(
        ranges,
        [
            sympy.Add(
                *(
                    chance.uniform(-1, 1)
                    * t ** chance.choice((0, 0, 1, 2))
                    * chance.choice((sin, cos))(sum(chance.randint(-4, 4) * angle for angle in angles))
                    for _ in range(terms)
                )
            )
        ],
    )


def planck() -> Workload:
    wavelength, temperature = ranges = _ranges("wavelength T", (3e-7, 3e-6), (2000, 30000))
    h, c, k = 6.62607015e-34, 299792458, 1.380649e-23
    return Workload(
        ranges, [2 * h * c**2 / wavelength**5 / (exp(h * c / (wavelength * k * temperature)) - 1)]
    )


def separation() -> Workload:
    a, d, b, e = ranges = _ranges("a d b e", *[(0, 6.28), (-1.5, 1.5)] * 2)
    east, north = cos(e) * sin(b - a), cos(d) * sin(e) - sin(d) * cos(e) * cos(b - a)
    return Workload(ranges, [atan2(sqrt(east**2 + north**2), sin(d) * sin(e) + cos(d) * cos(e) * cos(b - a))])


def horizon() -> Workload:
    h, d, p = ranges = _ranges("h d p", (-3.14, 3.14), (-1.5, 1.5), (-1.5, 1.5))
    azimuth = atan2(-cos(d) * sin(h), sin(d) * cos(p) - cos(d) * cos(h) * sin(p))
    return Workload(ranges, [azimuth, asin(sin(p) * sin(d) + cos(p) * cos(d) * cos(h))])


def vincenty_jacobian() -> Workload:
    """The length of a geodesic after two rounds of Vincenty's iteration."""
    p, q, L = ranges = _ranges("p q L", (-1.2, 0.0), (0.1, 1.2), (0.1, 2.0))
    f, turn = 1 / 298.257223563, L
    U, V = atan((1 - f) * tan(p)), atan((1 - f) * tan(q))
    for _ in range(2):
        s = sqrt((cos(V) * sin(turn)) ** 2 + (cos(U) * sin(V) - sin(U) * cos(V) * cos(turn)) ** 2)
        arc = atan2(s, c := sin(U) * sin(V) + cos(U) * cos(V) * cos(turn))
        square = 1 - (across := cos(U) * cos(V) * sin(turn) / s) ** 2
        middle, C = c - 2 * sin(U) * sin(V) / square, f / 16 * square * (4 + f * (4 - 3 * square))
        turn = L + (1 - C) * f * across * (arc + C * s * (middle + C * c * (2 * middle**2 - 1)))
    u = square * (1 / (1 - f) ** 2 - 1)
    A, B = 1 + u / 16384 * (4096 + u * (u * 320 - 768)), u / 1024 * (256 + u * (u * 74 - 128))
    length = 6356752.314245 * A * (arc - B * s * (middle + B / 4 * c * (2 * middle**2 - 1)))
    return Workload(ranges, [length, turn], list(ranges))


def planetary_series() -> Workload:
    """200 terms with frequencies of their own, as in VSOP87."""
    (t,) = ranges = _ranges("t", (-1, 1))
    chance = random.Random(87)
    terms = (chance.random() * cos(chance.uniform(0, 6) + chance.uniform(0, 2e4) * t) for _ in range(200))
    return Workload(ranges, [sympy.Add(*terms)])


def schechter() -> Workload:
    """A luminosity function with a free slope, behind a survey's completeness."""
    ratio, slope, limit = ranges = _ranges("ratio slope limit", (0.01, 10), (-1.6, -0.5), (0.05, 0.5))
    return Workload(ranges, [ratio**slope * exp(-ratio) * (1 + erf(log(ratio / limit))) / 2])


# The geometric mean is taken over these.
CHIEF: tuple[Callable[[], Workload], ...] = (
    zonal_gravity,
    zonal_gravity_jacobian,
    camera_jacobian,
    poisson_series,
    planck,
    separation,
    horizon,
)
OTHERS: tuple[Callable[[], Workload], ...] = (vincenty_jacobian, planetary_series, schechter)
