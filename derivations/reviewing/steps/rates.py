"""Derivatives as letters. Nobody writes which letters move, so each choice is listed as a condition."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from ...language.functions import d
from ...notation import letters
from ..numeric.equations import Fact, equation
from ..reading.forms import letter
from ..reading.lines import Form

DIFFERENTIAL = ""  # what d(x) is a derivative by


class Rate(NamedTuple):
    of: str
    by: tuple[str, ...]

    @property
    def name(self) -> str:
        below = "".join(f"/d({x})" for x in self.by if x)
        return "d" * max(1, self.by.count(DIFFERENTIAL)) + f"({self.of}){below}"


_RATES: dict[str, Rate] = {}  # by name, those that have been made


def rate_letter(name: str, by: str) -> Expr:
    if name == by:
        return sympy.S.One
    of, before = _RATES.get(name, (name, ()))
    rate = Rate(of, tuple(sorted((*before, by))))
    _RATES[rate.name] = rate
    return letter(rate.name)


def rate_named(name: str) -> Rate | None:
    return _RATES.get(name)


def stem(name: str) -> str:
    """The letter without its indices, primes and accents."""
    return name if name in _RATES or name.startswith(("Delta ", "Σ")) else letters.letter(name).base


class Written(NamedTuple):
    """What a formula shows of motion."""

    rates: frozenset[tuple[str, str]]  # a letter, and what it is differentiated by or is a function of
    operands: frozenset[tuple[frozenset[str], str]]  # the letters under each sign of differentiation


@lru_cache(maxsize=4096)
def written(form: Form) -> Written:
    operands, rates = set(), set()
    for side in (side for pair in form.pairs for side in pair):
        for sign in side.atoms(sympy.Derivative, d):
            under = sign.args[0].xreplace(_as_letters(sign))
            for by in (
                [x.name for x in sign.variables] if isinstance(sign, sympy.Derivative) else [DIFFERENTIAL]
            ):
                operands.add((frozenset(x.name for x in under.free_symbols), by))
                rates |= {(under.name, by)} if under.is_Symbol else set()
        rates |= {(x.name, y.name) for call, x in _as_letters(side).items() for y in call.args}
    return Written(frozenset(rates), frozenset(operands))


def _as_letters(expression: Expr) -> dict[Expr, Symbol]:
    """x(t) is the letter x, unless the function is also taken somewhere else."""
    calls = expression.atoms(AppliedUndef)
    once = (x for x in calls if sum(x.func == other.func for other in calls) == 1)
    return {x: letter(x.name) for x in once if all(y.is_Symbol for y in x.args)}


class Motion:
    """`reach` is 0 if what is defined from moving letters moves, 1 if it is conserved, and 2 if all move."""

    def __init__(self, forms: Sequence[Form], reach: int) -> None:
        self._forms, self._reach = forms, reach
        self._rates = {rate for form in forms for rate in written(form).rates}
        self._moving: dict[str, frozenset[str]] = {}

    def moving(self, by: str) -> frozenset[str]:
        if by not in self._moving:
            self._moving[by] = frozenset(self._found_moving(by))
        return self._moving[by]

    def _found_moving(self, by: str) -> set[str]:
        names = {x.name for form in self._forms for x in _letters(form)}
        if self._reach == 2:
            return names | {by}
        moving = {by} | {name for name, other in self._rates if other == by}
        stems = {stem(name) for name in moving if re.search("_[1-9]", name)}
        moving |= {name for name in names if stem(name) in stems and re.search("_[1-9]", name)}
        needs = [(name, {other}) for name, other in self._rates]
        pairs = (pair for form in self._forms for pair in form.pairs if self._reach == 0)
        needs += [(x.name, {z.name for z in y.free_symbols}) for x, y in pairs if x.is_Symbol]
        while more := {name for name, others in needs if name not in moving and others & moving}:
            moving |= more
        for under, other in (operand for form in self._forms for operand in written(form).operands):
            if other == by and not under & moving:
                moving |= under
        return moving

    def fact(self, form: Form, line: int | None, by: tuple[str, ...] = ()) -> Fact:
        """The equations of a form, differentiated by each of `by`."""
        signs = {other for _, other in written(form).operands} | set(by)
        names = {x.name for x in _letters(form)}
        return _fact(form, line, by, tuple((x, self.moving(x) & names) for x in sorted(signs)))


@lru_cache(maxsize=4096)
def _letters(form: Form) -> frozenset[Symbol]:
    sides = [side for pair in form.pairs for side in pair]
    return frozenset(x for side in sides for x in (*side.free_symbols, *_as_letters(side).values()))


@lru_cache(maxsize=4096)
def _fact(
    form: Form, line: int | None, by: tuple[str, ...], motions: tuple[tuple[str, frozenset[str]], ...]
) -> Fact:
    moving, held = dict(motions), set()

    def derivative(expression: Expr, by: str) -> Expr:
        terms = []
        for x in expression.free_symbols:
            of = _RATES[x.name].of if x.name in _RATES else x.name
            if of in moving[by]:
                terms.append(_slope(expression, x) * rate_letter(x.name, by))
            else:
                held.add(of)
        return sympy.Add(*terms)

    def worked_out(expression: Expr) -> Expr:
        if not expression.has(sympy.Derivative, d):
            return expression
        if not isinstance(expression, sympy.Derivative | d):
            return expression.func(*map(worked_out, expression.args))
        value = worked_out(expression.args[0])
        for one in [x.name for x in expression.variables] if expression.func is not d else [DIFFERENTIAL]:
            value = derivative(value, one)
        return value

    equations = []
    divisors: list[Expr] = []
    for pair in form.pairs:
        calls = _as_letters(sympy.Tuple(*pair))
        sides = [worked_out(side.xreplace(calls)) for side in pair]
        left, right = (reduce(derivative, by, side) for side in sides)
        if by and left == 0 and right.is_Add:  # as in 0 = ẋ (m ẍ + k x)
            factors = sympy.Mul.make_args(sympy.factor_terms(right))
            rates = [x for x in factors if x.is_Symbol and x.name in _RATES]
            divisors += rates
            right = sympy.Mul(*(x for x in factors if x not in rates))
        equations.append(equation(left, right))
    conditions = [form.condition] * bool(form.condition) + [f"{name} is constant" for name in sorted(held)]
    conditions += [f"{rate} is not 0" for rate in divisors]
    how = "" if not by else f"differentiated by {by[0]}" if by[0] else "differentiated"
    return Fact(tuple(equations), line, how, tuple(conditions))


@lru_cache(maxsize=1 << 15)
def _slope(expression: Expr, x: Symbol) -> Expr:
    """SymPy's own `diff` asks of each result whether it is 0, which takes most of its time."""
    parts = expression.args
    if x not in expression.free_symbols or expression.is_Symbol:
        return sympy.Integer(int(expression == x))
    if expression.is_Add:
        return sympy.Add(*(_slope(term, x) for term in parts))
    if expression.is_Mul:
        slopes = ((k, _slope(factor, x)) for k, factor in enumerate(parts))
        return sympy.Add(*(sympy.Mul(*parts[:k], y, *parts[k + 1 :]) for k, y in slopes if y != 0))
    if expression.is_Pow and expression.exp.is_Rational:
        return expression.exp * expression.base ** (expression.exp - 1) * _slope(expression.base, x)
    if isinstance(expression, sympy.sin | sympy.cos | sympy.tan | sympy.cot | sympy.exp):
        return expression.fdiff() * _slope(parts[0], x)
    return expression.diff(x)


def variables_of(names: Iterable[str]) -> list[str]:
    """What the rates among these letters are rates by."""
    return sorted({by for name in names if name in _RATES for by in _RATES[name].by})


def chain_rules(names: Iterable[str]) -> Iterator[Fact]:
    """How the first derivatives that are written, by different letters, bear on each other."""
    first = {(rate.of, rate.by[0]) for name in names if (rate := _RATES.get(name)) and len(rate.by) == 1}
    for of, by in sorted(first):
        if by and {(of, DIFFERENTIAL), (by, DIFFERENTIAL)} <= first:
            step = rate_letter(of, by) * rate_letter(by, DIFFERENTIAL)
            condition = f"{of} varies through {by} alone"
            yield Fact((equation(rate_letter(of, DIFFERENTIAL), step),), conditions=(condition,))
    first = {(of, by) for of, by in first if by}
    for of, by in sorted(first | {(of, of) for of, _ in first}):
        through = sorted(x for name, x in first if name == of and x not in (by, of) and (x, by) in first)
        if through:
            total = sympy.Add(*(rate_letter(of, x) * rate_letter(x, by) for x in through))
            condition = f"{of} varies through {' and '.join(through)} alone"
            yield Fact((equation(rate_letter(of, by), total),), conditions=(condition,))
