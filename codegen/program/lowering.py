"""From a kernel's SymPy expressions to one program."""

import math
from collections.abc import Callable, Mapping
from copy import copy

import sympy
from sympy import Expr
from sympy.codegen import cfunctions

from ...derivations.language import functions
from ...derivations.language.derivatives import Rate
from ...derivations.language.domains import Domain
from ...derivations.language.kernel import Kernel
from ...derivations.language.tables import TableSum
from ...derivations.numerics.fits import near_zero, split
from ..errors import GenerationError
from ..operations import BY_FORM
from . import polynomials, special
from .arithmetic import Arithmetic, number_value
from .branches import Branches, may_be_nan
from .factoring import Factoring
from .graph import MOST_OPERATIONS, Graph, Node, Program, price, too_large
from .rates import Rates
from .reciprocals import with_shared_reciprocals
from .roots import lower_root
from .sums import Sums, as_table_sum
from .symbols import FreeSymbols

_RECIPROCALS = {sympy.cot: "tan", sympy.sec: "cos", sympy.csc: "sin"}
_RECIPROCALS |= {sympy.coth: "tanh", sympy.sech: "cosh", sympy.csch: "sinh"}
_OF_RECIPROCALS = {sympy.acot: "atan", sympy.asec: "acos", sympy.acsc: "asin", sympy.acoth: "atanh"}
_REWRITES: dict[type, Callable[..., Expr]] = {
    sympy.frac: lambda x: sympy.Mod(x, 1, evaluate=False),
    cfunctions.log2: lambda x: sympy.log(x) / sympy.log(2),
    cfunctions.exp2: lambda x: 2**x,
    sympy.Heaviside: lambda x, at_zero: sympy.Piecewise((0, x < 0), (1, x > 0), (at_zero, True)),
    # Every value here is real, though SymPy cannot always tell.
    sympy.re: lambda x: x,
    sympy.im: lambda x: sympy.S.Zero,
    sympy.conjugate: lambda x: x,
    sympy.UnevaluatedExpr: lambda x: x,
}
_FEWEST_TO_FACTOR, _WORTH_FACTORING = 80, 0.8
_UP_TO_HALF_A_TURN = ("atan2", "atan", "asin", "acos", "half_turn")


def lower(kernel: Kernel) -> Program:
    try:
        program = _translated(kernel, factored=False)
        # Factoring changes the author's roundings, so it is kept only where it pays well.
        if len(program.steps) >= _FEWEST_TO_FACTOR:
            other = _translated(kernel, factored=True)
            worth = _WORTH_FACTORING if program.as_written else 1
            program = other if price(other.results) < worth * price(program.results) else program
        return program
    except GenerationError as error:
        raise GenerationError(f"the kernel {kernel.name} {error}") from None
    except RecursionError:
        raise GenerationError(f"the kernel {kernel.name} is nested too deeply; split it") from None


def _translated(kernel: Kernel, *, factored: bool) -> Program:
    graph, expressions = Graph(), [result.expression for result in kernel.trace.results]
    arguments = tuple(graph.argument(position) for position in range(len(kernel.arguments)))
    pairs = list(zip(kernel.arguments, arguments, strict=True))
    lowering = Lowering(graph, {argument.symbol: node for argument, node in pairs}, factored=factored)
    lowering.rates.expect(expressions)
    results = tuple(map(lowering.value, expressions))
    inside = graph.all_of(_within(graph, x, a.domain) for a, x in pairs)
    program = Program(arguments, results, inside, not factored and not lowering.rates.taken)
    program = program.rewritten(lambda x, new: new[x.operands[0]] if x.operation == "alias" else None)
    if sum(bool(node.operands) for node in program.steps) > MOST_OPERATIONS:
        raise too_large()
    return with_shared_reciprocals(program)


def _within(g: Graph, x: Node, domain: Domain) -> Node:
    """False for NaN and for the infinities too."""
    low, high = float(domain.low), float(domain.high)
    if domain.only_ends:
        return g("or", g("eq", x, low), g("eq", x, high))
    above, below = (
        "le" if bracket in "[]" and math.isfinite(end) else "lt"
        for bracket, end in zip(domain.ends, (low, high), strict=True)
    )
    if low == -high and above == below:
        return g(below, g("abs", x), high)
    return g("and", g(above, low, x), g(below, x, high))


class Lowering:
    def __init__(self, graph: Graph, symbols: Mapping[Expr, Node], *, factored: bool) -> None:
        self._factored = factored
        self.graph, self.free_symbols, self.rates = graph, FreeSymbols(), Rates()
        self._bind(symbols)

    def _bind(self, symbols: Mapping[Expr, Node]) -> None:
        self.symbols: dict[Expr, Node] = dict(symbols)
        self._known: dict[Expr, Node] = dict(symbols)
        self._arithmetic = (
            Factoring(self.graph, self.value, self.named)
            if self._factored
            else Arithmetic(self.graph, self.value)
        )

    def within(self, symbols: Mapping[Expr, Node]) -> "Lowering":
        """For the body of a loop, a step of an iteration or another kernel: these symbols are bound too."""
        inner = copy(self)
        inner._bind({**self.symbols, **symbols})
        return inner

    def named(self, node: Node) -> Expr:
        """A symbol for a node, to stand in an expression."""
        self.symbols[symbol := sympy.Dummy(f"s{len(self.symbols):05}", real=True)] = node
        self._known[symbol] = node
        return symbol

    def value(self, expression: Expr) -> Node:
        if expression not in self._known:
            self._known[expression] = self._translate(expression)
        return self._known[expression]

    def _translate(self, expression: Expr) -> Node:
        g, kind, parts = self.graph, type(expression), expression.args
        if (number := number_value(expression)) is not None:
            return g.constant(number)
        if expression.is_Symbol:
            raise GenerationError(f"uses the symbol {expression}, which is not one of its arguments")
        if expression in (sympy.I, sympy.zoo):
            raise GenerationError(f"uses {expression}, which is not a real number")
        if expression.is_Add:
            return self._arithmetic.sum(Sums(self).shortened(parts))
        if expression.is_Mul or (expression.is_Pow and expression.exp.is_Rational):
            return self._arithmetic.product(expression)
        if expression.is_Pow:
            return self._power(*parts)
        if kind in (sympy.Max, sympy.Min):
            result, *others = map(self.value, parts)
            for other in others:
                result = g(BY_FORM[kind].name, result, other)
            return result
        if kind is sympy.log and len(parts) == 1 and (parts[0].as_coeff_Add()[0] == 1):
            if len(parts[0].args) > 2:
                return self._arithmetic.log_of_sum(parts[0].args)
            return g("log1p", self.value(parts[0] - 1))
        if kind is sympy.log and len(parts) == 2:
            return self.value(sympy.log(parts[0]) / sympy.log(parts[1]))
        if kind in BY_FORM:
            return g(BY_FORM[kind].name, *map(self.value, parts))
        if kind in _RECIPROCALS:
            return g("div", 1, g(_RECIPROCALS[kind], self.value(parts[0])))
        if kind in _OF_RECIPROCALS:
            return g(_OF_RECIPROCALS[kind], g("div", 1, self.value(parts[0])))
        if kind in _REWRITES:
            return self.value(_REWRITES[kind](*parts))
        if kind in special.FUNCTIONS:
            return special.FUNCTIONS[kind](self.value, *parts)
        return self._construct(expression)

    def _construct(self, expression: Expr) -> Node:
        g, parts = self.graph, expression.args
        match expression:
            case sympy.Piecewise():
                return Branches(g, self.value).piecewise(parts)
            case sympy.Mod():
                return _modulo(*map(self.value, parts))
            case sympy.Sum():
                return self.value(as_table_sum(expression))
            case TableSum():
                return self._arithmetic.sum(Sums(self).of_table(expression) or [sympy.S.Zero])
            case Rate():
                return self.rates.value(expression, self)
            case functions.provided():
                tests = []
                while isinstance(expression, functions.provided):
                    expression, margin, strict = expression.args
                    tests.append(g("lt" if strict else "le", 0, self.value(margin)))
                return g("select", g.all_of(reversed(tests)), self.value(expression), math.nan)
            case functions.exact_sum() if self.free_symbols(expression):
                return self._arithmetic.exact_sum(parts)
            case functions.full_turn():
                return self._full_turn(self.value(parts[0]))
            case functions.Fitted():
                return self._fitted(expression)
            case functions.Shorthand():
                return self.value(expression.meaning())
            case functions.Root():
                return lower_root(expression, self)
            case _ if isinstance(expression, polynomials.WITH_AN_ORDER):
                return polynomials.by_recurrence(expression, self.value(parts[1]))
        raise GenerationError(f"uses {type(expression).__name__}, which cannot be generated")

    def _power(self, base: Expr, exponent: Expr) -> Node:
        if exponent.is_Float and float(2 * exponent).is_integer():
            return self.value(base ** sympy.Rational(int(2 * exponent), 2))
        x, y = self.value(base), self.value(exponent)
        # C's pow makes 1 of NaN⁰ and of 1 to the power NaN.
        risky = [] if y.is_constant() else [z.apply("eq", z) for z in (x, y) if may_be_nan(z)]
        return self.graph.all_of(risky).select(x.apply("pow", y), math.nan) if risky else x.apply("pow", y)

    def _full_turn(self, x: Node) -> Node:
        g, (turn, rest) = self.graph, split(2 * sympy.pi, 53, 53)
        signed = x if x.operation in _UP_TO_HALF_A_TURN else g("half_turn", x)
        raised = g("select", g("lt", signed, 0), g("add", g("add", signed, rest), turn), g("abs", signed))
        # A tiny negative angle rounds up to a whole turn.
        wrapped = g("select", g("le", turn, raised), 0, raised)
        if signed is not x:
            wrapped = g("select", g("and", g("lt", 0, x), g("lt", x, turn)), x, wrapped)
        return g.ruled(wrapped, [x], lambda: [1])

    def _fitted(self, call: functions.Fitted) -> Node:
        g, x = self.graph, self.value(call.args[0])
        square = g("mul", x, x)
        power = x if call.leading % 2 else g.constant(1)
        for _ in range(call.leading // 2):
            power = g("mul", power, square)
        near = g("mul", power, g.polynomial(square, near_zero(call.func)))
        if not call.reduced:
            near = g("select", g("le", g("abs", x), float(call.radius)), near, self.value(call.meaning()))
        if type(call).fdiff is sympy.Function.fdiff:
            return near
        return g.ruled(near, [x], lambda: [self.value(call.fdiff())])


def _modulo(x: Node, y: Node) -> Node:
    """With the sign of y, as in Python, and never y itself."""
    rest = x.apply("fmod", y)
    side = (rest if y.value > 0 else -rest) if y.is_constant() else rest * y.apply("sign")
    raised = rest + y
    found = side.apply("lt", 0).select(raised.apply("eq", y).select((1 - 2.0**-53) * y, raised), abs(rest))
    if not (y.is_constant() and y.value > 0):
        found = abs(found) * y.apply("sign")
    return x.graph.ruled(found, [x, y], lambda: [1, ((found - x) / y + 0.5).apply("floor")])
