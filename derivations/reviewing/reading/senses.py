"""Which letters earlier lines have shown to be vectors and matrices, and so what a link's components are."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...notation.building import column, matrix, symbol
from ...notation.components import Array, worked_out
from ...notation.errors import Unreadable
from ...notation.interpretation import Interpretation, Roles, interpret
from ...notation.letters import AXES, POSITION, entry, is_bold, letter
from ...notation.parsing import Link
from ...notation.syntax import Node, spelt

UNWORKED = "‹"  # opens the name of a quantity that is known only by how it is written
_MEMORY = 40  # lines after which a plain letter that has not been met is a number again


class Scalars(NamedTuple):
    links: list[Link]
    lengths: dict[str, Node]  # the plain letters that are lengths of vectors
    condition: str
    senses: "Senses"  # for the lines after it


@dataclass(frozen=True, eq=False)
class Senses:
    roles: Roles = field(default_factory=Roles)
    shapes: Mapping[str, Node] = field(default_factory=dict)  # the letters that were set equal to arrays
    met: Mapping[str, int] = field(default_factory=dict)  # the last line in which each letter stood

    def scalars(self, link: Link) -> Scalars:
        """Where a link makes no sense with what its letters were, they have taken new meanings."""
        link = link._replace(left=_with_names(link.left), right=_with_names(link.right))
        try:
            return self._scalars(link)
        except Unreadable:
            if not self.shapes and not self.roles.vectors and not self.roles.matrices:
                raise
            return self._without(set(link.symbols()))._scalars(link)

    def after(self, index: int, link: Link) -> "Senses":
        met = {name: k for name, k in self.met.items() if k > index - _MEMORY} | dict.fromkeys(
            link.symbols(), index
        )
        gone = {name for name in self.met if name not in met}
        return replace(self._without(gone) if gone else self, met=met)

    def _without(self, names: set[str]) -> "Senses":
        kinds = ("vectors", "matrices", "identities", "complex_numbers", "letters")
        roles = Roles(**{kind: getattr(self.roles, kind) - names for kind in kinds})
        return replace(
            self, roles=roles, shapes={x: shape for x, shape in self.shapes.items() if x not in names}
        )

    def _scalars(self, link: Link) -> Scalars:
        # Which primes are derivatives cannot be told line by line, and f'(x) is plain enough.
        primed = [name for name in link.symbols() if name.endswith("'")]
        shapes = dict(self.shapes)
        read = interpret([link], self.roles, names=primed, shorthands=shapes)
        if named := _named_array(link, read):
            shapes |= named
            read = interpret([link], self.roles, names=primed, shorthands=shapes)
        roles = read.roles
        if not (roles.vectors or roles.matrices or shapes):
            return Scalars(read.scalars(read.links[0]), {}, "", replace(self, roles=roles))
        alike = _components(read)
        links = [
            one._replace(left=one.left.replaced(alike), right=one.right.replaced(alike))
            for one in read.scalars(read.links[0], keep_lengths=True)
        ]
        lengths = {name: value.replaced(alike) for name, value in read.lengths.items()}
        general = (roles.matrices - shapes.keys()) & set(link.symbols())
        condition = f"the matrices are {roles.dimension} by {roles.dimension}" if general else ""
        return Scalars(links, lengths, condition, replace(self, roles=roles, shapes=shapes))


def _with_names(node: Node) -> Node:
    """A sum with no limits, or an integral over a region, is a quantity of its own, as in ΣF = ma."""
    is_unlimited = node.kind == "big" and len(node.parts) in ((2,) if node.text == "integral" else (1, 2, 3))
    is_marked = (
        node.kind == "indexed" and not any(map(is_bold, node.symbols())) and len(node.parts[0].parts) > 1
    )
    if not is_unlimited and not (is_marked and node.parts[0].kind in ("sum", "derivative")):
        return node.mapped(_with_names)
    plain = re.sub(
        r"[^\w∑∫∏+*/-]|_",
        "",
        spelt(node)
        .replace("\\mathbf", "")
        .replace("'", "ʹ")
        .replace("**", "ˆ")
        .replace("(", "ˈ")
        .replace(")", "ˌ"),
    )
    vectors = sum(is_bold(x.text) for x in node.parts[0].walk())
    is_vector = vectors == 1 and not any(x.kind in ("nabla", "power") or x.text == "abs" for x in node.walk())
    return symbol(f"\\mathbf{{{UNWORKED}{plain}›}}" if is_vector else f"{UNWORKED}{plain}›")


def _named_array(link: Link, read: Interpretation) -> dict[str, Node]:
    """K = (…) makes K an array of that shape, if it is none yet."""
    written = read.written_out(read.links[0])
    if link.left.kind != "symbol" or written.right.kind == "number":
        return {}
    name, value, own = link.left.text, worked_out(written.right), worked_out(written.left)
    if not isinstance(value, Array) or (isinstance(own, Array) and sorted(own.shape) == sorted(value.shape)):
        return {}
    rows, columns = (range(1, size + 1) for size in value.shape)
    if value.shape[1] == 1 or value.loose:
        count = len(value.entries)
        return {name: column(symbol(entry(name, x)) for x in (AXES[:count] if count < 4 else map(str, rows)))}
    return {name: matrix([symbol(entry(name, f"{j}{k}")) for k in columns] for j in rows)}


def _components(read: Interpretation) -> dict[Node, Node]:
    """One name for each component throughout the text, unless the link itself writes another."""
    written = {name for link in read.links for name in link.symbols()}
    changes: dict[Node, Node] = {}
    for name in read.roles.vectors - read.roles.frame.vectors.keys():
        if letter(name).without("hat") and is_bold(name):
            continue
        own = read.letters_of(name)
        if len(own) <= len(AXES) and written.isdisjoint(own):
            usual = AXES if name == POSITION else [entry(name, axis) for axis in AXES]
            changes |= {symbol(old): symbol(new) for old, new in zip(own, usual, strict=False) if old != new}
    return changes
