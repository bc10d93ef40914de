"""Ball arithmetic on SymPy expressions: every result is an interval that holds the true value."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction

import sympy
from flint import acb, arb, ctx, fmpq
from sympy import Expr, Symbol

from ..language import functions
from .reduction import plainer
from .shapes import BINDERS
from .unknowns import Unknown
from .verdict import Undecided

PRECISION_BITS = 384
UNKNOWN = arb("nan")
_MOST_BITS = 16 * PRECISION_BITS
_MOST_BOXES, _MOST_HALVINGS = 2000, 20

_DIRECT: dict[type, Callable[..., arb]] = {
    sympy.sin: arb.sin,
    sympy.cos: arb.cos,
    sympy.tan: arb.tan,
    sympy.cot: arb.cot,
    sympy.asin: arb.asin,
    sympy.acos: arb.acos,
    sympy.atan: arb.atan,
    sympy.atan2: lambda y, x: UNKNOWN if x.contains(0) and y.contains(0) else arb.atan2(y, x),
    sympy.exp: arb.exp,
    sympy.log: lambda x, base=None: x.log() if base is None else x.log() / base.log(),
    sympy.sinh: arb.sinh,
    sympy.cosh: arb.cosh,
    sympy.Abs: abs,
    sympy.sign: arb.sgn,
    sympy.floor: arb.floor,
    functions.floor: arb.floor,
    sympy.ceiling: arb.ceil,
    sympy.erf: arb.erf,
    sympy.erfinv: arb.erfinv,
    sympy.gamma: arb.gamma,
    sympy.factorial: lambda x: (x + 1).gamma(),
    sympy.factorial2: lambda x: _double_factorial(x),
    sympy.binomial: lambda x, y: _binomial(x, y),
    sympy.rf: arb.rising,
    sympy.beta: lambda x, y: x.gamma() * y.gamma() * (x + y).rgamma(),
    sympy.harmonic: lambda x, m=1: (x + 1).digamma() + arb.const_euler() if m == 1 else UNKNOWN,
    sympy.polygamma: lambda m, x: _real(acb(x).polygamma(m)),
    sympy.zeta: lambda s, *shift: s.zeta(*shift),
    sympy.besselj: lambda n, x: x.bessel_j(n),
    sympy.legendre: lambda n, x: x.legendre_p(n),
    sympy.chebyshevt: lambda n, x: x.chebyshev_t(n),
    sympy.chebyshevu: lambda n, x: x.chebyshev_u(n),
    sympy.elliptic_k: lambda m: acb(m).elliptic_k().real if m < 1 else UNKNOWN,
    sympy.elliptic_e: lambda *arguments: _second_kind(*arguments),
    sympy.elliptic_f: lambda angle, m: acb.elliptic_f(acb(angle), acb(m)).real if m < 1 else UNKNOWN,
    sympy.Max: lambda first, *rest: first.max(_DIRECT[sympy.Max](*rest)) if rest else first,
    sympy.Min: lambda first, *rest: first.min(_DIRECT[sympy.Min](*rest)) if rest else first,
    functions.cbrt: lambda x: x.sgn() * abs(x).root(3),
}
_CONSTANTS: dict[Expr, Callable[[], arb]] = {
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
    sympy.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
}


class Instance:
    """Exact values for the free parameters of a setting, from which any quantity can be enclosed."""

    def __init__(
        self, parameters: Mapping[Symbol, Fraction], definitions: Mapping[Symbol, Expr], special: bool = False
    ) -> None:
        self.special = special  # drawn on whole numbers, not at random
        self.parameters = parameters
        self._definitions = definitions
        self._known: dict[Expr, arb] = {}
        self._enclosed: dict[Expr, arb] = {}

    def within(self, balls: Mapping[Symbol, arb]) -> "Instance":
        """The same instance, except that these symbols lie somewhere in these balls."""
        other = Instance(self.parameters, self._definitions, self.special)
        other._enclosed = {**self._enclosed, **balls}
        other._known = dict(other._enclosed)
        return other

    def exactly(self, expression: Expr) -> Expr:
        """With rational numbers for its symbols, as far as they are known exactly."""
        while expression.free_symbols & self._definitions.keys():
            expression = _with_own_variables(expression).xreplace(self._definitions)
        values = {x: sympy.Rational(*value.as_integer_ratio()) for x, value in self.parameters.items()}
        values |= {
            x: sympy.Integer(int(ball.fmpz())) if ball.is_integer() else x
            for x, ball in self._enclosed.items()
        }
        return _with_own_variables(expression).xreplace(values)

    def ball(self, expression: Expr, bits: int = PRECISION_BITS) -> arb:
        """A ball around the value. It is not finite where the value is not real, or may not be."""
        with ctx.workprec(bits):
            return self._ball(expression, {})

    def sides(self, lhs: Expr, rhs: Expr) -> tuple[arb, arb, arb]:
        """Two values and their difference."""
        seen: dict[Expr, arb] = {}
        with ctx.workprec(PRECISION_BITS):
            left, right = self._ball(lhs, seen), self._ball(rhs, seen)
            return left, right, left - right

    def _ball(self, expression: Expr, seen: dict[Expr, arb]) -> arb:
        # Instances are kept, so only the setting's own symbols stay in memory with them.
        store = self._known if expression.is_Symbol else seen
        if expression not in store:
            store[expression] = self._evaluate(expression, seen)
        return store[expression]

    def _evaluate(self, expression: Expr, seen: dict[Expr, arb]) -> arb:
        if expression.is_Rational:
            return arb(fmpq(expression.p, expression.q))
        if expression.is_Symbol:
            if expression in self._definitions:
                return self._ball(self._definitions[expression], seen)
            return arb(fmpq(*self.parameters[expression].as_integer_ratio()))
        if expression in _CONSTANTS:
            return _CONSTANTS[expression]()
        if isinstance(expression, BINDERS):
            from .analysis.enclosures import enclosed  # which is built on this module

            if expression not in self._known:
                self._known[expression] = enclosed(self, expression)
            return self._known[expression]
        if isinstance(expression, functions.floor) and not expression.free_symbols:
            with ctx.workprec(_MOST_BITS):
                return enclosure(expression.args[0], {}, whole=True).floor()
        if isinstance(expression, Unknown):
            return self._ball(expression.example(), seen)
        if expression in (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.I):
            return UNKNOWN
        if isinstance(expression, sympy.Piecewise):
            for value, condition in expression.args:
                if (holds := self._holds(condition, seen)) is not False:
                    return self._ball(value, seen) if holds else UNKNOWN
            return UNKNOWN
        if expression.is_Pow and not expression.exp.is_Rational:
            base, exponent = (self._ball(part, seen) for part in expression.args)
            # In Arb, anything to the power 0 is 1, even what is not a number.
            return base**exponent if base.is_finite() and exponent.is_finite() else UNKNOWN
        if (plain := plainer(expression)) is not None:
            return self._ball(plain, seen)
        if not (expression.is_Add or expression.is_Mul or expression.is_Pow or _is_known(expression)):
            raise Undecided(f"the prover does not know {type(expression).__name__}")

        parts = [self._ball(argument, seen) for argument in expression.args]
        if not all(part.is_finite() for part in parts):
            return UNKNOWN
        if expression.is_Add:
            return sum(parts, arb(0))
        if expression.is_Mul:
            return math.prod(parts, start=arb(1))
        if expression.is_Pow:
            return _power(parts[0], expression.exp.p, expression.exp.q)
        if isinstance(expression, functions.Wrapped):
            turn = 2 * arb.pi()
            return parts[0] - turn * ((parts[0] - expression.start * arb.pi()) / turn).floor()
        return _DIRECT[type(expression)](*parts)

    def _holds(self, condition: Expr, seen: dict[Expr, arb]) -> bool | None:
        """None where the balls are too wide to tell."""
        if condition in (sympy.true, sympy.false):
            return bool(condition)
        if isinstance(condition, sympy.And | sympy.Or):
            answers = {self._holds(part, seen) for part in condition.args}
            decisive = isinstance(condition, sympy.Or)
            return decisive if decisive in answers else None if None in answers else not decisive
        if not condition.is_Relational:
            raise Undecided(f"the prover does not know {type(condition).__name__}")
        gap = self._ball(condition.lhs, seen) - self._ball(condition.rhs, seen)
        side = ">" if gap > 0 else "<" if gap < 0 else "=" if gap.is_zero() else None
        return None if side is None else side in {"!=": "<>"}.get(condition.rel_op, condition.rel_op)


def enclosure(constant: Expr, definitions: Mapping[Symbol, Expr], *, whole: bool = False) -> arb:
    """With more bits, if that can part the ball from 0, or with `whole` from every whole number."""
    for bits in (PRECISION_BITS, _MOST_BITS):
        value = Instance({}, definitions).ball(constant, bits)
        if value.is_exact() or not (value.contains_integer() if whole else value.contains(0)):
            break
    return value


def on_box(expression: Expr, box: Mapping[Symbol, tuple[Expr, Expr]]) -> arb:
    """A ball round every value, for symbols between numbers."""
    empty = Instance({}, {})
    return empty.within({x: empty.ball(low).union(empty.ball(high)) for x, (low, high) in box.items()}).ball(
        expression
    )


def positive_on_box(expression: Expr, box: Mapping[Symbol, tuple[Expr, Expr]]) -> bool:
    """Whether balls that cover a closed box all give a positive value."""
    empty = Instance({}, {})
    pending = [(0, {x: (empty.ball(low), empty.ball(high)) for x, (low, high) in box.items()})]
    for _ in range(_MOST_BOXES):
        if not pending:
            return True
        depth, part = pending.pop()
        if not empty.within({x: low.union(high) for x, (low, high) in part.items()}).ball(expression, 64) > 0:
            if depth > _MOST_HALVINGS * len(box):
                break
            x = list(box)[depth % len(box)]
            low, high = part[x]
            pending += [
                (depth + 1, part | {x: half}) for half in ((low, (low + high) / 2), ((low + high) / 2, high))
            ]
    return False


def _with_own_variables(expression: Expr) -> Expr:
    """The x of ∫ … dx may also be a symbol of the setting."""

    def renamed(call: Expr) -> Expr:
        own = {x: sympy.Dummy(**x.assumptions0) for x in call.variables}
        limits = [
            (own[x], *(y.xreplace({z: own[z] for z in call.variables[k + 1 :]}) for y in ends))
            for k, (x, *ends) in enumerate(call.limits)
        ]
        return call.func(call.function.xreplace(own), *limits)

    return expression.replace(
        lambda part: isinstance(part, sympy.Integral | sympy.Sum | sympy.Product), renamed
    )


def _real(value: acb) -> arb:
    return value.real if value.imag.is_zero() else UNKNOWN


def _second_kind(*arguments: arb) -> arb:
    if not arguments[-1] <= 1:
        return UNKNOWN
    first, m = acb(arguments[0]), acb(arguments[-1])
    return (acb.elliptic_e_inc(first, m) if len(arguments) == 2 else m.elliptic_e()).real


def _binomial(top: arb, bottom: arb) -> arb:
    if bottom.is_integer() and 0 <= bottom < 10**6:
        return top.bin(int(bottom.fmpz()))
    return (top + 1).gamma() * (bottom + 1).rgamma() * (top - bottom + 1).rgamma()


def _double_factorial(x: arb) -> arb:
    if not x.is_integer():
        return UNKNOWN
    return 2 ** (x / 2) * (x / 2 + 1).gamma() * (1 if (x / 2).is_integer() else (2 / arb.pi()).sqrt())


def _is_known(call: Expr) -> bool:
    return type(call) in _DIRECT or isinstance(call, functions.Wrapped)


def _power(base: arb, numerator: int, denominator: int) -> arb:
    if denominator > 1 and not base >= 0:
        return UNKNOWN
    if abs(numerator) == 2 and denominator == 1:
        return base * base if numerator > 0 else 1 / (base * base)
    if denominator == 1 and numerator > 0:
        return base**numerator
    return base ** arb(fmpq(numerator, denominator))
