"""Kramp's function Φ(x), the integral of exp(−t²) from x on, as Krylov takes it from Markov's tables."""

import math

from ....generated.least_squares import probability_within
from .. import Figures, example
from ..figures import named


def _kramp(x: float) -> float:
    """Errors of modulus 1 have the density exp(−t²)/√π, and the mean error √½."""
    return float(math.sqrt(math.pi) / 2 * (1 - probability_within(x, math.sqrt(0.5))))


def _between(p: float, q: float) -> Figures:
    return named(f"Φ({p}), Φ({q}), Φ({p}) − Φ({q})", [_kramp(p), _kramp(q), _kramp(p) - _kramp(q)])


@example("krylov-1936", "refraction §10", 7185)
def close_limits() -> Figures:
    """How an error in the limits spoils the integral between them."""
    lower, upper = (1.244, 1.245, 1.245, 1.160, 1.161, 1.161), (1.431, 1.430, 1.432, 1.263, 1.262, 1.264)
    for p, q in zip(lower, upper, strict=True):
        yield from _between(p, q)


@example("krylov-1936", "refraction §10", 7323)
def from_1_to_1_2() -> Figures:
    """The integral from 1 to 1.2."""
    yield "S", _kramp(1) - _kramp(1.2)
    yield from _between(1, 1.2)


@example("krylov-1936", "refraction §10", 7358)
def from_0_to_0_4() -> Figures:
    """The integral from 0 to 0.4."""
    yield "S", _kramp(0) - _kramp(0.4)
    yield from _between(0, 0.4)


@example("krylov-1936", "refraction §9", 7988)
def lowest_layer() -> Figures:
    """The check of the lowest layer in Table X."""
    limit = math.sqrt(0.005)
    yield "Φ(0.070)", _kramp(0.070)
    yield "Φ(0)", _kramp(0)
    yield "Φ(√0.005)", _kramp(limit)
    yield "Φ(0.071)", _kramp(0.071)
    yield "Φ(0) − Φ(√0.005)", _kramp(0) - _kramp(limit)
