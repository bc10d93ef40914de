"""Spherical trigonometry: separations, position angles and triangles.

`solve_triangle` takes one triangle and says why it cannot exist. The `solve_sss` family takes arrays, and
gives NaN.
"""

from ..generated.sphere import (
    aaa_jacobian,
    aas_jacobian,
    asa_jacobian,
    excess_from_included_angle,
    position_angle,
    sas_jacobian,
    separation,
    solve_aaa,
    solve_aas,
    solve_asa,
    solve_sas,
    solve_ssa,
    solve_sss,
    spherical_excess,
    ssa_jacobian,
    sss_jacobian,
)
from ._triangles import ImpossibleTriangleError, Triangle, solve_triangle

__all__ = [
    "ImpossibleTriangleError",
    "Triangle",
    "aaa_jacobian",
    "aas_jacobian",
    "asa_jacobian",
    "excess_from_included_angle",
    "position_angle",
    "sas_jacobian",
    "separation",
    "solve_aaa",
    "solve_aas",
    "solve_asa",
    "solve_sas",
    "solve_ssa",
    "solve_sss",
    "solve_triangle",
    "spherical_excess",
    "ssa_jacobian",
    "sss_jacobian",
]
