"""The shadow frame, the cone, the observer, and the shadow's track.

The symbols are the almanacs': the axis is at (x, y), the observer at (ξ, η, ζ), and both cones open away from
the source, so that the umbra's radius is negative before its vertex. Ernst swaps the two triples of letters,
and gives the umbra the other sign. Lengths are in equatorial radii of the Earth.
"""

from sympy import Expr, ImmutableMatrix, Integral, Rational, atan2, cos, pi, sin

from .. import Setting, reals
from ..language.citations import Citation
from ..language.vectors import length, unit_vector, vector

_LAST_EQUATIONS = {"I": 63, "II": 216, "III": 263, "IV": 275, "V": 308}


def Ernst(equation: int, line: int | None = None) -> Citation:
    """His equations are numbered through the whole book, so the number gives the chapter."""
    chapter = next(chapter for chapter, last in _LAST_EQUATIONS.items() if equation <= last)
    return Citation("ernst-1936", chapter, str(equation), line)


def shadow_axes(right_ascension: Expr, declination: Expr) -> ImmutableMatrix:
    """Rows: the way the direction moves as its right ascension grows, as its declination does, and itself."""
    angles = reals("along across")
    toward = unit_vector(*angles)
    east, north = toward.diff(angles[0]) / cos(angles[1]), toward.diff(angles[1])
    axes = ImmutableMatrix.hstack(east, north, toward).T
    return axes.xreplace(dict(zip(angles, (right_ascension, declination), strict=True)))


# The source lies at the distance Δ from the body that casts the shadow, in the direction (a, δ).
a, delta, Delta, X, Y, Z, x, y, z = reals("a delta Delta X Y Z x y z")
caster = vector(X, Y, Z)
source = caster + Delta * unit_vector(a, delta)
_axis = Setting().free(delta, low=-pi / 2, high=pi / 2)
_caster_in_frame = shadow_axes(a, delta) * caster
frame = (
    _axis.free(a, X, Y, Z)
    .free(Delta, low=0)
    .let(x, _caster_in_frame[0])
    .let(y, _caster_in_frame[1])
    .let(z, _caster_in_frame[2])
    .named("shadow frame")
)

# A section through the axis. The line ρ cos f + ζ sin f = p passes the caster's centre at the distance k, and
# the source's at R on its other side. With k < 0 both centres are on one side: that is the umbra.
f, k, R, p, l, L, zeta = reals("f k R p l L zeta")  # noqa: E741
cone = (
    Setting("shadow cone")
    .free(f, low=-pi / 2, high=pi / 2)
    .free(Delta, low=0)
    .free(k, z, zeta)
    .let(p, k + z * sin(f))
    .let(R, (z + Delta) * sin(f) - p)
    .let(l, p / cos(f))
    .let(L, (p - zeta * sin(f)) / cos(f))
    .where(
        {
            "f": "the half angle of the cone",
            "Delta": "the distance from the caster to the source",
            "k": "the caster's radius, negative for the umbra",
            "R": "the source's radius",
            "z": "the caster's height over the fundamental plane",
            "zeta": "the observer's height over it",
            "p": "the distance of the cone's edge from the origin",
            "l": "the cone's radius in that plane",
            "L": "its radius at the observer",
        }
    )
)

# A point of the spheroid by its reduced latitude β and the hour angle H of the axis.
flattening, b, beta, H, phi, h, xi, eta, w, rho1 = reals("flattening b beta H phi h xi eta w rho_1")
_globe = _axis.free(flattening, low=0, high=Rational(1, 2)).let(b, 1 - flattening)
ground = vector(cos(beta) * cos(H), cos(beta) * sin(H), b * sin(beta))
gradient = vector(ground[0], ground[1], ground[2] / b**2)
_ground_in_frame = shadow_axes(0, delta) * ground
# The outline's half-axis northward is how far the spheroid reaches in that direction.
_north = shadow_axes(0, delta).row(1)
globe = _globe.let(rho1, length(vector(_north[0], _north[1], b * _north[2]))).named("spheroid in the frame")
spheroid = (
    globe.free(beta, low=-pi / 2, high=pi / 2)
    .free(H)
    .free(h, low=0)
    .let(phi, atan2(sin(beta) / b, cos(beta)))
    .let(xi, _ground_in_frame[0])
    .let(eta, _ground_in_frame[1])
    .let(zeta, _ground_in_frame[2])
    # The normal's part toward the source, scaled to 1 with that overhead and 0 with it on the horizon.
    .let(w, b * gradient.dot(unit_vector(0, delta)) / rho1)
    .named("point of the spheroid")
    .where(
        {
            "delta": "the declination of the axis",
            "beta": "the reduced latitude",
            "H": "the hour angle of the axis",
            "b": "the polar radius",
            "xi": "eastward in the fundamental plane",
            "eta": "northward in it",
            "zeta": "along the axis",
        }
    )
)

# An observer who turns with the Earth, while the axis drifts in declination and across the plane.
t, H0, delta0, spin, tilt, x_rate, y_rate, across, along = reals(
    "t H_0 delta_0 spin tilt x_rate y_rate across along"
)
_observer = shadow_axes(0, delta) * vector(across * cos(H), across * sin(H), along)
observer = (
    Setting("turning observer")
    .free(t)
    .free(H0, delta0, spin, tilt, x_rate, y_rate, along, constant=True)
    .free(across, low=0, constant=True)
    .let(H, H0 + spin * t)
    .let(delta, delta0 + tilt * t)
    .let(x, x_rate * t)
    .let(y, y_rate * t)
    .let(xi, _observer[0])
    .let(eta, _observer[1])
    .let(zeta, _observer[2])
)

# The axis as the observer sees it: at the speed n toward the position angle N, passing at γ when τ = 0.
n, N, gamma, tau, u, v, u_rate, v_rate, psi = reals("n N gamma tau u v u_rate v_rate psi")
track = (
    Setting("straight track")
    .free(N, gamma, constant=True)
    .free(n, low=0, constant=True)
    .free(tau)
    .let(u_rate, n * sin(N))
    .let(v_rate, n * cos(N))
    .let(u, u_rate * tau - gamma * cos(N))
    .let(v, v_rate * tau + gamma * sin(N))
    .where(
        {
            "N": "the position angle of the motion",
            "n": "its speed",
            "gamma": "the least distance",
            "tau": "the time since then",
            "u v": "the axis from the observer, east and north",
        }
    )
)
crossing = (
    track.free(L, low=0, constant=True)
    .free(psi, low=-pi / 2, high=pi / 2, constant=True)
    .fix(gamma, L * sin(psi))
    .named("track through a shadow")
)

# Two discs whose rims cross at ±half_chord, where each centre sees the half angle α of its own arc.
half_chord, alpha1, alpha2, r1, r2, rho, covered = reals("half_chord alpha_1 alpha_2 r_1 r_2 rho covered")


def _segment(radius: Expr, half_angle: Expr) -> Expr:
    """The area beyond a chord: strips of height 2r sin θ and width r sin θ dθ."""
    (theta,) = reals("theta")
    return Integral(2 * radius**2 * sin(theta) ** 2, (theta, 0, half_angle))


discs = (
    Setting("overlapping discs")
    .free(half_chord, low=0)
    .free(alpha1, alpha2, low=0, high=pi)
    .assume(alpha1 + alpha2 < pi)
    .let(r1, half_chord / sin(alpha1))
    .let(r2, half_chord / sin(alpha2))
    .let(rho, r1 * cos(alpha1) + r2 * cos(alpha2))
    .let(covered, (_segment(r1, alpha1) + _segment(r2, alpha2)) / (pi * r1**2))
)
