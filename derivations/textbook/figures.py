"""The plane triangle, and the ellipsoid of revolution."""

from sympy import Derivative, Symbol, atan, cos, pi, sin, sqrt, tan

from .. import Setting, reals

a, b, c, A, B, C, s, K, R, r = reals("a b c A B C s K R r")


def _plane_triangle() -> Setting:
    """Three points on a circle. Each side is a chord, whose arc is twice the angle that faces it."""
    setting = (
        Setting("plane triangle")
        .free(R, low=0)
        .free(A, B, low=0, high=pi)
        .assume(pi - A - B > 0)
        .let(C, pi - A - B)
        .let(a, 2 * R * sin(A))
        .let(b, 2 * R * sin(B))
        .let(c, 2 * R * sin(C))
        .let(s, (a + b + c) / 2)
        .let(K, c * b * sin(A) / 2)
        .let(r, K / s)
    )
    for side, following, preceding, angle in ((a, b, c, C), (b, c, a, A), (c, a, b, B)):
        height, median, exradius = (Symbol(f"{stem}_{side}", real=True) for stem in "hmr")
        rise, run = following * sin(angle), following * cos(angle)
        setting = (
            setting.let(height, rise)
            .let(median, sqrt(rise**2 + (run - side / 2) ** 2))
            .let(exradius, 2 * K / (following + preceding - side))
        )
    return setting


plane_triangle = _plane_triangle()

e, second, f, n, phi, beta, psi, lam = reals("e e' f n phi beta psi lambda")
h, p, x, y, z, X, Y, Z, M, N, W = reals("h p x y z X Y Z M N W")

# The point is the one whose normal has the latitude φ. The radii of curvature are measured there.
ellipsoid = (
    Setting("ellipsoid")
    .free(a, low=0, constant=True)
    .free(e, low=0, high=1, constant=True)
    .free(phi, low=-pi / 2, high=pi / 2)
    .free(lam, low=-pi, high=pi)
    .free(h)
    .let(b, a * sqrt(1 - e**2))
    .let(second, a * e / b)
    .let(f, (a - b) / a)
    .let(n, (a - b) / (a + b))
    .let(beta, atan(b / a * tan(phi)))
    .let(p, a * cos(beta))
    .let(x, p * cos(lam))
    .let(y, p * sin(lam))
    .let(z, b * sin(beta))
    .let(r, sqrt(p**2 + z**2))
    .let(psi, atan(z / p))
    .let(N, p / cos(phi))
    .let(M, Derivative(z, phi) / cos(phi))
    .let(W, a / N)
    .let(X, x + h * cos(phi) * cos(lam))
    .let(Y, y + h * cos(phi) * sin(lam))
    .let(Z, z + h * sin(phi))
)
