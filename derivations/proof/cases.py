"""A setting as a list of cases that leave nothing out: inside its bounds and on them, and on each root.

Every step here is an equivalence, so an instance of a case is an instance of the setting.
"""

import math
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace

import sympy
from sympy import Expr, S, Symbol, pi
from sympy.core.relational import Relational

from ..language import functions
from ..language.setting import NoInstance, Setting
from . import shapes
from .balls import on_box
from .exact import Exact
from .facts import Facts
from .shapes import nonnegative, nonzero, positive, zero
from .verdict import Undecided

_MOST_CASES, _MOST_STEPS, _MOST_OPERATIONS, _MOST_TURNS = 64, 400, 400, 4


def cases(
    setting: Setting, exact: Exact, *, edges: bool = True, keep: Collection[Symbol] = ()
) -> list[Setting]:
    """None has a closed bound. An equation stays only if it cannot be solved for a symbol outside `keep`."""
    pending = [setting]
    found: list[Setting] = []
    for _ in range(_MOST_STEPS):
        if not pending:
            return found
        exact.check_time()
        case = pending.pop()
        parts = _solved(case, exact, keep) if case.equations else None
        if parts is None:
            parts = _inside_and_on(case, edges)
        if parts is None:
            found.append(case)
        pending += reversed(parts or [])
        if len(found) > _MOST_CASES:
            break
    raise Undecided("the assumptions part into too many cases")


def narrowed(setting: Setting, *relations: Relational) -> list[Setting]:
    """The setting where the relations hold, or nothing if they plainly cannot."""
    with suppress(NoInstance):
        for relation in relations:
            gap = relation.lhs
            if gap.has(sympy.Mod):
                setting = _with_residue(setting, gap)
            elif gap.is_Rational:
                if not relation.func(gap, 0):
                    return []
            else:
                setting = setting.given(relation)
        return [setting]
    return []


def inside(setting: Setting) -> Setting:
    """With every bound taken as strict."""
    if not setting.edges and not any(p.closed for p in setting.parameters):
        return setting
    return replace(setting, edges=(), parameters=tuple(replace(p, closed=()) for p in setting.parameters))


def has_plain_edges(setting: Setting) -> bool:
    """Whether its closed bounds are flat, so that every point on them is a limit of points inside."""
    return not setting.equations and all(
        gap.free_symbols <= setting.ranges.keys()
        and all(gap.diff(x).is_number and not x.is_integer for x in gap.free_symbols)
        for gap in setting.edges
    )


def _with_residue(setting: Setting, gap: Expr) -> Setting:
    (call,) = gap.atoms(sympy.Mod)
    (n, modulus), j = call.args, _new_integer(setting)
    value, ends = modulus * j + call - gap, setting.ranges[n]
    bounds = [positive(x) for x in (value - ends.low, ends.high - value) if not x.has(sympy.oo)]
    return setting.free(j, constant=True).given(*bounds).fix(n, value)


def _new_integer(setting: Setting) -> Symbol:
    return Symbol(shapes.unused(setting, "k"), integer=True)


def _inside_and_on(setting: Setting, edges: bool) -> list[Setting] | None:
    if not edges:
        return None if (opened := inside(setting)) is setting else [opened]
    for p in setting.parameters:
        if p.closed:
            return [
                setting.with_parameter(replace(p, closed=())),
                *(setting.fix(p.symbol, x) for x in p.closed),
            ]
    if not setting.edges:
        return None
    gap = setting.edges[0]
    opened = replace(setting, edges=tuple(x for x in setting.edges if x != gap))
    if setting.conditions.count(gap) > setting.edges.count(gap):  # it is also assumed strictly
        return [opened]
    others = replace(opened, conditions=tuple(x for x in setting.conditions if x != gap))
    return [opened, *narrowed(others, zero(gap))]


def _solved(setting: Setting, exact: Exact, keep: Collection[Symbol]) -> list[Setting] | None:
    for k, equation in enumerate(setting.equations):
        written = shapes.written_out(setting, equation, _MOST_OPERATIONS)
        if written is None or written.has(*shapes.BINDERS):
            continue
        others = replace(setting, equations=setting.equations[:k] + setting.equations[k + 1 :])
        if (parts := _roots(others, written, exact, keep)) is not None:
            return parts
    return None


def _roots(setting: Setting, gap: Expr, exact: Exact, keep: Collection[Symbol]) -> list[Setting] | None:
    if gap.has(sympy.zoo, S.NaN, sympy.I):
        return None if gap.has(sympy.I) else []
    # What is said here must hold on the closed bounds too, so no bound is leant on.
    anywhere = Facts(Setting().covering(gap), exact).shallow()
    if not gap.free_symbols:
        return [setting] if anywhere.zero(gap) else [] if anywhere.nonzero(gap) else None
    if not gap.is_polynomial():
        # A definition keeps only the instances at which the equation is real, whatever is cancelled from it.
        setting = setting.let(Symbol(shapes.unused(setting, "_premise"), real=True), gap)
        divisors = (x for x in shapes.domain(gap) if x.rel_op != ">=" and x.lhs.free_symbols)
        if not (within := narrowed(setting, *dict.fromkeys(divisors))):
            return []
        (setting,) = within
    top = sympy.factor(sympy.numer(sympy.together(gap)))
    if top == 0:
        return [setting]
    powers = (x.as_base_exp() if x.is_Pow else (x, S.One) for x in sympy.Mul.make_args(top))
    factors = [
        base if power.is_Rational else base**power
        for base, power in powers
        if not (power.is_negative or base.is_Rational or isinstance(base, sympy.exp) or base is pi)
    ]
    if len(factors) != 1:
        return [case for factor in factors for case in narrowed(setting, zero(factor))]
    return _isolated(setting, factors[0], keep)


def _isolated(setting: Setting, gap: Expr, keep: Collection[Symbol]) -> list[Setting] | None:
    """Solve for a symbol if that can be done, and else for a function, which is then undone."""
    moving = {x for rate in setting.rates for x in rate[:2]}
    named = sorted(gap.free_symbols - set(keep) - moving, key=str)
    calls = gap.atoms(sympy.Function) | {
        x for x in gap.atoms(sympy.Pow) if not (x.exp.is_Integer and x.exp < 3)
    }
    stand_in = sympy.Dummy(real=True)
    options: list[tuple[tuple[int, ...], int, Expr, list[Expr]]] = []
    for part in (*named, *sorted(calls, key=sympy.default_sort_key)):
        body = gap.xreplace({part: stand_in})
        alone = any(not body.has(x) for x in part.free_symbols.intersection(named))
        squarable = isinstance(part, sympy.Abs) or (part.is_Pow and part.exp == S.Half and part.free_symbols)
        if (alone or squarable) and body.is_polynomial(stand_in):
            terms = sympy.Poly(body, stand_in).all_coeffs()
            whole = part.is_Symbol and part.is_integer
            if len(terms) in (2, 3) and not (whole and not _is_whole_or_never(terms)):
                cost = (not part.is_Symbol, not alone, len(terms), bool(terms[0].free_symbols), whole)
                options.append((cost, len(options), part, terms))
    for _, _, part, terms in sorted(options):
        with suppress(_Unsolvable):
            return list(_by_degree(setting, part, terms))
    return None


class _Unsolvable(Exception):
    """The function cannot be undone."""


def _is_whole_or_never(terms: list[Expr]) -> bool:
    value = -terms[1] / terms[0]
    return (
        len(terms) == 2 and terms[0].is_number and bool(value.is_Rational or sympy.expand(value).is_integer)
    )


def _by_degree(setting: Setting, part: Expr, terms: list[Expr]) -> Iterator[Setting]:
    lead, *rest = terms
    roots: list[tuple[Expr, list[Relational]]]
    if len(rest) == 1:
        roots = [(-rest[0] / lead, [])]
    else:
        b, c = rest
        square = sympy.factor(b**2 - 4 * lead * c)
        roots = [((sign * sympy.sqrt(square) - b) / (2 * lead), [positive(square)]) for sign in (1, -1)]
        roots.append((-b / (2 * lead), [zero(square)]))
    for value, conditions in roots:
        for case in narrowed(setting, nonzero(lead), *conditions):
            yield from _undone(case, part, value)
    yield from narrowed(
        setting, zero(lead), zero(sympy.Add(*(x * part**k for k, x in enumerate(rest[::-1]))))
    )


def _undone(setting: Setting, part: Expr, v: Expr) -> list[Setting]:
    """The cases in which the part has the value v."""
    if part.is_Symbol:
        return [] if part.is_integer and v.is_Rational and not v.is_Integer else [setting.fix(part, v)]
    u, period = part.args[0], None
    between = [nonnegative(1 - v), nonnegative(1 + v)]
    match part:
        case sympy.sin():
            values, conditions, period = [sympy.asin(v), pi - sympy.asin(v)], between, 2 * pi
        case sympy.cos():
            values, conditions, period = [sympy.acos(v), -sympy.acos(v)], between, 2 * pi
        case sympy.tan() | sympy.cot():
            angle = sympy.atan(v) if isinstance(part, sympy.tan) else pi / 2 - sympy.atan(v)
            values, conditions, period = [angle], [], pi
        case sympy.asin():
            values, conditions = [sympy.sin(v)], [nonnegative(pi / 2 - v), nonnegative(pi / 2 + v)]
        case sympy.acos():
            values, conditions = [sympy.cos(v)], [nonnegative(v), nonnegative(pi - v)]
        case sympy.atan():
            values, conditions = [sympy.tan(v)], [positive(pi / 2 - v), positive(pi / 2 + v)]
        case sympy.exp():
            values, conditions = [sympy.log(v)], [positive(v)]
        case sympy.log() if len(part.args) == 1:
            values, conditions = [sympy.exp(v)], []
        case sympy.sinh():
            values, conditions = [sympy.asinh(v)], []
        case sympy.cosh():
            values, conditions = [sympy.acosh(v), -sympy.acosh(v)], [nonnegative(v - 1)]
        case sympy.tanh():
            values, conditions = [sympy.atanh(v)], [positive(1 - v), positive(1 + v)]
        case sympy.Abs():
            values, conditions = [v, -v], [nonnegative(v)]
        case functions.cbrt():
            values, conditions = [v**3], []
        case sympy.Pow() if part.exp == 3:
            values, conditions = [sympy.real_root(v, 3) if v.is_Rational else functions.cbrt(v)], []
        case sympy.Pow() if part.exp.is_Rational and part.exp > 0 and not part.exp.is_odd:
            roots = [sign * v ** (1 / part.exp) for sign in (1, -1)[: 2 if part.exp.is_even else 1]]
            found = [case for root in roots for case in narrowed(setting, positive(v), zero(u - root))]
            return found + narrowed(setting, zero(v), zero(u))
        case sympy.Pow() if u.is_Rational and u > 0:
            u, values, conditions = part.exp, [sympy.log(v) / sympy.log(u)], [positive(v)]
        case _:
            raise _Unsolvable
    found = []
    for case in narrowed(setting, *conditions):
        case, shifts = _turns(case, u, period) if period else (case, [S.Zero])
        for value in dict.fromkeys(value + shift for value in values for shift in shifts):
            found += narrowed(case, zero(u - value))
    return found


def _turns(setting: Setting, angle: Expr, period: Expr) -> tuple[Setting, list[Expr]]:
    """The whole periods that can be added to a principal value, which lies between −π and 3π/2."""
    box = {x: (setting.ranges[x].low, setting.ranges[x].high) for x in angle.free_symbols}
    reach = on_box(angle / period, box)
    if reach.is_finite() and float(reach.rad()) < _MOST_TURNS:
        low, high = math.floor(float(reach.lower())) - 1, math.ceil(float(reach.upper())) + 1
        return setting, [k * period for k in range(low, high + 1)]
    k = _new_integer(setting)
    return setting.free(k, constant=True), [k * period]
