"""Where digits are lost, and what was rewritten, in words."""

import math
from collections.abc import Mapping

import numpy as np
import sympy
from sympy import Expr, Symbol

from ...derivations.language.functions import Opaque, grouped
from ...derivations.language.kernel import Kernel
from ...derivations.language.walking import parts_of, rebuilt
from ...derivations.language.wording import sides_of, text_of
from .estimate import Estimates, operands_of
from .forms import Clenshaw, Horner
from .measuring import UNIT, Error
from .search import Step

_LONGEST, _MOST_PARTS, _TERMS_SHOWN = 160, 600, 3


def _text(formula: Expr, names: Mapping[Symbol, Symbol]) -> str:
    def short(part: Expr) -> Expr:
        if isinstance(part, Horner | Clenshaw):
            x, *c = part.args
            shown = [sympy.Float(one, 6) for one in c[:_TERMS_SHOWN]] + [Symbol("...")] * (
                len(c) > _TERMS_SHOWN
            )
            return sympy.Function(type(part).__name__)(x, *shown)
        if isinstance(part, grouped):
            return part.args[0]
        return sympy.Float(part, 15) if part.is_Rational and part.q > 10**9 else part

    if len(parts_of(formula)) > _LONGEST // 2:
        return "a long expression"
    return text_of(rebuilt([formula], names, short)[0]).replace("Ellipsis", "…")


def _test_text(margin: Expr, names: Mapping[Symbol, Symbol]) -> str:
    number, rest = margin.as_coeff_Add()
    if not rest.is_Add:
        factor, rest = rest.as_coeff_Mul()
        return f"{_text(rest, names)} {'>' if factor > 0 else '<'} {_text(-number / factor, names)}"
    return " < ".join(_text(side, names) for side in sides_of(margin))


def step_text(step: Step, names: Mapping[Symbol, Symbol]) -> str:
    old, move, guard = step
    tests = [_test_text(margin, names) for margin in guard]
    where = f" where {' and '.join(tests)}" if tests else ""
    if move.truncation:
        sign, proof = "≈", f"proved within a relative {move.truncation() * 1.05:.1e}"
    else:
        sign, proof = "=", "proved"
    return f"{_text(old, names)} {sign} {_text(move.form, names)}{where} ({move.why}; {proof})"


def loss_text(kernel: Kernel, error: Error, *, with_cause: bool = True) -> str:
    """What follows "the kernel NAME"."""
    lost = math.log10(error.units)
    amount = (
        "all its digits"
        if lost > 15
        else f"{lost:.0f} digits"
        if lost >= 1.5
        else f"{error.units:.0f} units of rounding"
    )
    place = ", ".join(f"{a.name} = {x!r}" for a, x in zip(kernel.arguments, error.point, strict=True))
    subject = "it" if len(kernel.trace.results) == 1 else f"its result {error.result}"
    cause = _cause(kernel, error) if with_cause else ""
    return (
        f"loses {amount} at {place}, where {cause}{subject} gives {error.found!r} instead of {error.exact!r}"
    )


def _cause(kernel: Kernel, error: Error) -> str:
    """The innermost part that has lost about as much as the whole."""
    formula = next(x.expression for x in kernel.trace.results if x.name == error.result)
    parts = parts_of(formula)
    if len(parts) > _MOST_PARTS or any(isinstance(part, Opaque) for part in parts):
        return ""
    estimates = Estimates(
        {a.symbol: np.array([x]) for a, x in zip(kernel.arguments, error.point, strict=True)}
    )
    names = {argument.symbol: Symbol(argument.name, real=True) for argument in kernel.arguments}

    def lost(part: Expr) -> float:
        value, rounding = (float(x[0]) for x in estimates(part)[:2])
        return (
            min(rounding / abs(value), 1.0)
            if value and math.isfinite(rounding / value)
            else float(rounding != 0)
        )

    part = formula
    while True:
        slopes = estimates(part).slopes
        taken = [
            x
            for x, slope in zip(operands_of(part)[1], slopes, strict=False)
            if x.args and (not isinstance(part, sympy.Piecewise) or slope[0])
        ]
        inner = max(taken, key=lost, default=None)
        if inner is None or lost(inner) < max(lost(part) / 4, 8 * UNIT):
            break
        part = inner
    if lost(part) < 8 * UNIT or not part.args:
        return ""
    value = float(estimates(part).value[0])
    verb = "overflows" if math.isinf(value) else "cancels" if part.is_Add else "magnifies a rounding"
    verb = (
        "underflows"
        if not value and not part.is_Add and not isinstance(part, sympy.log | sympy.acos)
        else verb
    )
    return f"{_text(part, names)} {verb} and "
