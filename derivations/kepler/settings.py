"""The three conics as curves about a focus, and the law of areas that puts time on them.

Time counts from perihelion. The hyperbola's a is positive here; Rudzki's is its negative.
"""

from collections.abc import Callable

from sympy import Expr, Integral, Rational, Symbol, asin, atan, atan2, cos, cosh, pi, sin, sinh, sqrt, tan

from .. import Setting, reals

a, b, e, p, q, r, v, E, M, n, t, phi = reals("a b e p q r v E M n t phi")
H, F, D = reals("H F D")

Curve = Callable[[Expr], tuple[Expr, Expr]]


def on_ellipse(anomaly: Expr) -> tuple[Expr, Expr]:
    """A circle of radius a, squeezed to the height b, seen from the focus."""
    return a * cos(anomaly) - a * e, b * sin(anomaly)


def eccentric_at(true_anomaly: Expr, eccentricity: Expr) -> Expr:
    return 2 * atan(sqrt((1 - eccentricity) / (1 + eccentricity)) * tan(true_anomaly / 2))


def on_parabola(anomaly: Expr) -> tuple[Expr, Expr]:
    return q * (1 - anomaly**2), 2 * q * anomaly


def on_hyperbola(anomaly: Expr) -> tuple[Expr, Expr]:
    return a * e - a * cosh(anomaly), b * sinh(anomaly)


def _in_motion(conic: Setting, curve: Curve, anomaly: Symbol, unit_area: Expr) -> Setting:
    """The law of areas: the mean anomaly is the area swept, in `unit_area`, and grows evenly with time."""
    (u,) = reals("u")
    x, y = curve(u)
    swept = Integral((x * y.diff(u) - y * x.diff(u)) / 2, (u, 0, anomaly))
    x, y = curve(anomaly)
    return (
        conic.free(n, low=0, constant=True)
        .let(r, sqrt(x**2 + y**2))
        .let(v, atan2(y, x))
        .let(M, swept / unit_area)
        .let(t, M / n)
        .where(
            {
                "n": "the mean motion",
                "r": "the distance from the focus",
                "v": "the true anomaly",
                "M": "the mean anomaly, which measures the area swept",
                "t": "the time since perihelion",
                "e": "the eccentricity",
                "p": "the parameter",
                "q": "the perihelion distance",
            }
        )
    )


ellipse = _in_motion(
    Setting("ellipse")
    .free(a, low=0, constant=True)
    .free(e, low=0, high=1, constant=True)
    .free(E, low=-pi, high=pi)
    .let(phi, asin(e))
    .let(b, a * sqrt(1 - e**2))
    .let(p, b**2 / a)
    .let(q, on_ellipse(0)[0])
    .where(
        {
            "a": "the semi-major axis",
            "b": "the semi-minor axis",
            "E": "the eccentric anomaly",
            "phi": "the angle of eccentricity",
        }
    ),
    on_ellipse,
    E,
    a * b / 2,
)

parabola = _in_motion(
    Setting("parabola")
    .free(q, low=0, constant=True)
    .free(D)
    .let(e, Rational(1))
    .let(p, on_parabola(1)[1])
    .where({"D": "it places the body at (q (1 − D²), 2 q D)"}),
    on_parabola,
    D,
    q**2,
)

hyperbola = _in_motion(
    Setting("hyperbola")
    .free(a, low=0, constant=True)
    .free(e, low=1, constant=True)
    .free(H)
    .let(F, atan(sinh(H)))
    .let(b, a * sqrt(e**2 - 1))
    .let(p, b**2 / a)
    .let(q, on_hyperbola(0)[0])
    .where({"a b": "the semi-axes", "H": "the hyperbolic anomaly"}),
    on_hyperbola,
    H,
    a * b / 2,
)

# The same place on the ellipse, k revolutions later.
k = Symbol("k", integer=True)
E_k, M_k, v_k = reals("E_k M_k v_k")
revolutions = (
    ellipse.named("ellipse, any revolution")
    .free(k, constant=True)
    .let(E_k, E + 2 * pi * k)
    .let(M_k, M + 2 * pi * k)
    .let(v_k, v + 2 * pi * k)
)
