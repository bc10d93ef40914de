"""The shadow that one flattened body throws from another (Ernst §2-4)."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import checks, pointwise
from ..._arrays.checks import Values
from ..._arrays.solve import zero_between
from ...generated import eclipses as kernels


class Spheroid(NamedTuple):
    """A body's two radii, and the direction of its pole in radians.

    `pole_tilt` is the pole's angle out of the plane across the shadow's axis, positive towards the source.
    `pole_bearing` is its position angle in that plane, from y through x.
    """

    equatorial: Any
    polar: Any
    pole_tilt: Any = 0.0
    pole_bearing: Any = 0.0


class ShadowEdge(NamedTuple):
    """Points of a shadow's edge, from its axis, in the unit of the lengths given."""

    x: Values
    y: Values


@pointwise()
def shadow_edge(
    source: Spheroid,
    caster: Spheroid,
    distance: ArrayLike,
    depth: ArrayLike,
    bearing: ArrayLike,
    *,
    cone: str = "umbra",
) -> ShadowEdge:
    """The edge of the "umbra" or the "penumbra", at a `depth` behind the caster's centre.

    The centres are `distance` apart, and all lengths are in one unit. The shadow's surface is made of the
    lines along which a plane touches both bodies. `bearing` chooses the plane, by the position angle of its
    outward normal, in radians from y through x. Beyond the umbra's tip, the point is on the other side of the
    axis. Where the bodies overlap, it is NaN. The method is Ernst's (1936), §2-4.
    """
    if cone not in ("umbra", "penumbra"):
        raise ValueError(f"the cone is 'umbra' or 'penumbra', not {cone!r}")
    for body in (source, caster):
        checks.positive("equatorial radius", body[0])
        checks.positive("polar radius", body[1])
        checks.latitude("pole's tilt", Spheroid(*body).pole_tilt)
    side, apart = 1.0 if cone == "umbra" else -1.0, checks.positive("distance", distance)

    def touches(tilt: Any) -> list[Any]:
        return [kernels.spheroid_touch(tilt, bearing, *Spheroid(*body)) for body in (source, caster)]

    def gap(tilt: Any) -> Any:
        far, near = touches(tilt)
        return kernels.tangent_gap(tilt, apart, far.reach, near.reach, side)

    zero = np.zeros(np.shape(gap(0.0)))
    far, near = touches(zero_between(gap, zero - math.pi / 2, zero + math.pi / 2, 1e-15))
    return ShadowEdge(*kernels.ruling_at_depth(*[*far[:3], *near[:3], apart, side, depth]))
