"""Wu's method: the premises become a triangular chain, by which the conclusion is divided.

An instance guides the choices, and takes no part in the proof. Whatever is divided by, or dropped from a
product, is returned as a condition, so the proof stands whatever the instance was. The instance only sees
to it that the conditions can hold together with the premises.
"""

import math
import time
from collections.abc import Sequence

from flint import fmpq

from ..verdict import Undecided
from .polynomials import Polynomial

_MOST_TERMS = 400_000  # in a product


class Elimination:
    """`nonzero` gathers the divisors, and `other_roots` what vanishes on the branches that were not taken."""

    def __init__(self, premises: Sequence[Polynomial], instance: Sequence[fmpq], deadline: float) -> None:
        self._instance, self._deadline = instance, deadline
        self._beside = [
            x + (abs(x) + fmpq(1, 64)) * fmpq(3 + k * k % 89, 2**46) for k, x in enumerate(instance)
        ]
        self.nonzero: list[Polynomial] = []
        self.other_roots: list[Polynomial] = []
        self._chain: list[tuple[Polynomial, int]] = []  # none holds the variable of an earlier one
        self._triangulate(premises)

    def vanishes(self, polynomial: Polynomial) -> bool:
        """At the instance: it is far smaller there than a little way off."""
        return bool(abs(polynomial(*self._instance)) * 2**64 <= abs(polynomial(*self._beside)))

    def proves(self, conclusion: Polynomial, start: int = 0) -> bool:
        for link, variable in self._chain[start:]:
            conclusion = self._remainder(conclusion, link, variable)
            if conclusion.is_zero():
                return True
            if len(conclusion) > 30:
                conclusion = self._vanishing_factor(conclusion, needs_condition=False)
        return conclusion.is_zero() or self._on_one_branch(conclusion, start)

    def _on_one_branch(self, rest: Polynomial, start: int) -> bool:
        """If r and its conjugate have the product 0, and the conjugate is not 0, then r is."""
        rest = self._vanishing_factor(rest, needs_condition=False)
        for index, (link, variable) in enumerate(self._chain[start:], start):
            if not rest.degrees()[variable]:
                continue
            if link.degrees()[variable] != 2 or rest.degrees()[variable] != 1:
                return False
            x, slope = rest.context().gen(variable), rest.derivative(variable)
            constant = rest - slope * x
            if self.vanishes(slope):
                return self.proves(slope, index + 1) and self.proves(constant, index + 1)
            conjugate = _leading(link, variable) * (constant - slope * x)
            conjugate -= slope * link.derivative(variable).subs({variable: 0})
            if self.vanishes(conjugate):
                return False
            self.other_roots.append(conjugate)
            return self.proves(self._remainder(self._product(rest, conjugate), link, variable), index + 1)
        return False

    def _triangulate(self, premises: Sequence[Polynomial]) -> None:
        waiting = [self._vanishing_factor(x) for x in premises if not x.is_zero()]
        while waiting:
            link, variable = self._simplest(waiting)
            waiting.remove(link)
            self._require_nonzero(_leading(link, variable), self.nonzero)
            remainders = [(x, self._remainder(x, link, variable)) for x in waiting]
            waiting = [y if y is x else self._vanishing_factor(y) for x, y in remainders if not y.is_zero()]
            if any(x.degrees()[variable] for x in waiting):
                waiting.append(link)
            else:
                self._chain.append((link, variable))

    def _simplest(self, waiting: Sequence[Polynomial]) -> tuple[Polynomial, int]:
        degrees = [x.degrees() for x in waiting]
        choices = []
        for number, (polynomial, own) in enumerate(zip(waiting, degrees, strict=True)):
            for variable in (k for k, degree in enumerate(own) if degree):
                elsewhere = sum(other[variable] for other in degrees) - own[variable]
                lead = _leading(polynomial, variable)
                cost = (
                    own[variable],
                    len(lead) > 1,
                    elsewhere * len(polynomial),
                    len(lead),
                    lead.total_degree(),
                )
                choices.append((cost, number, variable))
        for _, number, variable in sorted(choices):
            if not self.vanishes(_leading(waiting[number], variable)):
                return waiting[number], variable
        raise Undecided("the instance is a singular one")

    def _vanishing_factor(self, polynomial: Polynomial, *, needs_condition: bool = True) -> Polynomial:
        kept = polynomial.context().constant(1)
        for factor, _ in polynomial.factor()[1]:
            if self.vanishes(factor):
                kept *= factor
            elif needs_condition:
                self._require_nonzero(factor, self.nonzero if len(factor) == 1 else self.other_roots)
        if kept.is_constant():
            raise Undecided("the lines have no common instance" if needs_condition else "a remainder is left")
        return kept

    def _require_nonzero(self, polynomial: Polynomial, conditions: list[Polynomial]) -> None:
        conditions += [factor for factor, _ in polynomial.factor()[1] if factor not in conditions]

    def _remainder(self, polynomial: Polynomial, link: Polynomial, variable: int) -> Polynomial:
        """Of the polynomial, times a power of the link's leading coefficient."""
        degree, lead = link.degrees()[variable], _leading(link, variable)
        x = link.context().gen(variable)
        while not polynomial.is_zero() and (excess := polynomial.degrees()[variable] - degree) >= 0:
            top = _leading(polynomial, variable)
            common = top.gcd(lead)
            polynomial = (
                self._product(lead / common, polynomial) - self._product(top / common, link) * x**excess
            )
        return polynomial

    def _product(self, x: Polynomial, y: Polynomial) -> Polynomial:
        if time.process_time() > self._deadline:
            raise Undecided("the elimination ran out of time")
        if len(x) * len(y) > _MOST_TERMS:
            raise Undecided("the elimination grew too large")
        return x * y


def _leading(polynomial: Polynomial, variable: int) -> Polynomial:
    degree = int(polynomial.degrees()[variable])
    for _ in range(degree):
        polynomial = polynomial.derivative(variable)
    return polynomial / math.factorial(degree)
