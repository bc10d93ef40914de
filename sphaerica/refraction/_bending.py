"""What every model of refraction can do, and the models that are one formula."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import checks, pointwise, whole
from .._arrays.checks import Values, doubles
from ..constants import MODERN, NEWTON
from ..generated import refraction as _kernels

_MOST_STEPS = 60
_SETTLED = 1e-14  # radians, or 2e-9″


def inverted(bending: Callable[[Any], Any], true: Any, limit: float) -> Any:
    """The apparent zenith distances, by the secant method. NaN where none up to the limit fits."""
    last = np.clip(true, 0, min(limit, math.pi / 2))
    miss = last + bending(last) - true
    step = miss
    for _ in range(_MOST_STEPS):
        trial = np.clip(last - step, 0, limit)
        if not np.any((np.abs(miss) > _SETTLED) & (np.abs(trial - last) > _SETTLED / 10)):
            break
        new_miss = trial + bending(trial) - true
        lost = np.isnan(new_miss)  # this ray meets the ground or is trapped, so try a shorter step
        with np.errstate(divide="ignore", invalid="ignore"):
            secant = np.nan_to_num(new_miss * (trial - last) / (new_miss - miss), posinf=0, neginf=0)
        step = np.where(lost, (last - trial) / 2, secant)
        last, miss = np.where(lost, last, trial), np.where(lost, miss, new_miss)
    return np.where(np.abs(miss) < 100 * _SETTLED, last, np.nan)


class Atmosphere(ABC):
    """A model of refraction. Beyond the apparent zenith distance `limit`, and for NaN, it gives NaN."""

    limit: ClassVar[float] = math.pi / 2

    @abstractmethod
    def _bending(self, apparent: Any) -> Any:
        """For zenith distances within the limit."""

    @property
    def _points(self) -> tuple[int, ...]:
        """The shape of its arrays of weather, with which zenith distances broadcast."""
        return tuple(np.shape(self._bending(np.zeros(()))))

    @pointwise()
    def refraction(self, apparent_zenith_distance: ArrayLike) -> Values:
        """The true less the apparent zenith distance.

        Both are in radians. Below 0 and beyond `limit` it is NaN.
        """
        z = doubles(apparent_zenith_distance)
        return np.asarray(self._bending(np.where((z >= 0) & (z <= self.limit), z, np.nan)))[()]

    @pointwise()
    def true_zenith_distance(self, apparent_zenith_distance: ArrayLike) -> Values:
        """Removes the refraction.

        Both zenith distances are in radians. Below 0 and beyond `limit` it is NaN.
        """
        result: Values = doubles(apparent_zenith_distance) + self.refraction(apparent_zenith_distance)
        return result

    @pointwise()
    def apparent_zenith_distance(self, true_zenith_distance: ArrayLike) -> Values:
        """Applies the refraction.

        Both zenith distances are in radians. It is NaN where no ray up to `limit` fits.
        """
        result: Values = inverted(self._bending, doubles(true_zenith_distance), self.limit)[()]
        return result


@whole()
@dataclass(frozen=True, eq=False)
class TangentLaw(Atmosphere):
    """first · tan z − third · tan³ z + fifth · tan⁵ z. It is poor beyond 80°, and diverges beyond 87°."""

    first: ArrayLike = MODERN.refraction
    third: ArrayLike = 0.0
    fifth: ArrayLike = 0.0
    limit = math.radians(87)

    def __post_init__(self) -> None:
        checks.within("factor of tan z", self.first, 0, 0.05, "radians")

    def _bending(self, apparent: Any) -> Any:
        return _kernels.refraction_by_tangents(apparent, self.first, self.third, self.fifth)


def _check_horizontal(horizontal: ArrayLike) -> None:
    name = "refraction at the horizon"
    checks.within(name, checks.positive(name, horizontal), 0, 0.05, "radians")


@whole()
@dataclass(frozen=True, eq=False)
class BradleyLaw(Atmosphere):
    """Air whose radius goes as a power of 1/μ, fixed by the refraction at the horizon."""

    horizontal: ArrayLike = MODERN.horizontal_refraction
    exponent: ArrayLike = 7.0

    def __post_init__(self) -> None:
        _check_horizontal(self.horizontal)
        checks.within("exponent", self.exponent, 1.001, 20)

    def _bending(self, apparent: Any) -> Any:
        return _kernels.bradley_refraction(apparent, self.horizontal, self.exponent)


@whole()
@dataclass(frozen=True, eq=False)
class NewtonLaw(Atmosphere):
    """Krylov's closed form for a linear atmosphere, from the factor of tan z and the horizon's refraction."""

    constant: ArrayLike = NEWTON.refraction
    horizontal: ArrayLike = NEWTON.horizontal_refraction

    def __post_init__(self) -> None:
        _check_horizontal(self.horizontal)
        checks.within("factor of tan z", self.constant, 0, 0.05, "radians")

    def _bending(self, apparent: Any) -> Any:
        return _kernels.newton_refraction(apparent, self.constant, self.horizontal)

    @property
    def thickness(self) -> Values:
        """The height of the atmosphere, in Earth radii."""
        return _kernels.linear_thickness(self.constant, self.horizontal)
