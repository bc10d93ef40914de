"""The anomalies on the three conics (Rudzki XIII §6-8; Gauss's lectures §52)."""

from collections.abc import Iterator

from sympy import Derivative, Expr, cos, cosh, exp, log, pi, sec, sin, sinh, sqrt, tan, tanh

from .. import Gauss, Rudzki, approximately, d, equal, theorem
from ..language.claims import Claim
from .settings import D, E, F, H, M, a, b, e, ellipse, hyperbola, n, p, parabola, phi, r, t, v

Claims = Iterator[Claim]


def _distance_from_other_focus(apart: Expr) -> Expr:
    return sqrt((r * cos(v) + apart) ** 2 + (r * sin(v)) ** 2)


@theorem(ellipse, cites=[Rudzki("XIII", "38", 5525), Gauss(52, "II", 14561), Gauss(52, "III", 14563)])
def radius_on_the_ellipse() -> Claims:
    """The curve is an ellipse about its focus: the distances from the two foci add up to 2a."""
    yield equal(r + _distance_from_other_focus(2 * a * e), 2 * a)
    yield equal(r, a * (1 - e * cos(E)))
    yield equal(r, p / (1 + e * cos(v)))


@theorem(ellipse, cites=[Rudzki("XIII", "36", 5513), Rudzki("XIII", "37", 5517), Gauss(52, "IV", 14565)])
def true_from_eccentric() -> Claims:
    """The true anomaly from the eccentric one, and back."""
    yield equal(r * sin(v), a * sqrt(1 - e**2) * sin(E))
    yield equal(r * cos(v), a * cos(E) - a * e)
    yield equal(cos(v), (cos(E) - e) / (1 - e * cos(E)))
    yield equal(cos(E), (cos(v) + e) / (1 + e * cos(v)))


@theorem(ellipse, cites=[Rudzki("XIII", "39", 5529), Rudzki("XIII", "40", 5533), Gauss(52, "9", 14555)])
def half_anomalies() -> Claims:
    """The same in half angles, which leave no doubt of the quadrant."""
    yield equal(sqrt(r) * cos(v / 2), sqrt(a * (1 - e)) * cos(E / 2))
    yield equal(sqrt(r) * sin(v / 2), sqrt(a * (1 + e)) * sin(E / 2))
    yield equal(tan(v / 2), sqrt((1 + e) / (1 - e)) * tan(E / 2))
    yield equal(tan(v / 2), tan(pi / 4 + phi / 2) * tan(E / 2))


@theorem(ellipse, cites=[Gauss(52, "X", 14579), Gauss(52, "XI", 14581)])
def anomalies_apart() -> Claims:
    """Half the difference and half the sum of the two anomalies."""
    yield equal(sin((v - E) / 2), sin(phi / 2) * sin(E) * sqrt(a / r))
    yield equal(sin((v + E) / 2), cos(phi / 2) * sin(E) * sqrt(a / r))


@theorem(ellipse, cites=[Rudzki("XIII", "41", 5537), Rudzki("XIII", "42", 5557)])
def keplers_equation() -> Claims:
    """The area swept, and the constant rate at which it grows."""
    yield equal(M, E - e * sin(E))
    yield equal(r**2 * d(v), n * a**2 * sqrt(1 - e**2) * d(t))


@theorem(ellipse)
def elliptic_differentials() -> Claims:
    """How the anomalies change along the orbit, and with the eccentricity."""
    yield equal(Derivative(v, E), b / r)
    yield equal(Derivative(E, M), a / r)
    yield equal(d(M), r / a * d(E) - sin(E) * d(e))
    yield equal(d(v), a * b / r**2 * d(M) + sin(v) * (2 + e * cos(v)) / (1 - e**2) * d(e))


@theorem(ellipse)
def nearly_circular() -> Claims:
    """The eccentric anomaly and the equation of the centre, in powers of the eccentricity."""
    yield approximately(E, M + e * sin(M) + e**2 / 2 * sin(2 * M), small=e, order=2)
    yield approximately(sin(v - M), 2 * e * sin(M) + 5 * e**2 / 4 * sin(2 * M), small=e, order=2)


@theorem(parabola, cites=[Rudzki("XIII", "45", 5697), Rudzki("XIII", "46", 5717)])
def barkers_equation() -> Claims:
    """Each point is as far from the focus as from the directrix. The area swept is a cubic in tan(v/2)."""
    yield equal(r, p - r * cos(v))
    yield equal(r, p / (2 * cos(v / 2) ** 2))
    yield equal(D, tan(v / 2))
    yield equal(n * t, tan(v / 2) + tan(v / 2) ** 3 / 3)
    yield equal(r**2 * d(v), n * p**2 / 2 * d(t))


@theorem(hyperbola, cites=[Rudzki("XIII", "48", 5791), Rudzki("XIII", "49", 5799)])
def hyperbolic_equation() -> Claims:
    """The distances from the two foci differ by 2a. The area swept gives Kepler's equation."""
    yield equal(_distance_from_other_focus(-2 * a * e) - r, 2 * a)
    yield equal(r, a * (e * cosh(H) - 1))
    yield equal(r, p / (1 + e * cos(v)))
    yield equal(tan(v / 2), sqrt((e + 1) / (e - 1)) * tanh(H / 2))
    yield equal(n * t, e * sinh(H) - H)
    yield equal(r**2 * d(v), n * a**2 * sqrt(e**2 - 1) * d(t))


@theorem(hyperbola, cites=[Rudzki("XIII", "48 bis", 5831), Rudzki("XIII", "49 bis", 5833)])
def gudermannian_form() -> Claims:
    """The hyperbola in circular functions of F, where tan F = sinh H."""
    yield equal(exp(H), tan(pi / 4 + F / 2))
    yield equal(tanh(H / 2), tan(F / 2))
    yield equal(r, a * (e * sec(F) - 1))
    yield equal(n * t, e * tan(F) - log(tan(pi / 4 + F / 2)))
