"""From the parse tree to a formula."""

from typing import Any

from .building import ONE
from .errors import Unreadable
from .factors import Item, Term, called, is_directed, quotient
from .syntax import Node, Token, product, spelt


def _ends_in_differential(node: Node) -> bool:
    return node.kind == "differential" or (
        node.kind in ("product", "signed") and _ends_in_differential(node.parts[-1])
    )


def _open_ended(term: Node) -> Node | None:
    """The integral or limit with which a term ends."""
    while term.kind in ("signed", "product"):
        term = term.parts[-1]
    return term if term.kind == "limit" or term[:2] == ("big", "integral") else None


def _reaching(terms: list[Node]) -> list[Node]:
    """An integral reaches to its differential, and a limit over the terms that hold its variable."""
    for k, term in enumerate(terms[:-1]):
        if not (head := _open_ended(term)):
            continue
        if head.kind == "limit":
            held = [j for j in range(k + 1, len(terms)) if head.parts[1].text in terms[j].free_letters()]
            last = max(held, default=k)
            body = Node("sum", "", (head.parts[0], *terms[k + 1 : last + 1]))
        elif not any(node.kind == "differential" for node in head.walk()):
            last = next((j for j in range(k + 1, len(terms)) if _ends_in_differential(terms[j])), k)
            step = next((x for x in terms[last].walk() if x.kind == "differential"), ONE)
            inner = (head.parts[0], *terms[k + 1 : last], terms[last].replaced({step: ONE}))
            body = product([Node("sum", "", inner), step])
        else:
            continue
        if last > k:
            wider = head._replace(parts=(body, *head.parts[1:]))
            return _reaching([*terms[:k], term.replaced({head: wider}), *terms[last + 1 :]])
    return terms


class Reader:
    """Reads the trees of one statement. `notes` gathers the places where another reading was plausible."""

    def __init__(self, tokens: list[Token], *, stored: bool = False) -> None:
        self._tokens, self.stored = tokens, stored
        # Among numbers, · and × are one product. Their kind is kept only where it may matter.
        self.keeps_products = any(
            token.kind == "NABLA"
            or token[:2] in (("OPEN", "matrix"), ("BANG", "T"))
            or (token[:2] == ("AND", ",") and not stored)
            or (token.kind in ("SYMBOL", "NAME") and is_directed(Node("symbol", token.value), stored=stored))
            for token in tokens
        )
        self.notes: list[str] = []

    def _token(self, leaf: Any) -> Token:
        while hasattr(leaf, "children"):
            leaf = leaf.children[0]
        return self._tokens[int(leaf.start_pos)]

    def node(self, tree: Any) -> Node:
        if not hasattr(tree, "children"):
            return Node(tree.type.lower(), str(tree))
        first, *rest = tree.children
        match tree.data:
            case "start":
                return self.node(first)
            case "sum":
                return self._sum(tree.children)
            case "ratio":
                return Node("ratio", "", tuple(map(self.node, tree.children[::2])))
            case "term":
                return Term([self._item(child) for child in tree.children], self).whole()
            case "group":
                inner = tuple(map(self.node, rest[::2]))
                if first in ("matrix", "determinant"):
                    matrix = self._matrix(inner, rest[1::2], self._token(first))
                    return matrix if first == "matrix" else Node("call", "det", (matrix,))
                if len(inner) > 1:
                    return Node("list", str(first), inner)
                function = {"|": "abs", "⌊": "floor", "⌈": "ceiling"}.get(str(first))
                return Node("call", function, inner) if function else inner[0]
            case "fraction":
                top, bottom = map(self.node, rest)
                return Node("binomial", "", (top, bottom)) if first == "binomial" else quotient(top, bottom)
            case "root":
                name, inner = {"2": "sqrt", "3": "cbrt"}.get(str(first)), (self.node(rest[0]),)
                index = Node("number" if first.isdigit() else "symbol", str(first))
                return Node("call", name, inner) if name else Node("root", "", (*inner, index))
            case "power":
                exponent = self.node(rest[1])
                return Node("signed", str(rest[0]), (exponent,)) if rest[0] else exponent
            case "call":
                return called(self._token(first), self.node(rest[0]))
        argument = self.node(rest[1])
        applied = Node("application", str(first), argument.parts if argument.kind == "list" else (argument,))
        if rest[0] is None:
            return applied
        if not (power := self.node(rest[0])).text.isdigit():
            raise Unreadable(
                f"a raised {spelt(power)} on the function {first} is not read", self._token(first).start
            )
        return Node("power", "before the bracket", (applied, power))

    def _matrix(self, cells: tuple[Node, ...], separators: list[Any], token: Token) -> Node:
        rows: list[list[Node]] = [[]]
        for cell, separator in zip(cells, separators, strict=True):
            rows[-1].append(cell)
            rows += [[]] * (separator == "row")
        if len({len(row) for row in rows}) > 1:
            raise Unreadable("the rows of this matrix differ in length", token.start)
        return Node("matrix", "", tuple(Node("row", "", tuple(row)) for row in rows))

    def _variable_of(self, expression: Node, token: Token) -> Node:
        """The letter that the limits of [F]_a^b are values of."""
        letters = expression.symbols()
        running = [b.value for a, b in zip(self._tokens, self._tokens[1:], strict=False) if a.kind == "D"]
        for name in (*running, *(letters if len(letters) == 1 else ()), "x", "t"):
            if name in letters:
                return Node("symbol", name)
        raise Unreadable("the limits do not say which letter they are for; write x=a below", token.start)

    def _lowered(self, base: Node, suffixes: tuple[Any, ...]) -> Node:
        first, *rest = suffixes
        lower = self.node(first.children[1])
        named = (
            lower.kind == "list" and self._tokens[int(first.children[1].children[2].start_pos)].value == "="
        )
        if rest and getattr(rest[0], "data", "") == "power" and base[:2] != ("call", "abs"):
            upper = self.node(rest.pop(0))
            ends = lower.parts if named else (self._variable_of(base, self._token(first)), lower)
            node = Node("evaluated", "", (base, *ends, upper.parts[-1] if upper.kind == "list" else upper))
        elif named:
            node = Node("evaluated", "", (base, *lower.parts))
        else:
            node = Node("indexed", "", (base, *(lower.parts if lower.kind == "list" else (lower,))))
        return self.suffixed(node, tuple(rest))

    def _sum(self, children: list[Any]) -> Node:
        terms: list[Node] = []
        signs: list[str] = []
        for child in children:
            if not hasattr(child, "children"):
                signs.append(str(child))
                continue
            term = self.node(child)
            while signs:
                term = term if (sign := signs.pop()) == "+" else Node("signed", sign, (term,))
            terms.append(term)
        terms = _reaching(terms)
        return terms[0] if len(terms) == 1 else Node("sum", "", tuple(terms))

    def _item(self, tree: Any) -> Item:
        token = self._token(tree)
        if not hasattr(tree, "children"):
            return Item(token.kind, token)
        if tree.data == "head":
            lower, power = (child and self.node(child) for child in tree.children[-2:])
            return Item(token.kind, token, lower=lower or None, power=power or None)
        base, suffixes = self.node(tree.children[0]), tuple(tree.children[1:])
        shape = {"OPEN": "bracket", "CONSTANT": "SYMBOL"}.get(token.kind, token.kind)
        if token.value == "{" and base.kind in ("symbol", "number"):
            shape = base.kind.upper()
        return Item(shape, token, self.suffixed(base, suffixes), base, suffixes=suffixes)

    def suffixed(self, base: Node, suffixes: tuple[Any, ...]) -> Node:
        if not suffixes:
            return base
        first, rest = suffixes[0], suffixes[1:]
        if not hasattr(first, "children"):
            return self.suffixed(Node("postfix", str(first), (base,)), rest)
        if first.data == "lower":
            return self._lowered(base, suffixes)
        # 2^3^2 is 2^(3^2), and 2^-3^2 is 2^-(3^2).
        sign, atom = first.children[1:]
        exponent = self.suffixed(self.node(atom), rest)
        exponent = Node("signed", str(sign), (exponent,)) if sign and sign != "+" else exponent
        return (
            Node("call", "exp", (exponent,))
            if base == Node("constant", "e")
            else Node("power", "", (base, exponent))
        )
