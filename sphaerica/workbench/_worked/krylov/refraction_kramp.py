"""Kramp's function Φ(x), the integral of exp(−t²) from x on, as Krylov takes it from Markov's tables."""

import math

from ....generated.least_squares import probability_within
from .. import Figures, example
from ..figures import Figure


def _kramp(x: float) -> float:
    """Errors of modulus 1 have the density exp(−t²)/√π, and the mean error √½."""
    return float(math.sqrt(math.pi) / 2 * (1 - probability_within(x, math.sqrt(0.5))))


def _between(p: float, q: float, lines: tuple[int, int, int], *printed: str) -> Figures:
    values = {f"Φ({p})": _kramp(p), f"Φ({q})": _kramp(q), f"Φ({p}) − Φ({q})": _kramp(p) - _kramp(q)}
    for line, (name, value), text in zip(lines, values.items(), printed, strict=True):
        yield Figure(line, name, text, value)


@example("krylov-1936", "refraction §10", 7185)
def close_limits() -> Figures:
    """How an error in the limits spoils the integral between them."""
    for line, p, q, *printed in (
        (7187, 1.244, 1.431, "0.06959511520", "0.03810505567", "0.03149005953"),
        (7195, 1.245, 1.430, "0.06938260814", "0.03823426390", "0.031148"),
        (7203, 1.160, 1.263, "0.08942366189", "0.06564698863", "0.02377667326"),
        (7203, 1.161, 1.262, "0.08916358036", "0.06585011925", "0.02331346111"),
        (7227, 1.245, 1.432, "0.06938260814", "0.03797621671", "0.03140639143"),
        (7235, 1.161, 1.264, "0.08916358036", "0.06544437048", "0.02371921"),
    ):
        yield from _between(p, q, (line, line, line), *printed)


@example("krylov-1936", "refraction §10", 7323)
def from_1_to_1_2() -> Figures:
    """The integral from 1 to 1.2."""
    note = "by (58), which is good to one part in 20000"
    yield Figure(7344, "S", "0.059920", _kramp(1) - _kramp(1.2), 3e-6, note=note)
    yield from _between(1, 1.2, (7350, 7351, 7353), "0.1394028", "0.0794822", "0.0599206")


@example("krylov-1936", "refraction §10", 7358)
def from_0_to_0_4() -> Figures:
    """The integral from 0 to 0.4."""
    note = "by (58), which is good to one part in 1000"
    yield Figure(7374, "S", "0.37952", _kramp(0) - _kramp(0.4), 4e-4, note=note)
    for lines in ((7380, 7381, 7383), (7402, 7402, 7402)):
        yield from _between(0, 0.4, lines, "0.8862269", "0.5065741", "0.3796528")


@example("krylov-1936", "refraction §9", 7988)
def lowest_layer() -> Figures:
    """The check of the lowest layer in Table X."""
    limit = math.sqrt(0.005)
    yield Figure(7992, "Φ(0.070)", "0.816341", _kramp(0.070))
    yield Figure(7994, "Φ(0)", "0.86227", _kramp(0), correct="0.886227", note="A digit is lost.")
    yield Figure(7994, "Φ(√0.005)", "0.815634", _kramp(limit))
    yield Figure(7998, "Φ(0.071)", "0.815849", _kramp(0.071), correct="0.815346")
    yield Figure(8000, "Φ(0) − Φ(√0.005)", "0.070593", _kramp(0) - _kramp(limit))
