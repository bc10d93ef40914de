"""Solving one triangle from any three of its parts: which case it is, and why it may have no solution."""

import itertools
import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from .._arrays import whole
from ..generated import sphere as kernels

_PARTS = "abcABC"
# Two solutions of an ambiguous case that are closer than this are its one limiting solution. The data's
# rounding moves that solution by its square root.
_SAME_SOLUTION = 1e-7
_ROUNDING = 1e-15  # of a sum of three parts, relative to it


class _Case(NamedTuple):
    given: str
    found: str
    solve: Callable[..., Any]
    jacobian: Callable[..., Any]
    branches: tuple[tuple[float, ...], ...] = ((),)


_CASES = (
    _Case("abc", "ABC", kernels.solve_sss, kernels.sss_jacobian),
    _Case("ABC", "abc", kernels.solve_aaa, kernels.aaa_jacobian),
    _Case("bcA", "aBC", kernels.solve_sas, kernels.sas_jacobian),
    _Case("BCa", "Abc", kernels.solve_asa, kernels.asa_jacobian),
    _Case("abA", "cBC", kernels.solve_ssa, kernels.ssa_jacobian, ((1.0,), (-1.0,))),
    _Case("ABa", "Cbc", kernels.solve_aas, kernels.aas_jacobian, ((1.0,), (-1.0,))),
)


class ImpossibleTriangleError(ValueError):
    """The given parts belong to no triangle, or fix none."""


class Triangle(NamedTuple):
    """The sides of a spherical triangle, and the angles opposite them, in radians."""

    a: float
    b: float
    c: float
    A: float
    B: float
    C: float

    @property
    def excess(self) -> float:
        """A + B + C − π, which is the area on the unit sphere."""
        return float(kernels.excess_from_included_angle(self.b, self.c, self.A))

    def jacobian(self, *given: str) -> dict[str, dict[str, float]]:
        """How the other parts change with three given ones: `jacobian("b", "c", "A")["a"]["A"]` is ∂a/∂A."""
        case, name = _case_of(given)
        rates = iter(case.jacobian(*(getattr(self, name[part]) for part in _PARTS)))
        return {name[row]: {name[part]: float(next(rates)) for part in case.given} for row in case.found}


def _case_of(given: Iterable[str]) -> tuple[_Case, dict[str, str]]:
    """The case, and the caller's name for each part as its kernel names them."""
    given = sorted(given)
    for case, order in itertools.product(_CASES, itertools.permutations("abc")):
        name = dict(zip(_PARTS, (*order, *map(str.upper, order)), strict=True))
        if sorted(name[part] for part in case.given) == given:
            return case, name
    raise TypeError(
        f"a triangle takes exactly three of a, b, c, A, B and C, not {', '.join(given) or 'none'}"
    )


@whole(sizes=False)
def solve_triangle(
    *,
    a: float | None = None,
    b: float | None = None,
    c: float | None = None,
    A: float | None = None,
    B: float | None = None,
    C: float | None = None,
) -> tuple[Triangle, ...]:
    """Every triangle that has the three given parts: one, or two in the ambiguous cases.

    Of two, the first has the acute angle opposite the other given side, or the shorter side opposite the
    other given angle. Raises ImpossibleTriangleError, with the cause, where there is none.
    """
    parts = dict(zip(_PARTS, (a, b, c, A, B, C), strict=True))
    known = {part: _number(part, value) for part, value in parts.items() if value is not None}
    case, name = _case_of(known)
    given = [name[part] for part in case.given]
    if len(case.branches) > 1 and all(value == math.pi / 2 for value in known.values()):
        raise ImpossibleTriangleError(f"with {', '.join(given)} all π/2, the triangle is not determined")
    solutions: list[Triangle] = []
    for branch in case.branches:
        found = case.solve(*(known[part] for part in given), *branch)
        triangle = Triangle(
            **known, **{name[part]: float(x) for part, x in zip(case.found, found, strict=True)}
        )
        sound = not math.isnan(sum(found)) and not _collapsed(case, [known[x] for x in given], found[0])
        if sound and not any(_same(triangle, other) for other in solutions):
            solutions.append(triangle)
    if not solutions:
        raise ImpossibleTriangleError(f"no such triangle: {_cause(case, given, known)}")
    return tuple(solutions)


def _collapsed(case: _Case, given: list[float], third: float) -> bool:
    """Whether a solution is an arc, a lune or a hemisphere, which only rounding has made a triangle."""
    x, y, z = given
    if case.given == "abc":
        return _equal(x + y + z, math.tau) or _equal(2 * max(given), x + y + z)
    if case.given == "ABC":
        return _equal(x + y + z, math.pi) or _equal(x + y + z, math.pi + 2 * min(given))
    if len(case.branches) == 1 or not (_equal(x, y) or _equal(x + y, math.pi)):
        return False
    # One root of an ambiguous case is then 0 or π, and beside a right angle both are.
    return _equal(z, math.pi / 2) or not _SAME_SOLUTION * min(x, y) < third < math.pi - _SAME_SOLUTION


def _equal(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_ROUNDING)


def _same(first: Triangle, second: Triangle) -> bool:
    return all(math.isclose(x, y, rel_tol=_SAME_SOLUTION) for x, y in zip(first, second, strict=True))


def _number(part: str, value: Any) -> float:
    if isinstance(value, str | bytes) or getattr(value, "ndim", 0) > 0 or not hasattr(value, "__float__"):
        raise TypeError(f"{part} must be one number; for arrays use solve_sss, solve_sas and their like")
    if not 0 < float(value) < math.pi:
        raise ImpossibleTriangleError(f"{part} must lie between 0 and π radians, not {float(value):g}")
    return float(value)


def _cause(case: _Case, given: list[str], known: dict[str, float]) -> str:
    smallest, middle, largest = sorted(given, key=known.__getitem__)
    if case.given == "abc":
        if known[largest] * (1 + 2 * _ROUNDING) >= known[smallest] + known[middle]:
            return f"the side {largest} is not shorter than {' + '.join(sorted((smallest, middle)))}"
        return "the sides add up to 2π or more"
    if case.given == "ABC":
        if known[largest] + known[middle] - known[smallest] >= math.pi * (1 - 4 * _ROUNDING):
            return f"{' + '.join(sorted((largest, middle)))} exceeds {smallest} by π or more"
        return "the angles add up to π or less"
    opposite, other, lone = given
    return (
        f"with {other} = {known[other]:g} and {lone} = {known[lone]:g}, "
        f"no {opposite} = {known[opposite]:g} can lie opposite {lone}"
    )
