"""One direction in three frames, and the triangle of pole, zenith and star.

The symbols follow Rudzki VI: the azimuth A runs from south through west.
`azimuth` runs from north through east.
"""

from sympy import Expr, ImmutableMatrix, asin, atan2, pi

from .. import Setting, reals
from ..language.vectors import signed_corner, turn_axes, unit_vector, vector
from ..sphere.settings import Parts, triangle_of

t, delta, phi, h, A, azimuth, q, zeta = reals("t delta phi h A azimuth q zeta")
alpha, epsilon, lam, beta, theta = reals("alpha epsilon lambda beta theta")


def horizon_axes(latitude: Expr) -> ImmutableMatrix:
    """From (equator on the meridian, west, pole) to (south, west, zenith)."""
    return turn_axes("y", pi / 2 - latitude)


def ecliptic_axes(obliquity: Expr) -> ImmutableMatrix:
    """From (equinox, right ascension 6h, pole) to (equinox, solstice, pole of the ecliptic)."""
    return turn_axes("x", obliquity)


def _with_horizon(setting: Setting) -> Setting:
    star = horizon_axes(phi) * unit_vector(t, delta)
    south, west, up = star
    return (
        setting.free(phi, low=-pi / 2, high=pi / 2)
        .let(h, asin(up))
        .let(zeta, pi / 2 - h)
        .let(A, atan2(west, south))
        .let(azimuth, A + pi)
        # The axes are left-handed, so this is the angle from the pole round to the zenith.
        .let(q, signed_corner(star, horizon_axes(phi) * vector(0, 0, 1), vector(0, 0, 1)))
        .where(
            {
                "t": "the hour angle",
                "phi": "the latitude",
                "h": "the altitude",
                "zeta": "the zenith distance",
                "A": "the azimuth, from south through west",
                "q": "the parallactic angle",
            }
        )
    )


_star = Setting().free(delta, low=-pi / 2, high=pi / 2).where({"delta": "the declination"})
sky = _with_horizon(_star.free(t)).named("sky")

_equinox, _solstice, _north = ecliptic_axes(epsilon) * unit_vector(alpha, delta)
ecliptic = (
    _star.free(alpha, epsilon)
    .let(lam, atan2(_solstice, _equinox))
    .let(beta, asin(_north))
    .named("ecliptic")
    .where(
        {
            "alpha": "the right ascension",
            "epsilon": "the obliquity",
            "lambda": "the longitude",
            "beta": "the latitude",
        }
    )
)

# The sidereal time is the right ascension of the meridian.
whole_sky = _with_horizon(ecliptic.free(theta).let(t, theta - alpha)).named("sky and ecliptic")

# A star west of the meridian. Its sides: the pole distances of the star and the zenith, and ζ between them.
p, psi, Z, H = reals("p psi Z H")
western_star = (
    triangle_of("pole-zenith-star triangle", Parts(p, zeta, psi, Z, t, q))
    .let(delta, pi / 2 - p)
    .let(h, pi / 2 - zeta)
    .let(phi, pi / 2 - psi)
    .let(A, pi - Z)
    .let(azimuth, A + pi)
    .let(H, (zeta + phi + delta) / 2)
    .where(
        {
            "delta": "the declination",
            "h": "the altitude",
            "phi": "the latitude",
            "A": "the azimuth, from south through west",
        }
    )
)
setting_star = western_star.fix(zeta, pi / 2).named("star on the horizon")
