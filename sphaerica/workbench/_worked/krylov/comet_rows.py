"""The printed lines and tables of a comet's computation, as figures."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .... import kepler
from ..figures import Figure, row
from ..vectors import direction, lg
from .comets import Comet

ELEMENTS = "N, i, ω, lg q, t₀"
SUBSCRIPTS = "₁₂₃"


def table(
    line: int,
    names: str,
    rows: Sequence[str],
    columns: Iterable[Any],
    units: float | Sequence[float] = 1,
    note: str = "",
) -> Iterator[Figure]:
    """A line for each observation. Its number goes in place of # in the names."""
    for k, (cells, *values) in enumerate(zip(rows, *columns, strict=True)):
        yield from row(line + k, names.replace("#", SUBSCRIPTS[k]), cells, values, units, note=note)


def differentials(
    lines: int | Sequence[int], names: str, cells: str, rates: dict[str, float], why: str = ""
) -> Iterator[Figure]:
    """Derivatives by ρ₂, which the book finds to three figures or so."""
    quantities = ", ".join(f"δ{name}/δρ₂" for name in names.split(", "))
    values = [rates[name] for name in names.split(", ")]
    yield from row(
        lines, quantities, cells, values, 5, note="From factors of three or four figures.", why=why
    )


def sight_logarithms(comet: Comet, line: int, rows: Sequence[str]) -> Iterator[Figure]:
    names = "lg cos α#, lg sin α#, lg tan β#, lg of the interval#, lg τ#"
    return table(
        line, names, rows, lg([*comet.sights.T, comet.intervals, kepler.GAUSS_K * comet.intervals]), 2
    )


def earth_places(comet: Comet, line: int, rows: Sequence[str], units: float) -> Iterator[Figure]:
    earth = comet.earth.T[:2]
    columns = [*lg(direction(comet.directions[2]).T[:2]), *lg(earth), *earth]
    return table(line, "lg cos L#, lg sin L#, lg ξ#, lg η#, ξ#, η#", rows, columns, units)


def unit_places(comet: Comet, line: int, rows: Sequence[str]) -> Iterator[Figure]:
    names = "cos α#, sin α#, x# at ρ = 1, y# at ρ = 1, z# at ρ = 1"
    return table(line, names, rows, [*comet.sights.T[:2], *comet.places(1).T])
