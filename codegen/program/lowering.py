"""From a kernel's SymPy expressions to one straight-line program."""

import math
from collections.abc import Callable, Mapping

import sympy
from sympy import Expr, Symbol
from sympy.logic.boolalg import ITE, Boolean

from ...derivations.language import functions
from ...derivations.language.domains import Domain
from ...derivations.language.kernel import Kernel
from ...derivations.numerics.fits import near_zero, split
from ...derivations.numerics.iteration import step
from ..errors import GenerationError
from ..operations import BY_FORM
from .arithmetic import Arithmetic, number_value
from .graph import Graph, Node, Program

_RECIPROCALS = {sympy.cot: "tan", sympy.sec: "cos", sympy.csc: "sin"}
_RECIPROCALS |= {sympy.coth: "tanh", sympy.sech: "cosh", sympy.csch: "sinh"}
_OF_RECIPROCALS = {sympy.acot: "atan", sympy.asec: "acos", sympy.acsc: "asin", sympy.acoth: "atanh"}
_REWRITES: dict[type, Callable[..., Expr]] = {
    sympy.Mod: lambda x, y: x - y * sympy.floor(x / y),
    sympy.frac: lambda x: x - sympy.floor(x),
    sympy.sinc: lambda x: sympy.Piecewise((1, sympy.Eq(x, 0)), (sympy.sin(x) / x, True)),
    sympy.Heaviside: lambda x, at_zero: sympy.Piecewise((0, x < 0), (1, x > 0), (at_zero, True)),
    # Every value here is real, though SymPy cannot always tell.
    sympy.re: lambda x: x,
    sympy.im: lambda x: sympy.S.Zero,
    sympy.conjugate: lambda x: x,
    sympy.UnevaluatedExpr: lambda x: x,
}
_COMPARISONS = {"<": "lt", "<=": "le", "==": "eq", "!=": "ne"}
_UP_TO_HALF_A_TURN = ("atan2", "atan", "asin", "acos", "half_turn")


def lower(kernel: Kernel) -> Program:
    graph = Graph()
    arguments = tuple(graph.argument(position) for position in range(len(kernel.arguments)))
    pairs = list(zip(kernel.arguments, arguments, strict=True))
    lowering = _Lowering(graph, {argument.symbol: node for argument, node in pairs})
    try:
        results = tuple(lowering.value(result.expression) for result in kernel.trace.results)
    except GenerationError as error:
        raise GenerationError(f"the kernel {kernel.name} {error}") from None
    return Program(arguments, results, graph.all_of(_within(graph, x, a.domain) for a, x in pairs))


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


class _Lowering:
    def __init__(self, graph: Graph, symbols: Mapping[Symbol, Node]) -> None:
        self._graph, self._symbols = graph, symbols
        self._known: dict[Expr, Node] = dict(symbols)
        self._arithmetic = Arithmetic(graph, self.value)

    def value(self, expression: Expr) -> Node:
        if expression not in self._known:
            self._known[expression] = self._translate(expression)
        return self._known[expression]

    def _translate(self, expression: Expr) -> Node:
        g, kind, parts = self._graph, type(expression), expression.args
        if (number := number_value(expression)) is not None:
            return g.constant(number)
        if expression.is_Symbol:
            raise GenerationError(f"uses the symbol {expression}, which is not one of its arguments")
        if expression in (sympy.I, sympy.zoo):
            raise GenerationError(f"uses {expression}, which is not a real number")
        if expression.is_Add:
            return self._arithmetic.sum(parts)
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
        return self._construct(expression)

    def _construct(self, expression: Expr) -> Node:
        g, parts = self._graph, expression.args
        match expression:
            case sympy.Piecewise():
                result = g.constant(math.nan)
                for value, test in reversed(parts):
                    chosen = self.value(value)
                    result = chosen if test is sympy.true else g("select", self._test(test), chosen, result)
                return result
            case functions.provided():
                tests = []
                while isinstance(expression, functions.provided):
                    expression, margin, strict = expression.args
                    tests.append(g("lt" if strict else "le", 0, self.value(margin)))
                return g("select", g.all_of(reversed(tests)), self.value(expression), math.nan)
            case functions.exact_sum() if expression.free_symbols:
                return self._arithmetic.exact_sum(parts)
            case functions.full_turn():
                return self._full_turn(self.value(parts[0]))
            case functions.Fitted():
                return self._fitted(expression)
            case functions.Shorthand():
                return self.value(expression.meaning())
            case functions.Root():
                return self._root(expression)
        raise GenerationError(f"uses {type(expression).__name__}, which cannot be generated")

    def _power(self, base: Expr, exponent: Expr) -> Node:
        if exponent.is_Float and float(2 * exponent).is_integer():
            return self.value(base ** sympy.Rational(int(2 * exponent), 2))
        return self._graph("pow", self.value(base), self.value(exponent))

    def _test(self, test: Boolean) -> Node:
        g = self._graph
        if test.is_Relational:
            test = test.reversed if test.rel_op in (">", ">=") else test
            return g(_COMPARISONS[test.rel_op], self.value(test.lhs), self.value(test.rhs))
        if isinstance(test, sympy.Not):
            return g("not", self._test(test.args[0]))
        if isinstance(test, ITE | sympy.Xor):
            return self._test(test.to_nnf())
        if not isinstance(test, sympy.And | sympy.Or):
            raise GenerationError(f"branches on {test}, which is not a comparison")
        result, *others = map(self._test, test.args)
        for other in others:
            result = g("and" if isinstance(test, sympy.And) else "or", result, other)
        return result

    def _full_turn(self, x: Node) -> Node:
        g, (turn, rest) = self._graph, split(2 * sympy.pi, 53, 53)
        signed = x if x.operation in _UP_TO_HALF_A_TURN else g("half_turn", x)
        raised = g("select", g("lt", signed, 0), g("add", g("add", signed, rest), turn), g("abs", signed))
        # A tiny negative angle rounds up to a whole turn.
        wrapped = g("select", g("le", turn, raised), 0, raised)
        return wrapped if signed is x else g("select", g("and", g("lt", 0, x), g("lt", x, turn)), x, wrapped)

    def _fitted(self, call: functions.Fitted) -> Node:
        g, x = self._graph, self.value(call.args[0])
        square = g("mul", x, x)
        power = x if call.leading % 2 else g.constant(1)
        for _ in range(call.leading // 2):
            power = g("mul", power, square)
        near = g("mul", power, g.polynomial(square, near_zero(call.func)))
        if call.reduced:
            return near
        return g("select", g("le", g("abs", x), float(call.radius)), near, self.value(call.meaning()))

    def _root(self, root: functions.Root) -> Node:
        g, x = self._graph, self.value(root.start)
        derivatives = [root.residual]
        while len(derivatives) < max(root.orders, default=0):
            derivatives.append(derivatives[-1].diff(root.unknown))
        for order in root.orders:
            here = _Lowering(g, {**self._symbols, root.unknown: x})
            residual, slope, *higher = map(here.value, derivatives[:order])
            correction, newton, ratios = step(order)
            inverse = g("div", 1, slope)
            values = {newton: g("neg", g("mul", residual, inverse) if higher else g("div", residual, slope))}
            for k, (ratio, derivative) in enumerate(zip(ratios, higher, strict=True), start=2):
                values[ratio] = g("mul", g("mul", 1 / math.factorial(k), derivative), inverse)
            x = g("add", x, _Lowering(g, values).value(correction))
        return x
