"""The higher functions, each brought to a few of its own values by its recurrence and its reflection.

What is left is a letter to the reduction. Every rule here is an identity wherever its left side is finite,
except at isolated values of a real parameter, where continuity serves.
"""

import math
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import sympy
from sympy import Expr, S, Symbol, gamma, pi, polygamma, sqrt

from ..language import functions
from . import shapes
from .balls import enclosure
from .verdict import Split, Undecided

if TYPE_CHECKING:
    from .facts import Facts

_FACTORIALS = (sympy.factorial, sympy.factorial2, sympy.binomial, sympy.rf, sympy.beta, sympy.harmonic)
_RECURRENT = (sympy.besselj, sympy.legendre, sympy.chebyshevt, sympy.chebyshevu)
HIGHER = (*_FACTORIALS, *_RECURRENT, gamma, polygamma, sympy.zeta, sympy.elliptic_k, sympy.elliptic_e)
_LONGEST_SHIFT, _MOST_RESIDUES = 40, 6


def in_gammas(call: Expr) -> Expr | None:
    """A factorial or one of its kin. A divisor at a pole of Γ makes the quotient zero."""
    x, y = call.args[0], call.args[-1]
    match call:
        case sympy.factorial():
            return gamma(x + 1)
        case sympy.factorial2() if x.is_even or x.is_odd:
            return 2 ** (x / 2) * gamma(x / 2 + 1) * (1 if x.is_even else sqrt(2 / pi))
        case sympy.binomial():
            return gamma(x + 1) / (gamma(y + 1) * gamma(x - y + 1))
        case sympy.rf():
            return gamma(x + y) / gamma(x)
        case sympy.beta():
            return gamma(x) * gamma(y) / gamma(x + y)
        case sympy.harmonic() if len(call.args) == 1:
            return polygamma(0, x + 1) + S.EulerGamma
    return None


def taylor(function: Expr, x: Symbol, centre: Expr, count: int) -> list[Expr]:
    """The first coefficients of a function that is smooth at the centre."""
    if isinstance(function, sympy.elliptic_k | sympy.elliptic_e) and len(function.args) == 1 and centre == 0:
        first = S.Half if isinstance(function, sympy.elliptic_k) else -S.Half
        return [
            pi / 2 * sympy.rf(first, k) * sympy.rf(S.Half, k) / sympy.factorial(k) ** 2 for k in range(count)
        ]
    found = []
    for k in range(count):
        function = function.diff(x) / k if k else function
        found.append(function.xreplace({x: centre}))
        if found[-1].has(S.NaN, sympy.zoo, sympy.oo, sympy.Derivative, sympy.Subs):
            raise Undecided(f"the prover has no series at {centre} for this function")
    return found


def normalised(facts: "Facts", expression: Expr) -> Expr:
    """The same quantity with fewer distinct functions. Raises Split where that takes cases."""
    whole = any(x.is_integer for x in facts.setting.ranges)
    if not (whole or shapes.holds_any(facts.setting, (*HIGHER, *shapes.STEPS), expression)):
        return expression
    if (written := shapes.written_out(facts.setting, expression, 2000)) is None:
        return expression
    changed = written
    for rule in (
        _steps,
        _residues,
        _factorials,
        _duplicated,
        _reflected,
        _shifted,
        _polygammas,
        _recurrences,
    ):
        changed = rule(facts, changed)
    return _legendres_relation(facts, changed)


def unbound(expression: Expr, *kinds: type) -> list[Expr]:
    """The calls of some functions, but not those that hold the variable of a sum or an integral."""
    bound = {x for part in expression.atoms(*shapes.BINDERS) for x in shapes.bound_by(part)}
    return sorted(
        (x for x in expression.atoms(*kinds) if not x.free_symbols & bound), key=sympy.default_sort_key
    )


def _each(expression: Expr, kinds: Iterable[type], rule: Callable[[Expr], Expr | None]) -> Expr:
    changes = {call: new for call in unbound(expression, *kinds) if (new := rule(call)) is not None}
    return expression.xreplace(changes)


def _steps(facts: "Facts", expression: Expr) -> Expr:
    def whole_part(call: Expr) -> Expr | None:
        u = call.args[0]
        values = list(facts.values(u)) if u.free_symbols else [enclosure(u, {}, whole=True)]
        if not values or not all(abs(value) < 10**100 for value in values):
            return None
        highest = values[0].upper().floor().unique_fmpz()
        for k in () if highest is None else (int(highest), int(highest) - 1):
            if facts.zero(u - k) or (facts.positive(u - k) and facts.positive(k + 1 - u)):
                return S(k)
        return None

    expression = _each(expression, [functions.floor], whole_part)
    return _each(expression, [sympy.sign], lambda call: S(facts.sign(call.args[0])))


def _residues(facts: "Facts", expression: Expr) -> Expr:
    """⌊n/2⌋, cos(nπ/2) and n!! are known once it is known whether n is even."""
    for call in unbound(expression, functions.floor, sympy.factorial2, sympy.sin, sympy.cos):
        unit = {functions.floor: 1, sympy.factorial2: 2}.get(type(call), pi)
        for n, multiple in sympy.expand(call.args[0] / unit).as_coefficients_dict().items():
            if n.is_Symbol and n.is_integer and multiple.is_Rational and 1 < multiple.q <= _MOST_RESIDUES:
                cases = (shapes.zero(sympy.Mod(n, multiple.q) - rest) for rest in range(multiple.q))
                raise Split(f"the answer depends on the remainder of {n} on division by {multiple.q}", *cases)
    return expression


def _factorials(facts: "Facts", expression: Expr) -> Expr:
    def rule(call: Expr) -> Expr | None:
        top = call.args[0]
        if isinstance(call, sympy.binomial) and call.args[1].is_Integer:
            return sympy.expand_func(call)
        if isinstance(call, sympy.binomial | sympy.rf):
            # Their gammas have poles where they themselves are finite.
            lowest = top + int(isinstance(call, sympy.binomial))
            if not (is_seldom_whole(top) or facts.positive(lowest)):
                return None
        return in_gammas(call)

    return _each(expression, _FACTORIALS, rule)


def is_seldom_whole(number: Expr) -> bool:
    shift, rest = sympy.expand(number).as_coeff_Add()
    if rest.is_integer:
        return bool(shift.is_Rational and not shift.is_Integer)
    return any(
        not x.is_integer and rest.is_polynomial(x) and rest.coeff(x).is_number and rest.coeff(x) != 0
        for x in rest.free_symbols
    )


def _parted(argument: Expr) -> tuple[Expr, Expr]:
    shift, rest = sympy.expand(argument).as_coeff_Add(rational=True)
    return rest, shift


def _duplicated(_: "Facts", expression: Expr) -> Expr:
    """Γ(2z) = 2^(2z−1) Γ(z) Γ(z + ½) / √π, where Γ(z + c) is there too."""
    for _round in range(2):
        rests = {_parted(call.args[0])[0] for call in unbound(expression, gamma)} - {0}

        def rule(call: Expr, rests: set[Expr] = rests) -> Expr | None:
            z = sympy.expand(call.args[0] / 2)
            halved = _parted(z)[0] in rests or -_parted(z)[0] in rests
            return 2 ** (2 * z - 1) * gamma(z) * gamma(z + S.Half) / sqrt(pi) if halved else None

        expression = _each(expression, [gamma], rule)
    return expression


def _reflected(_: "Facts", expression: Expr) -> Expr:
    present = [_parted(call.args[0]) for call in unbound(expression, gamma)]

    def rule(call: Expr) -> Expr | None:
        z = call.args[0]
        rest, shift = _parted(z)
        mirrored = any(rest == -other and (shift + more).is_Integer for other, more in present)
        second = rest.could_extract_minus_sign() if rest != 0 else shift % 1 > S.Half
        return pi / (sympy.sin(pi * z) * gamma(1 - z)) if mirrored and second and is_seldom_whole(z) else None

    return _each(expression, [gamma], rule)


def _offsets(calls: list[Expr], index: int) -> dict[Expr, list[int]]:
    """For each call, how far one argument lies from that of each call that differs by a whole step."""
    keys = {}
    for call in calls:
        rest, shift = _parted(call.args[index])
        others = tuple(sympy.expand(x) for k, x in enumerate(call.args) if k != index)
        keys[call] = ((call.func, others, rest, shift % 1), shift)
    gaps = {x: [int(keys[y][1] - keys[x][1]) for y in calls if keys[y][0] == keys[x][0]] for x in calls}
    return {call: found for call, found in gaps.items() if max(found) - min(found) <= _LONGEST_SHIFT}


def _shifted(_: "Facts", expression: Expr) -> Expr:
    """Always upwards, since Γ(z + 1) is finite wherever Γ(z) is."""
    changes = {}
    for call, gaps in _offsets(unbound(expression, gamma), 0).items():
        z = sympy.expand(call.args[0])
        changes[call] = gamma(z + max(gaps)) / sympy.Mul(*(z + k for k in range(max(gaps))))
    return expression.xreplace(changes)


def _polygammas(_: "Facts", expression: Expr) -> Expr:
    def at_a_fraction(call: Expr) -> Expr | None:
        m, z = call.args
        return (
            _polygamma_at(int(m), z) if m.is_Integer and z.is_Rational and abs(z) < _LONGEST_SHIFT else None
        )

    expression = _each(expression, [polygamma], at_a_fraction)
    changes = {}
    for call, gaps in _offsets(unbound(expression, polygamma), 1).items():
        m, z = call.args
        if m.is_Integer and m >= 0 and max(gaps):
            steps = sum((z + k) ** (-m - 1) for k in range(max(gaps)))
            changes[call] = polygamma(m, sympy.expand(z + max(gaps))) - (-1) ** m * sympy.factorial(m) * steps
    return expression.xreplace(changes)


def _polygamma_at(m: int, z: Expr) -> Expr | None:
    if m < 0 or z.is_Integer:
        return None
    scale, low = (-1) ** m * math.factorial(m), z % 1
    steps = sum((low + k) ** (-m - 1) for k in range(int(z - low))) - sum(
        (z + k) ** (-m - 1) for k in range(int(low - z))
    )
    if m == 0 and low.q <= 12:  # Gauss's theorem
        waves = (
            2 * sympy.cos(2 * pi * k * low) * sympy.log(sympy.sin(pi * k / low.q))
            for k in range(1, (low.q + 1) // 2)
        )
        return steps + sum(waves) - S.EulerGamma - sympy.log(2 * low.q) - pi / 2 * sympy.cot(pi * low)
    if m == 0 or low.q not in (2, 3, 4, 6):
        return None
    # The multiplication theorem gives the sum of the values at z and 1 − z, and reflection the difference.
    s, x = m + 1, Symbol("x")
    coprime = low.q**s * sympy.prod(1 - S(p) ** -s for p in sympy.primefactors(low.q))
    total = -scale * coprime * sympy.zeta(s)
    if low.q == 2:
        value = total
    elif m % 2 == 0:
        value = (total - pi * sympy.cot(pi * x).diff(x, m).subs(x, low)) / 2
    else:
        first = pi**2 + 8 * S.Catalan if (m, low.q) == (1, 4) else polygamma(m, min(low, 1 - low))
        value = first if low < S.Half else total - first
    return value + scale * steps


def _recurrences(facts: "Facts", expression: Expr) -> Expr:
    expression = _each(expression, [sympy.chebyshevt, sympy.chebyshevu], lambda call: _chebyshev(facts, call))
    expression = _each(expression, [sympy.besselj], _half_order)
    changes = {}
    for call, gaps in _offsets(unbound(expression, *_RECURRENT), 0).items():
        order, x = call.args
        if (count := -min(gaps)) < 2 or facts.zero(x):
            continue
        n = sympy.expand(order - count + 1)
        before, value = call.func(n - 1, x), call.func(n, x)
        for _ in range(count - 1):
            if isinstance(call, sympy.legendre):
                facts.require_nonzero(n + 1)
                following = ((2 * n + 1) * x * value - n * before) / (n + 1)
            else:
                if isinstance(call, sympy.besselj) and not is_seldom_whole(x):
                    facts.require_nonzero(x)
                following = (2 * n / x if isinstance(call, sympy.besselj) else 2 * x) * value - before
            n, before, value = n + 1, value, following
        changes[call] = value
    return expression.xreplace(changes)


def _chebyshev(facts: "Facts", call: Expr) -> Expr | None:
    n, x = call.args
    first = isinstance(call, sympy.chebyshevt)
    if n.is_integer and isinstance(x, sympy.cosh) and first:
        return sympy.cosh(n * x.args[0])
    if n.is_integer and (isinstance(x, sympy.cos) or facts.nonnegative(1 - x**2)):
        angle = x.args[0] if isinstance(x, sympy.cos) else sympy.acos(x)
        if first:
            return sympy.cos(n * angle)
        if is_seldom_whole(x.args[0] if isinstance(x, sympy.cos) else x):
            return sympy.sin((n + 1) * angle) / sympy.sin(angle)
    return sympy.chebyshevu(n, x) - x * sympy.chebyshevu(n - 1, x) if first else None


def _half_order(call: Expr) -> Expr | None:
    order, x = call.args
    if not (order.is_Rational and order.q == 2 and abs(order) < _LONGEST_SHIFT):
        return None
    step = 1 if order > 0 else -1
    n, (before, value) = S(step) / 2, (sympy.cos(x), sympy.sin(x))[::step]
    while n != order:
        n, before, value = n + step, value, 2 * n / x * value - before
    return sqrt(2 / (pi * x)) * value


def _legendres_relation(facts: "Facts", expression: Expr) -> Expr:
    """E K′ + E′ K − K K′ = π/2, for 0 < m < 1."""
    K, E = sympy.elliptic_k, sympy.elliptic_e
    seconds = [call.args[0] for call in unbound(expression, E) if len(call.args) == 1]
    for k, m in enumerate(seconds):
        for other in seconds[:k]:
            if facts.zero(m + other - 1):
                return expression.xreplace({E(m): (pi / 2 + K(m) * (K(other) - E(other))) / K(other)})
    return expression
