"""From a statement's tokens to its links: a = b = c is a = b and b = c."""

from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import lark

from .conventions import resolved
from .errors import Unreadable
from .layout import Statement
from .special import special
from .syntax import Node, Token, spelt
from .terms import Reader
from .tokens import tokenize
from .vocabulary import FORMAT_1

_EQUALS = ("≡", ":=", "=:")


class Link(NamedTuple):
    left: Node
    relation: str
    right: Node
    text: str  # as it was written
    offset: int
    notes: tuple[str, ...]
    defines: bool = False  # written with := or, of a new letter, with ≡
    other: tuple[Node, Node] | None = None  # the sides under a second honest reading of a number
    given: tuple[str, ...] = ()  # the conditions and premises under which it is claimed
    unread: tuple[str, ...] = ()  # words beside it that may narrow the claim

    @property
    def read_as(self) -> str:
        return f"{spelt(self.left)} {self.relation} {spelt(self.right)}"

    def symbols(self) -> list[str]:
        return list(dict.fromkeys(self.left.symbols() + self.right.symbols()))

    def walk(self) -> Iterator[Node]:
        yield from self.left.walk()
        yield from self.right.walk()


class _Feed(lark.lexer.Lexer):
    def __init__(self, configuration: Any) -> None:
        """The tokens come ready made."""

    def lex(self, data: Any) -> Iterator[lark.Token]:  # type: ignore[override]
        yield from data


@cache
def _parser() -> lark.Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="lalr", lexer=_Feed, maybe_placeholders=True)


def sides(statement: Statement, names: Collection[str]) -> tuple[list[Node], list[int], list[list[str]]]:
    """Each side, the places of the relations between them, and each side's notes.

    In `names`, that of a function ends in "(".
    """
    tokens = resolved(statement.tokens, names)
    cuts = [index for index, token in enumerate(tokens) if token.kind == "RELATION"]
    found, notes = [], []
    for first, last in zip([0, *(cut + 1 for cut in cuts)], [*cuts, len(tokens)], strict=True):
        reader = Reader(tokens, stored=FORMAT_1 in names)
        try:
            found.append(reader.node(_parse(statement, tokens, first, last)))
        except RecursionError:
            raise Unreadable("the formula is nested too deeply", tokens[first].start) from None
        _require_whole(found[-1], tokens[first].start, FORMAT_1 in names)
        notes.append([token.note for token in tokens[first:last] if token.note] + reader.notes)
    shared: list[str] = []
    return _settled(found, names, shared), cuts, [own + shared for own in notes]


def links(statement: Statement, names: Collection[str]) -> list[Link]:
    nodes, cuts, notes = sides(statement, names)
    others = nodes
    if any(token.other for token in statement.tokens):
        tokens = [token._replace(value=token.other or token.value) for token in statement.tokens]
        others = sides(statement._replace(tokens=tokens), names)[0]
    starts, found = [0, *(cut + 1 for cut in cuts), len(statement.tokens) + 1], []
    for k, cut in enumerate(cuts):
        text, offset = statement.text(starts[k], starts[k + 2] - 1), statement.tokens[starts[k]].start
        said = tuple(dict.fromkeys(notes[k] + notes[k + 1]))
        sign, (left, right) = statement.tokens[cut].value, nodes[k : k + 2]
        other = None if others[k : k + 2] == [left, right] else (others[k], others[k + 1])
        if sign == "=:" or (sign == "≡" and _is_named(right, left) and not _is_named(left, right)):
            left, right = right, left
        defines = sign in (":=", "=:") or (sign == "≡" and _is_named(left, right))
        found.append(Link(left, "=" if sign in _EQUALS else sign, right, text, offset, said, defines, other))
    return found


def _is_named(name: Node, value: Node) -> bool:
    return name.kind in ("symbol", "application") and all(x.text != name.text for x in value.walk())


def _parse(statement: Statement, tokens: list[Token], first: int, last: int) -> Any:
    if first == last:
        relation = tokens[min(first, len(tokens) - 1)]
        raise Unreadable(f"a side of {relation.value} is missing", relation.start)
    feed: Any = [
        lark.Token(token.kind, token.value, start_pos=first + k)
        for k, token in enumerate(tokens[first:last])
        if token.kind != "NOTHING"
    ]
    try:
        return _parser().parse(feed)
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            raise Unreadable("the side breaks off here", tokens[last - 1].start) from None
        token = tokens[error.token.start_pos or 0]
        written = statement.source[token.start : token.end]
        if token.kind == "STRANGE":
            raise Unreadable(
                f"{token.value if len(token.value) > 1 else repr(token.value)} is not known", token.start
            ) from None
        raise Unreadable(f"{written or token.value} was not expected here", token.start) from None


def _require_whole(side: Node, offset: int, stored: bool) -> None:
    for node in side.walk():
        if node.kind in ("operator", "derivation"):
            raise Unreadable(
                "a higher differential, or a d with nothing after it, stands outside a derivative", offset
            )
        if node == Node("nabla", "bare"):
            raise Unreadable("nothing follows ∇", offset)
        if node.kind == "list" and stored:
            raise Unreadable("a comma stands in brackets that belong to no function", offset)


def _settled(sides: list[Node], names: Collection[str], notes: list[str]) -> list[Node]:
    """With the special functions named, and e as Euler's number where it is the value of a limit or a sum."""

    def named(node: Node) -> Node:
        node = node.mapped(named)
        known = node.kind == "application" and f"{node.text}(" not in names
        return special(node, index_of, notes) if known else node

    e, nodes = Node("symbol", "e"), [node for side in sides for node in side.walk()]
    bodies = [node.parts[0] for node in nodes if node.kind in ("limit", "big")]
    alone = all(node == e for node in nodes if node.kind == "symbol")
    decimal = alone and any(node.kind == "number" and node.text.startswith("2.7") for node in nodes)
    outside = bodies and not any(e in body.walk() for body in bodies)
    if e in nodes and "e" not in names and FORMAT_1 not in names and (decimal or outside):
        notes.append("e is read as Euler's number")
        sides = [side.replaced({e: Node("constant", "e")}) for side in sides]
    return list(map(named, sides)) if any(node.kind == "application" for node in nodes) else sides


@lru_cache(maxsize=1024)
def index_of(text: str) -> Node:
    """An index such as `k+1` as a formula. Two indices, as in `i,j`, are a list."""
    tokens = [
        token._replace(kind="AND") if token.kind == "COMMA" else token
        for token in tokenize(f"({text.replace(',', ', ')})")
    ]
    return Reader(tokens).node(_parse(Statement(text, tokens), tokens, 0, len(tokens)))
