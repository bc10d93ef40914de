"""Each limit, integral, sum and product of an expression replaced by its exact value, where one is found."""

from collections.abc import Mapping
from contextlib import suppress

import sympy
from sympy import Expr, Rational, Symbol, oo

from ...language.setting import NoInstance, Parameter
from .. import shapes
from ..facts import Facts
from ..verdict import Split, Undecided, Undefined
from . import integrals, limits, sums

_NEAR = Rational(1, 64)


class Uneven(Undecided):
    """The limits from above and from below were not shown to be the same."""

    def __init__(self, limit: Expr, values: list[Expr]) -> None:
        super().__init__(f"the limit is {values[0]} from above, and {values[1]} from below")
        self.limit, self.values = limit, values


def evaluated(facts: Facts, expression: Expr, given: Mapping[Expr, Expr] | None = None) -> Expr:
    """It may be infinite as a whole. An integral, a sum or a product with no closed form stays."""
    if not expression.has(*shapes.BINDERS):
        return expression
    if isinstance(expression, shapes.BINDERS):
        call = shapes.in_parameters(facts.setting, expression)
        if given and call in given:
            return given[call]
        if isinstance(call, sympy.Limit):
            return _limit(facts, call)
        return _over_a_range(facts, call) if isinstance(call, shapes.BINDERS) else call
    parts = [evaluated(facts, part, given) for part in expression.args]
    infinite = [part for part in parts if part in (oo, -oo)]
    if not infinite:
        return expression.func(*parts)
    rest = (
        expression.func(*(part for part in parts if part not in infinite))
        if expression.is_Add or expression.is_Mul
        else None
    )
    if (
        rest is not None
        and len(infinite) == 1
        and not rest.has(*shapes.BINDERS)
        and (sign := 1 if expression.is_Add else facts.sign(rest))
    ):
        return sign * infinite[0]
    raise Undecided("a limit, a sum or an integral is infinite")


def open_sides(parameter: Parameter, point: Expr) -> list[int]:
    """The sides from which a parameter can come to a point."""
    if point.is_infinite:
        sides = [1] * (point in (parameter.low, parameter.high))
    elif point.free_symbols:
        sides = [1, -1]
    else:
        sides = [1] * bool(parameter.low <= point < parameter.high) + [-1] * bool(
            parameter.low < point <= parameter.high
        )
    if not sides or (parameter.symbol.is_integer and not point.is_infinite):
        raise Undecided(f"the range of {parameter.symbol} does not reach {point}")
    return sides


def _limit(facts: Facts, call: sympy.Limit) -> Expr:
    body, x, point, direction = call.args
    if (
        isinstance(body, sympy.Sum | sympy.Product | sympy.Integral)
        and point is oo
        and body.limits[-1][2] == x
    ):
        endless = body.func(body.function, *body.limits[:-1], (*body.limits[-1][:2], oo))
        if not endless.has(x):  # which is what an infinite range means
            return _over_a_range(facts, endless)
    # A limit can jump at one value of a parameter.
    facts, values = Facts(facts.setting, facts.exact, facts.depth), []
    for side in (
        [1] if point.is_infinite else [side for side, sign in ((1, "+"), (-1, "-")) if sign in str(direction)]
    ):
        near = sympy.sign(point) / _NEAR if point.is_infinite else point + side * _NEAR
        ends = (near, point) if point is oo or (side < 0 and not point.is_infinite) else (point, near)
        with suppress(Undefined):
            values.append(limits.limit(facts, _inside(facts, body, x, *ends), x, point, side))
    if not values:
        raise Undecided(f"the expression has no real value near {point}")
    if values[0] != values[-1] and (
        values[0].is_infinite or values[-1].is_infinite or not facts.zero(values[0] - values[-1])
    ):
        raise Uneven(call, values)
    return values[0]


def _inside(facts: Facts, body: Expr, x: Symbol, low: Expr, high: Expr) -> Expr:
    """With the inner ones worked out, for every x between two ends."""
    if not body.has(*shapes.BINDERS):
        return body
    try:
        value = evaluated(facts.between(x, low, high), body)
    except NoInstance:
        return body
    except Split as split:
        if any(relation.has(x) for relation in split.relations):
            return body
        raise
    return body if value in (oo, -oo) else value


def _over_a_range(facts: Facts, call: Expr) -> Expr:
    *inner, (x, low, high) = call.limits
    body = call.func(call.function, *inner) if inner else call.function
    low, high = (evaluated(facts, end) for end in (low, high))
    if isinstance(call, sympy.Integral):
        if body.has(*shapes.BINDERS) and integrals.direction(facts, low, high) < 0:
            return -_over_a_range(facts, sympy.Integral(body, (x, high, low)))
        body = _inside(facts, body, x, low, high)
        value = integrals.definite(facts, body, x, low, high)
    elif (count := sums.count(facts, low, high)).is_Integer and count <= sums.MOST_TERMS:
        join = sympy.Add if isinstance(call, sympy.Sum) else sympy.Mul
        return evaluated(facts, join(*(body.xreplace({x: low + k}) for k in range(count))))
    else:
        body = _inside(facts, body, x, low - 1, high + 1)
        value = (sums.total if isinstance(call, sympy.Sum) else sums.product)(facts, body, x, low, high)
    return call.func(body, (x, low, high)) if value is None else value
