"""Krylov's tables of the refraction as a series in tan z."""

import math
from functools import partial

from ....generated.refraction import refraction_by_tangents
from .. import Figures, example
from .refraction_cells import SLIDE_RULE, Arithmetic, Cell, Row, table
from .refraction_observed import NEWTONS_FIRST, NEWTONS_SECOND, STROMGREN, between

_ROUNDING = math.log(10) * 0.5e-4  # the relative error in a four-place logarithm
_LOGARITHMS = "four-place logarithms"


def terms(degrees: float, *logarithms: float, left_out: float = 0.0) -> list[Cell]:
    """K tan z, L tan³ z, M tan⁵ z and the refraction, in seconds, from the logarithms of K, L and M."""
    z, (K, L, M) = math.radians(degrees), (10**x for x in logarithms)
    # The logarithm of the tangent enters as often as its power, beside the factor's and the result's own.
    found = [
        Arithmetic(_LOGARITHMS, 3 * _ROUNDING)("K tan z", refraction_by_tangents(z, K, 0, 0)),
        Arithmetic(_LOGARITHMS, 5 * _ROUNDING)("L tan³ z", refraction_by_tangents(z, 0, -L, 0)),
        Arithmetic(_LOGARITHMS, 7 * _ROUNDING)("M tan⁵ z", refraction_by_tangents(z, 0, 0, M)),
    ]
    rounding = 0.1 if found[0].value > 100 else 0  # the terms are then added to one decimal
    slack = sum(term.slack for term in found) + rounding
    slack += sum(term.value for term in found[1:] if term.value < left_out)
    why = f"{_LOGARITHMS}, and small terms are left out"
    return [*found, Cell("refraction", refraction_by_tangents(z, K, L, M), slack, why)]


@example("krylov-1936", "refraction §4", 6045)
def one_term() -> Figures:
    """The refraction as 53″ tan z."""
    return table(
        "at {}°",
        between(12, 72),
        lambda z: {2: SLIDE_RULE("53″ tan z", refraction_by_tangents(math.radians(z), 53, 0, 0))},
    )


def _powers(z: float) -> Row:
    one = math.log10(refraction_by_tangents(math.radians(z), 1, 0, 0))
    return {
        1: Cell("log tan z", one),
        **{n: Cell(f"{n} log tan z", n * one, n * 0.5e-4, _LOGARITHMS) for n in (3, 5)},
    }


@example("krylov-1936", "refraction §4", 6148)
def tangents() -> Figures:
    """The logarithms of the tangents for Tables I to III."""
    return table("at {}°", between(12, 85), _powers)


def _beside_newton(logarithms: tuple[float, float, float], z: float) -> Row:
    # Tables I to III take in L tan³ z from 60°, and M tan⁵ z from 82°.
    *three, whole = terms(z, *logarithms, left_out=0.6)
    cells = [*(term.logarithm() for term in three), *three, whole]
    return {**dict(enumerate(cells, 2)), 10: whole.less(NEWTONS_FIRST[z], "Newton's")}


@example("krylov-1936", "refraction §5", 6174)
def table_1() -> Figures:
    """Table I: the series with K = 53.00″."""
    return table("at {}°", between(12, 85), partial(_beside_newton, (1.7243, -2 + 0.5708, -5 + 0.7173)))


SECOND_FIT = 1.7222, -2 + 0.5652, -5 + 0.7092


@example("krylov-1936", "refraction §5", 6217)
def table_2() -> Figures:
    """Table II: the series with K = 52.75″."""
    return table("at {}°", between(12, 85), partial(_beside_newton, SECOND_FIT))


@example("krylov-1936", "refraction §5", 6255)
def table_3() -> Figures:
    """Table III: the series with K = 52.38″."""
    return table("at {}°", between(12, 85), partial(_beside_newton, (1.7191, -2 + 0.5558, -5 + 0.6935)))


def _beside_stromgren(z: float) -> Row:
    *three, whole = terms(z, 1.78005, -2 + 0.8245, -4 + 0.1584)
    cells = [_powers(z)[1], *(term.logarithm() for term in three), *three, whole]
    return {**dict(enumerate(cells, 2)), 11: whole.less(STROMGREN[z], "Strömgren's")}


@example("krylov-1936", "refraction §5", 6602)
def table_7a() -> Figures:
    """Table VIIa: the series through three of Strömgren's refractions."""
    return table("at {}°", between(12, 85), _beside_stromgren)


def _second_theory(z: float) -> Row:
    first, third, _, whole = terms(z, 1.7268, -2 + 0.7592, -5 + 0.9651)
    return {2: first, 3: third, 5: whole, 7: whole.less(NEWTONS_SECOND[z], "Newton's")}


@example("krylov-1936", "refraction §7", 6913)
def table_8() -> Figures:
    """Table VIII: the series for Newton's second theory."""
    return table("at {}°", (z for z in NEWTONS_SECOND if z <= 86), _second_theory)
