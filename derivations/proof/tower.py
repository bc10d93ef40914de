"""Exact arithmetic: quotients of polynomials over Q, modulo the relations of adjoined roots.

A generator is either free, or obeys g^degree = power, a polynomial in earlier generators. Later generators
come first in the monomial order, so division by each relation in turn gives a remainder that is zero only
if the quantity is.
"""

import time
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from .verdict import Undecided, Undefined

Polynomial: TypeAlias = fmpq_mpoly
Box: TypeAlias = tuple[Fraction | None, Fraction | None]  # None: no bound on that side

MAX_PRODUCT_TERMS = 20_000_000
MAX_EXPONENT = 512
POSITIVE: Box = (Fraction(0), None)


class Restart(Exception):
    """The plan has changed, and the reduction has to begin again."""


@dataclass
class Plan:
    """What one attempt at a reduction learns for the next."""

    deadline: float
    units: dict[Hashable, Fraction]
    capacity: int = 40

    def expect(self, label: Hashable, multiple: Fraction) -> Fraction:
        # The whole argument is the natural unit, unless only large multiples of it occur.
        self.units[label] = _common_part(multiple, self.units.get(label, Fraction(abs(multiple) < 64)))
        return self.units[label]

    def unit(self, label: Hashable, multiple: Fraction) -> Fraction:
        """The part of an argument of which all its multiples so far are whole multiples."""
        before, unit = self.units.get(label), self.expect(label, multiple)
        if before not in (None, unit):
            raise Restart
        if abs(multiple / unit) > MAX_EXPONENT:
            raise Undecided(f"an argument is more than {MAX_EXPONENT} times another")
        return unit


def _common_part(x: Fraction, y: Fraction) -> Fraction:
    while y:
        x, y = y, x % y
    return abs(x)


def fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


@dataclass(frozen=True, eq=False)
class Generator:
    index: int
    label: Hashable
    polynomial: Polynomial
    # Independent generators satisfy no polynomial relation, so a non-zero polynomial in them
    # vanishes on no open set of instances.
    independent: bool
    box: Box
    degree: int
    power: Polynomial
    pivot: Fraction  # where its range is best cut in two, to find a sign


class Tower:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.ring = fmpq_mpoly_ctx.get(("x", plan.capacity), "lex")
        self.generators: dict[int, Generator] = {}
        self._relations: list[tuple[Generator, Polynomial]] = []  # latest first
        self.unity = self.ring.constant(1)

    def adjoin(
        self,
        label: Hashable,
        *,
        independent: bool = False,
        box: Box = (None, None),
        degree: int = 0,
        power: Polynomial | None = None,
        pivot: int = 0,
    ) -> Generator:
        index = self.plan.capacity - 1 - len(self.generators)
        if index < 0:
            self.plan.capacity *= 2
            raise Restart
        power = self.unity if power is None else power
        generator = Generator(
            index, label, self.ring.gen(index), independent, box, degree, power, Fraction(pivot)
        )
        self.generators[index] = generator
        if degree:
            self._relations.insert(0, (generator, generator.polynomial**degree - power))
        return generator

    def constant(self, number: Fraction | int) -> Polynomial:
        return self.ring.constant(fmpq(number.numerator, number.denominator))

    def number(self, number: Fraction | int) -> "Value":
        return self.value(self.constant(number))

    def value(self, polynomial: Polynomial) -> "Value":
        return Value(self, self.reduce(polynomial), self.unity)

    def used(self, polynomial: Polynomial) -> list[Generator]:
        """The generators that occur in a polynomial, latest first."""
        return [self.generators[index] for index, degree in enumerate(polynomial.degrees()) if degree > 0]

    def check_time(self) -> None:
        if time.process_time() > self.plan.deadline:
            raise Undecided("the exact reduction ran out of time")

    def product(self, x: Polynomial, y: Polynomial) -> Polynomial:
        self.check_time()
        if len(x) * len(y) > MAX_PRODUCT_TERMS:
            raise Undecided("the exact reduction grew too large")
        return x * y if x.is_constant() or y.is_constant() else self.reduce(x * y)

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        degrees = polynomial.degrees() if self._relations else ()
        for generator, relation in self._relations:
            if degrees[generator.index] >= generator.degree:
                polynomial %= relation
                degrees = polynomial.degrees()
        return polynomial

    def quotient(self, numerator: Polynomial, denominator: Polynomial) -> "Value":
        if denominator.is_zero():
            raise Undefined("a denominator vanishes identically")
        if denominator.is_one():
            return Value(self, numerator, denominator)
        if not (common := numerator.gcd(denominator)).is_one():
            numerator, denominator = numerator / common, denominator / common
        lead = denominator.leading_coefficient()
        return Value(self, numerator / lead, denominator / lead)

    def split(self, polynomial: Polynomial) -> tuple[Polynomial, Polynomial] | None:
        """(u, w) with polynomial = u + w, where w holds the latest square root or sign. None without one."""
        latest = next((generator for generator in self.used(polynomial) if generator.degree == 2), None)
        if latest is None:
            return None
        rest = polynomial % latest.polynomial
        return rest, polynomial - rest

    def conjugates(self, polynomial: Polynomial) -> tuple[list[Polynomial], Polynomial]:
        """The factors that clear a polynomial of square roots, and the product that is left."""
        factors: list[Polynomial] = []
        while parts := self.split(polynomial):
            if len(factors) > len(self.generators):
                raise Undecided("square roots and higher roots are nested in each other")
            factors.append(parts[0] - parts[1])
            polynomial = self.product(polynomial, factors[-1])
        return factors, polynomial

    def regular(self, polynomial: Polynomial) -> bool:
        """Whether the polynomial is known to vanish on no open set of instances."""
        if polynomial.is_zero():
            return False
        content = polynomial.term_content()
        _, norm = self.conjugates(polynomial / content)
        return (
            not norm.is_zero()
            and all(generator.independent for generator in self.used(norm))
            and all(g.independent or (g.degree and self.regular(g.power)) for g in self.used(content))
        )


@dataclass(frozen=True, eq=False)
class Value:
    """An exact quantity. Both parts are reduced, and have no common factor."""

    tower: Tower
    numerator: Polynomial
    denominator: Polynomial

    @property
    def is_zero(self) -> bool:
        return self.numerator.is_zero()

    def as_number(self) -> Fraction | None:
        if not (self.numerator.is_constant() and self.denominator.is_one()):
            return None
        return Fraction(0) if self.is_zero else fraction(self.numerator.leading_coefficient())

    def _lift(self, other: "Value | Fraction | int") -> "Value":
        return other if isinstance(other, Value) else self.tower.number(other)

    def __neg__(self) -> "Value":
        return Value(self.tower, -self.numerator, self.denominator)

    def __add__(self, other: "Value | Fraction | int") -> "Value":
        other, times = self._lift(other), self.tower.product
        if self.is_zero or other.is_zero:
            return other if self.is_zero else self
        common = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / common, other.denominator / common
        numerator = times(self.numerator, theirs) + times(other.numerator, mine)
        return self.tower.quotient(numerator, times(self.denominator, theirs))

    def __sub__(self, other: "Value | Fraction | int") -> "Value":
        return self + -other

    def __rsub__(self, other: Fraction | int) -> "Value":
        return -self + other

    def __mul__(self, other: "Value | Fraction | int") -> "Value":
        other, times = self._lift(other), self.tower.product
        for factor, rest in ((self, other), (other, self)):
            if factor.as_number():
                return Value(self.tower, factor.numerator * rest.numerator, rest.denominator)
        return self.tower.quotient(
            times(self.numerator, other.numerator), times(self.denominator, other.denominator)
        )

    def __truediv__(self, other: "Value | Fraction | int") -> "Value":
        return self * self._lift(other).inverse()

    def __pow__(self, exponent: int) -> "Value":
        if abs(exponent) > MAX_EXPONENT:
            raise Undecided(f"an exponent is larger than {MAX_EXPONENT}")
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent < 2:
            return self if exponent else self.tower.number(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def inverse(self) -> "Value":
        if self.is_zero:
            raise Undefined("a denominator vanishes identically")
        # Roots that are plain factors move upstairs, where they can cancel.
        tower, clearing = self.tower, self.tower.unity
        for generator in tower.used(self.numerator.term_content()):
            if generator.degree == 2:
                clearing *= generator.polynomial
        return tower.quotient(
            tower.product(self.denominator, clearing), tower.product(self.numerator, clearing)
        )

    def rationalised(self) -> "Value":
        """The same quantity with no square root in its denominator, where there is such a form."""
        factors, denominator = self.tower.conjugates(self.denominator)
        if not factors or denominator.is_zero():
            return self
        numerator = self.numerator
        for factor in factors:
            numerator = self.tower.product(numerator, factor)
        return self.tower.quotient(numerator, denominator)
