"""Krylov's Tables IX and X: the refraction of the isothermal atmosphere by Simpson's rule."""

import math
from functools import partial
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from ....generated.precession import vector_towards
from ....generated.refraction import isothermal_layer
from ....refraction import IsothermalAtmosphere
from .. import Figures, example
from .refraction_cells import DIGITS, SECONDS, Arithmetic, Cell, Row, table
from .refraction_observed import NEWTONS_SECOND, between

_REFRACTIVITY = 0.0002585
# By its start, the end of each panel and its number of steps.
_Panels: TypeAlias = dict[float, tuple[float, int]]
_PANELS: _Panels = {a: (b, 4) for a, b in pairwise((0, 0.1, 0.3, 0.6, 1, 1.6, 2.4, 3.6, 5.2, 8.4))}
_LOWEST_PANELS: _Panels = {0.005: (0.025, 4), 0.025: (0.1, 6)}
_ABOVE_THE_LOWEST: _Panels = {start: rest for start, rest in _PANELS.items() if start}
_ROUNDED = "Q is summed from rounded terms, and e^−σ is read to five decimals"


def _layer(z: float, k: float, height: float) -> Row:
    """The columns of the left half of Table IX. The others have the same numbers here."""
    found = isothermal_layer(math.radians(z), height, _REFRACTIVITY, k)
    # What stays of Q with no air, less what stays at the ground.
    rise = np.diff(isothermal_layer(math.radians(z), [0, height], 0, k).radicand)[0]
    ground = isothermal_layer(math.radians(z), 0, _REFRACTIVITY, k).radicand
    varying = found.radicand - ground + 2 * _REFRACTIVITY
    # Six terms are rounded to seven decimals, or near the horizon to eight. k = 790 comes by slide rule.
    slack = (3e-8 if z == 90 and height < 0.1 else 3e-7) + (k != 800) * 1e-3 * rise / 79
    Q = Cell("Q", found.radicand, slack, _ROUNDED)
    root = Cell("1/√Q", Q.value**-0.5, Q.value**-0.5 * (slack / Q.value / 2 + 1e-5 / DIGITS), _ROUNDED)
    density = Cell("e^−σ", found.integrand / root.value, 0.5e-5, _ROUNDED)
    ordinate = Cell("e^−σ/√Q", found.integrand, root.slack * density.value + root.value * 0.5e-5, _ROUNDED)
    return {
        1: Cell("σ", height),
        2: Q._replace(quantity="2ε e^−σ", value=varying - rise),
        3: Q._replace(quantity="2σ/k", value=rise),
        4: Q._replace(quantity="2σ/k + 2ε e^−σ", value=varying),
        5: Q,
        6: Q._replace(slack=slack + Q.value * 1e-5 / DIGITS).logarithm(-1),
        7: root.logarithm(),
        8: density.logarithm(),
        9: ordinate.logarithm(),
        10: ordinate,
        11: Q._replace(quantity="Q less that for k = 800", value=rise * (1 - k / 800)),
    }


def _panel(z: float, k: float, panels: _Panels, start: float) -> Row:
    """Half of Simpson's sum of the ordinates, and that times the step."""
    end, steps = panels[start]
    ordinates = [_layer(z, k, height)[10] for height in np.linspace(start, end, steps + 1)]
    weights, step = [0.5, *([2, 1] * steps)[: steps - 1], 0.5], (end - start) / steps
    total = sum(w * x.value for w, x in zip(weights, ordinates, strict=True))
    rounding = 0.005 if panels is _LOWEST_PANELS else 0.0005
    slack = sum(w * (x.slack + rounding) for w, x in zip(weights, ordinates, strict=True))
    return {1: Cell("Σ", total, slack, _ROUNDED), 2: Cell("hΣ", step * total, step * slack, _ROUNDED)}


def _integral(z: float, k: float, panels: _Panels) -> Cell:
    parts = [_panel(z, k, panels, start)[2] for start in panels]
    return Cell("S", sum(x.value for x in parts) / 1.5, sum(x.slack for x in parts) / 1.5, _ROUNDED)


def second_theory(z: float, k: float = 790) -> Cell:
    """The whole integral (47)."""
    air = IsothermalAtmosphere(53.31 / SECONDS, 6_380_000 / k, 6_380_000)
    aimed_at = Arithmetic("the paper aims at one part in 1000", 1e-3)
    return aimed_at("refraction", float(air.refraction(math.radians(z))) * SECONDS)


def _constant_term(name: str, z: float) -> Cell:
    at_ground = isothermal_layer(math.radians(z), 0, _REFRACTIVITY, 790).radicand
    return Cell(name, at_ground - 2 * _REFRACTIVITY, 1e-7)


def _totals(k: float, z: float) -> Row:
    """The paper's S, the refraction, and the parts that make them up."""
    parts: dict[int, Cell] = {}
    if z < 90:
        S = _integral(z, k, _PANELS)
    else:
        # σ = t² takes the pole away, and the first layer is then too thin to need more than one ordinate.
        t = math.sqrt(min(_LOWEST_PANELS) / 3)
        first = 2 * t * isothermal_layer(math.pi / 2, t**2, _REFRACTIVITY, k).integrand * t * math.sqrt(3)
        parts = {
            7: Cell("S₀", first, 1e-3 * first, "Q is taken as linear in σ"),
            8: _integral(z, k, _ABOVE_THE_LOWEST)._replace(quantity="S₁"),
            9: _integral(z, k, _LOWEST_PANELS)._replace(quantity="S₂"),
        }
        S = Cell("S", sum(x.value for x in parts.values()), sum(x.slack for x in parts.values()), _ROUNDED)
    whole = second_theory(z, k)
    return {
        **parts,
        1: Cell("the sum of hΣ", 1.5 * S.value, 1.5 * S.slack, _ROUNDED),
        2: S,
        3: S.logarithm(),
        4: whole.logarithm(),
        5: whole,
        6: whole.less(NEWTONS_SECOND[z], "Newton's"),
        10: _constant_term("γ", z),
        11: _constant_term("the γ of 87°, as used", 87),
        12: Cell("K sin z", vector_towards(math.radians(z), 0, 53.31)[1]).logarithm(),
    }


def _heights(panels: _Panels) -> list[float]:
    return [x for start, (end, steps) in panels.items() for x in np.linspace(start, end, steps + 1)]


def _quadrature(z: float, k: float) -> Figures:
    # At the horizon the integrand has a pole at the ground, and the lowest panel is divided again.
    for panels in [_PANELS] if z < 90 else [_ABOVE_THE_LOWEST, _LOWEST_PANELS]:
        yield from table("at σ = {}", _heights(panels), partial(_layer, z, k))
        yield from table("from σ = {}", panels, partial(_panel, z, k, panels))
    yield from table("at {}°", [z], partial(_totals, k))


@example("krylov-1936", "refraction §7", 6945)
def near_the_horizon() -> Figures:
    """The end of Table VIII, which collects the results of Tables IX and X."""
    return table("at {}°", between(86, 90), partial(_totals, 790))


@example("krylov-1936", "refraction §8", 7456)
def table_9_first_trial() -> Figures:
    """Table IX: the refraction at 87° with k = 800."""
    return _quadrature(87, 800)


@example("krylov-1936", "refraction §8", 7531)
def table_9_second_trial() -> Figures:
    """Table IX: the refraction at 87° with k = 790."""
    return _quadrature(87, 790)


@example("krylov-1936", "refraction §9", 7599)
def table_10_at_86() -> Figures:
    """Table X: the refraction at 86°."""
    return _quadrature(86, 790)


@example("krylov-1936", "refraction §9", 7691)
def table_10_at_88() -> Figures:
    """Table X: the refraction at 88°."""
    return _quadrature(88, 790)


@example("krylov-1936", "refraction §9", 7754)
def table_10_at_89() -> Figures:
    """Table X: the refraction at 89°."""
    return _quadrature(89, 790)


@example("krylov-1936", "refraction §9", 7812)
def table_10_at_89_30() -> Figures:
    """Table X: the refraction at 89°30′."""
    return _quadrature(89.5, 790)


@example("krylov-1936", "refraction §9", 7896)
def table_10_at_90() -> Figures:
    """Table X: the refraction at the horizon."""
    return _quadrature(90, 790)
