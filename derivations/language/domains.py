"""The types of a kernel's arguments and results: each gives a unit and a domain."""

from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias, get_args, get_origin

import sympy
from sympy import Expr, oo, pi


@dataclass(frozen=True)
class Domain:
    """An interval, written as in [0, 1), with `ends` for its brackets. An argument outside it gives NaN.

    A `periodic` quantity is a direction: any finite argument is taken, and a result falls in the interval.
    """

    low: Expr = -oo
    high: Expr = oo
    ends: str = "()"
    unit: str = ""
    periodic: bool = False
    only_ends: bool = False

    def __post_init__(self) -> None:
        for end in ("low", "high"):
            object.__setattr__(self, end, sympy.sympify(getattr(self, end), strict=True))
        if self.ends not in ("()", "[]", "[)", "(]") or not self.low < self.high:
            raise ValueError(f"{self.ends[:1]}{self.low}, {self.high}{self.ends[1:]} is not an interval")

    def as_argument(self) -> "Domain":
        return Domain(unit=self.unit) if self.periodic else self

    def __str__(self) -> str:
        low, high = (
            str(end).replace("*pi", "π").replace("pi", "π").replace("oo", "∞") for end in self.limits
        )
        if self.only_ends:
            return f"{low} or {high}"
        where = f"in {self.ends[0]}{low}, {high}{self.ends[1]}" if self.limits != (-oo, oo) else ""
        return ", ".join(filter(None, (self.unit, where))) or "a real number"

    @property
    def limits(self) -> tuple[Expr, Expr]:
        return self.low, self.high


def domain_of(annotation: Any) -> Domain:
    """The domain that a type annotation gives. With any other annotation, or none: the real numbers."""
    extras = get_args(annotation)[1:] if get_origin(annotation) is Annotated else ()
    return next((extra for extra in extras if isinstance(extra, Domain)), Domain())


Real: TypeAlias = Annotated[Expr, Domain()]
Positive: TypeAlias = Annotated[Expr, Domain(0, oo)]
NonNegative: TypeAlias = Annotated[Expr, Domain(0, oo, "[)")]
Sign: TypeAlias = Annotated[Expr, Domain(-1, 1, "[]", only_ends=True)]
Distance: TypeAlias = Annotated[Expr, Domain(0, oo, unit="au")]

Angle: TypeAlias = Annotated[Expr, Domain(unit="radians")]
Latitude: TypeAlias = Annotated[Expr, Domain(-pi / 2, pi / 2, "[]", "radians")]
Longitude: TypeAlias = Annotated[Expr, Domain(0, 2 * pi, "[)", "radians", periodic=True)]
SignedAngle: TypeAlias = Annotated[Expr, Domain(-pi, pi, "[]", "radians", periodic=True)]
Arc: TypeAlias = Annotated[Expr, Domain(0, pi, "[]", "radians")]
