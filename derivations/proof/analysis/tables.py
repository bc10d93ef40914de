"""Definite integrals that are theorems or definitions. Each entry checks its own conditions."""

from collections.abc import Iterator

import sympy
from sympy import Expr, S, Symbol, cos, exp, gamma, oo, pi, sin, sqrt

from ..facts import Facts
from .waves import linear

_P, _Q = Symbol("_p", real=True), Symbol("_q", real=True)
_SUBJECT = "the integral"


def value(facts: Facts, f: Expr, x: Symbol, low: Expr, high: Expr) -> Expr | None:
    """The integrand is smooth between the limits."""
    if low.is_infinite:
        return None
    if high is oo:
        return _to_infinity(facts, f, x) if low == 0 else None
    for entry in (_orthogonal, _eulers, _by_quadrants, _elliptic, _over_half_a_turn):
        if (found := entry(facts, f, x, low, high)) is not None:
            return found
    return None


def _powers(f: Expr) -> Iterator[tuple[Expr, Expr]]:
    return (part.as_base_exp() if part.is_Pow else (part, S.One) for part in sympy.Mul.make_args(f))


def _beta(facts: Facts, first: Expr, second: Expr, logs: tuple[int, int]) -> Expr:
    """∫ y^(p−1) (1 − y)^(q−1) lnⁱy lnʲ(1 − y) over (0, 1), for positive p and q."""
    for gap in (first, second):
        facts.require_positive(gap, _SUBJECT)
    beta = gamma(_P) * gamma(_Q) / gamma(_P + _Q)
    return beta.diff(_P, logs[0]).diff(_Q, logs[1]).xreplace({_P: first, _Q: second})


def _eulers(facts: Facts, f: Expr, x: Symbol, low: Expr, high: Expr) -> Expr | None:
    """Powers of the distances to the two ends, or of y and 1 − yʳ."""
    parts = list(_powers(f))
    if all(n.is_Integer and not isinstance(base, sympy.log) for base, n in parts) or any(
        n.has(x) for _, n in parts
    ):
        return None
    y = sympy.Dummy(positive=True)
    ranks = {z.exp for z in f.atoms(sympy.Pow) if z.base == x and low == 0}
    for r in (S.One, *sorted(ranks, key=str)):
        factor, p, q, logs = (high - low) / r, 1 / r, S.One, [0, 0]
        for base, n in parts:
            base = base.xreplace({x: low + (high - low) * y ** (1 / r)})
            if base in (sympy.log(y), sympy.log(1 - y)) and n.is_Integer and n > 0:
                logs[base != sympy.log(y)] += int(n)
                continue
            scale, base = sympy.factor(sympy.expand_power_base(base)).as_independent(y, as_Add=False)
            counts = base.as_powers_dict()
            near, far, back = (counts.pop(z, S.Zero) for z in (y, 1 - y, y - 1))
            if counts.keys() - {1} or not back.is_Integer:
                break
            factor, p, q = factor * ((-1) ** back * scale) ** n, p + near * n, q + (far + back) * n
        else:
            if all(gap > 0 for gap in (p, q) if gap.is_number) and facts.positive(r):
                return factor * _beta(facts, p, q, (logs[0], logs[1]))
    return None


def _by_quadrants(facts: Facts, f: Expr, x: Symbol, low: Expr, high: Expr) -> Expr | None:
    """Powers and logarithms of the sine and the cosine, over whole quadrants."""
    first, last = 2 * low / pi, 2 * high / pi
    if not (first.is_Integer and last.is_Integer and last - first <= 8):
        return None
    total, s, c = S.Zero, sympy.Dummy(positive=True), sympy.Dummy(positive=True)
    for k in range(first, last):
        body = f.xreplace({x: x + k * pi / 2}).xreplace(
            {sin(x): s, cos(x): c, sympy.tan(x): s / c, sympy.cot(x): c / s}
        )
        if body.has(x) or (body.is_rational_function(s, c) and not body.is_polynomial(s, c)):
            return None
        for term in sympy.Add.make_args(sympy.expand(body, power_exp=False)):
            factor, rest = term.as_independent(s, c, as_Add=False)
            counts = sympy.powsimp(rest).as_powers_dict()
            p, q, i, j = (counts.pop(y, S.Zero) for y in (s, c, sympy.log(s), sympy.log(c)))
            if counts.keys() - {1} or not all(n.is_Integer and n >= 0 for n in (i, j)) or (p + q).has(s, c):
                return None
            total += factor * _beta(facts, (p + 1) / 2, (q + 1) / 2, (int(i), int(j))) / 2 ** (1 + i + j)
    return total


def _in(expression: Expr, part: Expr, x: Symbol) -> tuple[Expr, Expr] | None:
    """B and A, if the expression is A + B · part."""
    y = sympy.Dummy(real=True)
    body = sympy.expand(expression).subs(part, y)
    return None if body.has(x) or not body.has(y) else linear(body, y)


def _elliptic(facts: Facts, f: Expr, x: Symbol, low: Expr, high: Expr) -> Expr | None:
    """The definitions, in the parameter m."""
    parts = list(_powers(f))
    if low != 0 or not all(n in (S.Half, -S.Half) for _, n in parts):
        return None
    if len(parts) == 1 and f.has(sin, cos):
        (base, n), angle, scale = parts[0], high, S.One
        if (2 * high / pi).is_Integer and not base.has(sin) and _in(base, cos(x) ** 2, x):
            base = base.xreplace({cos(x): sin(x)})
        found = _in(sympy.expand(base).subs(cos(x) ** 2, 1 - sin(x) ** 2), sin(x) ** 2, x)
        if found is None and (found := _in(base, cos(x), x)):
            found, angle, scale = (-2 * found[0], found[0] + found[1]), high / 2, S(2)
        if found is None or not (facts.positive(found[1]) and facts.positive(found[0] + found[1])):
            return None
        kind = sympy.elliptic_e if n > 0 else sympy.elliptic_f
        return scale * found[1] ** n * kind(angle, -found[0] / found[1])
    others = [(base, n) for base, n in parts if base != 1 - x**2]
    if len(parts) == 1 and parts[0][1] < 0:
        others = [(sympy.cancel(parts[0][0] / (1 - x**2)), -S.Half)]
    elif len(parts) != 2 or (1 - x**2, -S.Half) not in parts:
        return None
    found = _in(others[0][0], x**2, x) if high == 1 else None
    if found is None or found[1] != 1 or not facts.positive(1 + found[0]):
        return None
    return (sympy.elliptic_e if others[0][1] > 0 else sympy.elliptic_k)(-found[0])


def _over_half_a_turn(facts: Facts, f: Expr, x: Symbol, low: Expr, high: Expr) -> Expr | None:
    """Bessel's integral, and Poisson's two."""
    if (low, high) != (0, pi):
        return None
    if isinstance(f, cos):
        for wave in (sin(x), cos(x)):
            z, rest = -sympy.expand(f.args[0]).coeff(wave), sympy.expand(f.args[0]).xreplace({wave: S.Zero})
            n = sympy.expand(rest / x)
            if (
                z != 0
                and not z.has(x)
                and sympy.expand(f.args[0] - rest + z * wave) == 0
                and not n.has(x)
                and (n == 0 or (n.is_integer and isinstance(wave, sin)))
            ):
                return pi * sympy.besselj(*((-n, -z) if n.could_extract_minus_sign() else (n, z)))
    if isinstance(f, sympy.log) and (found := _in(f.args[0], cos(x), x)):
        return pi * sympy.log((found[1] + sqrt(sympy.factor(found[1] ** 2 - found[0] ** 2))) / 2)
    top, bottom = f.as_numer_denom()
    if (
        isinstance(top, cos)
        and not (n := top.args[0] / x).has(x)
        and n.is_integer
        and not n.is_number
        and (found := _in(bottom, cos(x), x))
        and facts.nonnegative(n)
        and facts.positive(found[1])
    ):
        facts.require_positive(square := sympy.factor(found[1] ** 2 - found[0] ** 2), _SUBJECT)
        return pi / sqrt(square) * (-found[0] / (found[1] + sqrt(square))) ** n
    return None


def _orthogonal(facts: Facts, f: Expr, x: Symbol, low: Expr, high: Expr) -> Expr | None:
    parts = list(_powers(f))
    for kind, weight in (
        (sympy.legendre, S.One),
        (sympy.chebyshevt, 1 / sqrt(1 - x**2)),
        (sympy.chebyshevu, sqrt(1 - x**2)),
    ):
        calls = [
            y for y, n in parts if isinstance(y, kind) and y.args[1] == x and n in (1, 2) for _ in range(n)
        ]
        degrees = [call.args[0] for call in calls] + [S.Zero] * (len(calls) == 1)
        if (low, high) != (-1, 1) or len(degrees) != 2 or f != weight * sympy.Mul(*calls):
            continue
        if all(n.is_integer and facts.nonnegative(n) for n in degrees):
            if not facts.zero(degrees[0] - degrees[1]):
                facts.require_nonzero(degrees[0] - degrees[1])
                return S.Zero
            if kind is sympy.legendre:
                return 2 / (2 * degrees[0] + 1)
            return pi if kind is sympy.chebyshevt and not facts.sign(degrees[0]) else pi / 2
    return None


def _to_infinity(facts: Facts, f: Expr, x: Symbol) -> Expr | None:
    """Laplace's integrals, the transform of a Gaussian, Glasser's, and Lipschitz's."""
    f = sympy.powsimp(f)
    if isinstance(f, exp):
        terms = sympy.expand(-f.args[0])
        a, b = terms.coeff(x, 2), terms.coeff(x, -2)
        if b != 0 and a != 0 and sympy.expand(terms - a * x**2 - b / x**2) == 0 and facts.nonnegative(b):
            facts.require_positive(a, _SUBJECT)
            return sqrt(pi / a) / 2 * exp(-2 * sqrt(a * b))
    for wave in sympy.Mul.make_args(f):
        if not isinstance(wave, sin | cos | sympy.besselj) or (w := wave.args[-1] / x).has(x):
            continue
        rest = f / wave / (x if isinstance(wave, sin) else 1)
        if isinstance(wave, sympy.besselj):
            if isinstance(rest, exp) and not (a := -rest.args[0] / x).has(x) and wave.args[0] == 0:
                facts.require_positive(a, _SUBJECT)
                return 1 / sqrt(a**2 + w**2)
        elif isinstance(rest, exp) and not (a := -rest.args[0] / x**2).has(x):
            facts.require_positive(a, _SUBJECT)
            return sqrt(pi / a) / 2 * exp(-(w**2) / (4 * a)) * (w / (2 * a) if isinstance(wave, sin) else 1)
        elif (
            (found := _in(1 / rest, x**2, x))
            and found[0].is_number
            and facts.nonnegative(found[1] / found[0])
        ):
            a, sign = sqrt(found[1] / found[0]), facts.sign(w)
            facts.require_nonzero(a)
            return pi / (2 * found[0]) * exp(-a * sign * w) * (sign if isinstance(wave, sin) else 1 / a)
    return None
