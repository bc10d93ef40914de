"""Which letters of a formula are vectors, matrices or complex numbers, and what their entries are called."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from . import frames
from .building import TWO, call, column, difference, matrix, over, symbol, times, total, whole_number
from .components import Array, identity, worked_out
from .errors import Unreadable
from .letters import AXES, POSITION, entry, in_bold, in_plain_type, is_bold, is_capital, letter
from .syntax import Node

NAMED = ("symbol", "element", "entry", "application")
_IDENTITY = re.compile(r"(?:I|\\math(?:bf|bb)\{I\})(?:_[2-9n])?")
_OF_A_MATRIX = (("postfix", "T"), ("postfix", "-T"), ("call", "det"), ("call", "trace"))
_OF_A_COMPLEX = (("call", "Re"), ("call", "Im"), ("call", "conj"), ("call", "arg"), ("postfix", "*"))
_SCALE_FACTORS = ("lambda", "alpha", "mu", "sigma", "t", "k", "c", "n", "s")


@dataclass(frozen=True)
class Roles:
    """`letters` are all that have been met. They say how components are named, and in which frame."""

    vectors: frozenset[str] = frozenset()
    matrices: frozenset[str] = frozenset()
    identities: frozenset[str] = frozenset()
    complex_numbers: frozenset[str] = frozenset()
    letters: frozenset[str] = frozenset()
    dimension: int = 3
    has_own_size: bool = False  # whether the formula fixes the dimension

    @cached_property
    def frame(self) -> frames.Frame:
        return frames.frame_of(self.vectors, self.letters, has_matrices=bool(self.matrices))

    def written_out(self, node: Node) -> Node:
        """With arrays for the letters of vectors and matrices, and x + iy for complex ones."""
        node = node.mapped(self.written_out)
        name, size = node.text, range(1, self.dimension + 1)
        if node.kind not in NAMED:
            return node
        if name in self.identities:
            order = letter(name).lower
            return matrix(identity(int(order) if order.isdigit() else self.dimension).rows)
        if name in self.matrices:
            return matrix([node._replace(text=entry(name, f"{j}{k}")) for k in size] for j in size)
        if name in self.complex_numbers:
            real, imaginary = (node._replace(text=f"{part} {name}") for part in ("Re", "Im"))
            return total([real, times(Node("constant", "i"), imaginary)])
        return self._vector(node) if name in self.vectors else node

    def _vector(self, node: Node) -> Node:
        if node.kind == "symbol" and node.text in self.frame.vectors:
            return column(self.frame.vectors[node.text][: self.dimension])
        if ends := re.fullmatch(r"\\mathbf\{([A-Z])([A-Z])\}", node.text):  # from one point to another
            start, end = (self._vector(node._replace(text=in_bold(point))) for point in ends.groups())
            return difference(end, start)
        radial = frames.direction(node.text) == "r"
        bare = letter(POSITION) if radial else letter(node.text).without("hat")
        if bare and is_bold(node.text) and not self.matrices:
            vector = self._vector(node._replace(text=bare.name))
            return over(vector, call("abs", vector))
        return column(node._replace(text=name) for name in self._components(node))

    def _components(self, node: Node) -> list[str]:
        name, digits = node.text, [str(k + 1) for k in range(self.dimension)]
        plain, met = in_plain_type(name), self.letters
        numbered = any(
            entry(name, k) in met and in_bold(entry(name, k)) not in met for k in [*digits, *"ijk"]
        )
        if numbered or self.matrices or self.dimension > 3 or plain in AXES:
            return [entry(name, k) for k in digits]
        own_axes = any(entry(name, axis) in met or in_bold(axis) in met for axis in AXES)
        is_position = name == POSITION and node.kind == "symbol" and not own_axes
        return [axis if is_position else entry(name, axis) for axis in AXES[: self.dimension]]


def _named(nodes: Iterable[Node]) -> set[str]:
    return {x.text for node in nodes for x in node.walk() if x.kind in NAMED}


def _operands(node: Node) -> Iterator[str]:
    """The letters that stand where a vector or a matrix could."""
    if node.kind in NAMED:
        yield node.text
    elif node.kind in ("sum", "product"):
        for part in node.parts:
            yield from _operands(part)
    elif node.kind in (
        "signed",
        "postfix",
        "power",
        "quotient",
        "derivative",
        "differential",
        "big",
        "indexed",
    ) or (node.kind == "call" and node.text in ("det", "trace", "abs")):
        yield from _operands(node.parts[0])


def _edge(node: Node, end: int) -> str:
    """The letter with which a factor starts or ends, if it is a vector or a matrix when that letter is."""
    while node.kind in ("signed", "power", "quotient", "derivative", "postfix", "product"):
        if node.kind == "power" and whole_number(node.parts[1]) == 2:
            break
        if node.kind == "product" and any(part.kind == "times" for part in node.parts):
            break
        node = node.parts[end if node.kind == "product" else 0]
    return node.text if node.kind in NAMED else ""


def _neighbours(nodes: Sequence[Node]) -> Iterator[tuple[Node, Node]]:
    for node in nodes:
        if node.kind == "product":
            yield from pairwise(node.parts)


def _is_directed(node: Node) -> bool:
    if node.kind == "sum":
        return any(map(_is_directed, node.parts))
    return node.kind in ("matrix", "rotation") or is_bold(_edge(node, -1))


def roles_of(sides: Sequence[tuple[Node, Node]], known: Roles) -> Roles:
    """By the conventions in the manual. What is `known` from earlier formulas stays."""
    tops = [side for pair in sides for side in pair]
    nodes, names = [node for side in tops for node in side.walk()], _named(tops)
    numbered = {entry(node.text, "1") for node in nodes if node.kind == "entry"}
    roles = replace(known, letters=known.letters | names | numbered)
    roles = replace(roles, complex_numbers=roles.complex_numbers | _complex_numbers(nodes, names))
    matrices = _matrices(tops, nodes) - known.vectors | known.matrices
    square = [node for node in nodes if node.kind == "matrix" and len(node.parts[0].parts) > 1]
    outer = any(node[:2] in (("postfix", "T"), ("call", "diag")) or node.kind == "rotation" for node in nodes)
    inertia = {_edge(x, -1) for x, y in _neighbours(nodes) if "omega" in _edge(y, 0)}
    identities = {x for x in names - inertia if _IDENTITY.fullmatch(x) and (matrices or square or outer)}
    vectors = {name for name in names if is_bold(name)} - matrices - identities
    roles = replace(
        roles,
        vectors=known.vectors | vectors,
        matrices=frozenset(matrices - identities),
        identities=known.identities | identities,
    )
    return _with_plain_vectors(_with_dimension(roles, nodes), sides, nodes)


def _complex_numbers(nodes: Sequence[Node], names: set[str]) -> set[str]:
    marked = [node.parts[0] for node in nodes if node[:2] in _OF_A_COMPLEX]
    # Over capitals, a bar marks a segment.
    marked = [
        node for node in marked if not any(map(is_capital, node.symbols())) or call("conj", node) not in nodes
    ]
    if not marked:
        return set()
    usual = {name for name in names if letter(name).stem in ("z", "w")}
    # Under Re, Im or a bar, letters are complex unless an i shows them to be the real parts.
    return usual | {
        name
        for node in marked
        if not any(x == Node("constant", "i") or x.text in usual for x in node.walk())
        for name in _operands(node)
        if not is_bold(name)
    }


def _matrices(tops: Sequence[Node], nodes: Sequence[Node]) -> set[str]:
    found = {name for node in nodes if node[:2] in _OF_A_MATRIX for name in _operands(node.parts[0])}
    found |= {
        name
        for node in nodes
        if node.kind == "power" and whole_number(node.parts[1]) not in (None, 2)
        for name in _operands(node.parts[0])
        if is_bold(name) and not any(x.kind in ("times", "call") for x in node.parts[0].walk())
    }
    found |= _inverted_capitals(nodes)
    dotted = {_edge(x, -1) for x, y in _neighbours(nodes) if y.kind == "times"}
    dotted |= {_edge(y, 0) for x, y in _neighbours(nodes) if x.kind == "times"}
    for first, second in _neighbours(nodes):
        if _is_directed(first) and _is_directed(second):
            found |= {name for name in _operands(first) if is_bold(name)} - dotted
    found = set(filter(is_capital, found))
    fields = {name for node in nodes if node.kind == "nabla" for name in _operands(node.parts[0])}
    fields |= {_edge(x, -1) for x, y in _neighbours(nodes) if y == Node("times", "×")} - found
    styles = {is_bold(name) for name in found}
    others = {name for side in tops for name in _operands(side) if is_capital(name)}
    # Bold capitals beside a matrix are matrices too, unless the formula is one between vectors.
    acts = any(is_bold(name) and not is_capital(name) for side in tops for name in _operands(side))
    alone = {side.text for side in tops if side.kind == "symbol" and acts}
    return found | {name for name in others - fields - alone if is_bold(name) in styles}


def _inverted_capitals(nodes: Sequence[Node]) -> set[str]:
    """Nobody writes A A⁻¹ = I or (AB)⁻¹ = B⁻¹A⁻¹ of numbers."""
    letters = [node.text for node in nodes if node.kind == "symbol"]
    bases = [x.parts[0] for x in nodes if x.kind == "power" and whole_number(x.parts[1]) == -1]
    repeated = {name for base in bases for name in _operands(base) if letters.count(name) > 1}
    compound = all(map(is_capital, letters)) and any(base.kind == "product" for base in bases)
    return repeated if compound or (letters.count("I") and "I" not in repeated) else set()


def _with_dimension(roles: Roles, nodes: Sequence[Node]) -> Roles:
    sizes = {len(node.parts) for node in nodes if node.kind in ("matrix", "list") and node.text != "⟨"}
    sizes |= {len(node.parts[0].parts) for node in nodes if node.kind == "matrix"}
    sizes |= {int(letter(name).lower) for name in roles.identities if letter(name).lower.isdigit()}
    if any(node.kind in ("rotation", "nabla") or node == Node("times", "×") for node in nodes):
        sizes.add(3)
    sizes -= {1}
    if not sizes:
        return roles
    return replace(roles, dimension=3 if 3 in sizes else min(sizes), has_own_size=True)


def _with_plain_vectors(roles: Roles, sides: Sequence[tuple[Node, Node]], nodes: Sequence[Node]) -> Roles:
    """Where matrices are in plain type, so are vectors: what is transposed, or what a matrix acts on."""
    found = {
        node.parts[0].text for node in nodes if node[:2] == ("postfix", "T") and node.parts[0].kind in NAMED
    }
    found |= {
        second.text
        for first, second in _neighbours(nodes)
        if second.kind in NAMED and second.text not in _SCALE_FACTORS
        if _edge(first, -1) in roles.matrices | found and not is_bold(_edge(first, -1))
        if _edge(first, -1) in roles.matrices or first[:2] == ("postfix", "T")
    }
    found |= {
        product.parts[-2].text
        for product in nodes
        if product.kind == "product" and product.parts[-1][:2] == ("postfix", "T")
        if product.parts[-2].kind in NAMED and product.parts[-2].text not in _SCALE_FACTORS
        if _edge(product, -1) in found
    }
    found = {name for name in found if not is_capital(name) and not is_bold(name)}
    if not found:
        return roles
    roles = replace(roles, vectors=roles.vectors | found)
    sums = [node.parts for node in reversed(nodes) if node.kind == "sum"]
    for terms in [*sums, *sides] * 2:
        if any(_is_column(term, roles) for term in terms):
            added = {_edge(term, -1) for term in terms if not _is_column(term, roles)} - roles.matrices - {""}
            roles = replace(roles, vectors=roles.vectors | added)
    return roles


def _is_column(term: Node, roles: Roles) -> bool:
    try:
        value = worked_out(roles.written_out(term))
    except Unreadable:
        return False
    return isinstance(value, Array) and value.shape[1] == 1


def with_marks_read(sides: Sequence[Node], known: Roles) -> dict[Node, Node]:
    """What to put for a hat that marks a unit vector, and for a bar or a star that marks a conjugate."""
    nodes = [node for side in sides for node in side.walk()]
    names = _named(sides)
    hats = {name for name in names if letter(name).without("hat") and not is_bold(name)}
    multiplied = {_edge(x, -1) for x, y in _neighbours(nodes) if y.kind == "times" and _edge(x, -1) in hats}
    directed = any(map(is_bold, names)) or any(node.kind in ("nabla", "list") for node in nodes)
    beside = any(x.kind == "times" and _edge(y, 0) in hats for x, y in _neighbours(nodes)) and multiplied
    estimates = any(node[:2] == ("postfix", "T") for node in nodes)
    axes = sum(bool(frames.direction(in_bold(name))) for name in hats) > 1
    changes = {
        symbol(name): symbol(in_bold(name))
        for name in hats
        if in_bold(name) in known.vectors or ((directed or beside or axes) and not estimates)
    }
    norms = [node for node in nodes if node.kind == "indexed" and node.parts[0][:2] == ("call", "abs")]
    changes |= {norm: norm.parts[0] for norm in norms if norm.parts[1:] == (TWO,) and not hats}
    is_complex = any(node[:2] in _OF_A_COMPLEX or node == Node("constant", "i") for node in nodes)
    for name in names:
        parts = letter(name)
        bare = parts._replace(upper="") if parts.upper == "^{*}" else parts.without("bar")
        if bare and not is_bold(name):
            measured = call("abs", symbol(bare.name)) in nodes
            usual = bare.stem in ("z", "w") and (is_complex or bare.name in names)
            if usual or (is_complex and bare.name in names) or measured or bare.name in known.complex_numbers:
                changes[symbol(name)] = call("conj", symbol(bare.name))
    return changes
