"""Methods that find the clock's error or an azimuth, at a known latitude."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Latitudes, whole
from .._arrays.vectors import stacked
from ..generated import coordinates as _frames
from ..generated import observer as _kernels
from ..generated.precession import vector_towards
from ._latitude_methods import LOWEST, under_the_stars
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

_NEVER_THERE = "the star never has this altitude at this latitude"
_ON_THE_MERIDIAN = "on the meridian, and at the poles of the Earth and the sky, the altitude does not change"


def _hour_angles(given: Values) -> Any:
    """The size of each sight's hour angle."""
    heights, declinations, latitude = each(given, "altitude", "declination", "latitude")
    if np.any(np.maximum(np.abs(latitude), np.abs(declinations)) > np.pi / 2 - 1e-9):
        raise DegenerateGeometry(_ON_THE_MERIDIAN)
    return _frames.hour_angle_at_altitude(heights, declinations, latitude)


@whole(sizes=False)
def time_from_altitude(
    altitude: Latitudes, right_ascension: ArrayLike, declination: Latitudes, clock: ArrayLike, latitude: float
) -> list[Solution]:
    """The clock correction with the star in the east, and in the west: the smaller first.

    Several sights are each reduced exactly, and the best fit is first. `hour_angle` is the first sight's.
    """
    given = measurements(
        1,
        altitude=altitude,
        right_ascension=right_ascension,
        declination=declination,
        clock=clock,
        latitude=latitude,
    )
    sizes, (longitudes, _) = _hour_angles(given), under_the_stars(given)
    best = np.nan_to_num(np.abs(sizes - np.pi / 2), nan=np.inf).argmin()
    starts = [
        {"clock_correction": _kernels.clock_correction(side * sizes[best], longitudes[best], 0.0)}
        for side in (-1, 1)
    ]
    found = solutions(altitude_equations, given, starts, _ON_THE_MERIDIAN, _NEVER_THERE)
    found = [replace(one, hour_angle=float(difference(one.clock_correction, longitudes[0]))) for one in found]
    return best_first(found, lambda one: abs(one.clock_correction))


@whole(sizes=False)
def time_from_sun(
    altitude: Latitudes,
    declination: Latitudes,
    equation_of_time: ArrayLike,
    clock: ArrayLike,
    latitude: float,
    *,
    astronomical: bool = False,
) -> list[Solution]:
    """As `time_from_altitude`, for a clock that keeps local mean time.

    It counts from midnight, or if `astronomical` from noon. The equation of time is apparent less mean.
    """
    # To such a clock the Sun is a star that transits at noon, less the equation of time.
    transit = (0 if astronomical else np.pi) - measurements(1, equation_of_time=equation_of_time)[
        "equation_of_time"
    ]
    found = []
    for one in time_from_altitude(altitude, transit, declination, clock, latitude):
        rates = dict(one.sensitivity["clock_correction"])
        rates["equation_of_time"] = -rates.pop("right_ascension")
        found.append(replace(one, sensitivity={"clock_correction": rates}))
    return found


@whole(sizes=False)
def time_from_equal_altitudes(
    first_clock: float,
    second_clock: float,
    declination: float,
    latitude: float,
    declination_change: float = 0.0,
) -> list[Solution]:
    """The clock's time of upper `transit`, and the altitude, from two times of equal altitude.

    The declination is that midway, and its change that from the first sight to the second. The noon
    correction is exact. The first solution has the sights about upper culmination, the second about lower.
    """
    given = measurements(
        1,
        1,
        first_clock=first_clock,
        second_clock=second_clock,
        declination=declination,
        latitude=latitude,
        declination_change=declination_change,
    )
    half, sides = in_one_turn(second_clock - first_clock) / 2, np.array([-0.5, 0.5])
    if half < 1e-9 or max(abs(latitude), abs(declination)) > np.pi / 2 - 1e-9:
        raise DegenerateGeometry(_ON_THE_MERIDIAN)

    def equations(values: Values) -> tuple[Any, Values]:
        sights = {
            "hour_angle": np.array([first_clock, second_clock]) - values["transit"],
            "declination": declination + sides * declination_change,
        }
        misfit, rates = altitude_equations(values | sights)
        by_time = rates.pop("hour_angle")
        rates |= {"transit": -by_time, "first_clock": by_time * [1, 0], "second_clock": by_time * [0, 1]}
        return misfit, {**rates, "declination_change": sides * rates["declination"]}

    middles = _kernels.middle_hour_angles(half, declination, declination_change / 2, latitude)
    starts = [{"transit": in_one_turn(first_clock + half - middle), "altitude": 0.0} for middle in middles]
    failure = "the declination changes too fast for the two altitudes to be equal"
    return solutions(equations, given, starts, _ON_THE_MERIDIAN, failure)


@whole(sizes=False)
def azimuth_of_mark(
    angle: ArrayLike,
    right_ascension: ArrayLike,
    declination: Latitudes,
    clock: ArrayLike,
    latitude: float,
    clock_correction: float = 0.0,
) -> list[Solution]:
    """The azimuth of a mark, from the horizontal angles from a star to it, clockwise, at known times.

    Angles are in radians, places are apparent ones, and altitudes are free of refraction. Sidereal clock
    readings are angles too. A star in the zenith raises `DegenerateGeometry`.
    """
    stars = {"right_ascension": right_ascension, "declination": declination, "clock": clock}
    given = measurements(1, angle=angle, **stars, latitude=latitude, clock_correction=clock_correction)

    def equations(values: Values) -> tuple[Any, Values]:
        azimuths, rates = star(values, "azimuth")
        return difference(azimuths + values["angle"], values["azimuth"]), {
            **rates,
            "angle": 1.0,
            "azimuth": -1.0,
        }

    degeneracy = "a star in the zenith has no azimuth"
    if np.any(star(given, "altitude")[0] > np.pi / 2 - 1e-6):
        raise DegenerateGeometry(degeneracy)
    start = {"azimuth": np.ravel(star(given, "azimuth")[0] + given["angle"])[0]}
    found = solutions(equations, given, [start], degeneracy, "the sights disagree about the azimuth")
    return [replace(one, azimuth=float(in_one_turn(one.azimuth))) for one in found]


@whole(sizes=False)
def azimuth_from_altitude(
    angle: float, altitude: float, declination: float, latitude: float
) -> list[Solution]:
    """The azimuth of a mark from a star's altitude, with no clock: for the star east, and then west.

    `angle` is the horizontal one from the star to the mark, clockwise. Angles are in radians, places are
    apparent ones, and altitudes are free of refraction. Observations that fix no solution raise
    `DegenerateGeometry`.
    """
    given = measurements(1, 1, angle=angle, altitude=altitude, declination=declination, latitude=latitude)

    def equations(values: Values) -> tuple[Any, Values]:
        (azimuth, across), (misfit, up) = star(values, "azimuth"), altitude_equations(values)
        across |= {"angle": 1.0, "azimuth": -1.0}
        rates = {name: np.array([across.get(name, 0.0), up.get(name, 0.0)]) for name in across | up}
        return np.array([difference(azimuth + angle, values["azimuth"]), misfit]), rates

    starts = [
        {
            "hour_angle": t,
            "azimuth": in_one_turn(_frames.equatorial_to_horizontal(t, declination, latitude)[0] + angle),
        }
        for t in _hour_angles(given) * [-1, 1]
    ]
    return solutions(equations, given, starts, _ON_THE_MERIDIAN, _NEVER_THERE)


@whole(sizes=False)
def one_vertical(
    right_ascension: ArrayLike, declination: Latitudes, clock: ArrayLike, latitude: float
) -> list[Solution]:
    """The clock correction and the azimuth, from the times at which two stars crossed one vertical circle.

    The azimuth is the first star's; the second may be on the other side of the zenith.
    """
    given = measurements(
        2, 2, right_ascension=right_ascension, declination=declination, clock=clock, latitude=latitude
    )
    degeneracy = "the stars must be at different altitudes, and the vertical away from east and west"
    first, second = stacked(vector_towards(*under_the_stars(given), 1.0))
    if np.linalg.norm(np.cross(first, second)) < 1e-9:
        raise DegenerateGeometry(degeneracy)
    # The pole of the great circle through the two stars lies on the horizon.
    pole = _kernels.pole_of_three(0.0, 0.0, 0.0, *first, *second)
    size, starts = _frames.hour_angle_at_altitude(0.0, pole.latitude, latitude), []
    for correction in _kernels.clock_correction(np.array([-size, size]), pole.longitude, 0.0):
        values = {**given, "clock_correction": correction}
        if np.all(star(values, "altitude")[0] > LOWEST):
            starts.append({"clock_correction": correction, "azimuth": star(values, "azimuth")[0][0]})

    def equations(values: Values) -> tuple[Any, Values]:
        azimuths, rates = star(values, "azimuth")
        return difference(2 * azimuths, 2 * values["azimuth"]) / 2, {**rates, "azimuth": -1.0}

    failure = (
        "at this latitude the two stars are never in one vertical above the horizon, so far apart in time"
    )
    return best_first(
        solutions(equations, given, starts, degeneracy, failure), lambda one: abs(one.clock_correction)
    )


@whole(sizes=False)
def transits(
    right_ascension: ArrayLike,
    declination: Latitudes,
    clock: ArrayLike,
    latitude: float,
    *,
    level: ArrayLike = 0.0,
    collimation: float | None = 0.0,
    reversed_axis: ArrayLike = False,
    wire: ArrayLike = 0.0,
    lower: ArrayLike = False,
) -> list[Solution]:
    """The clock correction and the azimuth error of a transit instrument, exactly, from two or more transits.

    With `collimation=None` that is found too. `wire` is each wire's angle from the middle one, positive if a
    star at upper culmination meets it first while the axis is not reversed. The signs are Mayer's.
    """
    stars = {
        "right_ascension": right_ascension,
        "declination": declination,
        "clock": clock,
        "latitude": latitude,
    }
    unknown = {"collimation": 0.0} if collimation is None else {}
    known = {} if collimation is None else {"collimation": collimation}
    given = measurements(
        2 + len(unknown), **stars, level=level, wire=wire, **known, reversed_axis=reversed_axis, lower=lower
    )
    sides = 1 - 2 * given["reversed_axis"]

    def equations(values: Values) -> tuple[Any, Values]:
        hour_angles = values["clock_correction"] - under_the_stars(given)[0]
        errors = values["azimuth"], values["level"], sides * (values["collimation"] + values["wire"])
        sight = hour_angles, values["declination"], values["latitude"], *errors
        by_time, *others, by_wire = _kernels.off_the_wire_jacobian(*sight)
        rates = dict(zip(("declination", "latitude", "azimuth", "level"), others, strict=True))
        rates |= {"clock": by_time, "clock_correction": by_time, "right_ascension": -by_time}
        return _kernels.off_the_wire(*sight), {
            **rates,
            "collimation": sides * by_wire,
            "wire": sides * by_wire,
        }

    longitudes, declinations = under_the_stars(given)
    rough = _kernels.clock_correction(np.pi * given["lower"], longitudes, 0.0)[np.abs(declinations).argmin()]
    degeneracy = "the stars must differ in declination" + ", or the axis be reversed between them" * len(
        unknown
    )
    start = {"clock_correction": rough, "azimuth": 0.0, **unknown}
    return solutions(
        equations, given, [start], degeneracy, "these are not transits of an instrument near the meridian"
    )
