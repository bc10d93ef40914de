"""The value of a formula at a point, with differences for derivatives and quadrature for integrals."""

import zlib
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import sympy
from sympy import Symbol

from ...notation import numerals, units
from ...notation.letters import AXES, letter
from ...notation.syntax import Node
from ..context import Context
from . import arithmetic
from .arithmetic import is_array
from .points import NoOpinion, Point, exactly, mp

_MOST_NODES, _MOST_TERMS = 40_000, 300
_CONSTANTS = {"pi": mp.pi, "e": mp.e, "i": mp.j, "∞": mp.inf, "γ": mp.euler}


class Place(NamedTuple):
    point: Point
    running: Mapping[str, Any]  # the letters of the sums, integrals and limits that we are inside
    integrating: str = ""  # the letter whose differential only closes an integral

    def at(self, name: str, value: Any) -> "Place":
        return self._replace(running={**self.running, name: value})


def _arbitrary(name: str) -> Fraction:
    return Fraction(zlib.crc32(name.encode()) % 997 + 500, 1000)


class Evaluator:
    """`sign` is the value of ±, differences are taken over `step`, and `sizes` are the differentials."""

    def __init__(
        self,
        context: Context,
        start: Point,
        sign: int,
        step: Fraction,
        sizes: Mapping[str, Fraction],
        is_complex: bool,
    ) -> None:
        self._context, self._start, self._sign, self._step = context, start, sign, step
        self._sizes, self._is_complex, self._work = sizes, is_complex, 0
        self._symbols: dict[str, Symbol] = {}

    def of(self, node: Node, place: Place) -> Any:
        self._work += 1
        if self._work > _MOST_NODES:
            raise NoOpinion
        method: Callable[[Node, Place], Any] | None = getattr(self, f"_{node.kind}", None)
        value = (
            method(node, place)
            if method
            else _worked(node, [self.of(x, place) for x in node.parts], self._sign)
        )
        if isinstance(value, mp.mpc) and not self._is_complex:
            raise NoOpinion
        return value

    def _number(self, node: Node, place: Place) -> Any:
        value, is_angle = numerals.value(node.text)
        return mp.mpf(value.numerator) / value.denominator * (mp.pi if is_angle else 1)

    def _own(self, name: str) -> Symbol:
        if name not in self._symbols:
            self._symbols[name] = self._context.symbol(name)
        return self._symbols[name]

    def _symbol(self, node: Node, place: Place) -> Any:
        if node.text in place.running:
            return place.running[node.text]
        if place.running:
            setting, own = place.point.setting, self._own(node.text)
            reached = setting.parameters_of(own) | setting.drivers_of(own)
            if letter(node.text).lower in place.running or any(
                self._own(x) in reached for x in place.running
            ):
                raise NoOpinion
        return place.point.value(self._own(node.text))

    def _entry(self, node: Node, place: Place) -> Any:
        parts = letter(node.text)
        index = "".join(str(int(self.of(part, place))) for part in node.parts)
        return place.point.value(self._own(parts._replace(lower=index + parts.lower).name))

    def _application(self, node: Node, place: Place) -> Any:
        return self._called(node, [self.of(part, place) for part in node.parts], place)

    _element = _application

    def _called(self, node: Node, arguments: list[Any], place: Place) -> Any:
        if node.kind == "call":
            return arithmetic.function(node.text, arguments)
        if node.text in ("O", "o", "\\mathcal{O}"):
            return mp.zero
        if node.text in self._context.functions:
            exact = (sympy.Rational(*exactly(x).as_integer_ratio()) for x in arguments)
            return place.point.value(self._context.functions[node.text](*exact))
        # What holds for every function holds for this one.
        phase = mp.fsum(x * float(_arbitrary(f"{node.text} {k}")) for k, x in enumerate(arguments))
        return 3 + mp.sin(phase + 1) + mp.atan(phase)

    def _slope(self, node: Node, place: Place) -> Any:
        called = node.parts[0]

        def value(arguments: list[Any], marks: str) -> Any:
            if not marks:
                return self._called(called, arguments, place)
            k = len(arguments) - 1 if marks[0] == "'" else int(marks[0])
            return self._difference(
                lambda h: value([*arguments[:k], arguments[k] + _real(h), *arguments[k + 1 :]], marks[1:])
            )

        return value([self.of(part, place) for part in called.parts], node.text)

    def _difference(self, value: Callable[[Fraction], Any]) -> Any:
        return (value(self._step) - value(-self._step)) / (2 * _real(self._step))

    def _derivative(self, node: Node, place: Place) -> Any:
        operand, *earlier, variable = node.parts
        operand = node._replace(parts=(operand, *earlier)) if earlier else operand
        if variable.kind == "matrix":
            slopes = [self._by(operand, row.parts[0], "∂", place) for row in variable.parts]
            return mp.matrix([list(x) for x in slopes]).T if is_array(slopes[0]) else mp.matrix(slopes)
        return self._by(operand, variable, node.text, place)

    def _by(self, operand: Node, variable: Node, sign: str, place: Place) -> Any:
        name = variable.text
        if variable.kind != "symbol":
            raise NoOpinion
        if sign == "∂" and operand.kind == "application" and variable in operand.parts:
            return self._slope(Node("slope", str(operand.parts.index(variable)), (operand,)), place)
        if name in place.running:
            return self._difference(
                lambda h: self.of(operand, place.at(name, place.running[name] + _real(h)))
            )
        mover = place.point.mover_of(self._own(name), is_partial=sign == "∂")

        def rate(part: Node) -> Any:
            return self._difference(
                lambda h: self.of(part, place._replace(point=place.point.moved({mover: h})))
            )

        return rate(operand) if mover == self._own(name) else rate(operand) / rate(variable)

    def _nabla(self, node: Node, place: Place) -> Any:
        axes, operand = [Node("symbol", axis) for axis in AXES], node.parts[0]
        if node.text == "laplacian":
            return arithmetic.added([self.of(Node("derivative", "∂", (operand, x, x)), place) for x in axes])
        x, y, z = slopes = [self._by(operand, axis, "∂", place) for axis in axes]
        if node.text == "along":
            return arithmetic.added(
                [a * b for a, b in zip(self.of(node.parts[1], place), slopes, strict=True)]
            )
        if node.text == "grad":
            return mp.matrix([list(slope) for slope in slopes]).T if is_array(x) else mp.matrix(slopes)
        return (
            x[0] + y[1] + z[2] if node.text == "div" else mp.matrix([y[2] - z[1], z[0] - x[2], x[1] - y[0]])
        )

    def _differential(self, node: Node, place: Place) -> Any:
        (operand,), setting = node.parts, place.point.setting
        if operand.text == place.integrating and operand.kind == "symbol":
            return mp.one
        driven = {x for x, _, _ in setting.rates}
        free = [p.symbol for p in setting.parameters if not p.constant and p.symbol not in driven]
        reached = {x for name in operand.symbols() for x in setting.parameters_of(self._own(name))}
        if place.running or setting.equations or not reached & {*free, *driven}:
            raise NoOpinion
        sizes = {x: self._sizes.get(f"d{x.name}") or _arbitrary(x.name) for x in free}
        return self._difference(
            lambda h: self.of(
                operand, place._replace(point=place.point.moved({x: h * sizes[x] for x in free}))
            )
        )

    def _evaluated(self, node: Node, place: Place) -> Any:
        body, variable, *ends = node.parts
        values = [self.of(body, place.at(variable.text, self.of(end, place))) for end in ends]
        return values[0] if len(values) == 1 else values[1] - values[0]

    def _limit(self, node: Node, place: Place) -> Any:
        body, variable, goal = node.parts
        end, h = self.of(goal, place), _real(self._step)
        if mp.isinf(end):
            return self.of(body, place.at(variable.text, mp.sign(end) / h))
        sides = [
            self.of(body, place.at(variable.text, end + k * h))
            for k in {"+": [1], "-": [-1]}.get(node.text, [1, -1])
        ]
        if abs(sides[0] - sides[-1]) > mp.sqrt(h):
            raise NoOpinion
        return sides[0]

    def _big(self, node: Node, place: Place) -> Any:
        if node.text == "integral":
            return self._integral(node, place)
        if len(node.parts) != 4:
            raise NoOpinion
        body, index, *ends = node.parts
        first, last = (self.of(end, place) for end in ends)

        def term(k: Any) -> Any:
            return self.of(body, place.at(index.text, mp.mpf(k)))

        if not mp.isint(first) or not (mp.isint(last) or last == mp.inf) or last < first - 1:
            raise NoOpinion
        if last == mp.inf:
            with mp.workdps(mp.dps // 3):
                return (mp.nsum if node.text == "sum" else mp.nprod)(
                    term, [first, last], maxterms=60, strict=True
                )
        if last - first > _MOST_TERMS:
            raise NoOpinion
        terms = [term(k) for k in range(int(first), int(last) + 1)]
        return arithmetic.added(terms) if node.text == "sum" else mp.fprod(terms)

    def _integral(self, node: Node, place: Place) -> Any:
        body, *ends = node.parts
        name = variable_of(node)

        def integrand(x: Any) -> Any:
            return self.of(body, place.at(name, x)._replace(integrating=name))

        if not ends:  # from where we started, which is a short way, since only its derivative is used
            start, end = self._start.value(self._own(name)), self._symbol(Node("symbol", name), place)
            return integrand((start + end) / 2) * (end - start)
        limits = [self.of(end, place) for end in ends]
        with mp.workdps(mp.dps // 3):
            value, error = mp.quad(integrand, limits, error=True, maxdegree=5)
        if error > 1e-12:
            raise NoOpinion
        return value


def variable_of(integral: Node) -> str:
    steps = [x.parts[0] for x in integral.parts[0].walk() if x.kind == "differential"]
    if not steps or steps[-1].kind != "symbol":
        raise NoOpinion
    return steps[-1].text


def _real(value: Fraction) -> Any:
    return mp.mpf(value.numerator) / value.denominator


def _worked(node: Node, parts: list[Any], sign: int) -> Any:
    """Of the kinds whose value follows from those of their parts."""
    match node.kind, node.text:
        case "constant", _:
            return +_CONSTANTS[node.text]
        case "unit", _:
            return _real(units.size(node.text).factor) * mp.pi ** units.size(node.text).turns
        case "dots", _:
            return mp.zero
        case "times", _:
            return node.text
        case "signed", _:
            return parts[0] * {"-": -1, "±": sign, "∓": -sign}.get(node.text, 1)
        case "sum", _:
            return arithmetic.added(parts)
        case "product", _:
            return arithmetic.multiplied(
                [x for x, part in zip(parts, node.parts, strict=True) if part.kind != "dots"]
            )
        case "quotient", _:
            return parts[0] / parts[1]
        case "ratio", _:
            return parts[0] / parts[1] if len(parts) == 2 else mp.matrix(parts) / parts[0]
        case "power", _:
            return arithmetic.power(*parts)
        case "root", _:
            odd = parts[1] % 2 == 1 and parts[0] < 0
            return -mp.power(-parts[0], 1 / parts[1]) if odd else mp.power(parts[0], 1 / parts[1])
        case "call", _:
            return arithmetic.function(node.text, parts)
        case "binomial", _:
            return arithmetic.function("binomial", parts)
        case "postfix", "!" | "!!" | "*":
            return arithmetic.function({"!": "factorial", "!!": "fac2", "*": "conj"}[node.text], parts)
        case "postfix", "°":
            return mp.radians(parts[0])
        case "postfix", "T" | "-T":
            return (parts[0] if node.text == "T" else parts[0] ** -1).T if is_array(parts[0]) else parts[0]
        case "row", _:
            return parts
        case "list", "⟨" if is_array(parts[0]):
            return mp.fdot(*parts)
        case "matrix" | "list", _:
            return mp.matrix(parts)
        case "rotation", _:
            return arithmetic.rotation(int(node.text), parts[0])
    raise NoOpinion
