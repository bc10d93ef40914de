"""Sines and cosines of exact quantities, and angles given by their sines and cosines.

An argument is a polynomial, and each of its monomials is an angle of its own. A free angle θ enters through
t = tan(θ/2), which keeps factorisation unique. An inverse function brings its own cosine and sine.
"""

import itertools
import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly

from .inequalities import Bound, Inequalities
from .radicals import Radicals
from .signs import MINUS, PLUS, Mask, Signs
from .tower import MAX_EXPONENT, Box, Generator, Polynomial, Tower, Value, fraction
from .verdict import Undecided

HALF = Fraction(1, 2)
_FINEST_ALGEBRAIC_ANGLE = 360  # parts of a half turn


class Phase(NamedTuple):
    cos: Value
    sin: Value

    def plus(self, other: "Phase") -> "Phase":
        return Phase(self.cos * other.cos - self.sin * other.sin, self.sin * other.cos + self.cos * other.sin)

    def times(self, count: int) -> "Phase":
        if abs(count) > MAX_EXPONENT:
            raise Undecided(f"an angle is multiplied by more than {MAX_EXPONENT}")
        if count < 0:
            return Phase(self.cos, -self.sin).times(-count)
        if count == 1:
            return self
        half = self.times(count // 2)
        return half.plus(half).plus(self) if count % 2 else half.plus(half)


class Term(NamedTuple):
    """One term of an argument: multiple · monomial."""

    multiple: Fraction
    monomial: Polynomial
    generators: list[Generator]
    label: Hashable


def terms(tower: Tower, argument: Polynomial) -> Iterator[Term]:
    for powers, coefficient in argument.terms():
        monomial = tower.ring.term(fmpq(1), powers)
        generators = tower.used(monomial)
        label = tuple((generator.label, int(powers[generator.index])) for generator in generators)
        yield Term(fraction(coefficient), monomial, generators, label)


@dataclass
class _InverseAngle:
    generator: Generator
    low: Fraction  # its range, in multiples of π
    high: Fraction
    phases: list[Phase] = field(default_factory=list)  # of the angle, its half, its quarter...


class Angles:
    def __init__(self, tower: Tower, inequalities: Inequalities, signs: Signs, radicals: Radicals) -> None:
        self._tower, self._inequalities, self._signs, self._radicals = tower, inequalities, signs, radicals
        self._pi = inequalities.pi
        self._tangents: dict[Hashable, Generator] = {}
        self._half_angles: dict[Generator, Polynomial] = {}  # what each tangent is the tangent of
        self._inverses: dict[Generator, _InverseAngle] = {}
        self._parities: dict[Hashable, Generator] = {}
        self._half_turns: dict[str, int] = {}
        self.parameters: set[Generator] = set()
        self.integers: set[Generator] = set()
        self.phase_of_constant: Callable[[Fraction], Phase | None] = lambda half_turns: None
        signs.recognisers = [self._sign_of_sine, self._sign_of_sum]

    def phase(self, argument: Polynomial) -> Phase:
        result = Phase(self._tower.number(1), self._tower.number(0))
        for term in terms(self._tower, argument):
            if not self._is_whole_turns(term):
                result = result.plus(self._term_phase(term))
        return result

    def tangent(self, argument: Polynomial, *, inverted: bool = False) -> Value:
        """tan or cot. That of a half angle needs no new root: tan x = sin 2x / (1 + cos 2x)."""
        if any(term.multiple.denominator % 2 == 0 for term in terms(self._tower, argument)):
            cos, sin = self.phase(2 * argument)
            return sin / (1 - cos if inverted else cos + 1)
        cos, sin = self.phase(argument)
        return cos / sin if inverted else sin / cos

    def inverse(self, label: Hashable, phase: Phase, low: Fraction, high: Fraction) -> Value:
        """The angle between low · π and high · π that has this cosine and sine."""
        for angle in self._inverses.values():
            known = angle.phases[0]
            same = (angle.low, angle.high) == (low, high) and (known.cos - phase.cos).is_zero
            if same and (known.sin - phase.sin).is_zero:
                return self._tower.value(angle.generator.polynomial)
        generator = self._tower.adjoin(label, box=(low * 4, high * 4))
        self._inverses[generator] = _InverseAngle(generator, low, high, [phase])
        self._confine(generator, low, high, strict=False)
        return self._tower.value(generator.polynomial)

    def is_inverse(self, generator: Generator) -> bool:
        return generator in self._inverses

    def wrapped(self, label: Hashable, angle: Value, start: int) -> Value:
        """The angle less whole turns, between start · π and (start + 2) · π."""
        if angle.denominator.is_one():
            rest = angle.numerator
            for term in terms(self._tower, angle.numerator):
                if self._is_whole_turns(term):
                    rest -= self._tower.constant(term.multiple) * term.monomial
            self._narrow(rest)
            if self._inequalities.bounds(rest).within(start, start + 2):
                return self._tower.value(rest)
        turns = self._tower.adjoin(label)
        self.integers.add(turns)
        return angle - self._tower.value(2 * self._pi.polynomial * turns.polynomial)

    def vanishes(self, form: Polynomial) -> bool:
        """Whether a sum of angles is zero: its cosine is 1, and its range has no room for a whole turn."""
        if form.total_degree() != 1 or not any(g in self._inverses for g in self._tower.used(form)):
            return False
        jumps = not self._narrow(form)
        for _ in range(3):
            if self._inequalities.bounds(form).within(-2, 2, strictly=True):
                return self._signs.updated((self.phase(form).cos - 1).numerator).is_zero()
            if jumps:
                break
            form /= 2
        return False

    def by_minimal_polynomials(self, polynomial: Polynomial) -> Polynomial:
        """The remainder on division by the relation of each tangent of a constant angle, such as tan 10°."""
        for tangent in self._tower.used(polynomial):
            half = self._half_angles.get(tangent)
            if (
                half is not None
                and len(half) == 1
                and self._tower.used(half) == [self._pi]
                and half.total_degree() == 1
            ):
                half_turns = fraction(half.leading_coefficient())
                if 2 < half_turns.denominator <= _FINEST_ALGEBRAIC_ANGLE:
                    polynomial %= self._minimal_polynomial(tangent.polynomial, half_turns)
        return polynomial

    def _minimal_polynomial(self, t: Polynomial, half_turns: Fraction) -> Polynomial:
        """tan(kπ/n) is a root of Im (1 + it)ⁿ. A factor is dropped only if balls show it is not zero."""
        n = half_turns.denominator
        whole = fmpq_poly([math.comb(n, k) * (0, 1, 0, -1)[k % 4] for k in range(n + 1)])
        result = self._tower.unity
        with ctx.workprec(8 * n + 64):
            value = arb(fmpq(half_turns.numerator, n)).tan_pi()
            for factor, _ in whole.factor()[1]:
                if sum((c * value**k for k, c in enumerate(factor.coeffs())), arb(0)).contains(0):
                    result *= sum((c * t**k for k, c in enumerate(factor.coeffs())), 0 * t)
        return result

    def _is_whole_turns(self, term: Term) -> bool:
        others = [generator for generator in term.generators if generator is not self._pi]
        once = term.monomial.degrees()[self._pi.index] == 1
        return once and term.multiple % 2 == 0 and all(generator in self.integers for generator in others)

    def _term_phase(self, term: Term) -> Phase:
        only = term.generators[0] if term.monomial.total_degree() == 1 else None
        if only is self._pi:
            if phase := self.phase_of_constant(term.multiple):
                return phase
            quarters = Fraction(round(2 * term.multiple), 2)
            rest = self._free_phase(term._replace(multiple=term.multiple - quarters))
            return rest.plus(self._term_phase(term._replace(multiple=quarters)))
        if self._is_whole_turns(term._replace(multiple=2 * term.multiple)):
            return Phase(self._parity(term), self._tower.number(0))
        if only in self._inverses and term.multiple.denominator.bit_count() == 1:
            halvings = term.multiple.denominator.bit_length() - 1
            return self._halved(self._inverses[only], halvings).times(term.multiple.numerator)
        return self._free_phase(term)

    def _parity(self, term: Term) -> Value:
        """(−1)ⁿ, for the whole number n of half turns in a term, which is an odd multiple of its monomial."""
        label = tuple(generator for generator in term.generators if generator is not self._pi)
        if label not in self._parities:
            self._parities[label] = self._tower.adjoin(("parity", term.label), degree=2)
        return self._tower.value(self._parities[label].polynomial)

    def _free_phase(self, term: Term) -> Phase:
        unit = self._tower.plan.unit(("angle", term.label), term.multiple)
        if term.label not in self._tangents:
            half_angle = self._tower.constant(unit / 2) * term.monomial
            independent = bool(term.generators) and self.parameters.issuperset(term.generators)
            box = self._tangent_box(half_angle)
            generator = self._tower.adjoin(("tan", term.label), independent=independent, box=box)
            self._tangents[term.label], self._half_angles[generator] = generator, half_angle
        t = self._tangents[term.label].polynomial
        phase = Phase(self._tower.quotient(1 - t * t, 1 + t * t), self._tower.quotient(2 * t, 1 + t * t))
        return phase.times(int(term.multiple / unit))

    def _tangent_box(self, half_angle: Polynomial) -> Box:
        bounds = self._inequalities.bounds(half_angle)
        if not (bounds.low and bounds.high and bounds.within(-HALF, HALF)):
            return None, None
        return _tangent_bound(bounds.low, -1), _tangent_bound(bounds.high, 1)

    def _halved(self, angle: _InverseAngle, halvings: int) -> Phase:
        # Every inverse function lies in [-π, π], where the cosine of the half is not negative.
        while len(angle.phases) <= halvings:
            cos, sin = angle.phases[-1]
            if not self._tower.regular((cos + 1).numerator):
                raise Undecided("an angle that is to be halved may be a straight angle")
            half_cos = self._radicals.sqrt((cos + 1) / 2)
            angle.phases.append(Phase(half_cos, (sin * half_cos / (cos + 1)).rationalised()))
        return angle.phases[halvings]

    def _confine(self, generator: Generator, low: Fraction, high: Fraction, *, strict: bool) -> None:
        pi, number = self._pi.polynomial, self._tower.constant
        self._inequalities.add(generator.polynomial - number(low) * pi, strict=strict)
        self._inequalities.add(number(high) * pi - generator.polynomial, strict=strict)

    def _narrow(self, form: Polynomial) -> bool:
        """Confine the form's inverse angles to their quadrants. False if one of them may jump at ±π."""
        continuous = True
        for angle in (self._inverses[g] for g in self._tower.used(form) if g in self._inverses):
            (cos, sin), low, high = angle.phases[0], angle.low, angle.high
            cos_sign, sin_sign = self._signs.known(cos), self._signs.known(sin)
            if cos_sign == PLUS:
                low, high = max(low, -HALF), min(high, HALF)
            if sin_sign == PLUS and not sin.is_zero:
                low = HALF if cos_sign == MINUS else Fraction(0)
            elif sin_sign == MINUS and high < 1:
                high = Fraction(0)
            if low == -1:
                continuous = False
                self._inequalities.add(angle.generator.polynomial + self._pi.polynomial, strict=True)
            elif low < high:
                # Where it is continuous, an angle that only touches its bounds may be taken inside them.
                strict = self._tower.regular(cos.numerator) and self._tower.regular(sin.numerator)
                self._confine(angle.generator, low, high, strict=strict)
        return continuous

    def _sign_of_sum(self, form: Polynomial) -> Mask | None:
        """A sum of angles within a turn of zero has the sign of the sine of its half."""
        if form.total_degree() != 1 or not any(map(self.is_inverse, self._tower.used(form))):
            return None
        if self._narrow(form) and self._inequalities.bounds(form).within(-2, 2, strictly=True):
            return self._signs.known(self.phase(form / 2).sin)
        return None

    def _sign_of_sine(self, prime: Polynomial) -> Mask | None:
        """The sign of a polynomial that is sin(Σ nθ + kπ/4) / Π cos^|n| θ, in the tangents of the θ."""
        tangents, degrees = self._tower.used(prime), prime.degrees()
        if not 0 < len(tangents) <= 6 or not all(tangent in self._half_angles for tangent in tangents):
            return None
        for directions in itertools.product((1, -1), repeat=len(tangents) - 1):
            real, imaginary, total = self._tower.unity, self._tower.constant(0), self._tower.constant(0)
            for tangent, direction in zip(tangents, (1, *directions), strict=True):
                t = direction * tangent.polynomial
                for _ in range(degrees[tangent.index]):
                    real, imaginary = real - imaginary * t, imaginary + real * t
                    total += direction * self._half_angles[tangent]
            for eighths, sine in enumerate((imaginary, imaginary + real, real, real - imaginary)):
                if (
                    not sine.is_zero()
                    and prime * sine.leading_coefficient() == sine * prime.leading_coefficient()
                ):
                    sines = [total + eighths * self._pi.polynomial / 4]
                    sines += [
                        self._half_angles[t] + self._pi.polynomial / 2
                        for t in tangents
                        if degrees[t.index] % 2
                    ]
                    return self._sign_of_product(
                        sines, sine.leading_coefficient() * prime.leading_coefficient()
                    )
        return None

    def _sign_of_product(self, angles: list[Polynomial], factor: fmpq) -> Mask | None:
        """The sign of factor · Π sin(angle), if each angle stays within one half turn."""
        mask = MINUS if factor < 0 else PLUS
        for angle in angles:
            if (start := self._half_turn_of(angle)) is None:
                return None
            mask ^= start % 2
        return mask

    def _half_turn_of(self, angle: Polynomial) -> int | None:
        """The k for which the angle stays between kπ and (k + 1)π."""
        key = str(angle)
        if key not in self._half_turns and (bounds := self._inequalities.bounds(angle)).low:
            start = math.floor(bounds.low.value.half_turns + bounds.low.value.rational / Fraction(math.pi))
            if bounds.within(start, start + 1):
                self._half_turns[key] = start
        return self._half_turns.get(key)


def _tangent_bound(bound: Bound, outward: int) -> Fraction | None:
    """A rational number at or beyond the tangent of a bound in [-π/2, π/2]."""
    rational, half_turns = bound.value.rational, bound.value.half_turns
    if not rational and (4 * half_turns).denominator == 1:
        return None if abs(half_turns) == HALF else 4 * half_turns
    angle = arb(fmpq(*rational.as_integer_ratio())) + arb.pi() * fmpq(*half_turns.as_integer_ratio())
    beyond = float((outward * angle.tan()).upper())
    return outward * Fraction(math.ceil(beyond * 2**20) + 1, 2**20) if beyond < 2**20 else None
