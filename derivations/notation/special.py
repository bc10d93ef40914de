"""Functions that are written as a letter: Γ, ζ, J_n, P_n, T_n, K and E, and the rotations R_1, R_2, R_3."""

from collections.abc import Callable

from .conventions import is_special
from .errors import Unreadable
from .letters import in_plain_type, letter
from .syntax import Node

_WITH_AN_ORDER = {
    "J": ("besselj", "Bessel's function"),
    "Y": ("bessely", "Bessel's function of the second kind"),
    "P": ("legendre", "Legendre's polynomial"),
    "T": ("chebyshevt", "Chebyshev's polynomial"),
    "U": ("chebyshevu", "Chebyshev's polynomial of the second kind"),
}


def special(node: Node, read_index: Callable[[str], Node], notes: list[str]) -> Node:
    """The call that an application stands for, or the application itself."""
    parts, arguments = letter(in_plain_type(node.text)), node.parts
    if node.text in ("F", "E") and len(arguments) == 2 and {"k", "m"} & set(arguments[1].symbols()):
        return Node("call", f"elliptic_{node.text.lower()}", (arguments[0], _parameter(node, notes)))
    if not is_special(node.text) or len(arguments) != 1:
        return node
    if parts.stem in ("K", "E"):
        return Node("call", f"elliptic_{parts.stem.lower()}", (_parameter(node, notes),))
    if parts.stem == "R":
        return Node("rotation", str("123xyz".index(parts.lower) % 3), arguments)
    if parts.stem not in _WITH_AN_ORDER:
        notes.append(f"{parts.stem} is read as the {parts.stem.lower()} function")
        call = Node("call", parts.stem.lower(), arguments)
        return Node("slope", "'" * parts.primes, (call,)) if parts.primes else call
    function, called = _WITH_AN_ORDER[parts.stem]
    try:
        call = Node("call", function, (read_index(parts.lower), *arguments))
    except Unreadable:
        return node
    notes.append(f"{parts.stem} is read as {called}")
    return Node("slope", "'" * parts.primes, (call,)) if parts.primes else call


def _parameter(node: Node, notes: list[str]) -> Node:
    argument = node.parts[-1]
    if "m" in argument.symbols():
        notes.append(f"{node.text} is read as an elliptic integral of the parameter m = k²")
        return argument
    notes.append(f"{node.text} is read as an elliptic integral of the modulus k")
    return Node("power", "", (argument, Node("number", "2")))
