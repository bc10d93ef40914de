"""A spheroid: a circle of radius a, squeezed along the axis by the flattening f, and turned about it."""

from sympy import Derivative, Expr, Rational, atan, cos, pi, sin, sqrt

from .. import Setting, reals

a, b, f, e2, u, phi, psi, rho, M, N = reals("a b f e2 u phi psi rho M N")
h, k, lam, p, x, y, z = reals("h k lambda p x y z")
u_1, phi_1, M_1 = reals("u_1 phi_1 M_1")


def on_meridian(angle: Expr) -> tuple[Expr, Expr]:
    """The distances from the axis and from the equator's plane, at a reduced latitude."""
    return a * cos(angle), b * sin(angle)


def _with_point(setting: Setting, reduced: Expr, latitude: Expr, curvature_radius: Expr) -> Setting:
    """The latitude is the slope of the normal. The radius of curvature is the arc per turn of the normal."""
    outward, upward = (part.diff(reduced) for part in on_meridian(reduced))
    return setting.let(latitude, atan(-outward / upward)).let(
        curvature_radius, sqrt(outward**2 + upward**2) / Derivative(latitude, reduced)
    )


_spheroid = (
    Setting()
    .free(a, low=0, constant=True)
    .free(f, low=0, high=Rational(1, 5), constant=True)
    .let(b, a * (1 - f))
)
_out, _up = on_meridian(u)
spheroid = (
    _with_point(_spheroid.free(u, low=-pi / 2, high=pi / 2), u, phi, M)
    .let(e2, 1 - b**2 / a**2)
    .let(psi, atan(_up / _out))
    .let(rho, sqrt(_out**2 + _up**2))
    .let(N, _out / cos(phi))  # the normal, as far as the axis
    .named("spheroid")
    .where(
        {
            "a": "the equatorial radius",
            "b": "the polar radius",
            "f": "the flattening",
            "u": "the reduced latitude",
            "phi": "the geodetic latitude",
            "psi": "the geocentric latitude",
            "rho": "the distance from the centre",
            "e2": "the square of the eccentricity",
            "M": "the radius of curvature of the meridian",
            "N": "the normal, as far as the axis",
        }
    )
)


def _along_the_normal(setting: Setting) -> Setting:
    return (
        setting.free(lam, low=-pi, high=pi)
        .let(p, _out + h * cos(phi))
        .let(z, _up + h * sin(phi))
        .let(x, p * cos(lam))
        .let(y, p * sin(lam))
    )


station = _along_the_normal(spheroid.free(h)).named("station on a spheroid")
# The normals cross each other only below the centre of curvature, which is at k = 0.
above_the_evolute = _along_the_normal(spheroid.free(k, low=0).let(h, (k - 1) * M)).named(
    "point over a spheroid"
)

two_arcs = _with_point(spheroid.free(u_1, low=-pi / 2, high=pi / 2), u_1, phi_1, M_1).named("two arcs")
