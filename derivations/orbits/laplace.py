"""Laplace's method: the equation of motion, along a line of sight with known derivatives."""

from sympy import Expr, ImmutableMatrix

from .. import Positive, Real, Setting, equal, kernel, reals, theorem
from ..kepler.motion import with_vector
from ..language.citations import Krylov
from ..language.claims import Claim
from ..language.vectors import vector
from .gauss import DistanceLaw

rho, rho_1, rho_2, r, mu, t = reals("rho rho_1 rho_2 r mu t")
u, u_1, u_2, R, R_2 = (vector(*reals(f"{name}x {name}y {name}z")) for name in ("u", "u1", "u2", "R", "R2"))


def _near(value: Expr, first: Expr, second: Expr) -> Expr:
    return value + first * t + second * t**2 / 2


_SEEN = _near(rho, rho_1, rho_2) * _near(u, u_1, u_2)
_RELATIVE = _SEEN.diff(t, 2).subs(t, 0)

# The observer's acceleration is what is left of the body's, −μr/r³, without that along the line of sight.
moving = Setting("moving line of sight").free(r, mu, low=0).free(rho, rho_1, rho_2, *u, *u_1, *u_2, *R)
moving = with_vector(moving, R_2, -mu * (R + rho * u) / r**3 - _RELATIVE)


def _law(observer: Expr, acceleration: Expr, sight: Expr, mu: Expr) -> DistanceLaw:
    return DistanceLaw(-acceleration / sight, -mu * observer / sight)


def _products(square_to: ImmutableMatrix, sight: ImmutableMatrix) -> tuple[Expr, Expr, Expr, Expr]:
    across = u.cross(square_to)
    return R.dot(across), R_2.dot(across), sight.dot(across), mu


@theorem(moving, cites=[Krylov("Talk 2 §3", "I")])
def rate_of_the_distance() -> Claim:
    """With u × u″ in place of u × u′, and 2u′ in place of u″, the same law gives dρ/dt."""
    law = _law(*_products(u_2, 2 * u_1))
    return equal(law.constant + law.factor / r**3, rho_1)


@kernel(
    moving,
    given=_products(u_1, u_2),
    finds=lambda law: [equal(law.constant + law.factor / r**3, rho)],
    follows=[rate_of_the_distance],
    cites=[Krylov("Talk 2 §3", "III")],
)
def laplace_distance_law(observer: Real, acceleration: Real, sight: Real, mu: Positive) -> DistanceLaw:
    """The distance from the observer, in terms of that from the Sun.

    The first three arguments are the observer's place R, R″ and u″, each times u × u′.
    """
    return _law(observer, acceleration, sight, mu)
