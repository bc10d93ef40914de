"""Balls round integrals, sums and products: Arb's quadrature or the first terms, and a bound on the rest."""

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from functools import partial, reduce
from typing import TypeAlias

import sympy
from flint import acb, arb, ctx
from sympy import Expr, S, Symbol, oo

from ..balls import UNKNOWN, Instance
from ..reduction import plainer
from ..unknowns import Unknown
from . import hypergeometric
from .tails import Tails, Unbounded

Function: TypeAlias = Callable[[acb, bool], acb]

_BITS, _GOAL, _MOST_EVALUATIONS = 128, 2.0**-90, 12_000
_MOST_TERMS, _FIRST_TERMS = 2000, (96, 800)
_STARTS, _NEAR_AN_END = (2**5, 2**8, 2**12, 2**20), 2**14
_X = Symbol("_far", positive=True)
_MEROMORPHIC = {
    getattr(sympy, name): getattr(acb, name)
    for name in ("sin", "cos", "tan", "cot", "exp", "sinh", "cosh", "erf", "gamma")
}


def enclosed(instance: Instance, call: Expr) -> arb:
    """Not finite if it diverges, or if no bound is found."""
    call = instance.exactly(call)
    if not isinstance(call, sympy.Integral | sympy.Sum | sympy.Product) or len(call.limits[-1]) != 3:
        return UNKNOWN
    *inner, (x, low, high) = call.limits
    body = call.func(call.function, *inner) if inner else call.function
    with suppress(Unbounded, ValueError, ZeroDivisionError):
        if not isinstance(call, sympy.Integral):
            return _series(instance, body, x, low, high, product=isinstance(call, sympy.Product))
        with ctx.workprec(_BITS):
            return _integral(instance, body, x, low, high)
    return UNKNOWN


def _integral(instance: Instance, f: Expr, x: Symbol, low: Expr, high: Expr) -> arb:
    if low == high:
        return arb(0)
    span = instance.ball(
        S.One if high is oo or low is -oo else -S.One if (high - low).is_infinite else high - low
    )
    if span < 0:
        return -_integral(instance, f, x, high, low)
    function, total, cuts = _compiled(instance, f, x), arb(0), []
    for end, inward in ((low, 1), (high, -1)):
        if end.is_finite and function(acb(instance.ball(end) + arb(0, 1e-30)), True).is_finite():
            cuts.append(instance.ball(end))
        elif end.is_finite:
            start = _NEAR_AN_END * math.ceil(1 / float(span))
            tail = f.xreplace({x: end + inward / _X}) / _X**2
            total += Tails(_X, start, instance.ball).integral(tail)
            cuts.append(instance.ball(end) + arb(inward) / start)
        else:
            rest, start = _far_part(instance, f.xreplace({x: -inward * _X}))
            total += rest
            cuts.append(arb(-inward * start))
    if not cuts[0] < cuts[1] and not (low.is_finite and high.is_finite):
        raise Unbounded
    middle = acb.integral(
        function, acb(cuts[0]), acb(cuts[1]), rel_tol=_GOAL, abs_tol=_GOAL, eval_limit=_MOST_EVALUATIONS
    )
    return total + middle.real if middle.is_finite() and middle.imag.contains(0) else UNKNOWN


def _far_part(instance: Instance, f: Expr) -> tuple[arb, int]:
    """The integral from some start on, and that start. A tail that swings costs too much to follow far."""
    found = []
    for start in _STARTS:
        with suppress(Unbounded):
            found.append((Tails(_X, start, instance.ball).integral(f), start))
            first, last = found[0][0].rad(), found[-1][0].rad()
            if last < 1e-18 or (start > _STARTS[0] and last < 1 and first < 2**12 * last):
                break
    if not found:
        raise Unbounded
    return found[-1]


def _compiled(instance: Instance, f: Expr, x: Symbol) -> Function:
    """Asked for an analytic value, it gives none on a branch cut, as Arb's quadrature needs."""
    compiled = partial(_compiled, instance, x=x)
    if not f.has(x):
        value = acb(instance.ball(f))
        return lambda z, analytic: value
    if f == x:
        return lambda z, analytic: z
    if isinstance(f, Unknown):
        return compiled(f.example())
    if f.is_Add or f.is_Mul:
        parts, join = list(map(compiled, f.args)), operator.add if f.is_Add else operator.mul
        return lambda z, analytic: reduce(join, (part(z, analytic) for part in parts))
    if f.is_Pow and f.exp.is_Integer:
        base, n = compiled(f.base), int(f.exp)
        return lambda z, analytic: base(z, analytic) ** n
    if f.is_Pow:
        return compiled(
            sympy.exp(sympy.Mul(f.exp, sympy.log(f.base, evaluate=False), evaluate=False), evaluate=False)
        )
    if (plain := plainer(f)) is not None:
        return compiled(plain)
    if not isinstance(f, sympy.Function) or any(part.has(x) for part in f.args[:-1]):
        raise Unbounded
    inner = compiled(f.args[-1])
    if type(f) in _MEROMORPHIC:
        outer = _MEROMORPHIC[type(f)]
        return lambda z, analytic: outer(inner(z, analytic))
    if isinstance(f, sympy.Abs):
        return lambda z, analytic: inner(z, analytic).real_abs(analytic=analytic)
    order = acb(instance.ball(f.args[0])) if len(f.args) == 2 else acb(0)
    # Each function, and a region in which it is analytic, and real for a real argument.
    branches: dict[type, tuple[Callable[[acb], acb], Callable[[acb], bool]]] = {
        sympy.log: (acb.log, lambda u: u.real > 0),
        sympy.atan: (acb.atan, lambda u: abs(u.imag) < 1 or abs(u.real) > 0),
        sympy.asin: (acb.asin, lambda u: abs(u.real) < 1),
        sympy.acos: (acb.acos, lambda u: abs(u.real) < 1),
        sympy.besselj: (lambda u: u.bessel_j(order), lambda u: order.real.is_integer() or u.real > 0),
        sympy.legendre: (lambda u: u.legendre_p(order), lambda u: order.real.is_integer()),
        sympy.elliptic_k: (acb.elliptic_k, lambda u: u.real < 1),
    }
    if type(f) not in branches or (isinstance(f, sympy.log) and len(f.args) > 1):
        raise Unbounded
    outer, is_clear = branches[type(f)]
    return lambda z, analytic: outer(u) if is_clear(u := inner(z, analytic)) else acb(UNKNOWN, UNKNOWN)


def _series(instance: Instance, term: Expr, k: Symbol, low: Expr, high: Expr, *, product: bool) -> arb:
    def joined(first: int, last: int, body: Expr = term) -> arb:
        values = (instance.within({k: arb(j)}).ball(body) for j in range(first, last))
        return math.prod(values, start=arb(1)) if product else sum(values, arb(0))

    if low is -oo and high is oo and not product:
        return sum(
            (
                _series(instance, term.xreplace({k: s * k}), k, S(int(s < 0)), oo, product=False)
                for s in (1, -1)
            ),
            arb(0),
        )
    if low.is_Integer and high.is_Integer and -1 <= high - low <= _MOST_TERMS:
        return joined(int(low), int(high) + 1)
    if not (low.is_Integer and high is oo and abs(low) < _FIRST_TERMS[0] / 2) or term.has(
        sympy.Sum, sympy.Product, sympy.Integral
    ):
        raise Unbounded
    found = UNKNOWN
    for start in _FIRST_TERMS:
        with suppress(Unbounded):
            rest = _rest(instance, sympy.log(term) if product else term, k, start)
            found = joined(int(low), start) * rest.exp() if product else joined(int(low), start) + rest
            if found.rad() < 1e-15:
                break
    return found


def _rest(instance: Instance, term: Expr, k: Symbol, start: int) -> arb:
    """From an even index on: by the ratio of one term to the last, or else with the terms in pairs."""
    parsed = hypergeometric.parsed(term.xreplace({k: k + start}), k)
    if parsed is not None and all(instance.ball(b) > 0 for b in parsed.bottoms):
        j, polynomial = _X - start, parsed.polynomial
        ratio = parsed.z * sympy.prod(a + j for a in parsed.tops) / sympy.prod(b + j for b in parsed.bottoms)
        tails = Tails(_X, start, instance.ball)
        with suppress(Unbounded):
            most = abs(
                tails.hull(tails.of(ratio * polynomial.xreplace({k: j + 1}) / polynomial.xreplace({k: j})))
            )
            if most < 1:
                return (
                    arb(0, 1) * instance.within({k: arb(start)}).ball(term).abs_upper() / (1 - most.upper())
                )
    tails = Tails(_X, start // 2, instance.ball)
    even, odd = (
        term.xreplace({k: 2 * k + j})
        .replace(lambda y: y.is_Pow and y.base.is_negative and y.exp.has(k), _signed)
        .xreplace({k: _X})
        for j in (0, 1)
    )
    if not tails.dies_away(even):
        raise Unbounded
    return tails.sum(even + odd)


def _signed(power: Expr) -> Expr:
    return (-1) ** power.exp * (-power.base) ** power.exp
