"""The refractivity of air: at the observer from the weather, and above from the law of the layer."""

from collections.abc import Callable, Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Derivative, Expr, Rational, exp, log

from .. import Domain, Gauss, Real, Rudzki, Setting, approximately, equal, grouped, kernel, provided, reals
from ..language.citations import Krylov
from ..language.claims import Claim
from . import settings as s
from .domains import Height, Pressure, Refractivity, Temperature, Thickness

Wavelength: TypeAlias = Annotated[Expr, Domain(Rational(1, 10), 100, "[]", "micrometres")]
Celsius: TypeAlias = Annotated[Expr, Domain(-100, 100, "[]", "°C")]
Share: TypeAlias = Annotated[Expr, Domain(0, 1, "[]")]
Lapse: TypeAlias = Annotated[Expr, Domain(Rational(1, 1000), Rational(1, 100), "[]", "kelvins a metre")]
Gravity: TypeAlias = Annotated[Expr, Domain(Rational(3, 100), Rational(1, 25), "[]", "kelvins a metre")]


class Air(NamedTuple):
    """The refractivity, and its change with each metre of height."""

    refractivity: Real
    gradient: Real


@kernel(s.moist_air, given=(s.p, s.p_w, s.T, s.wavelength), finds=s.N, cites=[Rudzki("VIII", "38")])
def air_refractivity(
    pressure: Pressure, vapour_pressure: Pressure, temperature: Temperature, wavelength: Wavelength
) -> Real:
    """The index of air less 1, for visible and infrared light."""
    first, second, third = s.DRY_AIR
    dry = first + (second + third / wavelength**2) / wavelength**2
    return (dry * pressure - s.WATER * vapour_pressure) / temperature


@kernel(s.moist_air, given=(s.p, s.p_s, s.humidity), finds=s.p_w, cites=[Rudzki("VIII", "37")])
def vapour_pressure(pressure: Pressure, saturation_pressure: Pressure, humidity: Share) -> Real:
    """The partial pressure of water at a relative humidity."""
    wet = humidity * saturation_pressure
    spare = grouped(pressure - saturation_pressure)
    return provided(wet * pressure / (spare + wet), spare > 0)


def _gills_law(pressure: Expr, temperature: Expr) -> Expr:
    """His 10^((0.7859 + 0.03477 t) / (1 + 0.00412 t)), with the value at 0 °C taken out of the power."""
    over_water = Rational("0.031532092") * temperature / (1 + Rational("0.00412") * temperature)
    in_air = 1 + pressure * (Rational("4.5e-6") + Rational("6e-10") * temperature**2)
    return Rational("6.108013665002") * exp(log(10) * grouped(over_water)) * in_air


@kernel(
    Setting("saturated air, as measured").free(s.p, low=0).free(s.celsius, low=-100, high=100),
    given=(s.p, s.celsius),
    finds=_gills_law(s.p, s.celsius),
)
def saturation_pressure(pressure: Pressure, temperature: Celsius) -> Real:
    """The most water vapour that air holds, in hPa. Gill's formula (1982) is empirical."""
    return _gills_law(pressure, temperature)


(_table_density,) = reals("rho_0")


@kernel(
    # In an ideal gas the pressure goes as the density times the temperature.
    Setting("air in two states").free(s.density, s.T, _table_density, s.T_0, low=0),
    given=(s.density * s.T, s.T, _table_density * s.T_0, s.T_0),
    finds=s.density / _table_density,
    cites=[Krylov("Refraction §11", "62"), Gauss(42), Rudzki("VIII", "35")],
)
def density_ratio(
    pressure: Pressure, temperature: Temperature, table_pressure: Pressure, table_temperature: Temperature
) -> Real:
    """The density of the air over that for which a table was made."""
    return pressure * table_temperature / (table_pressure * temperature)


def _obeys(law: Callable[[Expr], Claim]) -> Callable[[Air], Iterator[Claim]]:
    """A differential equation and the value at the observer, which together fix the profile."""

    def claims(air: Air) -> Iterator[Claim]:
        yield law(air.refractivity)
        yield approximately(air.refractivity, s.N_0, small=s.h, order=0)
        yield equal(air.gradient, Derivative(air.refractivity, s.h))

    return claims


@kernel(
    s.column,
    given=(s.h, s.N_0, s.T_0, s.lapse, s.G),
    # The refractivity goes as the density and N·T as the pressure, which bears the weight of the air.
    finds=_obeys(lambda N: equal(Derivative(N * s.T, s.h), -s.G * N)),
    cites=[Rudzki("VIII", "30"), Rudzki("VIII", "35"), Rudzki("VIII", "36")],
)
def cooling_air(
    height: Height, at_base: Refractivity, temperature: Temperature, lapse_rate: Lapse, gravity: Gravity
) -> Air:
    """Air that cools evenly with height. `gravity` is over the gas constant. NaN beyond absolute zero."""
    cooled, excess = grouped(-lapse_rate * height / temperature), grouped(gravity - lapse_rate)
    refractivity = grouped(at_base * exp(excess / lapse_rate * log(1 + cooled)))
    return Air(refractivity, -refractivity * excess / (temperature * (1 + cooled)))


@kernel(s.column, given=(s.h, s.T_0, s.lapse, s.G), finds=s.H, cites=[Rudzki("VIII", "33")])
def scale_height(height: Height, temperature: Temperature, lapse_rate: Lapse, gravity: Gravity) -> Real:
    """The height of the homogeneous atmosphere, with the temperature that cooling air has at a height."""
    return (temperature - lapse_rate * height) / gravity


@kernel(
    s.layer,
    given=(s.h, s.N_0, s.H),
    finds=_obeys(lambda N: equal(Derivative(N * s.H, s.h), -N)),
    cites=[Krylov("Refraction §7", "46")],
)
def isothermal_air(height: Height, at_base: Refractivity, scale_height: Thickness) -> Air:
    """Air of one temperature: Newton's second atmosphere."""
    refractivity = grouped(at_base * exp(-height / scale_height))
    return Air(refractivity, -refractivity / scale_height)


@kernel(
    s.layer,
    given=(s.h, s.N_0, s.H),
    finds=_obeys(lambda N: equal(Derivative(N, s.h), -s.N_0 / s.H)),
    cites=[Krylov("Refraction §4", "15")],
)
def linear_air(height: Height, at_base: Refractivity, thickness: Thickness) -> Air:
    """Air that thins evenly, to nothing at its top: Newton's first atmosphere."""
    return Air(at_base * grouped(thickness - height) / thickness, -at_base / thickness)
