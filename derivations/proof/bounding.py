"""Inequalities that the signs of factors do not settle: by cases, by slopes, and by covering with balls."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import sympy
from sympy import Expr, Symbol, oo

from ..language import functions
from ..language.setting import NoInstance, Setting
from . import shapes, special
from .analysis import limits
from .balls import positive_on_box
from .unknowns import Unknown
from .verdict import Undecided

if TYPE_CHECKING:
    from .facts import Facts

_MOST_OPERATIONS, _MOST_VARIABLES = 200, 4
_CUTS = (0, 1, -1, 2, 4, -4, 16)


class _Question(NamedTuple):
    """Is the gap positive throughout, or, if not `strict`, at least zero?"""

    facts: "Facts"
    gap: Expr
    strict: bool

    def of(self, gap: Expr, facts: "Facts | None" = None) -> bool:
        facts = facts or self.facts
        return facts.positive(gap) if self.strict else facts.nonnegative(gap)

    @property
    def variables(self) -> list[Symbol]:
        return sorted(self.gap.free_symbols, key=str)

    def quickly(self, gap: Expr, setting: Setting) -> bool:
        """By the form and the exact reduction alone."""
        return self.of(gap, self.facts.shallow(setting))


def holds(facts: "Facts", gap: Expr, *, strict: bool) -> bool:
    if len(facts.setting.parameters_of(gap)) > 2 * _MOST_VARIABLES or gap.has(*shapes.BINDERS):
        return False
    if (gap := shapes.written_out(facts.setting, gap, _MOST_OPERATIONS)) is None or not facts.samples:
        return False
    question = _Question(facts, gap, strict)
    if gap.has(functions.floor):
        return _by_fractional_part(question)
    if shapes.may_jump(facts.setting, gap):
        return False
    methods = (
        _by_roots,
        _by_factors,
        _by_extremes,
        _by_induction,
        _by_spanning,
        _by_cases,
        _by_squares,
        _by_order,
        _by_balls,
        _by_slope,
    )
    return any(method(question) for method in methods)


def _by_fractional_part(question: _Question) -> bool:
    """⌊u⌋ is u − θ, with 0 ≤ θ < 1."""
    facts, gap, _ = question
    step, theta = min(gap.atoms(functions.floor), key=sympy.default_sort_key), facts.new_symbol("θ")
    inside = facts.deeper(facts.setting.free(theta, low=0, high=1))
    return question.of(gap.xreplace({step: step.args[0]}), inside) and question.of(
        gap.xreplace({step: step.args[0] - theta}), inside
    )


def _by_roots(question: _Question) -> bool:
    """A polynomial in one variable keeps its sign between its roots, which can be counted exactly."""
    facts, gap, strict = question
    if len(question.variables) != 1 or not gap.is_rational_function():
        return False
    (x,), (top, bottom) = question.variables, sympy.fraction(sympy.together(gap))
    polynomial, ends = sympy.Poly(top * bottom, x), facts.setting.ranges[x]
    low, high = (end if end.is_Rational else None for end in (ends.low, ends.high))
    if not (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
        return False
    changing = [part for part, count in polynomial.sqf_list()[1] if count % 2]
    for part in changing + [sympy.Poly(top, x).sqf_part()] * strict:
        if part.count_roots(low, high) > sum(end is not None and part.eval(end) == 0 for end in (low, high)):
            return False
    return any(value > 0 for value in facts.values(gap))


def _by_factors(question: _Question) -> bool:
    factored = sympy.factor(question.gap)
    return factored != question.gap and not factored.is_Add and question.of(factored)


def _by_extremes(question: _Question) -> bool:
    """What is linear in a sine or a cosine lies between its values at 1 and at -1."""
    gap, stand_in = question.gap, sympy.Dummy(real=True)
    for wave in sorted(gap.atoms(sympy.sin, sympy.cos), key=sympy.default_sort_key):
        body = gap.xreplace({wave: stand_in})
        if body.is_polynomial(stand_in) and not body.diff(stand_in).has(stand_in):
            ends = (body.xreplace({stand_in: sympy.S(sign)}) for sign in (1, -1))
            if all(map(question.of, ends)):
                return True
    return False


def ends_of(setting: Setting, x: Symbol) -> tuple[Expr, Expr]:
    """A bound below and one above. One that a condition gives is preferred to the range."""
    low, high = setting.ranges[x].low, setting.ranges[x].high
    for condition in setting.conditions:
        if condition.has(x) and condition.is_polynomial(x) and (slope := condition.diff(x)).is_Rational:
            end = shapes.written_out(setting, -condition.xreplace({x: 0}) / slope, _MOST_OPERATIONS)
            if end is not None and not end.has(x):
                low, high = (end, high) if slope > 0 else (low, end)
    return low, high


def freed(setting: Setting, x: Symbol) -> Setting:
    """Without anything that speaks of x, and so with more instances."""
    dropped = {
        "conditions": setting.conditions,
        "exclusions": setting.exclusions,
        "equations": setting.equations,
    }
    kept = {name: tuple(y for y in old if x not in setting.parameters_of(y)) for name, old in dropped.items()}
    wide = replace(setting.ranges[x], low=-oo, high=oo, closed=())
    return replace(setting, edges=(), **kept).with_parameter(wide)  # type: ignore[arg-type]


def _by_induction(question: _Question) -> bool:
    """It holds for the first whole number, and each step keeps a positive multiple of what there was."""
    facts, gap, _ = question
    for n in question.variables:
        first = ends_of(facts.setting, n)[0] + 1
        if not (n.is_integer and first.is_integer and gap.has(*special.HIGHER)) or facts.depth > 1:
            continue
        others = freed(facts.setting, n)
        onward = facts.deeper(others.given(shapes.nonnegative(n - first)))
        with suppress(Undecided):
            onward.require_defined(gap, about=n)
            start = special.normalised(onward, gap.xreplace({n: first}))
            steps = (special.normalised(onward, gap.xreplace({n: n + 1}) - k * gap) for k in (1, 2, n + 1))
            if facts.nonnegative(first) and question.of(start, facts.deeper(others)):
                return any(onward.shallow().nonnegative(sympy.factor(step)) for step in steps)
    return False


def _by_spanning(question: _Question) -> bool:
    """If a > b, put a = b + w with w positive, and the signs of the coefficients may show it."""
    facts, gap, _ = question
    setting = facts.setting
    for _ in range(_MOST_VARIABLES):
        named = sorted(
            gap.free_symbols, key=lambda x: (not any(e.is_infinite for e in ends_of(setting, x)), str(x))
        )
        x = next((x for x in named if any(end.free_symbols for end in ends_of(setting, x))), None)
        if x is None or x.is_integer or any(x in rate[:2] for rate in setting.rates):
            break
        (low, high), w = ends_of(setting, x), facts.deeper(setting).new_symbol("w")
        value = high - w if low.is_infinite else low + w if high.is_infinite else (low + high * w) / (1 + w)
        others = (y.xreplace({x: value}) for y in setting.conditions if y.has(x))
        kept = [y for y in others if not sympy.cancel(y).has(w)]
        if not (low.is_infinite or high.is_infinite):
            kept.append(high - low)
        setting = freed(setting, x).free(w, low=0)
        setting = replace(setting, conditions=(*setting.conditions, *(y for y in kept if y.free_symbols)))
        gap = gap.xreplace({x: value})
        if question.quickly(gap, setting):
            return True
    return False


def _by_cases(question: _Question) -> bool:
    """|u| is u or −u, and the larger of two is one of them."""
    facts, gap, strict = question
    calls = gap.atoms(sympy.Abs, sympy.Max, sympy.Min)
    if not calls:
        return False
    call = min(calls, key=lambda call: (sympy.count_ops(call), str(call)))
    first, rest = call.args[0], -call.args[0] if isinstance(call, sympy.Abs) else call.func(*call.args[1:])
    lead = (rest - first if isinstance(call, sympy.Min) else first - rest).as_content_primitive()[1]
    one, other = (gap.xreplace({call: value}) for value in (first, rest))
    if question.of(one) and question.of(other):
        return True
    if strict and not facts.nonzero(lead):
        return False
    # Where the two are equal, ≥ follows by continuity, unless they are equal on an open set.
    try:
        if not strict and facts.exact.vanishes(facts.setting, lead):
            return False
    except Undecided:
        return False
    return facts.under(shapes.positive(lead), lambda part: question.of(one, part)) and facts.under(
        shapes.positive(-lead), lambda part: question.of(other, part)
    )


def _by_squares(question: _Question) -> bool:
    """If A is not negative, A > B follows from A² > B², and likewise for any other power."""
    facts, gap, _ = question
    degrees = {power.exp.q for power in gap.atoms(sympy.Pow) if power.exp.is_Rational} - {1}
    if not gap.is_Add or not (degrees or gap.has(sympy.Abs)) or max(degrees, default=2) > 4:
        return False
    degree, lesser = max(degrees, default=2), [x for x in gap.args if x.could_extract_minus_sign()]
    for smaller in dict.fromkeys((-sympy.Add(*lesser), -sympy.Add(*filter(_radicals, lesser)))):
        raised = sympy.expand((gap + smaller) ** degree) - sympy.expand(smaller**degree)
        if (
            _radicals(raised) < _radicals(gap)
            and facts.nonnegative(gap + smaller)
            and question.of(raised, facts.deeper(facts.setting))
        ):
            return True
    return False


def _radicals(expression: Expr) -> int:
    def is_radical(part: Expr) -> bool:
        return isinstance(part, sympy.Abs) or bool(
            part.is_Pow and part.free_symbols and not part.exp.is_Integer
        )

    return sum(any(map(is_radical, sympy.Mul.make_args(term))) for term in sympy.Add.make_args(expression))


def _by_order(question: _Question) -> bool:
    """Some order of the variables holds, so each is the one before it and something positive."""
    facts, gap, strict = question
    variables = question.variables
    if strict or not 1 < len(variables) <= _MOST_VARIABLES or not gap.is_rational_function():
        return False
    steps = [Symbol(f"step {k}", real=True) for k in range(len(variables))]
    low = sympy.Min(*(facts.setting.ranges[x].low for x in variables))
    setting = Setting().free(steps[0], low=low).free(*steps[1:], low=0)
    rising = list(itertools.accumulate(steps))
    forms = {
        gap.xreplace(dict(zip(order, rising, strict=True))) for order in itertools.permutations(variables)
    }
    return all(question.quickly(form, setting) for form in forms)


def _by_balls(question: _Question) -> bool:
    facts, gap, _ = question
    box = {x: (facts.setting.ranges[x].low, facts.setting.ranges[x].high) for x in question.variables}
    bounded = all(end.is_finite for ends in box.values() for end in ends)
    return bounded and 0 < len(box) <= 3 and not gap.has(Unknown) and positive_on_box(gap, box)


def _by_slope(question: _Question) -> bool:
    facts, gap, _ = question
    if len(question.variables) > _MOST_VARIABLES or gap.has(Unknown):
        return False
    for x in question.variables:
        # Between whole numbers the same formula is followed along the line, so it must not lean on them.
        if gap.is_rational_function(x) and len(question.variables) == 1 and not x.is_integer:
            continue
        if (
            gap.is_polynomial(x)
            and sympy.degree(gap, x) == 1
            and len(question.variables) > 1
            and facts.depth > 1
        ):
            continue
        if _along(question, x):
            return True
    return False


def _along(question: _Question, x: Symbol) -> bool:
    facts, gap, _ = question
    low, high = ends_of(facts.setting, x)
    others, t = freed(facts.setting, x), facts.new_symbol("t")
    if x.is_integer and low.is_integer:
        low += 1
        if not question.of(gap.xreplace({x: low}), facts.deeper(others)):
            return False
    try:
        return _on_interval(question._replace(gap=gap.xreplace({x: t})), others, t, low, high, cuts=True)
    except (Undecided, NoInstance):
        facts.exact.check_time()
        return False


def _on_interval(
    question: _Question, others: Setting, t: Symbol, low: Expr, high: Expr, *, cuts: bool
) -> bool:
    facts, gap, strict = question
    line = facts.deeper(others).between(t, low, high)
    if not line.samples or any(value < 0 for value in line.values(gap)) or not line.is_smooth(gap, t):
        return False
    here = _Question(line, gap, strict)
    if not cuts and _by_balls(here):
        return True
    if any(_from_an_end(here._replace(gap=form), t, low, high) for form in _forms(line, gap, t)):
        return True
    return cuts and any(
        (not strict or line.positive(gap.xreplace({t: cut})))
        and all(_on_interval(question, others, t, *ends, cuts=False) for ends in ((low, cut), (cut, high)))
        for cut in _cuts(line, gap, t, low, high)
    )


def _forms(line: "Facts", gap: Expr, t: Symbol) -> Iterator[Expr]:
    """Quantities of the same sign. With nothing before it, a logarithm is gone after one derivative."""
    for call in sorted(gap.atoms(sympy.log, sympy.atan, sympy.asin), key=sympy.default_sort_key):
        factor = gap.xreplace({call: (stand_in := sympy.Dummy())}).diff(stand_in)
        if call.has(t) and factor.has(t) and not factor.has(stand_in) and line.is_smooth(factor, t):
            for sign in (1, -1):
                if line.positive(sign * factor):
                    yield sign * (call + gap.xreplace({call: 0}) / factor)
    yield gap


def _from_an_end(question: _Question, t: Symbol, low: Expr, high: Expr) -> bool:
    """It rises from an end at which it is not negative, or it arches over two such ends."""
    line, gap, strict = question
    slope = sympy.together(gap.diff(t))

    def starts_well(end: Expr, side: int, test: Callable[[Expr], bool] = line.nonnegative) -> bool:
        try:
            value = limits.limit(line.shallow(), gap, t, end, side)
        except Undecided:
            return False
        return bool(value == sympy.oo) or (value != -sympy.oo and test(value))

    def is_somewhere_positive(rise: Expr) -> bool:
        # An analytic function of one variable is then zero at isolated points alone.
        return question.variables == [t] and any(value > 0 for value in line.values(rise))

    for end, side in ((low, 1), (high, -1)):
        rise = side * slope
        if any(value < 0 for value in line.values(rise)) or not starts_well(end, side):
            continue
        weak = not strict or is_somewhere_positive(rise) or starts_well(end, side, line.positive)
        if line.nonnegative(rise) if weak else line.positive(rise):
            return True
    bend = -sympy.together(slope.diff(t))
    if any(value < 0 for value in line.values(bend)) or not (starts_well(low, 1) and starts_well(high, -1)):
        return False
    return line.nonnegative(bend) if not strict or is_somewhere_positive(bend) else line.positive(bend)


def _cuts(line: "Facts", gap: Expr, t: Symbol, low: Expr, high: Expr) -> list[Expr]:
    """Where the slope is zero, and then some round numbers."""
    slope, others = gap.diff(t), sorted(gap.free_symbols - {t}, key=str)
    guesses = [*map(sympy.S, _CUTS), sympy.E, sympy.pi / 2, sympy.pi / 4, sympy.pi, *others]
    for factor in sympy.Mul.make_args(sympy.factor(sympy.numer(sympy.together(slope)))):
        if (rate := factor.diff(t)) != 0 and not rate.has(t) and line.nonzero(rate):
            guesses.append(-factor.xreplace({t: 0}) / rate)

    def is_inside(cut: Expr) -> bool:
        gaps = [x for x in (cut - low, high - cut) if not x.has(sympy.oo)]
        return all(value > 0 for x in gaps for value in line.values(x))

    inside = [cut for cut in dict.fromkeys(guesses) if is_inside(cut)]
    level = [x for x in inside if all(value.contains(0) for value in line.values(slope.xreplace({t: x}), 2))]
    return level[:2] or ([x for x in inside if x.is_Integer][:4] if not others and line.depth < 5 else [])
