"""The conic through two places in a given time, in the variables of Lancaster and Blanchard.

λ² = 1 − c/s for the chord c and the half perimeter s, and λ is negative beyond half a turn. x² = 1 − s/2a,
so x is 1 on the parabola. T = t √(2μ/s³). See D. Izzo, Celest. Mech. Dyn. Astron. 121, 1 (2015).
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import (
    Abs,
    Derivative,
    Expr,
    Piecewise,
    Rational,
    S,
    acos,
    asinh,
    atan2,
    cos,
    log,
    oo,
    pi,
    sin,
    sqrt,
)

from .. import (
    Distance,
    Domain,
    NonNegative,
    Positive,
    Real,
    Rudzki,
    Setting,
    approximately,
    cbrt,
    equal,
    grouped,
    kernel,
    reals,
    theorem,
)
from ..language.claims import Claim
from ..language.functions import reduced_x_minus_sin, sinh_minus_x
from ..language.vectors import length, vector
from . import transfers as two
from .branches import are, by_conic, on_their_branches
from .motion import AXES, tilted
from .settings import a, p
from .transfers import T, area, c, lam, mu, r1, r2, recession1, recession2, s, t, x

Shape: TypeAlias = Annotated[Expr, Domain(-1, 1)]
Energy: TypeAlias = Annotated[Expr, Domain(-1, oo)]

_LAMBERT = [Rudzki("XV", "12"), Rudzki("XV", "16")]
_THEOREMS = (two.lamberts_theorem, two.lamberts_theorem_on_the_hyperbola, two.eulers_theorem)
half, turns, outward, sideways, reach = reals("half turns outward sideways reach")
_triangle = tilted.named("two radii").free(r1, r2, low=0).free(half, low=0, high=pi / 2)
_FIRST, _SECOND = AXES * vector(r1, 0, 0), AXES * vector(cos(2 * half), sin(2 * half), 0) * r2


class TransferTriangle(NamedTuple):
    """The radii, the chord, √(r₁r₂) times the cosine of half their angle, and their vector product."""

    first: NonNegative
    second: NonNegative
    chord: NonNegative
    reach: NonNegative
    nx: Real
    ny: Real
    nz: Real


@kernel(
    _triangle,
    given=(*_FIRST, *_SECOND),
    finds=(
        r1,
        r2,
        sqrt(r1**2 + r2**2 - 2 * r1 * r2 * cos(2 * half)),
        sqrt(r1 * r2) * cos(half),
        *AXES[:, 2] * r1 * r2 * sin(2 * half),
    ),
)
def transfer_triangle(x1: Real, y1: Real, z1: Real, x2: Real, y2: Real, z2: Real) -> TransferTriangle:
    """The triangle of two places and the centre of attraction."""
    one, other = vector(x1, y1, z1), vector(x2, y2, z2)
    first, second, chord = (length(side) for side in (one, other, other - one))
    normal, inner = one.cross(other).applyfunc(grouped), grouped(one.dot(other))
    square = Piecewise(
        (normal.dot(normal) / (first * second - inner), inner < 0), (first * second + inner, True)
    )
    return TransferTriangle(first, second, chord, sqrt(grouped(square / 2)), *normal)


class TransferShape(NamedTuple):
    """λ and T."""

    shape: Real
    time: Positive


@kernel(two.elliptic, given=(r1, r2, c, lam * s, t, mu), finds=(lam, T), follows=_THEOREMS, cites=_LAMBERT)
def transfer_shape(
    first: Distance, second: Distance, chord: Distance, reach: Real, time: Positive, mu: Positive
) -> TransferShape:
    """The two numbers on which a transfer depends. `reach` is negative for the long way round."""
    inverse = grouped(2 / (first + second + chord))
    return TransferShape(reach * inverse, time * inverse * sqrt(grouped(2 * mu * inverse)))


def _narrowness(shape: Expr) -> Expr:
    return grouped((1 - shape) * (1 + shape))


def _y(x: Expr, shape: Expr) -> Expr:
    return sqrt(_narrowness(shape) + grouped(shape * x) ** 2)


def _y_plus(term: Expr, y: Expr, difference_of_squares: Expr) -> Expr:
    """y + term, where y² − term² is known, so that nothing need cancel."""
    return Piecewise((difference_of_squares / (y - term), y + 2 * term < 0), (y + term, True))


def _time(x: Expr, shape: Expr, turns: Expr) -> Expr:
    narrow, y, closed = _narrowness(shape), _y(x, shape), grouped((1 - x) * (1 + x))
    u, eta = sqrt(Abs(closed)), _y_plus(-grouped(shape * x), y, narrow)
    sine, cube = grouped(eta * u), grouped(u * Abs(closed))
    psi = atan2(sine, x * y + shape * closed)
    swept = by_conic(1 - x, reduced_x_minus_sin(psi) + pi * turns, sinh_minus_x(asinh(sine)), eta**3 / 6)
    # y² − x² = (1 − λ²)(1 − x²)
    above, below = (
        Piecewise((behind, x < 0), (ahead, True)) for behind, ahead in ((y - x, narrow), (closed, x + y))
    )
    return swept / by_conic(1 - x, cube, cube, S.One) + (1 + shape) * above / below


_y_free, _u = sqrt(1 - lam**2 * (1 - x**2)), sqrt(x**2 - 1)
_OPEN_TIME = (log((x + _u) * (_y_free - lam * _u)) / _u - x + lam * _y_free) / (1 - x**2)


@theorem(two.hyperbolic)
def transfer_time_on_the_hyperbola() -> Iterator[Claim]:
    """The kernel `transfer_time` is right on the hyperbola too."""
    yield from are(two.hyperbolic, T)(_time(x, lam, S.Zero))
    yield equal(T, _OPEN_TIME)


@theorem(two.parabolic)
def transfer_time_on_the_parabola() -> Iterator[Claim]:
    """The kernel `transfer_time` is right on the parabola too."""
    yield equal(T, 2 * (1 - lam**3) / 3)
    yield equal(_time(S.One, turns, S.Zero), 2 * (1 - turns**3) / 3)


_many = two.elliptic.free(turns, low=0)


@kernel(
    _many,
    given=(x, lam, turns),
    finds=are(_many, T * (1 + turns * 2 * pi * sqrt(a**3 / mu) / t)),
    follows=[transfer_time_on_the_hyperbola, transfer_time_on_the_parabola],
    cites=_LAMBERT,
)
def transfer_time(energy: Energy, shape: Shape, revolutions: NonNegative) -> Positive:
    """T for given x and λ, as a sum of positive terms. Whole revolutions count on an ellipse alone."""
    return _time(energy, shape, revolutions)


def _least_energy_time(shape: Expr) -> Expr:
    return grouped(acos(shape) + shape * sqrt(_narrowness(shape)))


def _fast_guess(shape: Expr, time: Expr) -> Expr:
    slow, fast = _least_energy_time(shape), grouped(2 * grouped((1 - shape) * (1 + shape + shape**2)) / 3)
    far = grouped(Piecewise((_narrowness(shape), shape > 0), (1 + shape**2, True)))
    return (slow - time) * (1 / (slow - fast) + far * (fast - time) / (slow * fast * time))


_any = Setting("transfer").free(lam, low=-1, high=1)


@theorem(_any)
def guess_at_the_parabola() -> Claim:
    """The guess is exact for the parabola."""
    return equal(_fast_guess(lam, 2 * (1 - lam**3) / 3), 1)


@kernel(
    _any,
    given=(lam, _least_energy_time(lam)),
    finds=lambda guess: [equal(guess, 0), equal(_time(S.Zero, lam, S.Zero), _least_energy_time(lam))],
    follows=[guess_at_the_parabola],
)
def transfer_guess(shape: Shape, time: Positive) -> Real:
    """A first x, for less than a revolution. It is exact at x = 0 and 1, and has the right asymptotes."""
    late = time - _least_energy_time(shape)
    # The slope is −2 at x = 0, and T tends to π/(2 + 2x)^(3/2).
    growth = grouped(late * (Rational(9, 4) + 2 * sqrt(2) / pi * late) / (3 + late))
    side = cbrt(1 + growth)
    slow = -growth * (1 + side) / (side**2 * (1 + side + side**2))
    return Piecewise((_fast_guess(shape, time), late < 0), (slow, True))


class TransferSlopes(NamedTuple):
    """The first three derivatives of T by x."""

    first: Real
    second: Real
    third: Real


def _slopes(x: Expr, shape: Expr, time: Expr) -> TransferSlopes:
    over, near = grouped(1 / grouped((1 - x) * (1 + x))), grouped(shape / _y(x, shape))
    bend = grouped(_narrowness(shape) * near**3)
    first = grouped((3 * time * x - 2 + 2 * shape**2 * near * x) * over)
    second = grouped((3 * time + 5 * x * first + 2 * bend) * over)
    return TransferSlopes(first, second, (7 * x * second + 8 * first - 6 * bend * near**2 * x) * over)


def _slopes_at_the_parabola(x: Expr, shape: Expr) -> TransferSlopes:
    first = -2 * grouped(1 - shape**5) / 5
    second = grouped((6 * _narrowness(shape) * shape**5 - 8 * first) / 7)
    return TransferSlopes(first + second * (x - 1), second, S.Zero)


_closed = _any.named("elliptic transfer").free(x, low=-1, high=1).free(turns, low=0)
_closed = _closed.let(half, atan2((_y_free - lam * x) * sqrt(1 - x**2), x * _y_free + lam * (1 - x**2)))
_closed = _closed.let(T, ((half + pi * turns) / sqrt(1 - x**2) - x + lam * _y_free) / (1 - x**2))
_open = _any.named("hyperbolic transfer").free(x, low=1).let(T, _OPEN_TIME)


def _are_derivatives(found: TransferSlopes) -> Iterator[Claim]:
    for rate, quantity in zip(found, (T, *found), strict=False):
        yield equal(rate, Derivative(quantity, x))


@theorem(_open)
def slopes_on_the_hyperbola() -> Iterator[Claim]:
    """The derivatives of T follow from T itself."""
    yield from _are_derivatives(_slopes(x, lam, T))


@theorem(_closed)
def slopes_on_the_ellipse() -> Iterator[Claim]:
    """The derivatives of T follow from T itself."""
    yield from are(_closed, T)(_time(x, lam, turns))
    yield from _are_derivatives(_slopes(x, lam, T))


@theorem(_any.free(half, low=-1, high=1))
def slopes_near_the_parabola() -> Claim:
    """Where the general slopes are 0/0, T's Taylor polynomial agrees with them to the first order."""
    first, second, _ = _slopes_at_the_parabola(S.One, lam)
    time = 2 * (1 - lam**3) / 3 + first * half + second * half**2 / 2
    return approximately(_slopes(1 + half, lam, time).first, first + second * half, small=half, order=1)


_NEAR = Rational(1, 10**5)
_clear = _closed.assume(x < 1 - _NEAR)


@kernel(
    _clear,
    given=(x, lam, T),
    finds=lambda found: on_their_branches(_clear, map(equal, found, _slopes(x, lam, T))),
    follows=[slopes_on_the_ellipse, slopes_on_the_hyperbola, slopes_near_the_parabola],
)
def transfer_slopes(energy: Energy, shape: Shape, time: Positive) -> TransferSlopes:
    """The derivatives of `transfer_time` by x. Within 1e-5 of the parabola they are only first terms."""
    pairs = zip(_slopes(energy, shape, time), _slopes_at_the_parabola(energy, shape), strict=True)
    return TransferSlopes(*(Piecewise((near, Abs(1 - energy) < _NEAR), (far, True)) for far, near in pairs))


_cubic = Setting("cubic").free(half, *(_taylor := reals("f1 f2 f3"))).free(T, low=0)
_excess = sum(
    rate * half**k / factor for k, (rate, factor) in enumerate(zip(_taylor, (-1, 2, -6), strict=True), 1)
)


@kernel(
    _cubic,
    given=(T, T + _excess, *_taylor),
    finds=lambda step: [approximately(step, -half, small=half, order=3)],
)
def transfer_step(time: Positive, wanted: Real, first: Real, second: Real, third: Real) -> Real:
    """Householder's step of the fourth order: the change of x that brings T to the value wanted."""
    late = grouped(time - wanted)
    bend = grouped(late * second)
    return -late * (first**2 - bend / 2) / (first * (first**2 - bend) + third * late**2 / 6)


class TransferSpeeds(NamedTuple):
    """At each end, the velocity is `outward` times r, plus `sideways` times (r₁ × r₂) × r."""

    outward1: Real
    sideways1: Real
    outward2: Real
    sideways2: Real


def _speeds(x: Expr, shape: Expr, first: Expr, second: Expr, chord: Expr, mu: Expr) -> TransferSpeeds:
    y, half_perimeter = _y(x, shape), grouped((first + second + chord) / 2)
    scale, lean = grouped(sqrt(grouped(mu * half_perimeter / 2)) / chord), grouped(first - second)
    narrow = _narrowness(shape)
    plus = grouped(_y_plus(grouped(shape * x), y, narrow))
    # λy + x and λy − x, in forms that do not cancel as the chord shrinks.
    total, gap = grouped(shape * plus + narrow * x), grouped(narrow * (shape / plus - x))
    turning = grouped(plus / (half_perimeter * shape))
    one, other = grouped(scale / first**2), grouped(scale / second**2)
    return TransferSpeeds(
        one * (chord * gap - lean * total),
        one * turning,
        -other * (chord * gap + lean * total),
        other * turning,
    )


_SPEEDS = (
    recession1 / r1**2,
    sqrt(mu * p) / (area * r1**2),
    recession2 / r2**2,
    sqrt(mu * p) / (area * r2**2),
)


@theorem(two.hyperbolic)
def transfer_speeds_on_the_hyperbola() -> Iterator[Claim]:
    """The kernel `transfer_speeds` is right on the hyperbola too."""
    yield from map(equal, _speeds(x, lam, r1, r2, c, mu), _SPEEDS)


@theorem(two.parabolic)
def transfer_speeds_on_the_parabola() -> Iterator[Claim]:
    """The kernel `transfer_speeds` is right on the parabola too."""
    yield from map(equal, _speeds(S.One, lam, r1, r2, c, mu), _SPEEDS)


@kernel(
    two.elliptic,
    given=(x, lam, r1, r2, c, mu),
    finds=_SPEEDS,
    follows=[transfer_speeds_on_the_hyperbola, transfer_speeds_on_the_parabola],
)
def transfer_speeds(
    energy: Energy, shape: Shape, first: Distance, second: Distance, chord: Distance, mu: Positive
) -> TransferSpeeds:
    """The velocities at the ends of a transfer. NaN at half a turn, where the plane is not fixed."""
    return _speeds(energy, shape, first, second, chord, mu)


class Velocity(NamedTuple):
    """A velocity."""

    vx: Real
    vy: Real
    vz: Real


@kernel(
    _triangle.free(outward, sideways, reach),
    given=(outward / r1, sideways / (r1 * reach), *_FIRST, *AXES[:, 2] * reach),
    finds=tuple(AXES * vector(outward, sideways, 0)),
)
def transfer_velocity(
    outward: Real, sideways: Real, x: Real, y: Real, z: Real, nx: Real, ny: Real, nz: Real
) -> Velocity:
    """The velocity at one end of a transfer, from its two factors, the place, and r₁ × r₂."""
    place = vector(x, y, z)
    return Velocity(*outward * place + sideways * vector(nx, ny, nz).cross(place))
