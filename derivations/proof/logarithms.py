"""Exponentials and logarithms of exact quantities."""

from collections.abc import Hashable
from fractions import Fraction

from .angles import Term, terms
from .inequalities import Inequalities
from .radicals import Radicals
from .signs import Signs
from .tower import POSITIVE, Generator, Polynomial, Tower, Value
from .verdict import Undefined


class Logarithms:
    def __init__(
        self,
        tower: Tower,
        inequalities: Inequalities,
        signs: Signs,
        radicals: Radicals,
        parameters: set[Generator],
    ) -> None:
        self._tower, self._inequalities, self._signs, self._radicals = tower, inequalities, signs, radicals
        self._parameters = parameters
        self._exponentials: dict[Hashable, Generator] = {}
        self._logs: dict[str, Value] = {}  # log |prime|, by prime
        self._antilogs: dict[Generator, Value] = {}

    def exp(self, argument: Polynomial) -> Value:
        result = self._tower.number(1)
        for term in terms(self._tower, argument):
            if term.monomial.total_degree() == 1 and term.generators[0] in self._antilogs:
                result *= self._radicals.power_of_magnitude(self._antilogs[term.generators[0]], term.multiple)
            else:
                result *= self._free_exponential(term)
        return result

    def log(self, value: Value) -> Value:
        """The sum of the logarithms of the factors. It is real only where the value is positive."""
        if value.is_zero:
            raise Undefined("the argument of a logarithm vanishes identically")
        self._signs.learn(value.rationalised())
        result = self._tower.number(0)
        for prime, count in self._radicals.primes(value):
            result += self._log_of_prime(prime) * count
        return result

    def is_log(self, generator: Generator) -> bool:
        return generator in self._antilogs

    def vanishes(self, form: Polynomial) -> bool:
        """Whether a sum with logarithms in it is zero: its exponential is 1."""
        if not any(generator in self._antilogs for generator in self._tower.used(form)):
            return False
        return self._signs.updated((self.exp(form) - 1).numerator).is_zero()

    def _log_of_prime(self, prime: Polynomial) -> Value:
        key = str(prime)
        if key not in self._logs:
            root = next((g for g in self._tower.used(prime) if g.degree and g.polynomial == prime), None)
            if root:
                self._logs[key] = self.log(self._tower.value(root.power)) / root.degree
            else:
                generator = self._tower.adjoin(("log", key))
                self._antilogs[generator] = self._tower.value(prime)
                self._logs[key] = self._tower.value(generator.polynomial)
        return self._logs[key]

    def _free_exponential(self, term: Term) -> Value:
        unit = self._tower.plan.unit(("exp", term.label), term.multiple)
        if term.label not in self._exponentials:
            low, high = self._inequalities.bounds(term.monomial).box()
            box = POSITIVE
            if low is not None and low >= 0:
                box = (Fraction(1), None)
            elif high is not None and high <= 0:
                box = (Fraction(0), Fraction(1))
            independent = bool(term.generators) and self._parameters.issuperset(term.generators)
            generator = self._tower.adjoin(("exp", term.label), independent=independent, box=box, pivot=1)
            self._exponentials[term.label] = generator
            self._logs[str(generator.polynomial)] = self._tower.value(term.monomial) * unit
        return self._tower.value(self._exponentials[term.label].polynomial) ** int(term.multiple / unit)
