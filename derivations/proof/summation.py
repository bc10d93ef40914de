"""Finite sums: term by term if the limits are numbers, and otherwise by an antidifference that is proved."""

from collections.abc import Callable
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol
from sympy.simplify.fu import TR8

from ..language.setting import Setting
from .verdict import Undecided

IsZero: TypeAlias = Callable[[Setting, Expr], bool]

_MOST_TERMS = 1000
_MOST_DEGREE = 20


def total(setting: Setting, is_zero: IsZero, term: Expr, index: Symbol, low: Expr, high: Expr) -> Expr:
    bound = setting.symbols.get(str(index), index)
    if any(bound in setting.parameters_of(symbol) for symbol in term.free_symbols - {index}):
        raise Undecided(f"the terms of a sum depend on {index} through a definition")
    low, high = (_in_parameters(setting, end) for end in (low, high))
    count = high - low + 1
    if not (low.is_integer and high.is_integer):
        raise Undecided(f"the limits of a sum must be whole numbers, and {low} and {high} may not be")
    if count.is_negative or not (count.is_Integer or is_zero(setting, sympy.Abs(count) - count)):
        raise Undecided(f"a sum from {low} to {high} may run backwards")
    if count.is_Integer:
        if count > _MOST_TERMS:
            raise Undecided(f"a sum has more than {_MOST_TERMS} terms")
        return sympy.Add(*(term.xreplace({index: low + k}) for k in range(count)))

    k = Symbol("_index", integer=True)
    term = _in_parameters(setting, term.xreplace({index: k}))
    parts = sympy.Add.make_args(sympy.expand_mul(TR8(term)))
    partial = sympy.Add(*(_antidifference(setting, is_zero, part, k) for part in parts))
    error = partial.xreplace({k: k + 1}) - partial - term
    if not is_zero(setting.covering(error), error):
        raise Undecided("the antidifference was not proved")
    return partial.xreplace({k: high + 1}) - partial.xreplace({k: low})


def _in_parameters(setting: Setting, expression: Expr) -> Expr:
    while expression.free_symbols & setting.defined.keys():
        expression = expression.xreplace(setting.defined)
    return expression


def _antidifference(setting: Setting, is_zero: IsZero, term: Expr, k: Symbol) -> Expr:
    factor, varying = term.as_independent(k, as_Add=False)
    if varying.is_polynomial(k) and sympy.degree(varying, k) <= _MOST_DEGREE:
        powers = sympy.Poly(varying, k).terms()
        return factor * sympy.Add(*(c * sympy.bernoulli(n + 1, k) / (n + 1) for (n,), c in powers))
    if not isinstance(varying, sympy.sin | sympy.cos) or (step := varying.args[0].diff(k)).has(k):
        raise Undecided("over any number of terms, the prover sums only polynomials, sines and cosines")
    if is_zero(setting, sympy.cos(step) - 1):
        return term.xreplace({k: 0}) * k
    _require_no_whole_turn(setting, is_zero, step / (2 * sympy.pi))
    before = varying.args[0] - step / 2
    wave = sympy.sin(before) if isinstance(varying, sympy.cos) else -sympy.cos(before)
    return factor * wave / (2 * sympy.sin(step / 2))


def _require_no_whole_turn(setting: Setting, is_zero: IsZero, turns: Expr) -> None:
    """A pole may be passed over where a real number meets it. Among whole numbers it is a case of its own."""
    if not any(symbol.is_integer for symbol in turns.free_symbols):
        return
    # Ranges and conditions are strict, so each of these is positive, and not merely no less than zero.
    positive = [p.symbol - p.low for p in setting.parameters if p.low.is_finite]
    positive += [_in_parameters(setting, condition) for condition in setting.conditions]

    def is_positive(gap: Expr) -> bool:
        spares = (gap - known / 2 for known in (sympy.S.One, *positive))
        return any(is_zero(setting, sympy.Abs(spare) - spare) for spare in spares)

    above, below = sympy.fraction(sympy.cancel(turns))
    if not any(is_positive(size) and is_positive(below - size) for size in (above, -above)):
        raise Undecided(f"the sum depends on whether {above / below} is whole; assume it is between 0 and 1")
