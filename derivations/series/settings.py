"""Two sides 1 and m about an angle x; two angles whose tangents are as 1 to m; and Legendre's polynomials."""

from functools import cache

from sympy import Expr, Symbol, atan, atan2, cos, factorial, log, pi, sin, sqrt

from .. import Setting, reals

m, x, y, distance, logarithm, inverse_square = reals("m x y rho ell J")
k = Symbol("k", integer=True)


def _two_sides(setting: Setting) -> Setting:
    """y is the angle opposite m, and ρ the third side."""
    along, across = 1 - m * cos(x), m * sin(x)
    return (
        setting.free(x)
        .let(y, atan(across / along))
        .let(distance, sqrt(along**2 + across**2))
        .let(logarithm, log(distance))
        .let(inverse_square, 1 / distance**2)
        .where(
            {"x": "the angle between the sides 1 and m", "y": "the angle opposite m", "rho": "the third side"}
        )
    )


two_sides = _two_sides(Setting("two sides and the angle between").free(m, low=-1, high=1))
# A negative m is the same figure with x half a turn on.
any_term = _two_sides(Setting("two sides, any term").free(m, low=0, high=1).free(k, low=0))

two_tangents = (
    Setting("tan y = m tan x").free(m, low=0).free(x, low=-pi, high=pi).let(y, atan2(m * sin(x), cos(x)))
)

(alpha,) = reals("alpha")
attraction = Setting("inverse distance").free(alpha, x, low=-1, high=1)
generating_function = 1 / sqrt(1 - 2 * alpha * x + alpha**2)


@cache
def legendre(degree: int) -> Expr:
    """Rodrigues's formula."""
    return ((x**2 - 1) ** degree).expand().diff(x, degree) / (2**degree * factorial(degree))
