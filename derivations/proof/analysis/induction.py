"""Identities among finite sums, products and integrals, by induction on a letter of their limits."""

import sympy
from sympy import Expr, S, Symbol

from ...language.setting import Setting
from .. import shapes
from ..bounding import ends_of, freed
from ..facts import Facts
from ..verdict import Undecided
from . import binders

_KINDS = (sympy.Sum, sympy.Product)
_LONGEST_STEP = 12


def vanishes(facts: Facts, gap: Expr) -> bool:
    gap = shapes.in_parameters(facts.setting, gap)
    ends = sympy.Tuple(*(end for call in gap.atoms(*_KINDS) for end in call.limits[0][1:]))
    for n in sorted(ends.free_symbols & facts.setting.ranges.keys(), key=str):
        try:
            if n.is_integer and _by_induction(facts, gap, n):
                return True
        except Undecided:
            facts.exact.check_time()
    return _by_slope(facts, gap)


def _by_slope(facts: Facts, gap: Expr) -> bool:
    """For integrals of smooth functions: it does not change with a limit, and is zero at one value."""
    calls = gap.atoms(sympy.Integral)
    if gap.has(*_KINDS, sympy.Limit, sympy.oo, -sympy.oo) or any(len(call.limits) > 1 for call in calls):
        return False
    bodies = {call: sympy.Add(call.function, *call.limits[0][1:], evaluate=False) for call in calls}
    parts = [gap.xreplace({call: sympy.Dummy() for call in calls}), *bodies.values()]
    if any(any(True for _ in shapes.smoothness(part, x)) for part in parts for x in part.free_symbols):
        return False
    anywhere = Facts(Setting().covering(gap), facts.exact, facts.depth)
    for _, *ends in sorted((call.limits[0] for call in calls), key=str):
        for end, other in (ends, ends[::-1]):
            if end.is_Symbol and not end.is_integer and not other.has(end):
                start = gap.xreplace({end: other}).replace(
                    lambda x: isinstance(x, sympy.Integral) and x.limits[0][1] == x.limits[0][2],
                    lambda _: S.Zero,
                )
                if anywhere.zero(start) and anywhere.zero(gap.diff(end)):
                    return True
    return False


def _by_induction(facts: Facts, gap: Expr, n: Symbol) -> bool:
    first = ends_of(facts.setting, n)[0] + 1
    if not first.is_integer:
        return False
    # The chain must not skip a value of n, so nothing else that is assumed of n is used.
    others = freed(facts.setting, n)
    onward = Facts(others.given(shapes.nonnegative(n - first)), facts.exact, facts.depth, generic=True)
    start = Facts(others, facts.exact, facts.depth, generic=True)
    if not start.zero(binders.evaluated(start, gap.xreplace({n: first}))):
        return False
    now, then = _peeled(onward, n, _apart(gap, n), _apart(gap.xreplace({n: n + 1}), n))
    names = {call: onward.new_symbol(f"S{k}") for k, call in enumerate(_outermost(sympy.Tuple(now, then), n))}
    now, then = now.xreplace(names), then.xreplace(names)
    step = Facts(onward.setting.free(*names.values()), facts.exact, facts.depth, generic=True)
    onward.require_defined(sympy.Tuple(now, then), about=n)
    for name in names.values():
        slope = now.diff(name)
        if slope != 0 and not slope.has(*names.values()):
            onward.require_nonzero(slope)
            return step.zero(then.xreplace({name: -now.xreplace({name: 0}) / slope}))
    return step.zero(then)


def _outermost(expression: Expr, n: Symbol) -> list[Expr]:
    if isinstance(expression, _KINDS):
        return [expression] * expression.has(n)
    return list(dict.fromkeys(call for part in expression.args for call in _outermost(part, n)))


def _apart(expression: Expr, n: Symbol) -> Expr:
    """With n in the limits alone."""
    changes = {}
    for call in _outermost(expression, n):
        k, low, high = call.limits[-1]
        body = call.func(call.function, *call.limits[:-1]) if call.limits[:-1] else call.function
        if body.has(n) and isinstance(call, sympy.Sum):
            parts = [x.as_independent(k, as_Add=False) for x in sympy.Add.make_args(sympy.expand(body))]
            changes[call] = sympy.Add(*(factor * sympy.Sum(rest, (k, low, high)) for factor, rest in parts))
            body = sympy.Tuple(*(rest for _, rest in parts))
        if body.has(n):
            raise Undecided(f"the terms change with {n}")
    return expression.xreplace(changes)


def _peeled(facts: Facts, n: Symbol, *expressions: Expr) -> tuple[Expr, ...]:
    """Sums of the same terms are cut to the range that they share, and the rest is written out."""
    for _ in range(4):
        calls, changes = _outermost(sympy.Tuple(*expressions), n), {}
        for call in calls:
            *inner, (k, low, high) = call.limits
            body = call.func(call.function, *inner) if inner else call.function
            alike = [
                x.limits[-1]
                for x in calls
                if (x.func, x.args[:-1]) == (call.func, call.args[:-1]) and x.limits[-1][0] == k
            ]
            gaps = [(sympy.expand(start - low), sympy.expand(high - end)) for _, start, end in alike]
            near = [pair for pair in gaps if all(x.is_Integer and abs(x) <= _LONGEST_STEP for x in pair)]
            before, after = (max(column) for column in zip(*near, strict=True))
            if not facts.nonnegative(high - after - low - before + 1):
                raise Undecided("a sum may run backwards")
            if before or after:
                indices = [*(low + j for j in range(before)), *(high - j for j in range(after))]
                shared = call.func(body, (k, sympy.expand(low + before), sympy.expand(high - after)))
                join = sympy.Add if isinstance(call, sympy.Sum) else sympy.Mul
                changes[call] = join(shared, *(body.xreplace({k: S(j)}) for j in indices))
        if not changes:
            return expressions
        expressions = tuple(_apart(x.xreplace(changes), n) for x in expressions)
    raise Undecided("the sums are nested too deeply")
