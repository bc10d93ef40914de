"""From formulas as they were read to equations between real numbers, by the conventions of the manual."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from .building import call, symbol
from .components import Array, alike, described, worked_out
from .errors import Unreadable
from .letters import POSITION, in_bold, is_bold, is_capital, letter
from .parsing import Link
from .rates import with_rates
from .roles import Roles, roles_of, with_marks_read
from .runs import with_runs
from .sequences import with_sequences
from .syntax import Node
from .vocabulary import FORMAT_1

__all__ = ["Interpretation", "Roles", "interpret"]


@dataclass(frozen=True)
class Interpretation:
    """`links` have their dots and primes as derivatives, and still one letter for each vector or matrix."""

    links: list[Link]
    roles: Roles
    declared: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # x(t) gives x: (t,)
    primed_by: str = ""

    @cached_property
    def lengths(self) -> dict[str, Node]:
        """The plain letters that are the lengths of vectors, each with its value."""
        roles, found = self.roles, {}
        nodes = [node for link in self.links for node in link.walk()]
        in_space = any(node.kind == "nabla" for node in nodes) or in_bold("\\hat{r}") in roles.vectors
        for name in dict.fromkeys(node.text for node in nodes if node.kind == "symbol"):
            bold = in_bold(name)
            if name == "r" and in_space and not roles.frame.is_curved and not roles.matrices:
                roles = replace(roles, vectors=roles.vectors | {POSITION})
            if not is_bold(name) and bold in roles.vectors and bold not in roles.frame.vectors:
                found[name] = _number(worked_out(roles.written_out(call("abs", symbol(bold)))))
        return found

    @property
    def notes(self) -> list[str]:
        roles = self.roles
        met = {node.text for link in self.links for node in link.walk()}
        kinds = {"matrices": roles.matrices, "complex": roles.complex_numbers}
        kinds["vectors"] = frozenset(name for name in roles.vectors if not is_bold(name))
        said = [
            f"read as {kind}: {', '.join(sorted(names & met))}"
            for kind, names in kinds.items()
            if names & met
        ]
        said += [f"{name} is read as the length of {in_bold(name)}" for name in self.lengths]
        said += [f"a prime is read as a derivative by {self.primed_by}"] * bool(self.primed_by)
        return [*said, *filter(None, [roles.frame.note])]

    def letters_of(self, name: str) -> list[str]:
        """The real letters that a letter is made of."""
        return (self.lengths.get(name) or self.roles.written_out(symbol(name))).symbols()

    def written_out(self, link: Link) -> Link:
        if self.roles.frame.is_curved and any(node.kind == "nabla" for node in link.walk()):
            raise Unreadable("∇ is read in Cartesian coordinates, not beside polar unit vectors", link.offset)
        return link._replace(left=self.roles.written_out(link.left), right=self.roles.written_out(link.right))

    def scalars(self, link: Link, *, keep_lengths: bool = False) -> list[Link]:
        """One of `links`, as a link for each component. Derivatives, units and i are still in them."""
        link = self.written_out(link)
        changes = {} if keep_lengths else {symbol(name): value for name, value in self.lengths.items()}
        sides = [worked_out(side.replaced(changes) if changes else side) for side in (link.left, link.right)]
        if not (shaped := alike(sides)):
            raise Unreadable(f"the left side is {described(sides[0])}, and the right {described(sides[1])}")
        left, right = (side.entries if isinstance(side, Array) else [side] for side in shaped)
        if len(left) > 1 and link.relation not in "=≈":
            raise Unreadable(f"{link.relation} is not read between vectors or matrices", link.offset)
        return [link._replace(left=x, right=y, other=None) for x, y in zip(left, right, strict=True)]


def _number(value: Node | Array) -> Node:
    if isinstance(value, Array):
        raise Unreadable(f"{described(value)} stands where a number is needed")
    return value


def interpret(
    links: Sequence[Link],
    roles: Roles | None = None,
    *,
    names: Collection[str] = (),
    defined: Collection[str] = (),
    counted: Collection[str] = (),
    shorthands: Mapping[str, Node] | None = None,
    primed_by: str = "",
) -> Interpretation:
    """Links that are read together, such as a claim and its premises, with the `roles` of earlier ones.

    `names` are bound, as for the parser. Of them, `defined` are given by formulas, and `counted` are whole
    numbers. `shorthands` stand for vectors, matrices and the like. With `primed_by`, primes are derivatives.
    """
    roles, shorthands = roles or Roles(), shorthands or {}
    sides = [side for link in links for side in (link.left, link.right)]
    declared: dict[str, tuple[str, ...]] = {}
    for _ in range(len(shorthands) + 1):
        if FORMAT_1 not in names:
            sides, found, primed_by = with_rates(sides, names, [*defined, *shorthands], primed_by)
            declared |= found
            marks = with_marks_read([*sides, *shorthands.values()], roles)
            sides = [side.replaced(marks) for side in sides] if marks else sides
        changes = _expansions(sides, shorthands)
        if not changes:
            break
        sides = [side.replaced(changes) for side in sides]
    if FORMAT_1 not in names:
        _require_no_mean([node for side in sides for node in side.walk()])
    if "∑" not in names:  # there, sums run over the observations
        if any(node.kind == "dots" for side in sides for node in side.walk()):
            sides = [with_runs(side, names) for side in sides]
        sides = with_sequences(sides, counted)
    pairs = list(zip(sides[::2], sides[1::2], strict=True))
    typed = [link._replace(left=left, right=right) for link, (left, right) in zip(links, pairs, strict=True)]
    return Interpretation(typed, roles_of(pairs, roles), declared, primed_by)


def _require_no_mean(nodes: Sequence[Node]) -> None:
    letters = {letter(node.text).stem for node in nodes if node.kind == "symbol"}
    barred = [x.parts[0] for x in nodes if x[:2] == ("call", "conj") and x.parts[0].kind != "symbol"]
    is_complex = letters & {"z", "w"} or any(
        x[:2] in (("constant", "i"), ("call", "Re"), ("call", "Im")) for x in nodes
    )
    if not is_complex and any(not any(map(is_capital, node.symbols())) for node in barred):
        raise Unreadable("a bar over a formula may be a mean or a conjugate; call a complex letter z or w")


def _expansions(sides: Sequence[Node], shorthands: Mapping[str, Node]) -> dict[Node, Node]:
    """A vector that is defined brings its length, its unit vector and its components with it."""
    changes: dict[Node, Node] = {}
    for name in {name for side in sides for name in side.symbols()} if shorthands else ():
        parts = letter(name)
        hatless, whole = parts.without("hat"), in_bold(parts._replace(lower="").name)
        if name in shorthands:
            changes[symbol(name)] = shorthands[name]
        elif in_bold(name) in shorthands:
            changes[symbol(name)] = call("abs", shorthands[in_bold(name)])
        elif hatless and (vector := shorthands.get(in_bold(hatless.name))):
            changes[symbol(name)] = Node("quotient", "", (vector, call("abs", vector)))
        elif whole in shorthands and not is_bold(name) and parts.lower in tuple("xyz123"):
            changes[symbol(name)] = Node("indexed", "", (shorthands[whole], symbol(parts.lower)))
    return changes
