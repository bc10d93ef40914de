"""New and full Moons near a node, and the numbers that the canon gives them."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import erfa
import numpy as np

from ...ephemeris import Ephemeris
from ...generated import eclipses as kernels
from ...generated.sky import joined_motion, julian_centuries, lunar_arguments
from ...sky._any_date import components_of
from ...sky._chain import MOON, SUN, Motions, Vector
from .cones import Shadow, apparent_sun_and_moon

_MONTH = 29.530588861
_LUNATION_ZERO = 2451550.1
SAROS = 223
# No series begins or ends with a deeper eclipse than this.
SHALLOW = 0.35
# The mean Moon is never further from a node than 21° at an eclipse.
_NODE_LIMIT = math.radians(22)
# In the middle of a series it is within 3.4° for all that fall from 2000 BC to AD 3000.
_MIDDLE_LIMIT = math.radians(4)
# From there a series runs on for this many saroses at least.
_SURELY_WITHIN = 16
_BEYOND_ANY_ECLIPSE = 1.7
# Room for the hours around a syzygy, in days.
_MARGIN = 0.25


class Phase(NamedTuple):
    """New Moon or full Moon."""

    part_of_month: float
    saros_of_lunation_zero: int
    # The series in mid-life at lunation zero, and a lunation with its number in the canon's catalogue.
    current_saros: int
    catalogued: tuple[int, int]
    shadow: Callable[[Any, Any], Shadow]


NEW = Phase(0.0, 112, 136, (1, 9507), Shadow.cast)
# The Moon is at the origin, so the Earth is at minus its vector.
FULL = Phase(0.5, 124, 130, (0, 9649), lambda sun, moon: Shadow.cast(sun - moon, -moon))


def lunation_of(jd: Any, phase: Phase) -> Any:
    return np.rint((jd - _LUNATION_ZERO) / _MONTH - phase.part_of_month).astype(int)


def lunations_between(first: float, last: float, phase: Phase) -> Any:
    return np.arange(lunation_of(first, phase), lunation_of(last, phase) + 1)


def saros_of(lunation: Any, phase: Phase) -> Any:
    """Van den Bergh's numbers: the next series comes 358 lunations later, and 38 · 358 = 1 mod 223."""
    expected = phase.current_saros + lunation // 358
    return (
        (38 * lunation + phase.saros_of_lunation_zero - expected + SAROS // 2) % SAROS + expected - SAROS // 2
    )


def _mean_times(lunations: Any, phase: Phase) -> Any:
    jd = _LUNATION_ZERO + _MONTH * (lunations + phase.part_of_month)
    turns = lunar_arguments(julian_centuries(jd, 0.0)).elongation / math.tau - phase.part_of_month
    return jd - (turns - np.rint(turns)) * _MONTH


def _from_node(jd: Any) -> Any:
    """How far the mean Moon is from the nearer node."""
    argument = lunar_arguments(julian_centuries(jd, 0.0)).argument_of_latitude
    return np.abs((argument + math.pi / 2) % math.pi - math.pi / 2)


def syzygies(
    ephemeris: Motions, limits: tuple[float, float], lunations: Any, phase: Phase
) -> tuple[Any, Any]:
    """Those of the lunations that may have an eclipse, and when the axis is nearest, to a second or so."""
    jd, first, last = _mean_times(lunations, phase), limits[0] + _MARGIN, limits[1] - _MARGIN
    keep = (_from_node(jd) < _NODE_LIMIT) & (jd > first - 1) & (jd < last + 1)
    for _ in range(3):
        lunations, jd = lunations[keep], np.clip(jd[keep], first, last)
        pair = jd + np.array([[-0.01], [0.01]])
        shadow = phase.shadow(*apparent_sun_and_moon(ephemeris, pair))
        rates = ((values[1] - values[0]) / 0.02 for values in (shadow.x, shadow.y))
        wait, miss, _ = kernels.closest_approach(shadow.x.mean(0), shadow.y.mean(0), *rates)
        jd, keep = jd + wait, np.abs(miss) < _BEYOND_ANY_ECLIPSE
    keep &= (jd >= first) & (jd <= last)
    return lunations[keep], jd[keep]


class _Series:
    """ERFA's analytical Sun and Moon, good to 0.003 Earth radii."""

    def _motion(self, body: Any, day: Any, offset: Any) -> Vector:
        if body == SUN:
            return (0.0,) * 6
        # That is the barycentre of the Earth and the Moon, which at a syzygy is in line with the Sun.
        earth = components_of(erfa.ufunc.plan94(day, offset, 3)[0])
        return joined_motion(1.0, *earth, *components_of(erfa.moon98(day, offset))) if body == MOON else earth


Eclipsing = Callable[[Motions, tuple[float, float], Any], Any]


def place_in_saros(ephemeris: Ephemeris, lunations: Any, phase: Phase, eclipsing: Eclipsing) -> list[str]:
    """For each eclipse, "b" if it begins its series, "e" if it ends it, and otherwise nothing."""
    neighbours = np.concatenate([lunations - SAROS, lunations + SAROS])
    (first, last), jd = ephemeris.span(), _mean_times(neighbours, phase)
    covered = (jd > first + 1) & (jd < last - 1)
    found: set[int] = set()
    for source, which in ((ephemeris, covered), (_Series(), ~covered)):
        if which.any():
            found.update(eclipsing(source, (-math.inf, math.inf), neighbours[which]).tolist())
    return [
        "b" if k - SAROS not in found else "e" if k + SAROS not in found else "" for k in lunations.tolist()
    ]


def middles_of_saroses(lunations: Any, phase: Phase, eclipsing: Eclipsing) -> Any:
    """Which of these eclipses is the middle one of its series. Of two in the middle, the later counts.

    The ends lie six centuries away, beyond most ephemerides, and are found on ERFA's series by halving.
    """
    near = lunations[_from_node(_mean_times(lunations, phase)) < _MIDDLE_LIMIT]
    members = near[np.unique(saros_of(near, phase), return_index=True)[1]]
    steps = np.array([[-SAROS], [SAROS]])
    ends = members + steps * _SURELY_WITHIN
    for stride in (32, 16, 8, 4, 2, 1) if members.size else ():
        further = ends + steps * stride
        real = np.isin(further, eclipsing(_Series(), (-math.inf, math.inf), further.ravel()))
        ends = np.where(real, further, ends)
    return np.isin(lunations, ends[0] + SAROS * (((ends[1] - ends[0]) // SAROS + 1) // 2))


def catalogue_numbers(
    ephemeris: Ephemeris, lunations: list[int], phase: Phase, eclipsing: Eclipsing
) -> list[Any]:
    """The running numbers of the Five Millennium Canon, by counting from an eclipse of the year 2000."""
    (anchor, number), (first, last) = phase.catalogued, ephemeris.span()
    if not first + 1 < _mean_times(anchor, phase) < last - 1:
        return [None] * len(lunations)
    found = eclipsing(
        ephemeris, (first, last), np.arange(min([anchor, *lunations]), max([anchor, *lunations]) + 1)
    )
    numbers = number + np.searchsorted(found, lunations) - np.searchsorted(found, anchor)
    return [int(n) if n > 0 else None for n in numbers]
