"""The lines and tables that every comet's computation has."""

from collections.abc import Iterable
from typing import Any

from .... import kepler
from .. import Figures
from ..figures import named
from ..vectors import direction, lg
from .comets import Comet

ELEMENTS = "N, i, ω, lg q, t₀"
SUBSCRIPTS = "₁₂₃"


def table(names: str, columns: Iterable[Any]) -> Figures:
    """A line for each observation. Its number goes in place of # in the names."""
    for subscript, *values in zip(SUBSCRIPTS, *columns, strict=True):
        yield from named(names.replace("#", subscript), values)


def differentials(names: str, rates: dict[str, float]) -> Figures:
    return [(f"δ{name}/δρ₂", rates[name]) for name in names.split(", ")]


def sight_logarithms(comet: Comet) -> Figures:
    names = "lg cos α#, lg sin α#, lg tan β#, lg of the interval#, lg τ#"
    return table(names, lg([*comet.sights.T, comet.intervals, kepler.GAUSS_K * comet.intervals]))


def earth_places(comet: Comet) -> Figures:
    earth = comet.earth.T[:2]
    columns = [*lg(direction(comet.directions[2]).T[:2]), *lg(earth), *earth]
    return table("lg cos L#, lg sin L#, lg ξ#, lg η#, ξ#, η#", columns)


def unit_places(comet: Comet) -> Figures:
    names = "cos α#, sin α#, x# at ρ = 1, y# at ρ = 1, z# at ρ = 1"
    return table(names, [*comet.sights.T[:2], *comet.places(1).T])
