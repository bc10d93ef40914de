"""Light in concentric layers. The one law is Fermat's, in the form d(μ t)/ds = grad μ for the tangent t.

μ = 1 + N is the index, i the angle between the ray and the vertical, and z that angle at the observer.
"""

from sympy import Expr, Rational, asin, atan2, cos, exp, pi, sin, sqrt

from .. import Setting, reals

z, i, r, r_0, h, mu, N, N_0, slope, rise = reals("z i r r_0 h mu N N_0 slope rise")


def _turn(first: tuple[Expr, Expr], second: tuple[Expr, Expr]) -> Expr:
    """The angle from one vector of the plane to another, clockwise, as zenith distances count."""
    (a, b), (c, d) = first, second
    return atan2(b * c - a * d, a * c + b * d)


# Light crosses a plane face at x, on its way between two points.
x, span, depth_1, depth_2, mu_1, mu_2, i_1, i_2, path = reals("x span depth_1 depth_2 mu_1 mu_2 i_1 i_2 path")
one_face = (
    Setting("one refracting face")
    .free(x)
    .free(span, depth_1, depth_2, mu_1, mu_2, low=0, constant=True)
    .let(i_1, atan2(x, depth_1))
    .let(i_2, atan2(span - x, depth_2))
    .let(path, mu_1 * sqrt(x**2 + depth_1**2) + mu_2 * sqrt((span - x) ** 2 + depth_2**2))
    .where(
        {
            "x": "where the ray crosses the face",
            "mu_1 mu_2": "the two indices",
            "i_1 i_2": "the angles with the normal",
            "path": "the optical path",
        }
    )
)

# A short step ds along the ray, from the point (0, r), where dμ/dr is `slope`.
ds, r_next, mu_next, di, bend = reals("ds r_next mu_next di bend")
_tangent = sin(i), cos(i)
_place, _momentum = (ds * sin(i), r + ds * cos(i)), (mu * sin(i), mu * cos(i) + ds * slope)
step_of_a_ray = (
    Setting("step of a ray")
    .free(r, mu, ds, low=0)
    .free(i, low=0, high=pi)
    .free(slope)
    .let(r_next, sqrt(_place[0] ** 2 + _place[1] ** 2))
    .let(mu_next, sqrt(_momentum[0] ** 2 + _momentum[1] ** 2))
    .let(bend, _turn(_tangent, _momentum))
    .let(di, bend - atan2(*_place))  # the vertical turns too
    .where(
        {
            "r": "the distance from the centre",
            "mu": "the index",
            "ds": "the length of the step",
            "i": "the inclination to the vertical",
            "slope": "dμ/dr",
            "r_next": "the distance after the step",
            "mu_next": "the index after it",
            "bend": "how far the ray turns",
            "di": "the change of inclination",
        }
    )
)

# A point on the rising part of a ray, placed by the invariant μ r sin i. `rise` is μr / μ₀r₀ − 1.
_observer = Setting().free(r_0, low=0, constant=True).free(N_0, low=0, constant=True)
ray = (
    _observer.free(z, low=0, high=pi)
    .free(i, low=0, high=pi / 2)
    .free(N, low=0)
    .let(mu, 1 + N)
    .let(r, (1 + N_0) * r_0 * sin(z) / (mu * sin(i)))
    .let(h, r - r_0)
    .let(rise, mu * r / ((1 + N_0) * r_0) - 1)
    .named("ray")
)
# The ray climbs only where μr grows with r, at the rate `growth`.
(growth,) = reals("growth")
climbing_ray = ray.free(growth, low=0).let(slope, (growth - mu) / r)

near_the_zenith = (
    Setting("ray near the zenith")
    .free(z, low=0, high=pi / 2)
    .free(rise, low=0)
    .let(i, asin(sin(z) / (1 + rise)))
)

# Air in which the index is a power of the radius, μ ∝ r⁻ᵏ, at r = r₁ eˣ.
k, r_1 = reals("k r_1")
power_law = (
    Setting("index as a power of the radius")
    .free(r_0, r_1, mu_1, low=0, constant=True)
    .free(k, low=-100, high=100, constant=True)
    .free(x, low=-1, high=1)
    .let(r, r_1 * exp(x))
    .let(mu, mu_1 * exp(-k * x))
)

# A whole atmosphere of that kind, with k = 1/n. μr grows by the factor sec w on the way up. The ray bends by
# a constant 1/(n − 1) of its change of inclination, as the theorem `power_law_bends_evenly` shows.
n, w, R, R_90 = reals("n w R R_90")
bradley = (
    Setting("Bradley's atmosphere")
    .free(n, low=1)
    .free(z, w, low=0, high=pi / 2)
    .let(i, asin(sin(z) * cos(w)))
    .let(R, (z - i) / (n - 1))
    .let(R_90, (pi / 2 - asin(cos(w))) / (n - 1))
    .where(
        {
            "z": "the zenith distance",
            "w": "μr grows by the factor sec w on the way up",
            "n": "μ goes as the power −1/n of r",
            "i": "the inclination at the top of the air",
            "R": "the refraction",
            "R_90": "that at the horizon",
        }
    )
)

# Newton's first atmosphere: the index falls by η for each Earth radius of height, to 1 at the height s.
eta, s, K = reals("eta s K")
linear = (
    Setting("linear atmosphere")
    .free(z, low=0, high=pi / 2, constant=True)
    .free(eta, low=0, high=1, constant=True)
    .free(w, low=0)
    .let(s, w**2)
    .let(K, eta * s)
    .let(R_90, eta * sqrt(2 * s / (1 - eta)))
)

# An ideal gas at rest under constant gravity. G is gravity over the gas constant, in kelvins a metre.
T, T_0, lapse, G, H = reals("T T_0 lapse G H")
column = (
    Setting("column of air")
    .free(N_0, T_0, lapse, G, low=0, constant=True)
    .free(h)
    .let(T, T_0 - lapse * h)
    .assume(T > 0)
    .let(H, T / G)
)
layer = Setting("layer of air").free(N_0, H, low=0, constant=True).free(h)

# Gladstone and Dale's law, with the measured constants that the IAG recommended in 1999. Densities are in
# hPa/K, wavelengths in µm. The relative humidity is a ratio of mixing ratios.
p, p_w, p_s, humidity, wavelength, density, celsius = reals("p p_w p_s humidity lambda rho t")
DRY_AIR = Rational("77.53484e-6"), Rational("4.39108e-7"), Rational("3.666e-9")
WATER = Rational("11.2684e-6")
moist_air = (
    Setting("moist air")
    .free(T, wavelength, p_w, low=0)
    .free(x, mu, low=0)  # the dry air for each part of vapour: as it is, and at saturation
    .let(p, p_w * (1 + x))
    .let(p_s, p / (1 + mu))
    .let(humidity, mu / x)
    .let(density, p / T)
    .let(N, density * sum(c / wavelength ** (2 * j) for j, c in enumerate(DRY_AIR)) - WATER * p_w / T)
)

# A star raised by R towards the zenith, which lies at the parallactic angle q east of north.
delta, q, dt, d_delta = reals("delta q dt d_delta")
_out, _east, _north = cos(R), sin(R) * sin(q), sin(R) * cos(q)
raised_star = (
    Setting("star raised along its vertical")
    .free(delta, low=-pi / 2, high=pi / 2)
    .free(q, R)
    .let(dt, -atan2(_east, _out * cos(delta) - _north * sin(delta)))
    .let(d_delta, asin(_out * sin(delta) + _north * cos(delta)) - delta)
)
