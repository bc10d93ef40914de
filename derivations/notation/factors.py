"""One term's factors: how far a function, a differential, a big sign or a slash reaches."""

from typing import TYPE_CHECKING, Any, NamedTuple

from .building import ONE
from .errors import Unreadable
from .letters import is_bold
from .syntax import Node, Token, product, spelt
from .vocabulary import FUNCTIONS, SEVERAL_ARGUMENTS, UPRIGHT_FUNCTIONS

if TYPE_CHECKING:
    from .terms import Reader

_MINUS_ONE = Node("signed", "-", (ONE,))


class Item(NamedTuple):
    """One piece of a term. Its shape is a token's kind, or "bracket", "FRAC" or "ROOT"."""

    shape: str
    token: Token
    node: Node = ONE
    base: Node = ONE  # an operand without its powers
    lower: Node | None = None
    power: Node | None = None
    suffixes: tuple[Any, ...] = ()


def _is_numeric(node: Node) -> bool:
    return all(
        x.kind in ("number", "quotient", "product") and x.text[-1:] not in ("°", "′", "″")
        for x in node.walk()
    )


def _is_plain(node: Node) -> bool:
    return all(x.kind not in ("call", "differential", "derivative", "operator", "big") for x in node.walk())


def is_directed(node: Node, *, stored: bool) -> bool:
    """Whether it shows a vector or a matrix, which is never a divisor or the argument of a sine."""
    if node.kind == "symbol":
        return is_bold(node.text) or (node.text.startswith("\\hat") and not stored)
    inside = node.kind != "call" and any(is_directed(part, stored=stored) for part in node.parts)
    return node.kind in ("matrix", "nabla") or inside


def called(token: Token, argument: Node) -> Node:
    arguments = argument.parts if argument.kind == "list" else (argument,)
    if token.value == "rate":
        return Node("derivative", "d", (argument, Node("symbol", "t")))
    if token.value == "diag":
        return Node("call", "diag", arguments)
    if token.value not in UPRIGHT_FUNCTIONS.values():
        raise Unreadable(f"{token.value} is only part of a function's name", token.start)
    if token.value == "log" and len(arguments) == 2:
        return Node("quotient", "", tuple(Node("call", "ln", (x,)) for x in arguments))
    wanted = 2 if token.value in SEVERAL_ARGUMENTS else 1
    if len(arguments) != wanted and not (token.value in ("max", "min") and len(arguments) > 2):
        raise Unreadable(f"{token.value} takes {('one argument', 'two arguments')[wanted - 1]}", token.start)
    if token.value == "hav":
        half = Node("quotient", "", (argument, Node("number", "2")))
        return Node("power", "", (Node("call", "sin", (half,)), Node("number", "2")))
    return Node("call", token.value, arguments)


def quotient(top: Node, bottom: Node) -> Node:
    """A quotient, or the derivative that is written as one."""
    variables: list[Node] = []
    for factor in bottom.parts if bottom.kind == "product" else (bottom,):
        base, count = factor.parts if factor.kind == "power" else (factor, ONE)
        if base.kind != "differential" or not count.text.isdigit() or int(count.text) > 20:
            return Node("quotient", "", (top, bottom))
        variables += [base.parts[0]] * int(count.text)
    order = top.parts[0].text if top.kind == "operator" else "1"
    if (
        top.kind not in ("differential", "operator")
        or order != str(len(variables))
        or any(x.kind != "symbol" for x in variables)
    ):
        return Node("quotient", "", (top, bottom))
    operand = top.parts[1:] if top.kind == "operator" else top.parts
    return Node("derivative" if operand else "derivation", top.text, (*operand, *variables))


class Term:
    def __init__(self, items: list[Item], reader: "Reader") -> None:
        self._items, self._reader, self._at = items, reader, 0

    def _ahead(self, offset: int = 0) -> Item:
        index = self._at + offset
        return self._items[index] if index < len(self._items) else Item("", self._items[-1].token)

    def _take(self) -> Item:
        self._at += 1
        return self._items[self._at - 1]

    def _doubt(self, chosen: Node, other: Node) -> None:
        self._reader.notes.append(f"read as {spelt(chosen)}, not {spelt(other)}")

    def whole(self, *, to_differential: bool = False) -> Node:
        factors = [self._unit()]
        while (item := self._ahead()).shape and not (
            to_differential
            and factors[-1].kind == "differential"
            and item.shape != "SLASH"
            and len(factors) > 1
        ):
            if item.shape == "SLASH":
                self._take()
                factors = self._divided(factors)
            elif item.shape == "TIMES":
                if self._take().token.value != "*" and self._reader.keeps_products:
                    factors.append(Node("times", item.token.value))
                factors.append(self._unit())
            elif factors[-1].parts[-1:] == (Node("nabla", "bare"),):  # (A·∇)B
                along = product([x for x in factors[-1].parts[:-1] if x.kind != "times"])
                factors[-1] = Node("nabla", "along", (self._unit(), along))
            elif (
                item.shape == "NUMBER" and self._ahead(-1).shape == "NUMBER" and not self._ahead(-1).suffixes
            ):
                raise Unreadable("two numbers stand side by side", item.token.start)
            else:
                if item.shape == "FRAC" and factors[-1].kind == "number" and _is_numeric(item.node):
                    self._doubt(product([factors[-1], item.node]), Node("sum", "", (factors[-1], item.node)))
                factors.append(self._unit())
        return product(factors)

    def _divided(self, factors: list[Node]) -> list[Node]:
        divisor = [self._unit()]
        if factors[-1].kind in ("differential", "operator"):
            joined = quotient(factors[-1], divisor[0])
            if joined.kind != "quotient":
                return [*factors[:-1], self._applied(joined)]
        top = product(factors)
        numbers = factors[-1].kind == divisor[0].kind == "number"
        while (
            not numbers
            and (item := self._ahead()).shape in ("SYMBOL", "bracket", "ROOT")
            and not item.token.space
            and not is_directed(item.node, stored=self._reader.stored)
        ):
            divisor.append(self._unit())
        result = quotient(top, product(divisor))
        if len(divisor) > 1:
            self._doubt(result, product([quotient(top, divisor[0]), *divisor[1:]]))
        elif (item := self._ahead()).shape in ("SYMBOL", "bracket", "ROOT", "FUNCTION") and not (
            numbers and item.token.space
        ):
            self._reader.notes.append(
                f"only {spelt(divisor[0])} is read as the divisor, not the factor after it too"
            )
        return [result]

    def _applied(self, node: Node) -> Node:
        """d/dx, given what follows it."""
        if node.kind != "derivation" or not self._ahead().shape:
            return node
        alone = self._ahead().shape == "bracket" and self._ahead(1).shape in ("", "TIMES", "SLASH", "FRAC")
        return Node("derivative", node.text, (self._take().node if alone else self.whole(), *node.parts))

    def _unit(self) -> Node:
        item = self._take()
        match item.shape:
            case "SIGN":
                operand = self._unit()
                return operand if item.token.value == "+" else Node("signed", item.token.value, (operand,))
            case "FUNCTION":
                return self._function(item)
            case "D":
                return self._differential(item)
            case "BIG":
                return self._big(item)
            case "NABLA":
                return self._nabla(item)
        return self._with_units(self._applied(item.node))

    def _with_units(self, node: Node) -> Node:
        """A number and its unit are one factor: 10 km / 2 s divides by the seconds too."""
        factors = [node]
        while self._ahead().shape == "UNIT":
            factors.append(self._take().node)
        return product(factors)

    def _nabla(self, head: Item) -> Node:
        kind = {"·": "div", "×": "curl"}.get(head.token.value, "grad")
        if head.power == Node("number", "2") and not head.lower:
            kind = "laplacian"
        elif head.power or head.lower:
            raise Unreadable("∇ is read with no index, and with no power but 2", head.token.start)
        elif self._ahead().shape == "TIMES":
            kind = "curl" if self._take().token.value == "×" else "div"
        if not self._ahead().shape:
            return Node("nabla", "bare")
        factors = [self._unit()]
        while (
            kind in ("div", "curl")
            and not is_directed(factors[-1], stored=self._reader.stored)
            and self._ahead().shape == "SYMBOL"
        ):
            factors.append(self._unit())
        return Node("nabla", kind, (product(factors),))

    def _differential(self, head: Item) -> Node:
        sign, item = head.token.value, self._ahead()
        if head.lower and sign == "∂" and head.lower.kind == "symbol" and item.shape:  # ∂_x f
            count = int(head.power.text) if head.power and head.power.text in tuple("1234") else 1
            if count > 1 or not head.power:
                return Node("derivative", sign, (self._unit(), *[head.lower] * count))
        if head.lower:
            raise Unreadable(f"this index of {sign} is not read", head.token.start)
        if item.shape not in ("SYMBOL", "bracket", "FUNCTION", "FRAC", "ROOT", "NAME"):
            return Node("operator", sign, (head.power or ONE,))
        if head.power:
            return Node("operator", sign, (head.power, self._unit()))
        if item.shape == "FUNCTION":
            return Node("differential", sign, (self._unit(),))
        self._take()
        if item.shape == "bracket" and item.base.kind != "symbol":
            return Node("differential", sign, (item.node,))
        return self._reader.suffixed(Node("differential", sign, (item.base,)), item.suffixes)

    def _big(self, head: Item) -> Node:
        if self._ahead().shape in ("", "TIMES", "SLASH"):
            raise Unreadable(f"nothing follows the sign of the {head.token.value}", head.token.start)
        if head.token.value.startswith("limit"):
            goal = head.lower.parts if head.lower and head.lower.kind == "list" else ()
            if len(goal) != 2 or goal[0].kind != "symbol" or head.power:
                raise Unreadable("a limit is written \\lim_{x \\to a}", head.token.start)
            return Node("limit", head.token.value.removeprefix("limit"), (self.whole(), *goal))
        if (
            head.lower
            and head.lower.kind == "symbol"
            and head.token.value != "integral"
            and not self._reader.stored
        ):
            first = Node("list", "", (head.lower, ONE))  # ∑_i runs over all the values of i
            head = head._replace(lower=first, power=head.power or Node("count", head.lower.text))
        if (head.lower is None) != (head.power is None):
            raise Unreadable(f"the {head.token.value} needs both of its limits", head.token.start)
        lower = () if head.lower is None else head.lower.parts if head.lower.kind == "list" else (head.lower,)
        over_observations = head.token.value == "sum" and lower in ((), (ONE,))
        indexed = len(lower) == 2 and lower[0].kind == "symbol"
        if head.token.value != "integral" and not (indexed or over_observations):
            raise Unreadable(
                f"the {head.token.value} needs limits, as in \\sum_{{k=1}}^{{3}}", head.token.start
            )
        upper = (
            ()
            if head.power is None
            else head.power.parts[-1:]
            if head.power.kind == "list"
            else (head.power,)
        )
        body = self.whole(to_differential=head.token.value == "integral")
        return Node("big", head.token.value, (body, *lower, *upper))

    def _function(self, head: Item) -> Node:
        token, item = head.token, self._ahead()
        if item.shape in ("", "TIMES", "SLASH", "DOTS"):
            raise Unreadable(f"{token.value} has no argument", token.start)
        if head.power == _MINUS_ONE and f"a{token.value}" in FUNCTIONS:
            self._reader.notes.append(
                f"{token.value}^-1 is read as the inverse function, not as 1/{token.value}"
            )
            token, head = token._replace(value=f"a{token.value}"), head._replace(power=None)
        suffixes: tuple[Any, ...] = ()
        if item.shape == "bracket" and token.value in ("det", "trace") and item.token.value != "(":
            argument = self._take().node
        elif item.shape == "bracket":
            argument, suffixes = self._take().base, item.suffixes
            if item.token.value == "|":
                argument, suffixes = item.node, ()
        else:
            argument = self._unit() if item.shape in ("FUNCTION", "D", "BIG") else self._bare_argument(token)
        call = called(token, argument)
        if head.lower and token.value not in ("log", "lg"):
            raise Unreadable(f"{token.value} takes no index", token.start)
        if head.lower:
            call = Node("quotient", "", tuple(Node("call", "ln", (x,)) for x in (argument, head.lower)))
        elif call.text == "log":
            self._reader.notes.append("log is read as the natural logarithm; lg is the one to base 10")
        call = Node("power", "", (call, head.power)) if head.power else call
        result = self._reader.suffixed(call, suffixes)
        if item.shape == "bracket" and item.token.space and item.token.value != "|":
            if suffixes:
                self._doubt(result, called(token, item.node))
            elif (
                self._ahead().shape == "SLASH" and self._ahead(1).shape == "NUMBER" and argument.kind == "sum"
            ):
                divisor = self._ahead(1).node
                self._doubt(quotient(result, divisor), called(token, quotient(argument, divisor)))
        return result

    def _bare_argument(self, function: Token) -> Node:
        """A coefficient and its letters: sin ½(A + B), cos 2nt, but not the bracket in sin a (1 + b)."""
        factors = [self._take().node]
        while True:
            item, argument = self._ahead(), product(factors)
            numeric = _is_numeric(argument)
            if is_directed(item.node, stored=self._reader.stored) and function.value not in ("det", "trace"):
                break
            if item.shape == "SLASH" and self._ahead(1).shape == "NUMBER":
                inside, outside = (
                    quotient(argument, self._ahead(1).node),
                    quotient(called(function, argument), self._ahead(1).node),
                )
                if item.token.space and not numeric:
                    self._doubt(outside, called(function, inside))
                    break
                if not numeric:
                    self._doubt(called(function, inside), outside)
                factors, self._at = [inside], self._at + 2
            elif (
                numeric
                and item.shape in ("SYMBOL", "bracket", "FRAC", "ROOT")
                and (item.shape == "bracket" or _is_plain(item.node))
            ):
                factors.append(self._take().node)
            elif (
                item.shape == "SYMBOL"
                and item.token.space < 2
                and self._ahead(-1).shape in ("SYMBOL", "FRAC")
            ):
                if argument != Node("constant", "pi") and argument.parts[-1:] != (Node("constant", "pi"),):
                    self._doubt(
                        called(function, product([*factors, item.node])),
                        product([called(function, argument), item.node]),
                    )
                factors.append(self._take().node)
            else:
                if (
                    item.shape in ("bracket", "FRAC")
                    and _is_plain(item.node)
                    and factors[-1].kind == "symbol"
                    and item.token.space < 2
                ):
                    self._doubt(
                        product([called(function, argument), item.node]),
                        called(function, product([*factors, item.node])),
                    )
                break
        return product(factors)
