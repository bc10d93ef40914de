"""Integrals of x^(s−1) lnʲx g(x) from 0 to ∞, by a table of Mellin transforms.

Each transform is analytic in s, so a power of the logarithm is a derivative by s. The transform of a sum is
the sum of its terms' transforms, continued in s, wherever the whole converges.
"""

import sympy
from sympy import Expr, S, Symbol, exp, gamma, oo, pi

from ..facts import Facts
from . import limits
from .waves import linear, waves

# Each entry takes g, x and the s that is wanted. It gives a function of _S, or raises if that diverges.
_S = Symbol("_s", real=True)
_SUBJECT = "the integral"


class _Eta(sympy.Function):  # type: ignore[misc]
    """Σ (−1)ⁿ⁻¹/nˢ. It is worked out only where s is wanted, since it has no pole at 1, and ζ has."""

    @classmethod
    def eval(cls, s: Expr) -> Expr | None:
        return None if s.has(_S) else sympy.log(2) if s == 1 else (1 - 2 ** (1 - s)) * sympy.zeta(s)


def value(facts: Facts, f: Expr, x: Symbol, low: Expr, high: Expr) -> Expr | None:
    if low.is_infinite:
        return None
    if high is oo:
        return transform(facts, f.xreplace({x: x + low}), x)
    if (low, high) != (0, 1) or not (
        f.has(sympy.log) or any(not y.exp.is_Rational for y in f.atoms(sympy.Pow))
    ):
        return None
    for body in (f, f.xreplace({x: 1 - x})):
        if (found := transform(facts, body.xreplace({x: exp(-x)}) * exp(-x), x)) is not None:
            return found
    return None


def transform(facts: Facts, f: Expr, x: Symbol) -> Expr | None:
    y = sympy.Dummy(positive=True)
    f = sympy.powsimp(sympy.expand_power_base(f.xreplace({x: y})), combine="exp")
    factor, s, logs, g = S.One, S.One, 0, S.One
    for part in sympy.Mul.make_args(f):
        base, exponent = part.as_base_exp()
        if not part.has(y):
            factor *= part
        elif base == y and not exponent.has(y):
            s += exponent
        elif base == sympy.log(y) and exponent.is_Integer and exponent > 0:
            logs += int(exponent)
        else:
            g *= part
    powers = {part.exp for part in g.atoms(sympy.Pow) if part.base == y and not part.exp.has(y)}
    for q in (S.One, *sorted(powers, key=sympy.default_sort_key)):
        body = g.xreplace({y: y ** (1 / q)})
        for entry in (_of_waves, _of_a_binomial, _of_planck, _of_one_function):
            if g != 1 and (found := entry(facts, body, y, s / q)) is not None:
                facts.require_nonzero(q)
                found = found.diff(_S, logs)
                if found.has(sympy.Derivative, sympy.Subs):
                    return None
                at = found.xreplace({_S: s / q})
                if at.has(S.NaN, sympy.zoo, oo, -oo):
                    at = limits.limit(facts, found, _S, s / q, 1)
                if at.has(oo, -oo):
                    return None
                facts.require_defined(at)
                return factor * at / (q**logs * q * facts.sign(q))
    return None


def _converges_at_zero(facts: Facts, g: Expr, x: Symbol, s: Expr) -> None:
    facts.require_positive(s + limits.order_at_zero(facts, g, x), _SUBJECT)


def _of_waves(facts: Facts, g: Expr, x: Symbol, s: Expr) -> Expr | None:
    """x^(s−1) e^(−ax) cos wx gives Γ(s) cos(s·atan(w/a)) / (a² + w²)^(s/2), and likewise the sine."""
    found = waves(g, x)
    if not found or all(wave.rate == wave.frequency == 0 for wave in found):
        return None
    total = S.Zero
    for power, rate, w, cosine, sine in found:
        if rate != 0 and facts.sign(rate):
            facts.require_positive(-rate, _SUBJECT)
            size, angle = (-rate, S.Zero) if w == 0 else (sympy.sqrt(rate**2 + w**2), sympy.atan(-w / rate))
        else:
            sign = facts.sign(w)
            facts.require_positive(abs(sign) - s - power, _SUBJECT)
            if not sign:  # a plain power, whose two ends cancel when they are continued
                continue
            size, angle = sign * w, sign * pi / 2
        z = _S + power
        total += gamma(z) * (cosine * sympy.cos(z * angle) + sine * sympy.sin(z * angle)) / size**z
    _converges_at_zero(facts, g, x, s)
    return total


def _of_a_binomial(facts: Facts, g: Expr, x: Symbol, s: Expr) -> Expr | None:
    base, exponent = g.as_base_exp()
    if (
        exponent.has(x)
        or not (line := linear(base, x))
        or not all(map(facts.nonnegative, line))
        or line[1] == 0
    ):
        return None
    if not all(gap > 0 for gap in (s, -exponent - s) if gap.is_number):
        return None
    for gap in (s, -exponent - s):
        facts.require_positive(gap, _SUBJECT)
    for coefficient in line:
        facts.require_nonzero(coefficient)
    return line[1] ** (exponent + _S) * line[0] ** -_S * gamma(_S) * gamma(-exponent - _S) / gamma(-exponent)


def _of_planck(facts: Facts, g: Expr, x: Symbol, s: Expr) -> Expr | None:
    """A function of E = e^(cx) that is Σ p(n) (±1)ⁿ E⁻ⁿ, with p a polynomial or 1/n, gives values of ζ."""
    g = g.rewrite([sympy.sinh, sympy.cosh, sympy.tanh, sympy.sech, sympy.csch], exp)
    lines = {call: linear(call.args[0], x) for call in g.atoms(exp) if call.has(x)}
    slopes = {call: line[0] for call, line in lines.items() if line and line[1] == 0}
    if not lines or len(slopes) < len(lines):
        return None
    c = min(slopes.values(), key=lambda y: (abs(y.as_coeff_Mul()[0]), str(y)))
    c, E, n = -c if c.could_extract_minus_sign() else c, sympy.Dummy(positive=True), sympy.Dummy()
    for unit in (2 * c, c):
        body = sympy.factor(
            g.xreplace({call: E ** sympy.cancel(slope / unit) for call, slope in slopes.items()})
        )
        if (terms := None if body.has(x) else _dirichlet_terms(body, E, n)) is not None:
            break
    else:
        return None
    facts.require_positive(unit, _SUBJECT)
    if body.has(sympy.log):
        facts.require_positive(s, _SUBJECT)
    else:
        _converges_at_zero(facts, g, x, s)
    total = S.Zero
    for sign, coefficients in terms:
        for term in sympy.Add.make_args(sympy.expand(coefficients)):
            factor, power = term.as_coeff_exponent(n)
            z = _S - power
            if sign < 0:
                total -= factor * _Eta(z)
                continue
            facts.require_nonzero(s - power - 1)
            total += factor * sympy.zeta(z)
    return gamma(_S) * total / unit**_S


def _dirichlet_terms(body: Expr, E: Symbol, n: Symbol) -> list[tuple[int, Expr]] | None:
    if isinstance(body, sympy.log):
        sign = sympy.cancel((1 - body.args[0]) * E)
        return [(int(sign), -1 / n)] if sign in (1, -1) else None
    if not body.is_rational_function(E):
        return None
    terms = []
    for term in sympy.Add.make_args(sympy.apart(body, E)):
        factor, rest = term.as_independent(E, as_Add=False)
        base, power = rest.as_base_exp()
        if base not in (E - 1, E + 1) or power >= 0:
            return None
        sign = int(E - base)
        terms.append(
            (sign, factor * sign ** int(-power) * sympy.expand_func(sympy.binomial(n - 1, -power - 1)))
        )
    return terms


def _of_one_function(facts: Facts, g: Expr, x: Symbol, s: Expr) -> Expr | None:
    if not isinstance(g, sympy.log | sympy.besselj | sympy.erfc) or not (line := linear(g.args[-1], x)):
        return None
    if line[1] != int(isinstance(g, sympy.log)) or (isinstance(g, sympy.besselj) and g.args[0].has(x)):
        return None
    if isinstance(g, sympy.log):
        gaps, found = [s + 1, -s], pi / (_S * sympy.sin(pi * _S))
    elif isinstance(g, sympy.erfc):
        gaps, found = [s], gamma((_S + 1) / 2) / (_S * sympy.sqrt(pi))
    else:
        order = g.args[0]
        gaps, found = (
            [s + order, S(3) / 2 - s],
            2 ** (_S - 1) * gamma((order + _S) / 2) / gamma((order - _S) / 2 + 1),
        )
    for gap in (*gaps, line[0]):
        facts.require_positive(gap, _SUBJECT)
    return found / line[0] ** _S
