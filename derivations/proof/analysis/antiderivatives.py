"""Guesses at an antiderivative. Nothing here is trusted: the caller proves the derivative of each."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import sympy
from sympy import Expr, S, Symbol, cos, sin, sqrt
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction, TrigonometricFunction

from ..facts import Facts
from ..reduction import REWRITES
from ..unknowns import Unknown, unknown
from .waves import Wave, linear, waves

_DEEPEST, _SECONDS_FOR_SYMPY = 4, 1.0
ELEMENTARY = (TrigonometricFunction, InverseTrigonometricFunction, HyperbolicFunction, sympy.exp, sympy.log)
_BY_PARTS = (sympy.log, sympy.atan, sympy.asin, sympy.acos, sympy.erf, sympy.asinh)


def guess(facts: Facts, f: Expr, x: Symbol, depth: int = _DEEPEST) -> Expr | None:
    """`facts` chooses between an arctangent and a logarithm."""
    facts.exact.check_time()
    factor, f = f.as_independent(x, as_Add=False)
    methods = [of_waves, _of_a_power, _rational, _with_a_root]
    for method in methods:
        if (found := method(facts, f, x)) is not None:
            return factor * found
    if depth:
        for deeper in (_term_by_term, _by_an_inner_function, _made_rational, _by_parts):
            if (found := deeper(facts, f, x, depth - 1)) is not None:
                return factor * found
    return None


def of_waves(facts: Facts, f: Expr, x: Symbol) -> Expr | None:
    found = waves(f, x)
    if found is None or not all(wave.power.is_Integer and wave.power >= 0 for wave in found):
        return None
    terms = []
    for power, a, w, c, s in found:
        if facts.zero(a) and facts.zero(w):
            terms.append(c * x ** (power + 1) / (power + 1))
            continue
        for k in range(power, -1, -1):
            c, s = (a * c - w * s) / (a**2 + w**2), (w * c + a * s) / (a**2 + w**2)
            terms.append(Wave(S(k), a, w, c, s).at(x))
            c, s = -k * c, -k * s
    return sympy.Add(*terms)


def _of_a_power(facts: Facts, f: Expr, x: Symbol) -> Expr | None:
    if isinstance(f, Unknown) and f.orders[1:] == () and f.orders[0] and (line := linear(f.args[0], x)):
        return unknown(f.letter, (f.orders[0] - 1,))(*f.args) / line[0]
    base, exponent = sympy.powsimp(f).as_base_exp()
    if exponent.has(x) or (line := linear(base, x)) is None or line[0] == 0:
        return None
    return (sympy.log(base) if facts.zero(exponent + 1) else base ** (exponent + 1) / (exponent + 1)) / line[
        0
    ]


def _rational(facts: Facts, f: Expr, x: Symbol) -> Expr | None:
    if not f.is_rational_function(x):
        return None
    masks = {
        y: sympy.Dummy(real=True)
        for y in f.atoms(sympy.Pow, sympy.Function)
        if not y.has(x) and not y.is_rational_function()
    }
    masks |= {y: sympy.Dummy(real=True) for y in f.atoms(sympy.Pow, sympy.Function) if y.is_number}
    total = S.Zero
    for term in sympy.Add.make_args(sympy.apart(sympy.together(f.xreplace(masks)), x)):
        factor, term = term.xreplace({dummy: y for y, dummy in masks.items()}).as_independent(x, as_Add=False)
        top, bottom = term.as_numer_denom()
        base, count = bottom.as_base_exp()
        found = of_waves(facts, term, x) or _of_a_power(facts, term, x)
        if found is None and sympy.degree(base, x) == 2 and (line := linear(top, x)):
            found = _over_a_quadratic(facts, *line, base, int(count), x)
        if found is None:
            return None
        total += factor * found
    return total


def _over_a_quadratic(facts: Facts, p: Expr, q: Expr, quadratic: Expr, count: int, x: Symbol) -> Expr | None:
    a, b, c = sympy.Poly(quadratic, x).all_coeffs()
    slope, spread = 2 * a * x + b, sympy.factor(4 * a * c - b**2)
    outer = p / (2 * a) * (sympy.log(quadratic) if count == 1 else quadratic ** (1 - count) / (1 - count))
    if (rest := q - p * b / (2 * a)) == 0:
        return outer
    if facts.zero(spread):
        return None
    sign = 1 if facts.nonnegative(spread) else -1 if facts.nonnegative(-spread) else facts.sign(spread)
    root = sqrt(sign * spread).replace(sympy.Abs, lambda y: y)  # either root will do
    inner = (
        2 * sympy.atan(slope / root) / root
        if sign > 0
        else (sympy.log(slope - root) - sympy.log(slope + root)) / root
    )
    for k in range(1, count):
        inner = (slope / quadratic**k + 2 * a * (2 * k - 1) * inner) / (k * spread)
    return outer + rest * inner


def _root_of_a_quadratic(f: Expr, x: Symbol) -> tuple[Expr, Expr, Symbol] | None:
    """The quadratic, and f as a rational function of x and of a symbol for the root."""
    roots = {y for y in f.atoms(sympy.Pow) if y.has(x) and y.exp.is_Rational and y.exp.q == 2}
    bases, r = {y.base for y in roots}, sympy.Dummy(positive=True)
    if len(bases) == 2 and all(linear(base, x) for base in bases):
        first, second = sorted(bases, key=str)
        changes = {y: r / sqrt(second) * first ** (y.exp - S.Half) for y in roots if y.base == first}
        bases, body = {first * second}, f.xreplace(changes)
    else:
        body = f.xreplace({y: r**y.exp.p for y in roots})
    base = next(iter(bases), S.Zero)
    fits = len(bases) == 1 and base.is_polynomial(x) and sympy.degree(base, x) == 2
    return (base, body, r) if fits and body.is_rational_function(x, r) else None


def _with_a_root(facts: Facts, f: Expr, x: Symbol) -> Expr | None:
    """P/Q^(m+½) is the derivative of R/Q^(m−½), and a multiple of 1/√Q."""
    if (found := _root_of_a_quadratic(f, x)) is None:
        return None
    Q, body, r = found
    top, power = sympy.factor_terms(body).as_coeff_exponent(r)
    if top.has(r) or not top.is_polynomial(x) or not power.is_odd:
        return None
    m = max(0, (-1 - int(power)) // 2)
    top *= Q ** ((power + 1) // 2 + m)
    unknowns = sympy.symbols(f"c:{max(sympy.degree(top, x), 2 * m) + 1}", cls=sympy.Dummy)
    R = sum((c * x**k for k, c in enumerate(unknowns[1:])), S.Zero)
    error = R.diff(x) * Q + (S.Half - m) * R * Q.diff(x) + unknowns[0] * Q**m - top
    values = next(iter(sympy.linsolve(sympy.Poly(error, x).coeffs(), unknowns)), None)
    if values is None:
        return None
    solved = {
        c: value.xreplace(dict.fromkeys(unknowns, S.Zero)) for c, value in zip(unknowns, values, strict=True)
    }
    result = R.xreplace(solved) * Q ** (S.Half - m)
    if solved[unknowns[0]] == 0:
        return result
    a, b, c = sympy.Poly(Q, x).all_coeffs()
    if facts.nonnegative(-a) or facts.sign(a) < 0:
        return result - values[0] * sympy.asin((2 * a * x + b) / sqrt(sympy.factor(b**2 - 4 * a * c))) / sqrt(
            -a
        )
    return result + values[0] * sympy.log(2 * sqrt(a) * sqrt(Q) + 2 * a * x + b) / sqrt(a)


def _term_by_term(facts: Facts, f: Expr, x: Symbol, depth: int) -> Expr | None:
    terms = sympy.Add.make_args(f if f.is_Add else sympy.expand_mul(f, deep=False))
    found = [guess(facts, term, x, depth) for term in terms] if len(terms) > 1 else [None]
    return None if None in found else sympy.Add(*found)


def _in_sines(f: Expr) -> Expr:
    for kind in (sympy.sec, sympy.csc, sympy.tanh, sympy.coth, sympy.sech, sympy.csch):
        f = f.replace(kind, REWRITES[kind])
    return f.replace(sympy.tan, lambda u: sin(u) / cos(u)).replace(sympy.cot, lambda u: cos(u) / sin(u))


def _by_an_inner_function(facts: Facts, f: Expr, x: Symbol, depth: int) -> Expr | None:
    f, t = _in_sines(f), sympy.Dummy(real=True)
    angles = {y.args[0] for y in f.atoms(sin, cos) if y.has(x)}
    inner = f.atoms(sympy.Function) | {kind(u) for u in angles for kind in (sin, cos)}
    inner |= {y for y in f.atoms(sympy.Pow) if y.base == x and y.exp.is_Integer and y.exp > 1}
    inner |= {y.base for y in f.atoms(sympy.Pow) if y.base.is_Add and not linear(y.base, x)}
    for u in sorted((u for u in inner if u.has(x) and u != f), key=lambda u: (sympy.count_ops(u), str(u))):
        if (slope := sympy.factor_terms(u.diff(x))) == 0:
            continue
        body = sympy.factor_terms(f) / slope
        if isinstance(u, sin | cos):
            other = (cos if isinstance(u, sin) else sin)(*u.args)
            body = body.xreplace(
                {
                    y: (1 - u**2) ** (y.exp / 2)
                    for y in body.atoms(sympy.Pow)
                    if y.base == other and y.exp.is_even
                }
            )
        if not (body := body.subs(u, t)).has(x) and (found := guess(facts, body, t, depth)) is not None:
            return found.xreplace({t: u})
    return None


def _made_rational(facts: Facts, f: Expr, x: Symbol, depth: int) -> Expr | None:
    t = sympy.Dummy(real=True)
    for body, value in _substitutions(facts, _in_sines(f), x, t):
        if not body.has(x) and (found := guess(facts, sympy.factor(body), t, min(depth, 1))) is not None:
            return found.xreplace({t: value})
    return None


def _substitutions(facts: Facts, f: Expr, x: Symbol, t: Symbol) -> Iterator[tuple[Expr, Expr]]:
    """The integrand in t, and t in x."""
    if unit := _unit([y.args[0] for y in f.atoms(sin, cos)], x):
        angle, s, c = sympy.Dummy(real=True), sympy.Dummy(), sympy.Dummy()
        body = sympy.expand_trig(f.xreplace({x: angle / unit})).xreplace({sin(angle): s, cos(angle): c})
        if not body.has(angle) and body.is_rational_function(s, c):
            if not (
                even := sympy.factor(sympy.cancel(body.xreplace({s: t * c})).subs(c**2, 1 / (1 + t**2)))
            ).has(c):
                yield even / (unit * (1 + t**2)), sympy.tan(unit * x)
            halves = {s: 2 * t / (1 + t**2), c: (1 - t**2) / (1 + t**2)}
            yield 2 * body.xreplace(halves) / (unit * (1 + t**2)), sympy.tan(unit * x / 2)
    exponential = f.rewrite([sympy.sinh, sympy.cosh], sympy.exp) if f.has(sympy.sinh, sympy.cosh) else f
    if unit := _unit([y.args[0] for y in exponential.atoms(sympy.exp)], x):
        lines = {y: linear(y.args[0], x) for y in exponential.atoms(sympy.exp) if y.has(x)}
        changes = {
            y: sympy.exp(line[1]) * t ** sympy.cancel(line[0] / unit) for y, line in lines.items() if line
        }
        yield exponential.xreplace(changes) / (unit * t), sympy.exp(unit * x)
    if (found := _root_of_a_quadratic(f, x)) is not None:
        Q, body, r = found
        a, b, c = sympy.Poly(Q, x).all_coeffs()
        if facts.sign(a) > 0:
            old = (t**2 - c) / (2 * sqrt(a) * t + b)
            yield body.xreplace({x: old, r: t - sqrt(a) * old}) * old.diff(t), sqrt(Q) + sqrt(a) * x
        else:
            spread = sqrt(sympy.factor(b**2 - 4 * a * c)).replace(sympy.Abs, lambda y: y)
            first, second = (sympy.expand((sign * spread - b) / (2 * a)) for sign in (1, -1))
            old = (first - second * t**2 / a) / (1 - t**2 / a)
            yield body.xreplace({x: old, r: t * (second - old)}) * old.diff(t), sqrt(Q) / (second - x)
    roots = [y for y in f.atoms(sympy.Pow) if y.has(x) and y.exp.is_Rational and not y.exp.is_Integer]
    if len({y.base for y in roots}) == 1:
        base, degree = roots[0].base, sympy.ilcm(1, *(y.exp.q for y in roots))
        top, bottom = sympy.together(base).as_numer_denom()
        if line := linear(top - t**degree * bottom, x):
            old = -line[1] / line[0]
            body = f.xreplace({y: t ** (y.exp * degree) for y in roots}).xreplace({x: old})
            yield body * old.diff(t), base ** (S.One / degree)


def _unit(arguments: list[Expr], x: Symbol) -> Expr | None:
    """The largest slope of which those of all these are whole multiples."""
    lines = [linear(u, x) for u in sorted(arguments, key=str) if u.has(x)]
    slopes = [line[0] for line in lines if line and line[0] != 0]
    ratios = [sympy.cancel(slope / slopes[0]) for slope in slopes]
    if (
        not lines
        or len(slopes) < len(lines)
        or not all(ratio.is_Rational and abs(ratio) < 30 for ratio in ratios)
    ):
        return None
    unit = slopes[0] / sympy.ilcm(1, *(ratio.q for ratio in ratios))
    return -unit if unit.could_extract_minus_sign() else unit


def _by_parts(facts: Facts, f: Expr, x: Symbol, depth: int) -> Expr | None:
    powers = [y.as_base_exp() for y in sympy.Mul.make_args(f)]
    whole = [(base, n) for base, n in powers if n.is_Integer and n > 0]
    chosen = [b**n for b, n in whole if isinstance(b, _BY_PARTS)] or [b**n for b, n in whole if b == x]
    if not chosen or (outer := guess(facts, f / chosen[0], x, depth)) is None:
        return None
    rest = guess(facts, chosen[0].diff(x) * outer, x, depth)
    return None if rest is None else chosen[0] * outer - rest


class _Late(BaseException):
    """Not an Exception, which SymPy might catch."""


@contextmanager
def _cut_short(seconds: float) -> Iterator[None]:
    """SymPy's integrator has no deadline. Where no alarm can be set, only the budget of `check` ends it."""
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def late(*_: object) -> NoReturn:
        raise _Late

    before = signal.signal(signal.SIGVTALRM, late)
    try:
        with suppress(_Late):
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
            try:
                yield
            finally:
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    finally:
        signal.signal(signal.SIGVTALRM, before)


def from_sympy(facts: Facts, f: Expr, x: Symbol) -> list[Expr]:
    """With no assumptions to lean on, its antiderivatives of roots are piecewise and complex."""
    ranges = facts.setting.ranges
    signed = {y: Symbol(f"_{y}", positive=True) for y in f.free_symbols if y in ranges and ranges[y].low >= 0}
    found = []
    with (
        _cut_short(_SECONDS_FOR_SYMPY),
        suppress(NotImplementedError, sympy.PolynomialError, ValueError, TypeError),
    ):
        result = sympy.integrate(f.xreplace(signed), signed.get(x, x), conds="none", meijerg=False)
        result = sympy.piecewise_fold(result.xreplace({new: old for old, new in signed.items()}))
        found = [piece for piece, _ in result.args] if isinstance(result, sympy.Piecewise) else [result]
    return [y for y in found if not y.has(sympy.Integral, sympy.I, sympy.RootSum)]
