"""Three places in one plane with the Sun, and the ratios of the triangles between them."""

from collections.abc import Iterator

from sympy import Expr, cos, pi, sin

from .. import Rudzki, Setting, approximately, equal, reals, theorem
from ..kepler.series import f_and_g
from ..language.claims import Claim
from ..language.vectors import vector

p, e, v, f1, f3, mu = reals("p e v f1 f3 mu")
r1, r2, r3, n1, n3, P, Q = reals("r1 r2 r3 n1 n3 P Q")
area12, area23, area13 = reals("area12 area23 area13")
_ANOMALIES = (v - 2 * f3, v, v + 2 * f1)

# Each f is half the angle between the two radii whose index it lacks. The areas are doubled.
three_places = (
    Setting("three places on a conic")
    .free(p, e, mu, low=0)
    .free(v, low=-pi, high=pi)
    .free(f1, f3, low=0, high=pi / 4)
    .let(r1, p / (1 + e * cos(_ANOMALIES[0])))
    .let(r2, p / (1 + e * cos(_ANOMALIES[1])))
    .let(r3, p / (1 + e * cos(_ANOMALIES[2])))
    .assume(r1 > 0, r2 > 0, r3 > 0)
    .let(area12, r1 * r2 * sin(2 * f3))
    .let(area23, r2 * r3 * sin(2 * f1))
    .let(area13, r1 * r3 * sin(2 * f1 + 2 * f3))
    .let(n1, area23 / area13)
    .let(n3, area12 / area13)
    .let(P, n3 / n1)
    .let(Q, 2 * r2**3 * (n1 + n3 - 1))
    .where(
        {
            "p": "the parameter",
            "e": "the eccentricity",
            "v": "the true anomaly of the middle place",
            "f1 f3": "half the angles between the radii",
            "r1 r2 r3": "the radii",
            "area12 area23 area13": "twice the triangles",
        }
    )
)


@theorem(three_places, cites=[Rudzki("XV", "25"), Rudzki("XVII", "2")])
def plane_of_three_places() -> Iterator[Claim]:
    """The middle radius is n₁ times the first plus n₃ times the last, and the three fix the parameter."""
    first, middle, last = (r * vector(cos(u), sin(u)) for r, u in zip((r1, r2, r3), _ANOMALIES, strict=True))
    yield from map(equal, middle, n1 * first + n3 * last)
    yield equal(p * (n1 + n3 - 1), n1 * r1 + n3 * r3 - r2)


before, after, rate, speed2 = reals("before after rate speed2")
short_arc = Setting("short arc of an orbit").free(r2, mu, before, after, speed2, low=0).free(rate)


def triangle_ratios_in_series() -> tuple[Expr, Expr]:
    """n₁ and n₃ from the f and g series. `rate` is dr/dt at the middle place."""
    state = (mu / r2**3, rate / r2, speed2 / r2**2 - mu / r2**3)
    (f_1, g_1), (f_3, g_3) = f_and_g(4, -before, *state), f_and_g(4, after, *state)
    whole = f_1 * g_3 - f_3 * g_1
    return g_3 / whole, -g_1 / whole


@theorem(short_arc, cites=[Rudzki("XV", "33", 7339)])
def triangles_and_times() -> Iterator[Claim]:
    """The triangles are as the times, but for a term of the second order that needs only the distance."""
    whole = before + after
    for ratio, own, other in zip(triangle_ratios_in_series(), (after, before), (before, after), strict=True):
        series = own / whole * (1 + mu * other * (whole + own) / (6 * r2**3))
        yield approximately(ratio, series, small=(before, after), order=2)
