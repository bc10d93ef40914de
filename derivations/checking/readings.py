"""The other ways in which a formula may be meant."""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from ..notation.building import ONE, TWO, ZERO, call, difference, negative, over, squared, symbol, times
from ..notation.letters import POSITION, in_bold, is_bold
from ..notation.parsing import Link
from ..notation.rates import TIME
from ..notation.syntax import Node, spelt
from . import measures
from .claims import has_two_signs
from .context import Context

_EITHER = "with one of the two signs"
_PI = Node("constant", "pi")


class Reading(NamedTuple):
    """A rival has to agree. A convention serves for a proof that names it. A doubt bars a refutation."""

    weight: Literal["rival", "convention", "doubt"]
    name: str
    link: Link
    all_vary: bool = False


def _changed(link: Link, change: Callable[[Node], Node]) -> Link:
    def applied(node: Node) -> Node:
        return change(node.mapped(applied))

    return link._replace(left=applied(link.left), right=applied(link.right))


def _calls(link: Link, function: str, value: Callable[[Node], Node]) -> Link:
    return _changed(link, lambda node: value(node.parts[0]) if node[:2] == ("call", function) else node)


def others(link: Link, context: Context, doubtful: list[str]) -> Iterator[Reading]:
    """A worksheet of format 1 keeps the readings that it has always had."""
    if context.stored:
        is_solved = any(context.symbol(name) in context.setting.defined for name in link.symbols())
        if is_solved and _either_sign(link) != link:
            yield Reading("convention", _EITHER, _either_sign(link))
        return
    if doubtful:
        yield Reading("rival", f"with {', '.join(doubtful)} varying too", link, all_vary=True)
    if link.other:
        left, right = link.other
        name = f"read as {spelt(left)} {link.relation} {spelt(right)}"
        yield Reading("rival", name, link._replace(left=left, right=right, other=None))
    turned = _changed(
        link, lambda x: x._replace(parts=(negative(x.parts[0]),)) if x.kind == "rotation" else x
    )
    candidates = [
        Reading(
            "rival",
            "with arccot between 0 and π",
            _calls(link, "acot", lambda x: difference(over(_PI, TWO), call("atan", x))),
        ),
        Reading(
            "rival",
            "with sinc x as sin(πx)/(πx)",
            _calls(link, "sinc", lambda x: call("sinc", times(_PI, x))),
        ),
        Reading("doubt", "with log to the base 10", _calls(link, "log", lambda x: call("lg", x))),
        Reading("convention", "with R as turning the vector, not the frame", turned),
        Reading("convention", "with j as the imaginary unit", _with_j_imaginary(link, context)),
        Reading("rival", "with P as the associated function", _associated(link, 1)),
        Reading("doubt", "with P as the associated function, with its sign", _associated(link, -1)),
        Reading("convention", "with γ as Euler's constant", _with_eulers_constant(link, context)),
        Reading("convention", "with the angle between the vectors", _with_their_angle(link, context)),
        Reading("convention", "with v as the rate of r", _with_velocity(link, context)),
        Reading("convention", "with the unit as a label of the result", measures.as_a_label(link) or link),
        Reading("doubt", _EITHER, link if has_two_signs(link.left) else _either_sign(link)),
    ]
    yield from (reading for reading in candidates if reading.link != link)


def _associated(link: Link, sign: int) -> Link:
    """P_l^m(x) may be a power of Legendre's polynomial, or the associated function of order m."""

    def changed(node: Node) -> Node:
        if node.kind != "power" or not node.text or node.parts[0].text != "legendre":
            return node
        polynomial, order = node.parts
        root = call("sqrt", difference(ONE, squared(polynomial.parts[1])))
        factor = Node("power", "", (root if sign > 0 else negative(root), order))
        return times(factor, Node("slope", "'" * min(int(order.text), 200), (polynomial,)))

    return _changed(link, changed)


def _with_eulers_constant(link: Link, context: Context) -> Link:
    letters = {*link.left.free_letters(), *link.right.free_letters()}
    if letters != {"gamma"} or "gamma" in context.names:
        return link
    return _changed(link, lambda node: Node("constant", "γ") if node == symbol("gamma") else node)


def _with_their_angle(link: Link, context: Context) -> Link:
    """As in a·b = ab cos θ."""
    vectors = [symbol(name) for name in link.symbols() if is_bold(name)]
    angles = {
        node.parts[0] for node in link.walk() if node.kind == "call" and node.text in ("cos", "sin", "tan")
    }
    if (
        len(vectors) != 2
        or len(angles) != 1
        or (angle := angles.pop()).kind != "symbol"
        or angle.text in context.names
    ):
        return link
    dot = Node("product", "", (vectors[0], Node("times", "·"), vectors[1]))
    between = call("acos", over(dot, times(*(call("abs", vector) for vector in vectors))))
    return _changed(link, lambda node: between if node == angle else node)


def _with_j_imaginary(link: Link, context: Context) -> Link:
    raised = any(node[:2] == ("call", "exp") and "j" in node.free_letters() for node in link.walk())
    if not raised or "j" in context.names or any(node.running == "j" for node in link.walk()):
        return link
    return _changed(link, lambda node: Node("constant", "i") if node == symbol("j") else node)


def _with_velocity(link: Link, context: Context) -> Link:
    letters, v, a = link.symbols(), in_bold("v"), in_bold("a")
    moves = any(node.kind == "derivative" and symbol(TIME) in node.parts[1:] for node in link.walk())
    moves = moves or any("dot{" in name for name in letters)
    if not moves or not {POSITION, v} <= set(letters) or {v, "v", "v_x"} & context.names:
        return link
    rates = {v: 1, f"\\dot{{{v}}}": 2, a: 2}
    changes = {
        symbol(name): Node("derivative", "d", (symbol(POSITION), *[symbol(TIME)] * order))
        for name, order in rates.items()
    }
    changes[symbol("v")] = call("abs", changes[symbol(v)])
    return _changed(link, lambda node: changes.get(node, node))


def _either_sign(link: Link) -> Link:
    """A ± in one side alone may give the roots of an equation."""
    if has_two_signs(link.left) == has_two_signs(link.right) or link.relation != "=":
        return link

    def signed(minus: str) -> Node:
        def settled(node: Node) -> Node:
            if node.kind != "signed" or node.text not in "±∓":
                return node
            return negative(node.parts[0]) if node.text == minus else node.parts[0]

        one = _changed(link, settled)
        return difference(one.left, one.right)

    return link._replace(left=times(signed("±"), signed("∓")), right=ZERO)
