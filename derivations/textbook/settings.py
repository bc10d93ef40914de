"""The settings of this folder, where `checking.settings` looks for them."""

from .figures import ellipsoid, plane_triangle
from .orbits import three_body, two_body, two_body_conic

__all__ = ["ellipsoid", "plane_triangle", "three_body", "two_body", "two_body_conic"]
