"""Atmospheres with a profile, through which rays are traced. Heights are in metres above the observer."""

import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import checks, pointwise, whole
from .._arrays.checks import Values, doubles
from ..constants import WGS84
from ..generated import refraction as _kernels
from . import _radau
from ._bending import Atmosphere, TangentLaw, inverted

ZERO_CELSIUS = 273.15
# Standard gravity over the gas constant of dry air, in kelvins a metre, and the tropopause, of the ISA.
_GRAVITY = 9.80665 / 287.05287
_TROPOPAUSE = 11_000.0
SCALE_HEIGHTS = 22  # above these lies 3e-10 of the air
# From this many stars on, a series through 64 traced rays is quicker than a ray for each.
_WORTH_A_SERIES = 400
POINTS_AT_ONCE = 50_000
_MOST_STEPS = 25


class _Layer(NamedTuple):
    air: Callable[[Any], Any]  # the refractivity and its gradient at a height
    top: Any
    nodes: int


@cache
def _quadrature(count: int) -> tuple[Any, Any]:
    """Gauss and Legendre's, from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


@pointwise()
def refractivity(
    pressure_hpa: ArrayLike,
    temperature_c: ArrayLike,
    humidity: ArrayLike = 0.0,
    wavelength_um: ArrayLike = 0.55,
) -> Values:
    """The refractive index of air less 1. The relative humidity runs from 0 to 1.

    The pressure is in hPa, the temperature in °C and the wavelength in micrometres, from 0.2 to 100. The
    formula is the IAG's of 1999.
    """
    pressure = checks.within("pressure", pressure_hpa, 0, 3000, "hPa")
    celsius = checks.within("temperature", temperature_c, -100, 100, "°C")
    wetness = checks.within("relative humidity", humidity, 0, 1)
    wavelength = checks.within("wavelength", wavelength_um, 0.2, 100, "micrometres")
    # Air too thin to be saturated has no relative humidity to speak of.
    saturated = np.minimum(_kernels.saturation_pressure(pressure, celsius), pressure / 2)
    vapour = np.where(pressure > 0, _kernels.vapour_pressure(pressure, saturated, wetness), 0)
    return _kernels.air_refractivity(pressure, vapour, celsius + ZERO_CELSIUS, wavelength)


class Profile(Atmosphere):
    """Concentric layers of air."""

    limit = math.radians(92)

    @abstractmethod
    def refractivity_at(self, height: ArrayLike) -> Values:
        """The index less 1, at a height above the observer, who is `observer_radius` from the centre."""

    @property
    @abstractmethod
    def observer_radius(self) -> Any:
        """The radius of the observer's layer."""

    @property
    @abstractmethod
    def _top(self) -> Any: ...

    def tangent_law(self) -> TangentLaw:
        """The first three terms of this atmosphere's series in tan z."""
        ground = self.refractivity_at(0.0)
        shape = np.broadcast(ground, self._top, self.observer_radius).shape
        heights = np.linspace(0, 1, 4001).reshape(-1, *[1] * len(shape)) ** 2 * np.broadcast_to(
            self._top, shape
        )
        air = self.refractivity_at(heights)
        weights = _kernels.tangent_weights(_kernels.optical_rise(heights, air, ground, self.observer_radius))
        return TangentLaw(*(-np.trapezoid(weight, np.log1p(air), axis=0) for weight in weights))


class _Smooth(Profile):
    """Layers that each follow a law. The lowest goes on below the observer, where there is no ground."""

    @property
    @abstractmethod
    def _layers(self) -> list[_Layer]: ...

    @property
    def _top(self) -> Any:
        return self._layers[-1].top

    def __getstate__(self) -> dict[str, Any]:
        """The layers hold closures, which do not pickle. They are made again when wanted."""
        return {name: value for name, value in vars(self).items() if name != "_layers"}

    def __post_init__(self) -> None:
        air = self._layers[0].air(0.0)
        step = _kernels.ray_height_step(0.0, 0.0, air[0], air[1], air.refractivity, self.observer_radius)
        if np.any(np.isnan(step.height) & np.isfinite(air.gradient + self.observer_radius)):
            raise ValueError(
                "this air thins so fast that it traps level rays; give it as a TabulatedAtmosphere"
            )

    @pointwise()
    def refractivity_at(self, height: ArrayLike) -> Values:
        heights = doubles(height)
        found = heights * 0
        for layer in reversed(self._layers):
            found = np.where(heights <= layer.top, layer.air(heights).refractivity, found)
        result: Values = found[()]
        return result

    def _traced(self, apparent: Any) -> Any:
        """The integral over the ray's inclination, which is smooth at the horizon and beyond it."""
        z, ground = np.maximum(apparent, 1e-100), self._layers[0].air(0.0).refractivity
        lower, total = z, 0.0
        for layer in self._layers:
            at_top = _kernels.optical_rise(layer.top, layer.air(layer.top)[0], ground, self.observer_radius)
            upper = _kernels.ray_inclination(z, at_top)
            span, (nodes, weights) = lower - upper, _quadrature(layer.nodes)
            together = max(1, POINTS_AT_ONCE // max(1, np.size(span)))
            for start in range(0, layer.nodes, together):
                inclinations = upper + np.multiply.outer(nodes[start : start + together], span)
                rates = self._rates(layer, _kernels.rise_at_inclination(z, inclinations), ground)
                total = total + span * np.tensordot(weights[start : start + together], rates, 1)
            lower = upper
        return total * (apparent > 0)

    def _rates(self, layer: _Layer, rise: Any, ground: Any) -> Any:
        radius = self.observer_radius
        height = np.minimum(rise * radius, layer.top)
        for _ in range(_MOST_STEPS):
            trial, (air, gradient) = height, layer.air(height)
            height, rate = _kernels.ray_height_step(rise, trial, air, gradient, ground, radius)
            if not (unsettled := np.abs(height - trial) > 1e-7).any():
                return rate
        return np.where(unsettled, np.nan, rate)

    @cached_property
    def _by_apparent(self) -> _radau.RadauSeries | None:
        if np.ndim(self._layers[0].air(0.0).gradient + self._top + self.observer_radius):
            return None
        # Dense cold air comes near to trapping the lowest rays, and no series follows those.
        series = (_radau.fitted(self._traced, self.limit - math.radians(short)) for short in (0, 0.5, 1, 2))
        return next(filter(None, series), None)

    @cached_property
    def _by_true(self) -> _radau.RadauSeries | None:
        if (series := self._by_apparent) is None:
            return None
        farthest = series.limit + float(series(series.limit))
        return _radau.fitted(lambda true: true - inverted(series, true, series.limit), farthest)

    def _bending(self, apparent: Any) -> Any:
        series = self._by_apparent if np.size(apparent) >= _WORTH_A_SERIES else None
        if series is None:
            return self._traced(apparent)
        found = series(apparent)
        if series.limit < self.limit:
            low = apparent > series.limit
            found[low] = self._traced(apparent[low])
        return found

    @pointwise()
    def apparent_zenith_distance(self, true_zenith_distance: ArrayLike) -> Any:
        true = doubles(true_zenith_distance)
        series = self._by_true if true.size >= _WORTH_A_SERIES else None
        if series is None:
            return super().apparent_zenith_distance(true)
        found = np.minimum(true - series(true), self.limit)
        if self._by_apparent and self._by_apparent.limit < self.limit:
            low = (true > series.limit) & ~(true > self.true_zenith_distance(self.limit) + 1e-9)
            found[low] = super().apparent_zenith_distance(true[low])
        return found


def check_radius(radius: ArrayLike) -> Any:
    return checks.within("radius of the Earth", radius, 1e6, 1e8, "metres")


@whole()
@dataclass(frozen=True, eq=False)
class StandardAtmosphere(_Smooth):
    """The weather at the observer, cooling by `lapse_rate` K/m up to 11 km above sea level, then isothermal.

    `height` is the observer's above sea level. Each argument may be an array.
    """

    pressure_hpa: ArrayLike = 1010.0
    temperature_c: ArrayLike = 10.0
    _: KW_ONLY
    humidity: ArrayLike = 0.0
    wavelength_um: ArrayLike = 0.55
    height: ArrayLike = 0.0
    lapse_rate: ArrayLike = 0.0065

    @cached_property
    def observer_radius(self) -> Any:
        return WGS84.radius + checks.within("height", self.height, -1000, 50_000, "metres")

    @cached_property
    def _layers(self) -> list[_Layer]:
        ground = refractivity(self.pressure_hpa, self.temperature_c, self.humidity, self.wavelength_um)
        lapse = checks.within("lapse rate", self.lapse_rate, 0.001, 0.01, "kelvins a metre")
        law = doubles(self.temperature_c) + ZERO_CELSIUS, lapse, _GRAVITY
        pause = np.maximum(WGS84.radius + _TROPOPAUSE - self.observer_radius, 0)
        at_pause, scale = _kernels.cooling_air(pause, ground, *law)[0], _kernels.scale_height(pause, *law)
        return [
            _Layer(lambda height: _kernels.cooling_air(height, ground, *law), pause, 16),
            _Layer(
                lambda height: _kernels.isothermal_air(height - pause, at_pause, scale),
                pause + SCALE_HEIGHTS * scale,
                24,
            ),
        ]


@whole()
@dataclass(frozen=True, eq=False)
class IsothermalAtmosphere(_Smooth):
    """Newton's second atmosphere: the refractivity falls by a factor e in each scale height."""

    refractivity: ArrayLike
    scale_height: ArrayLike
    radius: ArrayLike = WGS84.radius

    @cached_property
    def observer_radius(self) -> Any:
        return check_radius(self.radius)

    @cached_property
    def _layers(self) -> list[_Layer]:
        ground = checks.within("refractivity, which is the index less 1,", self.refractivity, 0, 0.003)
        scale = checks.within("scale height", self.scale_height, 1000, 25_000, "metres")
        return [
            _Layer(lambda height: _kernels.isothermal_air(height, ground, scale), SCALE_HEIGHTS * scale, 48)
        ]


@whole()
@dataclass(frozen=True, eq=False)
class LinearAtmosphere(_Smooth):
    """Newton's first atmosphere: the refractivity falls evenly, to nothing at the top."""

    refractivity: ArrayLike
    thickness: ArrayLike
    radius: ArrayLike = WGS84.radius

    @cached_property
    def observer_radius(self) -> Any:
        return check_radius(self.radius)

    @cached_property
    def _layers(self) -> list[_Layer]:
        ground = checks.within("refractivity, which is the index less 1,", self.refractivity, 0, 0.003)
        top = checks.within("thickness", self.thickness, 1000, 100_000, "metres")
        return [_Layer(lambda height: _kernels.linear_air(height, ground, top), top, 12)]
