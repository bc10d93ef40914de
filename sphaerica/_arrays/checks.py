"""Refusing arguments that lie outside their range. NaN passes, and comes out as NaN."""

import math
import operator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
# A result that has the shape of the arguments: one number, or an array.
Values: TypeAlias = Array | np.float64
_MANY = 10_000  # from here, two passes that keep nothing are quicker than making masks


def doubles(value: Any) -> Any:
    return np.asarray(value, dtype=float)


def within(name: str, value: ArrayLike, low: float, high: float, unit: str = "") -> Any:
    """The value as an array of doubles."""
    array = doubles(value)
    if array.size > _MANY and low <= array.min() and array.max() <= high:
        return array
    if (outside := (array < low) | (array > high)).any():
        span = f"at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
        raise ValueError(f"the {name} must be {f'{span} {unit}'.strip()}, not {array[outside].flat[0]:g}")
    return array


def positive(name: str, value: ArrayLike) -> Any:
    array = doubles(value)
    if (array <= 0).any():
        raise ValueError(f"the {name} must be positive, not {np.nanmin(array):g}")
    return array


def latitude(name: str, value: ArrayLike) -> Any:
    """A latitude, declination or altitude."""
    return within(name, value, -math.pi / 2, math.pi / 2, "radians")


def require_finite(values: Array, name: str) -> Array:
    if not (finite := np.isfinite(values)).all():
        place = tuple(np.argwhere(~finite)[0].tolist())
        where = f"{name}[{', '.join(map(str, place))}]" if place else name
        raise ValueError(f"{where} is {values[place]}, and every value must be finite")
    return values


def whole_number(value: Any, name: str, least: int = 0) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise ValueError(f"{name} must be a whole number, not {value!r}") from None
    if number < least:
        raise ValueError(f"{name} must be {least} or more, not {number}")
    return number


def checked_period(period: float) -> float:
    if not 0 < period < math.inf:
        raise ValueError(f"the period must be a positive number, not {period}")
    return float(period)


_SITE_RULES = (
    ("latitude", -math.pi / 2, math.pi / 2, "within π/2 of zero (angles are in radians)"),
    ("longitude", -math.tau, math.tau, "within 2π of zero (angles are in radians)"),
    ("height", -12e3, 1e6, "between -12,000 and 1,000,000 metres"),
)


def site_parts(latitude: ArrayLike, longitude: ArrayLike, height: ArrayLike) -> list[Any]:
    """The three as floats or arrays. A NaN is let through, and sees nothing."""
    site = [plain(value) for value in (latitude, longitude, height)]
    for values, (name, low, high, where) in zip(site, _SITE_RULES, strict=True):
        if isinstance(values, float) and low <= values <= high:
            continue
        if (wrong := doubles(values)[(values < low) | (values > high)]).size:
            raise ValueError(f"the {name} must lie {where}, not {wrong[0]:g}")
    return site


def checked_site(latitude: ArrayLike, longitude: ArrayLike, height: ArrayLike) -> list[Any]:
    """The same, as arrays of one shape."""
    return list(np.broadcast_arrays(*site_parts(latitude, longitude, height)))


def one_site(latitude: float, longitude: float, height: float = 0.0) -> tuple[float, float, float]:
    site = checked_site(latitude, longitude, height)
    if site[0].ndim or not np.isfinite(site).all():
        raise ValueError("this takes one site: a latitude, a longitude and a height that are plain numbers")
    return float(site[0]), float(site[1]), float(site[2])


def plain(value: Any) -> Any:
    """One number as a float, which is quicker to work with than an array of no axes; others as doubles."""
    if isinstance(value, float):
        return value
    return array if (array := doubles(value)).ndim else float(array)
