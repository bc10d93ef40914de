"""Methods that find the latitude, some of them with the clock's error."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Latitudes, whole
from .._arrays.vectors import stacked
from ..generated import coordinates as _frames
from ..generated import observer as _kernels
from ..generated import sphere as _sphere
from ..generated.precession import vector_towards
from ..refraction._bending import Atmosphere
from ._sights import (
    DegenerateGeometry,
    Solution,
    Values,
    altitude_equations,
    best_first,
    difference,
    each,
    in_one_turn,
    measurements,
    solutions,
    star,
)

# No sight is taken of a star lower than this, even from a mountain.
LOWEST = np.radians(-3)


def under_the_stars(given: Values) -> tuple[Any, Any]:
    """The stars in a frame that turns with the clock. The zenith is at (correction, latitude)."""
    right_ascension, declination, clock = each(given, "right_ascension", "declination", "clock")
    return difference(right_ascension, clock), declination


def _at_zenith(longitude: Any, latitude: Any) -> Values:
    return {"latitude": latitude, "clock_correction": difference(longitude, 0.0)}


def _by_correction(found: list[Solution]) -> list[Solution]:
    return best_first(found, lambda one: abs(one.clock_correction))


@whole(sizes=False)
def equal_altitudes(right_ascension: ArrayLike, declination: Latitudes, clock: ArrayLike) -> list[Solution]:
    """Latitude, clock correction and altitude, from the times at which three or more stars had one altitude.

    The altitude need not be known, so refraction and the circle's errors drop out. The antipodes, where the
    stars are below the horizon, are no solution.
    """
    given = measurements(3, right_ascension=right_ascension, declination=declination, clock=clock)
    degeneracy = "the stars must be at three different azimuths, and the observer off the pole"
    points = stacked(vector_towards(*under_the_stars(given), 1.0))
    chords = points - points[0]
    second = np.linalg.norm(chords, axis=1).argmax()
    areas = np.linalg.norm(np.cross(chords[second], chords), axis=1)
    if areas.max() < 1e-13:
        raise DegenerateGeometry(degeneracy)
    starts = []
    for others in ([second, areas.argmax()], [areas.argmax(), second]):
        zenith = _kernels.pole_of_three(*points[[0, *others]].flat)
        altitude = np.pi / 2 - np.mean(_sphere.separation(zenith[0], zenith[1], *under_the_stars(given)))
        starts += [{**_at_zenith(*zenith), "altitude": altitude}] * bool(altitude > LOWEST)
    failure = "these stars were not at one altitude at these times"
    return _by_correction(solutions(altitude_equations, given, starts, degeneracy, failure))


@whole(sizes=False)
def two_altitudes(
    altitude: Latitudes, right_ascension: ArrayLike, declination: Latitudes, clock: ArrayLike
) -> list[Solution]:
    """Latitude and clock correction, from altitudes of two stars or of one star twice: both intersections.

    With more than two sights they are least-squares solutions, the best fit first.
    """
    given = measurements(
        2, altitude=altitude, right_ascension=right_ascension, declination=declination, clock=clock
    )
    degeneracy = (
        "the stars must not lie in one vertical circle, nor at the zenith, nor the observer at the pole"
    )
    (longitudes, latitudes), (heights,) = under_the_stars(given), each(given, "altitude")
    pairs = longitudes[0], latitudes[0], longitudes[1:], latitudes[1:]
    apart = _sphere.separation(*pairs)
    if np.all(np.minimum(apart, np.pi - apart) < 1e-9):
        raise DegenerateGeometry(degeneracy)
    # In the triangle of the two stars and the zenith, the first star takes the place of the pole.
    corners = _frames.hour_angle_at_altitude(heights[1:], heights[0], np.pi / 2 - apart)
    best = np.nan_to_num(np.abs(corners - np.pi / 2), nan=np.inf).argmin()
    bearings = _sphere.position_angle(*pairs)[best] + np.array([1, -1]) * corners[best]
    west, north = _frames.horizontal_to_equatorial(bearings, heights[0], latitudes[0])
    starts = map(_at_zenith, longitudes[0] - west, north)
    failure = "no place has these altitudes at these times: the circles of position do not meet"
    return _by_correction(solutions(altitude_equations, given, starts, degeneracy, failure))


def _latitudes(given: Values, hour_angles: Any) -> list[Solution]:
    heights, declinations = each(given, "altitude", "declination")
    roots = stacked(_kernels.latitudes_at_altitude(heights, declinations, hour_angles))
    widest = np.nan_to_num(np.abs(difference(roots[:, 0], roots[:, 1])), nan=-1).argmax()
    found = solutions(
        altitude_equations,
        given,
        ({"latitude": root} for root in roots[widest]),
        "a star due east or west, or in the zenith, does not fix the latitude",
        "at no latitude has the star this altitude at this hour angle",
    )
    return best_first(found, lambda one: -one.latitude)


@whole(sizes=False)
def latitude_from_altitude(
    altitude: Latitudes, declination: Latitudes, hour_angle: ArrayLike
) -> list[Solution]:
    """The latitudes, the northern first, at which a star has this altitude at a known hour angle.

    Angles are in radians, places are apparent ones, and altitudes are free of refraction. Observations that
    fix no solution raise `DegenerateGeometry`.
    """
    given = measurements(1, altitude=altitude, declination=declination, hour_angle=hour_angle)
    return _latitudes(given, given["hour_angle"])


@whole(sizes=False)
def meridian_altitude(altitude: Latitudes, declination: Latitudes, *, lower: bool = False) -> list[Solution]:
    """The latitudes, the northern first, from the altitude at upper culmination, or at the lower one.

    Angles are in radians, places are apparent ones, and altitudes are free of refraction. The star may pass
    north or south of the zenith, so there may be two latitudes.
    """
    return latitude_from_altitude(altitude, declination, np.pi * lower)


@whole(sizes=False)
def circum_meridian(
    altitude: Latitudes,
    right_ascension: ArrayLike,
    declination: Latitudes,
    clock: ArrayLike,
    clock_correction: float = 0.0,
) -> list[Solution]:
    """The latitudes, the best fit first, from altitudes about the meridian, each reduced exactly.

    Angles are in radians, places are apparent ones, and altitudes are free of refraction. Sidereal clock
    readings are angles too. The correction is true time less the clock's. Observations that fix no solution
    raise `DegenerateGeometry`.
    """
    given = measurements(
        1,
        altitude=altitude,
        right_ascension=right_ascension,
        declination=declination,
        clock=clock,
        clock_correction=clock_correction,
    )
    return _latitudes(given, clock_correction - under_the_stars(given)[0])


def _culminations(given: Values, unknowns: Values, southern: bool, degeneracy: str) -> list[Solution]:
    names = "upper", "lower", "upper_density", "lower_density", "refraction_constant"
    sign, results = -1 if southern else 1, [name for name in ("latitude", "declination") if name in unknowns]
    if np.any(given["upper"] > given["lower"]):
        raise ValueError("the zenith distance at lower culmination must be the greater")
    if np.any(np.abs(each(given, "upper", "lower")) >= np.pi / 2):
        raise ValueError("a zenith distance must be less than π/2; angles are in radians")

    def equations(values: Values) -> tuple[Any, Values]:
        arguments = each(values, *names)
        found = sign * np.array(_kernels.from_both_culminations(*arguments))[: len(results)]
        table = (
            sign
            * np.reshape(_kernels.from_both_culminations_jacobian(*arguments), (2, 5, -1))[: len(results)]
        )
        rates = {name: table[:, k].ravel() for k, name in enumerate(names)}
        rates |= {
            name: -np.repeat(row, found.shape[1])
            for name, row in zip(results, np.eye(len(results)), strict=True)
        }
        return (found - [[values[name]] for name in results]).ravel(), rates

    return solutions(equations, given, [unknowns], degeneracy, "no latitude has these zenith distances")


@whole(sizes=False)
def both_culminations(
    upper: float,
    lower: float,
    *,
    refraction_constant: float = 0.0,
    upper_density: float = 1.0,
    lower_density: float = 1.0,
    southern: bool = False,
) -> list[Solution]:
    """Latitude and declination from a circumpolar star's two zenith distances.

    They count towards the visible pole, and are refracted by density · refraction_constant · tan z.
    """
    air = {
        "refraction_constant": refraction_constant,
        "upper_density": upper_density,
        "lower_density": lower_density,
    }
    given = measurements(1, 1, upper=upper, lower=lower, **air)
    return _culminations(
        given, {"latitude": 0.0, "declination": 0.0}, southern, "the star must be above the horizon"
    )


@whole(sizes=False)
def refraction_constant(
    upper: ArrayLike,
    lower: ArrayLike,
    upper_density: ArrayLike = 1.0,
    lower_density: ArrayLike = 1.0,
    *,
    southern: bool = False,
) -> list[Solution]:
    """The factor of tan z, and the latitude, from both culminations of two or more circumpolar stars.

    Angles are in radians, and each density is that of the air at a culmination, relative to the one for which
    the factor is wanted. Stars at one distance from the pole raise `DegenerateGeometry`.
    """
    given = measurements(
        2, upper=upper, lower=lower, upper_density=upper_density, lower_density=lower_density
    )
    degeneracy = "the stars must be at different distances from the pole"
    return _culminations(given, {"latitude": 0.0, "refraction_constant": 0.0}, southern, degeneracy)


@whole(sizes=False)
def prime_vertical(east_clock: float, west_clock: float, declination: float) -> list[Solution]:
    """The latitude, and the clock's time of `transit`, from a star's passages due east and due west.

    The declination and the sidereal clock's readings are in radians. A star on the equator, or one that
    passes through the zenith, raises `DegenerateGeometry`.
    """
    given = measurements(1, 1, east_clock=east_clock, west_clock=west_clock, declination=declination)
    half = in_one_turn(west_clock - east_clock) / 2
    degeneracy = (
        "a star on the equator, or one that passes through the zenith, does not fix latitude and time"
    )
    if min(abs(declination), half) < 1e-9:
        raise DegenerateGeometry(degeneracy)

    def equations(values: Values) -> tuple[Any, Values]:
        hour_angles = np.array([east_clock, west_clock]) - values["transit"]
        azimuths, rates = star({**values, "hour_angle": hour_angles}, "azimuth")
        by_time = rates.pop("hour_angle")
        rates |= {"transit": -by_time, "east_clock": by_time * [1, 0], "west_clock": by_time * [0, 1]}
        return difference(azimuths, np.array([1, -1]) * np.pi / 2), rates

    start = {
        "latitude": _kernels.prime_vertical_latitude(half, declination),
        "transit": in_one_turn(east_clock + half),
    }
    failure = "above the horizon a star takes less than 12h from east to west; are the two times swapped?"
    return solutions(equations, given, [start], degeneracy, failure)


@whole(sizes=False)
def horrebow_talcott(
    south_declination: Latitudes,
    north_declination: Latitudes,
    difference: ArrayLike,
    atmosphere: Atmosphere | None = None,
) -> list[Solution]:
    """The latitude from pairs of stars that culminate on either side of the zenith.

    `difference` is the southern star's zenith distance less the northern one's, by micrometer and level.
    With an atmosphere it is taken as refracted.
    """
    names = "south_declination", "north_declination", "difference"
    given = measurements(
        1, **dict(zip(names, (south_declination, north_declination, difference), strict=True))
    )
    south, north, measured = each(given, *names)
    if np.any(north - south <= np.abs(measured)):
        raise ValueError(
            "the two stars of a pair must be on opposite sides of the zenith, the southern one first"
        )

    def equations(values: Values) -> tuple[Any, Values]:
        true = measured
        if atmosphere is not None:
            northern = np.abs(north - values["latitude"])
            true = (
                atmosphere.true_zenith_distance(atmosphere.apparent_zenith_distance(northern) + measured)
                - northern
            )
        rates = dict(zip(names, _kernels.talcott_latitude_jacobian(south, north, true), strict=True))
        return _kernels.talcott_latitude(south, north, true) - values["latitude"], {**rates, "latitude": -1.0}

    start = {"latitude": _kernels.talcott_latitude(south, north, measured).mean()}
    return solutions(
        equations, given, [start], "a star of the pair is below the horizon", "no latitude fits these pairs"
    )
