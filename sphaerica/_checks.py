"""Refusing arguments that lie outside their range. NaN passes, and comes out as NaN."""

import math
import operator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]


def doubles(value: Any) -> Any:
    """An array of doubles. NumPy would drop a quantity's unit in silence, and read degrees as radians."""
    if hasattr(value, "to_value") and hasattr(value, "unit"):
        raise TypeError(
            f"expected plain numbers, not a quantity in '{value.unit}'; pass x.to_value('rad') for an angle"
        )
    return np.asarray(value, dtype=float)


def within(name: str, value: ArrayLike, low: float, high: float, unit: str = "") -> Any:
    """The value as an array of doubles."""
    array = doubles(value)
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


def real_array(values: ArrayLike, name: str) -> Array:
    """An array of doubles, with NaN where the values are masked."""
    try:
        if np.iscomplexobj(values):
            raise ValueError("it holds complex numbers")
        if isinstance(values, np.ma.MaskedArray):
            return np.where(np.ma.getmaskarray(values), np.nan, np.asarray(values, dtype=float))
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None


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
