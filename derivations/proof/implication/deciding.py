"""From premises, a conclusion and a common instance of the premises, to a verdict and its conditions."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import mpmath
import sympy
from flint import fmpq
from sympy import Expr, Symbol

from ...language.claims import equal
from ...language.setting import Setting
from ..prover import prove
from ..verdict import Undecided, Verdict, sealed
from .elimination import Elimination
from .polynomials import Translation
from .substitution import Pair, substituted, within_functions

_DIGITS = 55
_INVERSES = {sympy.atan: sympy.tan, sympy.asin: sympy.sin, sympy.acos: sympy.cos, sympy.acot: sympy.cot}


class Implication(NamedTuple):
    """A proof holds wherever the premises do, both sides have a value, and these conditions are met."""

    verdict: Verdict
    nonzero: tuple[Expr, ...] = ()
    positive: tuple[Expr, ...] = ()
    acute: tuple[Expr, ...] = ()  # between 0 and a right angle
    principal: tuple[tuple[Expr, str], ...] = ()  # each lies in the principal range of that inverse function


class _Instance:
    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = values

    def of(self, expression: Expr) -> Any:
        if expression.is_Symbol:
            return self._values[expression.name]
        exact = {x: sympy.Float(self._values[x.name], _DIGITS) for x in expression.free_symbols}
        value = expression.xreplace(exact).evalf(_DIGITS)
        if not value.is_Number or not value.is_finite:
            raise Undecided("the instance gives a line no real value")
        return value._to_mpmath(mpmath.mp.prec)

    def rational(self, expression: Expr) -> fmpq:
        return fmpq(int(mpmath.ldexp(self.of(expression), 200)), 2**200)

    def is_nonzero(self, expression: Expr) -> bool:
        return bool(expression != 0) if expression.is_Rational else bool(abs(self.of(expression)) > 1e-30)

    def is_positive(self, expression: Expr) -> bool:
        return bool(self.of(expression) > 1e-30)


def implied(
    premises: Sequence[Pair], conclusion: Pair, instance: Mapping[str, Any], seconds: float
) -> Implication:
    """Proved or undecided. `instance` has a value for each letter, and satisfies the premises to 45 digits.

    Premises that contradict each other have no instance, and prove nothing.
    """
    deadline, at = time.process_time() + seconds, _Instance(instance)
    reason = "no exact proof was found"
    with mpmath.workdps(_DIGITS + 5):
        for method in (_by_elimination, _by_substitution):
            try:
                if found := method(premises, conclusion, at, deadline):
                    return found
            except Undecided as obstacle:
                reason = str(obstacle)
    return Implication(Verdict("undecided", reason))


def _require_instance(premises: Sequence[Pair], at: _Instance) -> None:
    for lhs, rhs in premises:
        terms = [at.of(term) for term in (*sympy.Add.make_args(lhs), *sympy.Add.make_args(-rhs))]
        if abs(sum(terms)) > 1e-35 * (1 + sum(map(abs, terms))):
            raise Undecided("the lines have no common instance")


def _by_elimination(
    premises: Sequence[Pair], conclusion: Pair, at: _Instance, deadline: float
) -> Implication | None:
    _require_instance(premises, at)
    left = substituted(premises, conclusion, at.is_nonzero, only_angles=True)
    goal, principal, divisors = _uninverted(left.conclusion, at)
    pairs = [_uninverted(pair, at)[0] for pair in left.premises]
    translation = Translation(side for pair in (*pairs, goal) for side in pair)
    claim = translation.numerator(*goal)
    divisors += left.divisors
    if not claim.is_zero():
        known = [translation.numerator(*pair) for pair in pairs] + translation.relations
        values = [at.rational(meaning) for meaning in translation.meanings]
        values += [fmpq(0)] * (translation.ring.nvars() - len(values))
        elimination = Elimination(known, values, deadline)
        if not elimination.proves(claim):
            return None
        if not premises and elimination.other_roots:
            return None  # with no premises a branch is a range of the letters, which is better said as such
        divisors += map(translation.expression, elimination.nonzero + elimination.other_roots)
    nonzero = tuple(dict.fromkeys(x for x in divisors if not x.is_number and not isinstance(x, sympy.exp)))
    return Implication(sealed("proved"), nonzero, principal=principal)


def _uninverted(pair: Pair, at: _Instance) -> tuple[Pair, tuple[tuple[Expr, str], ...], list[Expr]]:
    """x = arctan y as tan x = y. The converse needs x in the principal range."""
    calls = (pair[0] - pair[1]).atoms(*_INVERSES)
    if len(calls) == 1:
        (call,) = calls
        angle = sympy.Dummy(real=True)
        difference = (pair[0] - pair[1]).xreplace({call: angle})
        slope = difference.diff(angle)
        if angle not in slope.free_symbols | within_functions(difference) and at.is_nonzero(slope):
            value = sympy.cancel(-difference.xreplace({angle: sympy.S.Zero}) / slope)
            if abs(at.of(value) - at.of(call)) < 1e-30:
                return (_INVERSES[call.func](value), call.args[0]), ((value, call.func.__name__),), [slope]
    return pair, (), []


def _by_substitution(
    premises: Sequence[Pair], conclusion: Pair, at: _Instance, deadline: float
) -> Implication | None:
    """The prover of identities knows logarithms, powers, inverse functions and integrals."""
    _require_instance(premises, at)
    left = substituted(premises, conclusion, at.is_nonzero, is_positive=at.is_positive)
    lhs, rhs = left.conclusion
    letters = sorted(lhs.free_symbols | rhs.free_symbols, key=str)
    positive = [x for x in letters if at.is_positive(x)]
    turning = {x for call in (lhs - rhs).atoms(sympy.sin, sympy.cos, sympy.tan) for x in call.free_symbols}
    acute = [x for x in positive if x in turning and at.of(x) < mpmath.pi / 2]
    attempts: list[tuple[list[Symbol], list[Symbol]]] = [([], []), (positive, []), (positive, acute)]
    for above, within in (x for k, x in enumerate(attempts) if x not in attempts[:k]):
        setting = Setting()
        for x in above:
            setting = setting.free(x, low=sympy.S.Zero, high=sympy.pi / 2 if x in within else sympy.oo)
        if (seconds := deadline - time.process_time()) <= 0:
            break
        with suppress(ArithmeticError, ValueError, TypeError, NotImplementedError):
            if (verdict := prove(equal(lhs, rhs), setting, seconds=seconds)).proved:
                signs = tuple(x for x in (*left.positive, *above) if x not in within)
                return Implication(verdict, tuple(left.divisors), signs, tuple(within))
    return None
