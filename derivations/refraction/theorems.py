"""The ray's invariant and the refraction integral (Rudzki VIII; Krylov on Newton; Gauss's lectures §43)."""

from collections.abc import Iterator

from sympy import Derivative, Expr, cos, sin, tan

from .. import Gauss, Rudzki, approximately, equal, theorem
from ..language.citations import Krylov
from ..language.claims import Claim
from . import settings as s
from .settings import R_90, R, bend, di, ds, eta, i, k, mu, n, r, slope, z

Claims = Iterator[Claim]


def bending_per_inclination(index: Expr, radius: Expr, gradient: Expr) -> Expr:
    """The integrand of the refraction over i. Unlike that over μ, it is finite at the horizon."""
    return -radius * gradient / (index + radius * gradient)


@theorem(s.one_face, cites=[Rudzki("VIII")])
def law_of_sines() -> Claim:
    """The optical path is stationary exactly where Snell's law holds."""
    return equal(Derivative(s.path, s.x), s.mu_1 * sin(s.i_1) - s.mu_2 * sin(s.i_2))


@theorem(s.step_of_a_ray, cites=[Rudzki("VIII", "15"), Krylov("Refraction §2")])
def ray_invariant() -> Claims:
    """The step keeps its tangent a unit vector, and leaves μ r sin i as it was."""
    yield approximately(s.mu_next, mu + slope * (s.r_next - r), small=ds, order=1)
    yield approximately(s.mu_next * s.r_next * sin(i + di), mu * r * sin(i), small=ds, order=1)


@theorem(s.step_of_a_ray, cites=[Rudzki("VIII", "16"), Krylov("Refraction §2", "3"), Gauss(43)])
def refraction_integral() -> Claims:
    """The bending of one step, by the change of the index and by the change of the inclination."""
    yield approximately(bend, -tan(i) * (s.mu_next - mu) / mu, small=ds, order=1)
    yield approximately(bend, -bending_per_inclination(mu, r, slope) * di, small=ds, order=1)


@theorem(s.power_law, cites=[Gauss(43, None, 13851)])
def power_law_bends_evenly() -> Claim:
    """Where the index is a power of the radius, the integrand over i is constant."""
    return equal(bending_per_inclination(mu, r, Derivative(mu, r)), k / (1 - k))


@theorem(s.bradley, cites=[Gauss(43, None, 13873)])
def bradleys_rule() -> Claims:
    """The refraction goes as the tangent of the zenith distance less a multiple of the refraction."""
    half = (n - 1) / 2
    yield equal(cos((n - 1) * R_90) * sin(z), sin(z - (n - 1) * R))
    yield equal(tan(half * R), tan(half * R_90) ** 2 * tan(z - half * R))


@theorem(s.linear, cites=[Krylov("Refraction §4", "32")])
def linear_radicand() -> Claim:
    """What stands under the root of the integral for a thin linear atmosphere."""
    exact = ((1 - eta * s.s / (1 + s.K)) * (1 + s.s)) ** 2 - sin(z) ** 2
    return approximately(exact, cos(z) ** 2 + 2 * (1 - eta) * s.s, small=s.w, order=2)
