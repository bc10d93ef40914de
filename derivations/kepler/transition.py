"""How a later state depends on an earlier one: Lagrange's f and g, and their partial derivatives.

They are written in the universal functions Uₙ(χ, α): U₀ is the cosine of χ√α, and each next is the integral
of the last.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from sympy import Abs, Derivative, Expr, Rational, S, cos, cosh, factorial, sin, sinh, sqrt

from .. import (
    Distance,
    Positive,
    Real,
    Rudzki,
    Setting,
    approximately,
    d,
    equal,
    grouped,
    kernel,
    reals,
    theorem,
)
from ..language.claims import Claim
from ..language.functions import Fitted, sinh_minus_x, x_minus_sin
from ..language.kernel import matrix_of_rates
from ..language.vectors import length
from .branches import are, by_conic
from .motion import position, velocity


class _Tail(Fitted):
    """What is left of a sine or a cosine without its first terms."""

    radius = Rational(3)

    def fdiff(self, argindex: int = 1) -> Expr:
        (x,) = reals("_x")
        return self.func(x).meaning().diff(x).xreplace({x: self.args[0]})


class cos_tail(_Tail):
    leading = 4

    def meaning(self) -> Expr:
        return cos(self.args[0]) - 1 + self.args[0] ** 2 / 2


class cosh_tail(_Tail):
    leading = 4

    def meaning(self) -> Expr:
        return cosh(self.args[0]) - 1 - self.args[0] ** 2 / 2


class sin_tail(_Tail):
    leading = 5

    def meaning(self) -> Expr:
        return sin(self.args[0]) - self.args[0] + self.args[0] ** 3 / 6


class sinh_tail(_Tail):
    leading = 5

    def meaning(self) -> Expr:
        return sinh(self.args[0]) - self.args[0] - self.args[0] ** 3 / 6


class UniversalFunctions(NamedTuple):
    """U₀ to U₅."""

    u0: Real
    u1: Real
    u2: Real
    u3: Real
    u4: Real
    u5: Real


def _closed(anomaly: Expr, k: Expr) -> list[Expr]:
    x = grouped(k * anomaly)
    forms = (cos(x), sin(x), 2 * sin(x / 2) ** 2, x_minus_sin(x), cos_tail(x), sin_tail(x))
    return [form / k**order for order, form in enumerate(forms)]


def _open(anomaly: Expr, k: Expr) -> list[Expr]:
    x = grouped(k * anomaly)
    forms = (cosh(x), sinh(x), 2 * sinh(x / 2) ** 2, sinh_minus_x(x), cosh_tail(x), sinh_tail(x))
    return [form / k**order for order, form in enumerate(forms)]


chi, k, r0, sigma0, alpha, mu, u1, u2 = reals("chi k r0 sigma0 alpha mu u1 u2")
_arc = Setting("arc of a conic").free(chi).free(k, low=0)


def _rate_by_energy(U: list[Expr], order: int, anomaly: Expr) -> Expr:
    return (order * U[order + 2] - anomaly * U[order + 1]) / 2


@theorem(_arc)
def universal_function_rules() -> Iterator[Claim]:
    """Each is the integral of the last, and tends to χⁿ/n! on the parabola. Their rates by α follow."""
    for U, sign in ((_closed(chi, k), 1), (_open(chi, k), -1)):
        yield equal(Derivative(U[0], chi), -sign * k**2 * U[1])
        for order in range(1, 6):
            yield equal(Derivative(U[order], chi), U[order - 1])
            yield approximately(U[order], chi**order / factorial(order), small=k, order=1)
        for order in range(4):
            yield equal(Derivative(U[order], k), 2 * sign * k * _rate_by_energy(U, order, chi))


def _universal(anomaly: Expr, inverse_axis: Expr) -> UniversalFunctions:
    k = grouped(sqrt(Abs(inverse_axis)))
    pairs = enumerate(zip(_closed(anomaly, k), _open(anomaly, k), strict=True))
    return UniversalFunctions(
        *(by_conic(inverse_axis, *pair, anomaly**n / factorial(n)) for n, pair in pairs)
    )


@theorem(_arc)
def universal_functions_on_the_hyperbola() -> Iterator[Claim]:
    """The kernel takes the hyperbolic forms where α is negative."""
    yield from are(_arc, *_open(chi, k))(_universal(chi, -(k**2)))


@kernel(
    _arc,
    given=(chi, k**2),
    finds=are(_arc, *_closed(chi, k)),
    follows=[universal_function_rules, universal_functions_on_the_hyperbola],
)
def universal_functions(anomaly: Real, inverse_axis: Real) -> UniversalFunctions:
    """The universal functions of an arc, on every conic."""
    return _universal(anomaly, inverse_axis)


def flight(r0: Expr, sigma0: Expr, U: list[Expr]) -> Expr:
    """√μ times the time that the arc takes."""
    return r0 * U[1] + sigma0 * U[2] + U[3]


def _lagrange(r0: Expr, sigma0: Expr, r: Expr, U: list[Expr]) -> list[Expr]:
    """f, g and their rates, in units in which μ is 1."""
    return [1 - U[2] / r0, r0 * U[1] + sigma0 * U[2], -U[1] / (r * r0), 1 - U[2] / r]


def final_distance(r0: Expr, sigma0: Expr, U: list[Expr]) -> Expr:
    return r0 * U[0] + sigma0 * U[1] + U[2]


flown = _arc.named("arc from a given state").free(r0, mu, low=0).free(sigma0)
CONICS = ((_closed(chi, k), 1), (_open(chi, k), -1))


@theorem(flown, cites=[Rudzki("XV", "28")])
def lagrange_coefficients_move_the_body() -> Iterator[Claim]:
    """f r₀ + g v₀ has the length r and obeys the equation of motion, and starts from r₀ and v₀."""
    for U, sign in CONICS:
        r = final_distance(r0, sigma0, U)
        f, g, f_rate, g_rate = _lagrange(r0, sigma0, r, U)
        yield equal(Derivative(flight(r0, sigma0, U), chi), r)
        yield equal(f**2 * r0**2 + 2 * f * g * sigma0 + g**2 * (2 / r0 - sign * k**2), r**2)
        for value, rate, start in ((f, f_rate, 1), (g, g_rate, 0)):
            yield equal(Derivative(value, chi) / r, rate)
            yield equal(Derivative(rate, chi) / r, -value / r**3)
            yield approximately(value + 2 * rate, 2 - start, small=chi, order=0)


_NAMES = ("f", "g", "f_rate", "g_rate")
ArcRates = matrix_of_rates("ArcRates", ("time", "distance", "u1", "u2"), ("anomaly", "inverse_axis"))


def _arc_rates(r0: Expr, sigma0: Expr, alpha: Expr, anomaly: Expr, U: list[Expr]) -> list[Expr]:
    by_energy = [grouped(_rate_by_energy(U, order, anomaly)) for order in range(4)]
    by_anomaly = [-alpha * U[1], *U[:3]]
    rows = [
        (flight(r0, sigma0, V), final_distance(r0, sigma0, V), V[1], V[2]) for V in (by_anomaly, by_energy)
    ]
    return [rate for pair in zip(*rows, strict=True) for rate in pair]


def _arc_claims(found: list[Expr], U: list[Expr], sign: int) -> Iterator[Claim]:
    quantities = (flight(r0, sigma0, U), final_distance(r0, sigma0, U), U[1], U[2])
    for row, quantity in enumerate(quantities):
        yield equal(found[2 * row], Derivative(quantity, chi))
        yield equal(found[2 * row + 1] * 2 * sign * k, Derivative(quantity, k))


@theorem(flown)
def arc_rates_on_the_hyperbola() -> Iterator[Claim]:
    """The kernel `arc_rates` is right on the hyperbola too."""
    U = _open(chi, k)
    yield from _arc_claims(_arc_rates(r0, sigma0, -(k**2), chi, U), U, -1)


@kernel(
    flown,
    given=(r0, sigma0, k**2, chi, *_closed(chi, k)),
    finds=lambda found: _arc_claims(found, _closed(chi, k), 1),
    follows=[arc_rates_on_the_hyperbola],
)
def arc_rates(
    distance: Distance,
    recession: Real,
    inverse_axis: Real,
    anomaly: Real,
    u0: Real,
    u1: Real,
    u2: Real,
    u3: Real,
    u4: Real,
    u5: Real,
) -> tuple[Expr, ...]:
    """How √μ t, the final distance, U₁ and U₂ change with the anomaly of an arc and with 1/a."""
    rates: tuple[Expr, ...] = ArcRates(
        *_arc_rates(distance, recession, inverse_axis, anomaly, [u0, u1, u2, u3, u4, u5])
    )
    return rates


(r,) = reals("r")
_VARIABLES = (r0, sigma0, r, u1, u2)
LagrangeRates = matrix_of_rates("LagrangeRates", _NAMES, ("distance", "recession", "final", "u1", "u2"))
_coefficients = Setting("Lagrange's coefficients").free(r0, r, mu, low=0).free(sigma0, u1, u2)


def _in_days(r0: Expr, sigma0: Expr, r: Expr, u1: Expr, u2: Expr, mu: Expr) -> list[Expr]:
    f, g, f_rate, g_rate = _lagrange(r0, sigma0, r, [S.Zero, u1, u2])
    return [f, g / sqrt(mu), f_rate * sqrt(mu), g_rate]


class LagrangeCoefficients(NamedTuple):
    """r = f r₀ + g v₀, and v likewise with their rates."""

    f: Real
    g: Real
    f_rate: Real
    g_rate: Real


def _moves(found: LagrangeCoefficients) -> Iterator[Claim]:
    U = _closed(chi, k)
    per_anomaly = final_distance(r0, sigma0, U) / sqrt(mu)
    yield equal(Derivative(found.f, chi), found.f_rate * per_anomaly)
    yield equal(Derivative(found.g, chi), found.g_rate * per_anomaly)
    yield equal(found.f * found.g_rate - found.g * found.f_rate, 1)


@kernel(
    flown,
    given=(r0, sigma0, final_distance(r0, sigma0, _closed(chi, k)), *_closed(chi, k)[1:3], mu),
    finds=_moves,
    follows=[lagrange_coefficients_move_the_body],
    cites=[Rudzki("XV", "28")],
)
def lagrange_coefficients(
    distance: Distance, recession: Real, final: Distance, u1: Real, u2: Real, mu: Positive
) -> LagrangeCoefficients:
    """f and g in closed form, for an arc from one distance to a final one."""
    return LagrangeCoefficients(*_in_days(distance, recession, final, u1, u2, mu))


@kernel(
    _coefficients,
    given=(*_VARIABLES, mu),
    finds=lambda found: (
        equal(rate, Derivative(value, variable))
        for rate, (value, variable) in zip(found, product(_in_days(*_VARIABLES, mu), _VARIABLES), strict=True)
        if rate != 0 or value.has(variable)
    ),
    follows=[lagrange_coefficients_move_the_body],
)
def lagrange_rates(
    distance: Distance, recession: Real, final: Distance, u1: Real, u2: Real, mu: Positive
) -> tuple[Expr, ...]:
    """The partial derivatives of `lagrange_coefficients` by all its arguments but μ."""
    variables = (distance, recession, final, u1, u2)
    pairs = product(_in_days(*variables, mu), variables)
    rates: tuple[Expr, ...] = LagrangeRates(*(value.diff(variable) for value, variable in pairs))
    return rates


class InvariantRates(NamedTuple):
    """Factors: dr = a r·dr, d(r·v/√μ) = b (v·dr + r·dv), d(1/a) = c r·dr + d v·dv."""

    distance_by_place: Real
    recession_by_either: Real
    inverse_axis_by_place: Real
    inverse_axis_by_velocity: Real


def _gradients(found: InvariantRates) -> Iterator[Claim]:
    place, motion = position, velocity
    shift, boost = place.applyfunc(d), motion.applyfunc(d)
    yield equal(d(r), found[0] * place.dot(shift))
    yield equal(d(place.dot(motion) / sqrt(mu)), found[1] * (motion.dot(shift) + place.dot(boost)))
    yield equal(
        d(2 / r - motion.dot(motion) / mu), found[2] * place.dot(shift) + found[3] * motion.dot(boost)
    )


_state = (
    Setting("any state").free(*position, *velocity).free(mu, low=0, constant=True).let(r, length(position))
)


@kernel(_state, given=(r, mu), finds=_gradients)
def invariant_rates(distance: Distance, mu: Positive) -> InvariantRates:
    """How r, r·v/√μ and 1/a change with the state."""
    return InvariantRates(1 / distance, 1 / sqrt(mu), -2 / distance**3, -2 / mu)
