"""A kernel rewritten so that it keeps its digits."""

import copy
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import sympy
from sympy import Expr, Symbol

from ...derivations.language.derivatives import Rate
from ...derivations.language.functions import cbrt, grouped
from ...derivations.language.kernel import Argument, Kernel
from ...derivations.language.walking import parts_of, rebuilt
from .estimate import Array
from .gauge import Gauge, sample, spread
from .measuring import BOUND, UNIT
from .reference import NoReference
from .search import Search, Step
from .telling import step_text

_POINTS, _SECONDS, _MOST_PARTS, _WORST_CONDITION = 700, 6.0, 600, 1e13
# The estimates are of typical errors, and other back ends round otherwise, so the search aims lower.
_AIM, _GOOD_ENOUGH = BOUND * 0.5, BOUND * 0.75


class Rewritten(NamedTuple):
    kernel: Kernel  # the original itself, if nothing was changed
    steps: tuple[str, ...]


def rewritten(kernel: Kernel) -> Rewritten:
    """The search takes a few seconds at most. A new form is kept only if its code measures better."""
    start, formulas = time.process_time(), [result.expression for result in kernel.trace.results]
    size = len(parts_of(*formulas)) * (1 + len(kernel.arguments))
    count = max(40, min(_POINTS, _POINTS * 100 // size))
    gauge = Gauge(kernel, sample(kernel, count))
    found = gauge.run(formulas)
    try:
        if not gauge.worst(found, above=_GOOD_ENOUGH, deadline=start + _SECONDS / 3):
            return Rewritten(kernel, ())
    except NoReference:
        return Rewritten(kernel, ())
    usual = len(gauge.points)
    gauge.points += spread(kernel, count // 14, 40) + spread(kernel, 16 * (len(kernel.arguments) == 1), 300)
    gauge.keep_within(start + _SECONDS * 2 / 3)
    units, allowances = gauge.units(gauge.run(formulas)), gauge.allowances()
    # Where the arguments' own rounding leaves next to nothing, any finite number will do.
    hopeless = np.isfinite(allowances) & (allowances > _WORST_CONDITION * UNIT * np.abs(gauge.exact()))
    allowances[hopeless] = 1e300
    columns = {a.symbol: x for a, x in zip(kernel.arguments, gauge.columns, strict=True)}
    signed = {argument.symbol: _signed(argument) for argument in kernel.arguments}
    losing = [k for k in range(len(formulas)) if units[:usual, k].max() > _GOOD_ENOUGH]
    steps: dict[int, Sequence[Step]] = {}
    for done, k in enumerate(losing):
        left = max(start + _SECONDS * len(losing) ** 0.5 - time.process_time(), 1.0)
        search = Search(columns, signed, time.process_time() + left / (len(losing) - done))
        if (
            len(parts_of(formulas[k])) > _MOST_PARTS
            or len(parts_of(plain := _plain(formulas[k]))) > _MOST_PARTS
        ):
            continue
        form, made = search.best(plain, _AIM * allowances[:, k])
        trial = [*formulas[:k], form, *formulas[k + 1 :]]
        if made and _is_better(gauge.units(gauge.run(trial))[:, k], units[:, k]):
            formulas, steps[k] = trial, made
    names = {argument.symbol: Symbol(argument.name, real=True) for argument in kernel.arguments}
    texts = tuple(dict.fromkeys(step_text(step, names) for some in steps.values() for step in some))
    new = _with_formulas(kernel, formulas, texts) if texts else kernel
    return Rewritten(new, texts)


def _is_better(new: Array, old: Array) -> bool:
    """On the whole, and with no point that was good now far from it."""
    return _bits(new) < _bits(old) and not np.any((old <= BOUND) & (new > BOUND**3))


def _bits(units: Array) -> float:
    return float(np.log2(np.clip(units / _AIM, 1, 2.0**60)).sum())


def _signed(argument: Argument) -> Symbol:
    low, high, ends = argument.domain.low, argument.domain.high, argument.domain.ends
    if low > 0 or (low == 0 and ends[0] == "("):
        return sympy.Dummy(positive=True)
    if high < 0 or (high == 0 and ends[1] == ")"):
        return sympy.Dummy(negative=True)
    return sympy.Dummy(nonnegative=True) if low == 0 else sympy.Dummy(real=True)


def _plain(formula: Expr) -> Expr:
    """With each float as the fraction that it is, derivatives written out, and cube roots real."""

    def plain(part: Expr) -> Expr:
        if isinstance(part, Rate):
            return _plain(part.meaning())
        if part.is_Pow and part.exp.is_Rational and part.exp.q == 3:
            return cbrt(part.base) ** part.exp.p
        if isinstance(part, grouped) and not part.args[0].is_Add:
            return part.args[0]
        return sympy.Rational(part) if part.is_Float else part

    return rebuilt([formula], {}, plain)[0]


def _with_formulas(kernel: Kernel, formulas: Sequence[Expr], steps: Sequence[str]) -> Kernel:
    """It keeps the original's tie and standing, and a kernel that calls it takes the original's formulas."""
    _ = kernel.standing
    new = copy.copy(kernel)
    results = (x._replace(expression=y) for x, y in zip(kernel.trace.results, formulas, strict=True))
    summary = kernel.summary or f"The kernel {kernel.name}."
    vars(new).update(
        trace=kernel.trace._replace(results=tuple(results)),
        summary="\n\n".join([summary, "Rewritten to keep its digits:", *steps]),
    )
    return new
