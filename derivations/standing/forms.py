"""What the form of an expression says: where it is real, where it is NaN, and whether it is periodic."""

from collections.abc import Sequence
from functools import reduce

import sympy
from sympy import Expr, Symbol

from ..language import functions
from ..language.walking import parts_of, rebuilt, symbols_of

# A guard may be this much wider than it means to be, so that rounding does not trip it.
_SLACK = sympy.Rational(1, 10**12)
_CIRCULAR = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc, functions.Wrapped)
_MAY_HIDE_NAN = (sympy.Max, sympy.Min, sympy.sign, sympy.Heaviside, functions.Root)
_BINDING = (sympy.Integral, sympy.Sum, functions.Root)


def is_odd_root(part: Expr) -> bool:
    return bool(part.is_Pow and part.exp.is_Rational and part.exp.q % 2 and part.exp.q > 1)


def with_real_roots(expressions: Sequence[Expr]) -> list[Expr]:
    """Odd roots as generated code takes them: that of a negative number is negative."""

    def real(part: Expr) -> Expr:
        if not is_odd_root(part):
            return part
        size = sympy.Abs(part.base) ** part.exp
        return size if part.exp.p % 2 == 0 else size * part.base / sympy.Abs(part.base)

    return rebuilt(expressions, {}, real)


def _own_margins(part: Expr) -> list[Expr]:
    """What must not be negative for this operation to be real. An odd root is the principal one."""
    if part.is_Pow:
        whole = part.exp.is_integer or (part.exp.is_Float and float(part.exp).is_integer())
        return [] if whole else [part.base]
    match part:
        case sympy.log():
            return list(part.args)
        case sympy.asin() | sympy.acos() | sympy.atanh() | sympy.erfinv():
            return [1 - part.args[0], 1 + part.args[0]]
        case sympy.acosh():
            return [part.args[0] - 1]
        case sympy.asec() | sympy.acsc() | sympy.acoth():
            return [part.args[0] ** 2 - 1]
    return []


def needs(*expressions: Expr) -> list[Expr]:
    """The quantities that must not be negative for the expressions to be real, the innermost first."""
    known: dict[Expr, dict[Expr, None]] = {}

    def of(part: Expr) -> dict[Expr, None]:
        if part not in known:
            found: dict[Expr, None] = known.setdefault(part, {})
            if isinstance(part, sympy.Piecewise):
                for k, (value, test) in enumerate(part.args):
                    earlier = [(1, other) for _, other in part.args[:k]]
                    inside = [-1] if value is sympy.nan else of(value)
                    found |= {sympy.Piecewise(*earlier, (x, test), (1, True)): None for x in inside}
                if part.args[-1].cond is not sympy.true:
                    found[sympy.Piecewise(*((1, test) for _, test in part.args), (-1, True))] = None
            elif not isinstance(part, _BINDING):
                for inner in part.args:
                    found |= of(inner)
                found |= dict.fromkeys(_own_margins(part))
        return known[part]

    return list({margin: None for expression in expressions for margin in of(expression)})


def guards(results: Sequence[Expr], *, stated: bool = False) -> list[Expr]:
    """The quantities that a kernel tests: where one is negative, every result is NaN.

    A root or a logarithm counts as a test only of a relation among arguments, which no annotation can state.
    With `stated`, only `provided` counts.
    """
    known: dict[Expr, frozenset[Expr]] = {}
    parts = parts_of(*results)
    for part in parts:
        own = [
            x for x in _own_margins(part) if not stated and not is_odd_root(part) and len(symbols_of(x)) > 1
        ]
        own += [part.args[1]] if isinstance(part, functions.provided) else []
        if isinstance(part, sympy.Piecewise):
            known[part] = _common([known[value] for value, _ in part.args if value is not sympy.nan])
            known[part] |= frozenset() if stated else _tested_by(part)
        else:
            inner = () if isinstance(part, _MAY_HIDE_NAN) else map(known.__getitem__, part.args)
            known[part] = frozenset(own).union(*inner)
    common = sorted(_common([known[result] for result in results]), key=_order)
    return [_without_slack(x) for x in common if not any(isinstance(y, _BINDING) for y in parts_of(x))]


def _common(sets: list[frozenset[Expr]]) -> frozenset[Expr]:
    return reduce(frozenset.intersection, sets) if sets else frozenset()


def _tested_by(choice: sympy.Piecewise) -> frozenset[Expr]:
    """A choice between one value and NaN tests its condition."""
    (value, test), *others = choice.args
    if value is sympy.nan:
        test = sympy.Not(test).to_nnf()
    elif any(other is not sympy.nan for other, _ in others):
        return frozenset()
    return frozenset(x.gts - x.lts for x in sympy.And.make_args(test) if hasattr(x, "gts"))


def _order(margin: Expr) -> tuple[int, str]:
    size = len(parts_of(margin))
    return size, str(margin) if size < 60 else ""


def _without_slack(margin: Expr) -> Expr:
    spare, rest = margin.as_coeff_Add()
    small = 0 < spare < _SLACK and all(abs(term.as_coeff_Mul()[0]) >= 1 for term in sympy.Add.make_args(rest))
    return rest if small else margin


def meant(expressions: Sequence[Expr]) -> list[Expr]:
    """Without the functions that only say how a value is computed."""
    return rebuilt(expressions, {}, lambda x: x.meaning() if isinstance(x, functions.Shorthand) else x)


def is_periodic(expression: Expr, angle: Symbol, *, as_direction: bool = False) -> bool:
    """Whether a whole turn added to the angle changes nothing, or adds only whole turns to a direction."""
    turns: dict[Expr, Expr | None] = {}  # how many it adds to each part; None where it does more than add
    for part in parts_of(expression):
        inner = [turns[x] for x in part.args]
        if not any(x is None or x for x in inner):
            turns[part] = sympy.Integer(part == angle)
        elif None in inner:
            turns[part] = None
        elif part.is_Add or isinstance(part, functions.exact_sum | functions.grouped):
            turns[part] = sympy.Add(*inner)
        elif part.is_Mul and len(inner) == 2 and part.args[0].is_Rational:
            turns[part] = part.args[0] * inner[1]
        else:
            turns[part] = sympy.S.Zero if _absorbs(part, sympy.Add(*inner)) else None
        if turns[part] is None and (part.is_Mul or part.is_Pow) and _is_even_in_half_angles(part, turns):
            turns[part] = sympy.S.Zero
    gained = turns[expression]
    return gained is not None and bool(gained == 0 or (as_direction and gained.is_Integer))


def _absorbs(call: Expr, turns: Expr) -> bool:
    if isinstance(call, sympy.tan | sympy.cot):
        turns *= 2
    return isinstance(call, functions.d) or (isinstance(call, _CIRCULAR) and turns.is_Integer)


def _is_even_in_half_angles(product: Expr, turns: dict[Expr, Expr | None]) -> bool:
    """A turn changes the sign of sin(x/2) and of cos(x/2), and so not their squares or their product."""
    flips = 0
    for factor in sympy.Mul.make_args(product):
        if turns[factor] != 0:
            base, power = factor.as_base_exp()
            half = turns[base.args[0]] if isinstance(base, sympy.sin | sympy.cos) else None
            if half is None or not (2 * half).is_Integer or not power.is_Integer:
                return False
            flips += power
    return flips % 2 == 0
