"""Solving an observer's equations, and finding how the solution answers to each measurement."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import checks, whole
from .._arrays.checks import doubles
from ..generated import coordinates as _frames

Values: TypeAlias = dict[str, Any]
# The misfit of each equation, and its derivative by each quantity.
Equations: TypeAlias = Callable[[Values], tuple[Any, Values]]

_MOST_STEPS = 50
# With less, one second of arc in a measurement would move the result by a radian.
_LEAST_LEVERAGE = 5e-6
_WITHIN_A_RIGHT_ANGLE = ("latitude", "declination", "altitude")


class DegenerateGeometry(ValueError):
    """The observations, however exact, cannot fix the unknowns."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Solution:
    """What a method finds, in radians; the rest is None. The clock correction is true time less the clock's.

    `sensitivity[unknown][argument]` is the derivative of the one by the other, for each element of an array.
    """

    latitude: float | None = None
    clock_correction: float | None = None
    altitude: float | None = None
    azimuth: float | None = None
    hour_angle: float | None = None
    declination: float | None = None
    transit: float | None = None
    collimation: float | None = None
    refraction_constant: float | None = None
    residuals: Any = None
    sensitivity: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    @whole(sizes=False)
    def standard_errors(self, **errors: ArrayLike) -> dict[str, float]:
        """The error of each unknown, from the independent errors of the arguments that are named."""
        known = next(iter(self.sensitivity.values()))
        if strangers := sorted(errors.keys() - known.keys()):
            raise ValueError(f"this method has no argument {strangers[0]}; it has {', '.join(known)}")
        return {
            unknown: float(
                np.sqrt(sum(np.sum((rates[name] * np.asarray(size)) ** 2) for name, size in errors.items()))
            )
            for unknown, rates in self.sensitivity.items()
        }

    def __repr__(self) -> str:
        found = (f"{name}={value!r}" for name, value in vars(self).items() if isinstance(value, float))
        return f"Solution({', '.join(found)})"


def measurements(least: int, most: int | None = None, /, **arguments: ArrayLike) -> Values:
    """Each is one number for all observations, or a list with one for each."""
    values = {name: doubles(value) for name, value in arguments.items()}
    for name, value in values.items():
        if value.ndim > 1 or not np.isfinite(value).all():
            raise ValueError(f"`{name}` must be a finite number, or a list of them")
        if value.ndim and most == 1:
            raise ValueError(f"`{name}` must be one number: this method takes one pair or sight at a time")
        if name.endswith(_WITHIN_A_RIGHT_ANGLE):
            checks.latitude(name.replace("_", " "), value)
    lengths = {name: len(value) for name, value in values.items() if value.ndim}
    if len(set(lengths.values())) > 1:
        raise ValueError(
            f"the lists differ in length: {', '.join(f'{n} in `{x}`' for x, n in lengths.items())}"
        )
    count = max(lengths.values(), default=1)
    if not least <= count <= (most or count):
        raise ValueError(
            f"this method takes {'exactly' if most else 'at least'} {least} observations, not {count}"
        )
    return values


def each(values: Values, *names: str) -> Sequence[Any]:
    """These quantities, with one element for each observation."""
    shape = np.broadcast(0.0, [0.0], *values.values()).shape
    return [np.broadcast_to(values[name], shape) for name in names]


def difference(first: Any, second: Any) -> Any:
    """Within half a turn of zero."""
    return _frames.hour_angle(second, first)


def in_one_turn(angle: Any) -> Any:
    return _frames.right_ascension(0.0, angle)


def star(values: Values, coordinate: str) -> tuple[Any, Values]:
    """The azimuth or altitude of each star, from its hour angle or a sidereal clock, with derivatives."""
    timed = "clock" in values
    hour_angle = (
        _frames.hour_angle(values["right_ascension"], values["clock"] + values["clock_correction"])
        if timed
        else values["hour_angle"]
    )
    place = hour_angle, values["declination"], values["latitude"]
    row = ("azimuth", "altitude").index(coordinate)
    by_time, by_declination, by_latitude = _frames.equatorial_to_horizontal_jacobian(*place)[3 * row :][:3]
    times = {"clock": by_time, "clock_correction": by_time, "right_ascension": -by_time}
    rates = {
        "declination": by_declination,
        "latitude": by_latitude,
        **(times if timed else {"hour_angle": by_time}),
    }
    return _frames.equatorial_to_horizontal(*place)[row], rates


def altitude_equations(values: Values) -> tuple[Any, Values]:
    computed, rates = star(values, "altitude")
    return computed - values["altitude"], {**rates, "altitude": -1.0}


def adjusted(equations: Equations, given: Values, start: Values, degeneracy: str) -> Solution | None:
    """Least squares by Gauss's iteration, from a start for each unknown. None if it finds nothing."""
    unknowns = np.array(list(start.values()), dtype=float)
    for _ in range(_MOST_STEPS):
        if not np.isfinite(unknowns).all():
            return None
        values = {**given, **dict(zip(start, unknowns, strict=True))}
        if abs(values.get("latitude", np.zeros(1))).max() > np.pi / 2:
            return None
        misfit, rates = equations(values)
        misfit = np.atleast_1d(misfit)
        design = np.stack([np.broadcast_to(rates[name], misfit.shape) for name in start], axis=1)
        if not np.isfinite(design).all() or np.linalg.svd(design, compute_uv=False)[-1] < _LEAST_LEVERAGE:
            raise DegenerateGeometry(degeneracy)
        inverse = np.linalg.pinv(design)
        step = inverse @ misfit
        if np.abs(step).max() < 1e-13 * max(1.0, np.abs(inverse).max()):
            break
        unknowns = unknowns - step
    else:
        return None
    sensitivity = {
        unknown: {
            name: _as_given(-row * rates[name], value) for name, value in given.items() if name in rates
        }
        for unknown, row in zip(start, inverse, strict=True)
    }
    found: Values = {name: float(value) for name, value in zip(start, unknowns - step, strict=True)}
    if "clock_correction" in found:
        found["clock_correction"] = float(difference(found["clock_correction"], 0.0))
    if "transit" in found:
        found["transit"] = float(in_one_turn(found["transit"]))
    return Solution(**found, residuals=-misfit, sensitivity=sensitivity)


def _as_given(rates: Any, value: Any) -> Any:
    return rates if np.ndim(value) else float(rates.sum())


def solutions(
    equations: Equations, given: Values, starts: Iterable[Values], degeneracy: str, failure: str
) -> list[Solution]:
    """The different solutions that the starts lead to."""
    found: list[Solution] = []
    for start in starts:
        new = adjusted(equations, given, start, degeneracy)
        if new and not any(_same(new, old) for old in found):
            found.append(new)
    if not found:
        raise ValueError(failure)
    return found


def _same(first: Solution, second: Solution) -> bool:
    return all(
        abs(difference(getattr(first, name), getattr(second, name))) < 1e-9 for name in first.sensitivity
    )


def best_first(found: list[Solution], then: Callable[[Any], float]) -> list[Solution]:
    """By the fit, and where that is equal, as it is with no spare observation, by another measure."""
    return sorted(found, key=lambda one: (round(float(np.linalg.norm(one.residuals)), 10), then(one)))
