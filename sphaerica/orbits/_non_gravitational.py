"""Marsden's model of the forces on a comet that are not gravity."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .._arrays import whole
from .._arrays.checks import Array

TERMS = ("A1", "A2", "A3")
_LARGEST_EXPONENT = 10


class OutgassingLaw(NamedTuple):
    """g(r) = scale · (r/reach)^−m · (1 + (r/reach)^n)^−k, with r and `reach` in au.

    The defaults are those of water ice, for which g(1) = 1: B. G. Marsden, Z. Sekanina and D. K. Yeomans,
    Astron. J. 78, 211 (1973).
    """

    scale: float = 0.1112620426
    reach: float = 2.808
    m: float = 2.15
    n: float = 5.093
    k: float = 4.6142


LAWS = {"water": OutgassingLaw(), "inverse-square": OutgassingLaw(1.0, 1.0, 2.0, 0.0, 0.0)}


def checked_law(law: str | OutgassingLaw) -> OutgassingLaw:
    if isinstance(law, str):
        if law not in LAWS:
            raise ValueError(f"the law is {' or '.join(LAWS)}, or an OutgassingLaw, not {law!r}")
        return LAWS[law]
    law = OutgassingLaw(*map(float, law))
    if not (all(0 < x < np.inf for x in law[:2]) and all(0 <= x <= _LARGEST_EXPONENT for x in law[2:])):
        raise ValueError(f"a law's scale and reach are positive and its exponents from 0 to 10, unlike {law}")
    return law


@whole()
@dataclass(frozen=True, eq=False)
class NonGravitational:
    """An acceleration: g(r) times A1 away from the Sun, A2 forward in the orbit's plane, A3 along its pole.

    The three are in au/day². `covariance` has a row for each, and nine columns: the position, the velocity
    and the three again. A term that was not fitted has a row of zeros.
    """

    a1: float = 0.0
    a2: float = 0.0
    a3: float = 0.0
    law: OutgassingLaw = LAWS["water"]
    covariance: Array | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "law", checked_law(self.law))
        if not np.isfinite(self._terms).all():
            raise ValueError(f"A1, A2 and A3 must be finite, not {self.a1}, {self.a2} and {self.a3}")
        if self.covariance is not None and self.covariance.shape != (3, 9):
            raise ValueError(
                f"the covariance of A1, A2 and A3 has the shape (3, 9), not {self.covariance.shape}"
            )

    @property
    def _terms(self) -> Array:
        return np.array([self.a1, self.a2, self.a3], float)

    @property
    def errors(self) -> Array | None:
        """The standard errors of A1, A2 and A3 in au/day², if there is a covariance."""
        return None if self.covariance is None else np.sqrt(abs(np.diag(self.covariance[:, 6:])))


class Jets(NamedTuple):
    """Which of the terms follow the state in a vector of parameters. The others are 0."""

    law: OutgassingLaw
    terms: tuple[int, ...] = (0, 1, 2)

    def all_three(self, parameters: Array) -> Array:
        return np.asarray(np.eye(3)[:, self.terms] @ parameters[6:])
