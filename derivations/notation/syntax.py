"""A formula as it was read, before SymPy reorders it, and its plain spelling."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class Token(NamedTuple):
    kind: str
    value: str
    start: int
    end: int
    space: int = 0  # before it: 0 for none, 1 for a blank, 2 for a space that was asked for
    note: str = ""
    other: str = ""  # a second honest reading of its value


class Node(NamedTuple):
    """`text` is a number, a name, or a sign. The kinds are those that `spelt` knows."""

    kind: str
    text: str = ""
    parts: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def symbols(self) -> list[str]:
        return list(dict.fromkeys(node.text for node in self.walk() if node.kind == "symbol"))

    def free_letters(self) -> list[str]:
        """Its symbols, less those that a sum, a limit or an integral with limits runs through."""
        inner = [name for part in self.parts for name in part.free_letters()]
        return list(dict.fromkeys(x for x in self.symbols()[: not self.parts] + inner if x != self.running))

    @property
    def running(self) -> str | None:
        """The letter that this node runs through, if it is of such a kind."""
        if self[:2] == ("big", "integral"):
            steps = [x.parts[0].text for x in self.parts[0].walk() if x.kind == "differential"]
            return steps[-1] if steps and len(self.parts) == 3 else None
        indexed = self.kind in ("limit", "evaluated") or (self.kind == "big" and len(self.parts) == 4)
        return self.parts[1].text if indexed else None

    def mapped(self, change: Callable[["Node"], "Node"]) -> "Node":
        """With each of its parts changed."""
        return self._replace(parts=tuple(map(change, self.parts))) if self.parts else self

    def replaced(self, changes: Mapping["Node", "Node"]) -> "Node":
        return changes[self] if self in changes else self.mapped(lambda part: part.replaced(changes))


def is_dots(node: Node) -> bool:
    return (node.parts[0] if node.kind == "signed" else node).kind == "dots"


def product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Node("product", "", tuple(factors))


def spelt(node: Node) -> str:
    """With every bracket and product sign written, so that it has one reading."""
    return _spelt(node)[0]


def _within(node: Node, binding: int) -> str:
    text, own = _spelt(node)
    return text if own >= binding else f"({text})"


def _spelt(node: Node) -> tuple[str, int]:
    parts = node.parts
    match node.kind:
        case "symbol":
            return re.sub(
                r"_(\w\w+)", lambda index: index[0] if index[1].isdigit() else f"_{{{index[1]}}}", node.text
            ), _ATOM
        case "constant":
            return {"e": "exp(1)", "i": "\\mathrm{i}"}.get(node.text, node.text), _ATOM
        case "number" | "dots" | "tensor":
            return node.text, _PRODUCT if "/" in node.text else _ATOM
        case "unit":
            return f"\\mathrm{{{node.text}}}", _ATOM
        case "count":
            return f"N_{node.text}", _ATOM
        case "signed":
            return node.text + _within(parts[0], _PRODUCT), _SUM
        case "sum":
            rest = (
                f"{x.text} {_within(x.parts[0], _PRODUCT)}"
                if x.kind == "signed"
                else f"+ {_within(x, _PRODUCT)}"
                for x in parts[1:]
            )
            return " ".join([_within(parts[0], _SUM if parts[0].kind == "signed" else _PRODUCT), *rest]), _SUM
        case "product":
            factors = (
                x.text if x.kind == "times" else _within(x, _POWER if k else _PRODUCT)
                for k, x in enumerate(parts)
            )
            return re.sub(r"\*([·×])\*", r" \1 ", "*".join(factors)), _PRODUCT
        case "list":
            return f"({', '.join(map(spelt, parts))})", _ATOM
        case "matrix":
            rows = " \\\\ ".join(" & ".join(map(spelt, row.parts)) for row in parts)
            return f"\\begin{{pmatrix}} {rows} \\end{{pmatrix}}", _ATOM
        case "nabla":
            sign = {"div": "∇·", "curl": "∇×", "laplacian": "∇²"}.get(node.text, "∇")
            sign = f"({_within(parts[1], _POWER)}·∇)" if node.text == "along" else sign
            return f"{sign}({spelt(parts[0])})" if parts else sign, _POWER
        case "slope":
            return f"({spelt(parts[0])}){node.text}", _POWER
        case "rotation":
            return f"R_{int(node.text) + 1}({spelt(parts[0])})", _ATOM
        case "limit":
            body, variable, goal = map(spelt, parts)
            return f"(\\lim_{{{variable} → {goal}{node.text}}} ({body}))", _ATOM
        case "evaluated":
            body, variable, low, *high = map(spelt, parts)
            return f"[{body}]_{{{variable}={low}}}" + "".join(f"^{{{end}}}" for end in high), _POWER
        case "indexed" | "element" | "entry":
            stem, *index = (
                (node.text, *map(spelt, parts))
                if node.text
                else (f"({spelt(parts[0])})", *map(spelt, parts[1:]))
            )
            return f"{stem}_{{{','.join(index)}}}", _ATOM
        case "postfix" if node.text in ("T", "-T", "*"):
            return f"{_within(parts[0], _ATOM)}^{{{node.text}}}", _POWER
        case "quotient":
            return f"{_within(parts[0], _PRODUCT)}/{_within(parts[1], _POWER)}", _PRODUCT
        case "ratio":
            return " : ".join(_within(part, _PRODUCT) for part in parts), _SUM
        case "power":
            return f"{_within(parts[0], _ATOM)}**{_within(parts[1], _ATOM)}", _POWER
        case "postfix":
            return f"({spelt(parts[0])}){node.text}" if parts[
                0
            ].kind != "symbol" or "'" in node.text else spelt(parts[0]) + node.text, _POWER
        case "root":
            return f"\\sqrt[{spelt(parts[1])}]{{{spelt(parts[0])}}}", _ATOM
        case "binomial":
            return f"\\binom{{{spelt(parts[0])}}}{{{spelt(parts[1])}}}", _ATOM
        case "differential":
            return f"d({spelt(parts[0])})", _POWER
        case "derivative":
            order = "" if len(parts) == 2 else f"**{len(parts) - 1}"
            below = "*".join(f"{node.text}({spelt(x)})" for x in parts[1:])
            below = f"({below})" if order else below
            return f"{node.text}{order}({spelt(parts[0])})/{below}", _SUM
        case "big":
            sign = {"integral": "∫", "sum": "∑", "product": "∏"}[node.text]
            body, *limits = map(spelt, parts)
            low = "=".join(limits[:-1])
            return f"({sign}{f'_{{{low}}}^{{{limits[-1]}}}' if limits else ''} ({body}))", _ATOM
    return f"{node.text}({', '.join(map(spelt, parts))})", _ATOM
