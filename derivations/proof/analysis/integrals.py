"""Definite integrals: by an antiderivative that is proved, by a theorem of the tables, or in parts."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import sympy
from sympy import Expr, S, Symbol, oo, pi

from ...language import functions
from ...language.setting import NoInstance
from .. import shapes
from ..facts import Facts
from ..verdict import Split, Undecided, Undefined
from . import antiderivatives, gaussian, limits, mellin, tables
from .waves import linear

_MOST_CUTS, _DEEPEST = 16, 5


def direction(facts: Facts, low: Expr, high: Expr) -> int:
    if low.is_infinite or high.is_infinite:
        return 0 if low == high else 1 if high is oo or low is -oo else -1
    return facts.sign(high - low)


def definite(facts: Facts, f: Expr, x: Symbol, low: Expr, high: Expr, depth: int = _DEEPEST) -> Expr | None:
    """None if no value is found. It is infinite if the integral is shown to be."""
    if f.has(*shapes.BINDERS) or not depth:
        return None
    f = f.replace(lambda y: isinstance(y, functions.Shorthand), lambda y: y.meaning())
    factor, f = sympy.factor_terms(f, clear=False).as_independent(x, as_Add=False) if f.is_Mul else (S.One, f)
    try:
        value = _unordered(facts, f, x, low, high)
        if value is None and (sign := direction(facts, low, high)):
            factor *= sign
            start, end = (low, high)[::sign]
            value = _Interval(facts, x, start, end, depth).integral(f)
        elif value is None:
            value = S.Zero
    except Split as split:
        if any(relation.has(x) for relation in split.relations):
            return None
        raise
    except NoInstance:
        return None
    if value in (oo, -oo):
        return facts.sign(factor) * value if facts.sign(factor) else S.Zero
    return None if value is None else factor * value


def _unordered(facts: Facts, f: Expr, x: Symbol, low: Expr, high: Expr) -> Expr | None:
    """What is smooth on the whole line does not ask which limit is the lower."""
    if low == high:
        return S.Zero
    if gaussian.is_gaussian(f, x):

        def require(a: Expr) -> None:
            if not facts.nonnegative(a):
                facts.require_positive(a, "the integral")
            facts.require_nonzero(a)

        return gaussian.integral(f, x, low, high, require)
    if low.is_infinite or high.is_infinite or (F := antiderivatives.of_waves(facts, f, x)) is None:
        return None
    facts.require_defined(F.xreplace({x: S.One}))
    if not facts.between(x, -oo, oo).zero(F.diff(x) - f):
        return None
    return F.xreplace({x: high}) - F.xreplace({x: low})


class _Interval:
    def __init__(self, facts: Facts, x: Symbol, low: Expr, high: Expr, depth: int) -> None:
        self._facts, self._x, self._low, self._high, self._depth = facts, x, low, high, depth
        self._line = facts.between(x, low, high)

    def integral(self, f: Expr) -> Expr | None:
        f = self._resolved(
            f.replace(lambda y: y.is_Pow and y.exp.is_Rational and y.exp.q == 2, _by_half_angles)
        )
        if rough := self._rough(f):
            return self._in_parts(rough, lambda part: part.integral(f))
        x, obstacle = self._x, None
        tabled = [
            partial(table, self._facts, f, x, self._low, self._high) for table in (mellin.value, tables.value)
        ]
        for method in (
            *tabled,
            *(
                partial(way, f)
                for way in (self._by_a_guess, self._by_symmetry, self._term_by_term, self._by_sympy)
            ),
        ):
            try:
                if (value := method()) is not None:
                    return value
            except Split as split:
                if not any(relation.has(x) for relation in split.relations):
                    raise
            except Undecided as reason:
                self._facts.exact.check_time()
                obstacle = obstacle or (reason if method in tabled else None)
        if obstacle:
            raise obstacle
        return None

    def _resolved(self, f: Expr) -> Expr:
        """Without each |u|, sign and choice that is the same all along."""
        line = self._line

        def plain(call: Expr) -> Expr:
            if isinstance(call, sympy.Piecewise):
                value, test = call.args[0]
                if not test.is_Relational:
                    return call
                sign = _sign(line, test.lhs - test.rhs)
                return call if not sign else value if test.func(sign, 0) else sympy.Piecewise(*call.args[1:])
            if isinstance(call, sympy.Max | sympy.Min):
                first, rest = call.args[0], call.func(*call.args[1:])
                sign = _sign(line, first - rest) * (1 if call.func is sympy.Max else -1)
                return call if not sign else first if sign > 0 else rest
            sign = _sign(line, call.args[0])
            return call if not sign else sign * call.args[0] if isinstance(call, sympy.Abs) else S(sign)

        kinds = (sympy.Abs, sympy.sign, sympy.Max, sympy.Min, sympy.Piecewise)
        while (changed := f.replace(lambda y: isinstance(y, kinds) and y.has(self._x), plain)) != f:
            f = changed
        return f

    def _rough(self, f: Expr) -> list[Expr]:
        """Quantities whose zeros may be poles, jumps or corners."""
        choices = [y.args[0] - y.func(*y.args[1:]) for y in f.atoms(sympy.Max, sympy.Min)]
        choices += [
            test.lhs - test.rhs for y in f.atoms(sympy.Piecewise) for _, test in y.args if test.is_Relational
        ]
        relations = dict.fromkeys(shapes.smoothness(f, self._x))
        failing = [relation.lhs for relation in relations if not self._line.holds(relation)]
        return [*choices, *failing] if failing else []

    def _in_parts(self, rough: list[Expr], integrate: Callable[["_Interval"], Expr | None]) -> Expr | None:
        facts, low, high = self._facts, self._low, self._high
        for gap in rough if self._depth else ():
            cuts = [
                c for c in self._zeros(gap) if direction(facts, low, c) > 0 and direction(facts, c, high) > 0
            ]
            if cuts:
                cut = cuts[len(cuts) // 2]
                parts = [
                    integrate(_Interval(facts, self._x, *ends, self._depth - 1))
                    for ends in ((low, cut), (cut, high))
                ]
                return _added(parts)
        return None

    def _zeros(self, gap: Expr) -> Iterator[Expr]:
        """Any list would do, since an integral can be cut anywhere."""
        x = self._x
        for factor in sympy.Mul.make_args(sympy.factor(sympy.numer(sympy.together(gap)))):
            factor = factor.as_base_exp()[0] if factor.is_Pow else factor
            factor = factor.args[0] - 1 if isinstance(factor, sympy.log) else factor
            if factor.has(x) and (line := linear(factor, x)) and self._facts.nonzero(line[0]):
                yield -line[1] / line[0]
            elif isinstance(factor, sympy.sin | sympy.cos) and (line := linear(factor.args[0], x)):
                start = S.Half if isinstance(factor, sympy.cos) else S.Zero
                ends = [sympy.expand((line[0] * end + line[1]) / pi) for end in (self._low, self._high)]
                if (
                    all(end.is_number and end.is_finite for end in ends)
                    and abs(ends[1] - ends[0]) <= _MOST_CUTS
                ):
                    turns = range(math.floor(min(ends)) - 1, math.ceil(max(ends)) + 1)
                    yield from (((k + start) * pi - line[1]) / line[0] for k in turns)

    def _by_a_guess(self, f: Expr) -> Expr | None:
        with suppress(sympy.PolynomialError, NotImplementedError):
            F = antiderivatives.guess(self._facts, f, self._x)
            return None if F is None else self._between_its_ends(f, F)
        return None

    def _by_sympy(self, f: Expr) -> Expr | None:
        if self._depth < _DEEPEST or f.atoms(sympy.Function) - f.atoms(*antiderivatives.ELEMENTARY):
            return None
        values = (self._between_its_ends(f, F) for F in antiderivatives.from_sympy(self._line, f, self._x))
        return next((value for value in values if value is not None), None)

    def _between_its_ends(self, f: Expr, F: Expr) -> Expr | None:
        """The fundamental theorem, on each part in which F is smooth."""
        x, line = self._x, self._line
        for call in F.atoms(sympy.log):
            if not line.positive(call.args[0]) and line.positive(-call.args[0]):
                F = F.xreplace({call: sympy.log(-call.args[0])})
        if F.has(sympy.I, sympy.zoo, S.NaN):
            return None
        for relation in dict.fromkeys(shapes.domain(F)):
            if not relation.has(x):
                self._facts.require(relation, "the integral")
        if rough := self._rough(F := self._resolved(F)):
            return self._in_parts(rough, lambda part: part._between_its_ends(f, F))
        if not line.zero(F.diff(x) - f):
            return None
        try:
            first, last = (
                limits.limit(self._facts, F, x, end, side) for end, side in ((self._low, 1), (self._high, -1))
            )
        except Undefined:
            return None
        return _added([last, -first])

    def _by_symmetry(self, f: Expr) -> Expr | None:
        x, low, high = self._x, self._low, self._high
        if (low, high) == (-oo, oo) or low.is_infinite:
            far = definite(
                self._facts, f.xreplace({x: -x}), x, -high if high.is_finite else S.Zero, oo, self._depth - 1
            )
            return (
                far
                if high.is_finite
                else _added([far, definite(self._facts, f, x, S.Zero, oo, self._depth - 1)])
            )
        if high.is_infinite:
            return None
        middle, mirrored = (low + high) / 2, f.xreplace({x: low + high - x})
        if not list(shapes.smoothness(f, x)) and self._line.zero(f + mirrored):
            return S.Zero
        if self._depth == _DEEPEST and self._line.zero(f - mirrored):
            half = definite(
                self._facts, f, x, *((middle, high) if middle == 0 else (low, middle)), self._depth - 1
            )
            return None if half is None else 2 * half
        if x in sympy.Mul.make_args(f) and self._line.zero(f / x - mirrored / (low + high - x)):
            whole = definite(self._facts, f / x, x, low, high, self._depth - 1)
            return None if whole is None or whole.is_infinite else middle * whole
        return None

    def _term_by_term(self, f: Expr) -> Expr | None:
        terms = sympy.Add.make_args(f if f.is_Add else sympy.expand_mul(f, deep=False))
        if len(terms) == 1:
            return None
        return _added(
            [definite(self._facts, term, self._x, self._low, self._high, self._depth - 1) for term in terms]
        )


def _by_half_angles(root: Expr) -> Expr:
    """1 ± cos u is twice a square, as along a cycloid."""
    angles = {call.args[0] for call in root.base.atoms(sympy.cos, sympy.sin)}
    if len(angles) == 1 and sympy.count_ops(root) < 40:
        (u,) = angles
        c, s = sympy.cos(u), sympy.sin(u)
        base = sympy.expand(sympy.expand(root.base).subs(s**2, 1 - c**2))
        squares = {(1 + c) / 2: sympy.cos(u / 2), (1 - c) / 2: sympy.sin(u / 2), 1 - c**2: s, c**2: c}
        for square, value in squares.items():
            if not (scale := sympy.cancel(base / square)).free_symbols & u.free_symbols:
                return scale**root.exp * abs(value) ** root.exp.p
    return root


def _sign(line: Facts, gap: Expr) -> int:
    return 1 if line.positive(gap) else -1 if line.positive(-gap) else 0


def _added(values: list[Expr | None]) -> Expr | None:
    if None in values or {oo, -oo} <= set(values):
        return None
    return next((value for value in values if value in (oo, -oo)), sympy.Add(*values))
