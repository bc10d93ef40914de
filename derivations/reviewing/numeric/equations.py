"""A scalar equation that can be evaluated quickly, and a fact: the equations that one line asserts."""

import math
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

import sympy
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from .compiled import FAILURES, valued, with_gradient, with_terms

Point: TypeAlias = dict[str, float]
Pair: TypeAlias = tuple[Expr, Expr]

HOLDS = 1e-9  # of the size of what cancels
_OPAQUE = (AppliedUndef, sympy.Sum, sympy.Product, sympy.Derivative, sympy.Subs, sympy.Limit, sympy.Indexed)


@lru_cache(maxsize=1 << 14)
def drawn(name: str, seed: int) -> float:
    """A value for a letter: below 1, so that it serves as a length, an angle or an eccentricity."""
    mixed = zlib.crc32(f"{seed} {name}".encode()) * 2654435761 % 2**32
    return 0.25 + 0.65 * (mixed * mixed % 1000003) / 1000003


class Equation:
    def __init__(self, lhs: Expr, rhs: Expr) -> None:
        self.lhs, self.rhs = lhs, rhs
        self.symbols: tuple[Symbol, ...] = tuple(sorted(lhs.free_symbols | rhs.free_symbols, key=_name))
        self.names = tuple(symbol.name for symbol in self.symbols)

    @property
    def _summands(self) -> list[Expr]:
        return [*sympy.Add.make_args(self.lhs), *(-term for term in sympy.Add.make_args(self.rhs))]

    @cached_property
    def _shares(self) -> Callable[..., Any]:
        return with_terms(self._summands, self.symbols)

    def terms(self, point: Mapping[str, float]) -> list[float]:
        """How much each term adds to the whole, less those that add nothing."""
        try:
            return [share for share in self._shares(*[point[name] for name in self.names]) if share > 0]
        except FAILURES:
            return []

    @cached_property
    def _fast(self) -> Callable[..., Any] | None:
        try:
            return with_gradient(self._summands, self.symbols)
        except (*FAILURES, RecursionError, SyntaxError):
            return None

    @cached_property
    def precise(self) -> Callable[..., Any]:
        """The left side less the right, in mpmath, at the precision in force when this is first used."""
        return valued(sympy.Add(self.lhs, -self.rhs, evaluate=False), self.symbols, precise=True)

    @property
    def is_numeric(self) -> bool:
        return self._fast is not None

    def at(self, point: Mapping[str, float]) -> tuple[float, float, tuple[float, ...]] | None:
        """The left side less the right, the size of what cancels, and the gradient. None where not real."""
        try:
            found = self._fast(*[point[name] for name in self.names])  # type: ignore[misc]
        except FAILURES:
            return None
        return found if math.isfinite(found[1] + sum(found[2])) else None

    def holds(self, point: Mapping[str, float]) -> bool:
        found = self.at(point)
        return found is not None and abs(found[0]) <= HOLDS * (found[1] + 1e-3 * sum(map(abs, found[2])))

    def sides(self, point: Mapping[str, float]) -> tuple[float, float]:
        values = [point[name] for name in self.names]
        return valued(self.lhs, self.symbols)(*values), valued(self.rhs, self.symbols)(*values)

    @cached_property
    def subject(self) -> str | None:
        """The letter that stands alone on one side, and is not on the other."""
        for side, other in ((self.lhs, self.rhs), (self.rhs, self.lhs)):
            if side.is_Symbol and side not in other.free_symbols:
                return str(side.name)
        return None

    @cached_property
    def samples(self) -> list[Point]:
        """A few points at which both sides are real."""
        found = []
        for seed in range(60):
            point = {x: drawn(x, seed) * (1 if seed < 8 else 4 * drawn(x, -seed) ** 2) for x in self.names}
            if self.at(point) is not None:
                found.append(point)
            if len(found) == 3 or not self.names:
                break
        return found

    @cached_property
    def is_identity(self) -> bool:
        return bool(self.samples) and all(map(self.holds, self.samples))

    @cached_property
    def bound(self) -> frozenset[str]:
        """The letters that it says something of: all but those that cancel, or are a factor of the whole."""
        if len(self.samples) < 2 or self.is_identity:
            return frozenset(() if self.is_identity else self.names)
        degrees = []
        for point in self.samples[:2]:
            value, _, gradient = self.at(point) or (1.0, 0, ())
            degrees.append(
                [point[x] * g / (value or 1e-300) for x, g in zip(self.names, gradient, strict=True)]
            )
        found = frozenset(x for x, a, b in zip(self.names, *degrees, strict=True) if abs(a - b) > 1e-9)
        return found or frozenset(x for x, a in zip(self.names, degrees[0], strict=True) if a > 1e-9)


def _name(symbol: Symbol) -> str:
    return str(symbol.name)


@lru_cache(maxsize=4096)
def equation(lhs: Expr, rhs: Expr) -> Equation:
    """What has no value of its own, such as f(x) or an endless sum, becomes a letter."""
    if lhs.has(sympy.I) or rhs.has(sympy.I):
        lhs, rhs = _linear_in_i(lhs), _linear_in_i(rhs)
    atoms = {x for side in (lhs, rhs) for x in side.atoms(*_OPAQUE, sympy.Integral) if _is_opaque(x)}
    letters = {atom: Symbol(str(atom), real=True) for atom in atoms} | {sympy.I: Symbol("√-1", real=True)}
    return Equation(lhs.xreplace(letters), rhs.xreplace(letters))


def _linear_in_i(side: Expr) -> Expr:
    """As a + ib. An equation that holds with a letter in the place of i holds with i."""

    def turned(power: Expr) -> Expr:
        plain, turn = sympy.expand(power.args[0]).as_independent(sympy.I, as_Add=True)
        angle = sympy.expand(turn / sympy.I)
        return (
            power
            if angle.has(sympy.I)
            else sympy.exp(plain) * (sympy.cos(angle) + sympy.I * sympy.sin(angle))
        )

    side = side.replace(lambda x: isinstance(x, sympy.exp) and x.has(sympy.I), turned)
    return sympy.expand(side, power_exp=False, power_base=False, log=False)


def _is_opaque(atom: Expr) -> bool:
    if not isinstance(atom, sympy.Integral):
        return True
    return len(atom.limits) != 1 or len(atom.limits[0]) != 3 or bool(atom.function.has(*_OPAQUE))


@dataclass(frozen=True, eq=False)
class Fact:
    """What a line says, or what comes of it by one operation. With no line, it is only a condition."""

    equations: tuple[Equation, ...]
    line: int | None = None
    how: str = ""  # the operation, such as "differentiated by t"
    conditions: tuple[str, ...] = ()

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(name for one in self.equations for name in one.names)

    @cached_property
    def bound(self) -> frozenset[str]:
        return frozenset(name for one in self.equations for name in one.bound)

    @cached_property
    def is_numeric(self) -> bool:
        return all(one.is_numeric for one in self.equations)

    @cached_property
    def is_costly(self) -> bool:
        return any(side.has(sympy.Integral) for one in self.equations for side in (one.lhs, one.rhs))

    def holds(self, point: Mapping[str, float]) -> bool:
        return all(one.holds(point) for one in self.equations)
