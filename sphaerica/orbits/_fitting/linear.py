"""One linear step. A fit takes thousands, and repeats each until it settles, so none needs refining."""

from typing import NamedTuple

import numpy as np

from ..._arrays.checks import Array
from ...least_squares import RankDeficiencyError

_DEPENDENT = 1e-14


class Step(NamedTuple):
    solution: Array
    factor: Array  # times its transpose, the inverse of the normal matrix
    left: float  # the sum of the squares after it
    spare: int  # degrees of freedom


def solved(design: Array, misfit: Array) -> Step:
    """By Householder's method, which wants any row of great weight to come first."""
    rows, unknowns = design.shape
    triangle = np.asarray(np.linalg.qr(np.column_stack([design, misfit]), mode="r"))
    square = triangle[:unknowns, :unknowns]
    if rows < unknowns or not (abs(np.diag(square)) > _DEPENDENT * np.linalg.norm(square, axis=0)).all():
        raise RankDeficiencyError("the observations do not fix the orbit", [range(unknowns)])
    factor, left = np.linalg.inv(square), float(np.sum(triangle[unknowns:, -1] ** 2))
    return Step(factor @ triangle[:unknowns, -1], factor, left, rows - unknowns)
