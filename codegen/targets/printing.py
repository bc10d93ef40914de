"""A program as assignments in an infix language. Each target supplies its own spellings."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

from ..names import Scope
from ..operations import OPERATIONS, TESTS
from ..program import Node, Program, in_order

# How tightly a piece of text binds.
LOOSE, SUM, PRODUCT, SIGN, ATOM = range(5)
_LONGEST_OPERAND = 44
_INFIX = {"add": ("+", SUM), "sub": ("-", SUM), "mul": ("*", PRODUCT), "div": ("/", PRODUCT)}
_COMPARISONS = {"lt": "<", "le": "<=", "eq": "==", "ne": "!=", "and": "&", "or": "|"}

# The operations that a target spells as calls. Most libraries know most of them by these names.
FUNCTIONS = tuple(name for name in OPERATIONS if name not in (*_INFIX, *TESTS, "neg", "select"))


def calls(pattern: str, **own: str) -> dict[str, str]:
    """Spellings: `pattern` with an operation's name in its braces, but for those that are given."""
    return {name: pattern.format(name) for name in FUNCTIONS} | own


class Text(NamedTuple):
    code: str
    binding: int = ATOM

    def within(self, binding: int) -> str:
        return self.code if self.binding >= binding else f"({self.code})"


class Assignment(NamedTuple):
    name: str
    code: str
    kind: str  # "number", "test", or a type of the target's own


class Printer:
    """Names what is used twice or is long, and writes the rest in place. Brackets keep every rounding."""

    nan: ClassVar[str]
    infinity: ClassVar[str]
    negation: ClassVar[str]
    spellings: ClassVar[Mapping[str, str]]  # the function for each of FUNCTIONS, and perhaps for "select"
    width: ClassVar[int] = 84

    def __init__(self, program: Program, arguments: Sequence[str], scope: Scope) -> None:
        self.scope = scope
        self.assignments: list[Assignment] = []
        self.texts = {node: Text(name) for node, name in zip(program.arguments, arguments, strict=True)}
        ends = (*program.results, program.inside)
        steps = in_order(ends)
        self.uses = Counter([*ends, *(operand for node in steps for operand in node.operands)])
        for node in steps:
            if node not in self.texts:
                self._print(node)
        self.results = [self.short(node).code for node in program.results]
        self.inside = self.named(program.inside, "inside").code

    def call(self, node: Node) -> Text:
        """The target's spelling of a function, or of "select"."""
        if node.operation == "select" and "select" not in self.spellings:
            return self.conditional(node)
        return Text(f"{self.spellings[node.operation]}({self.operands(node)})")

    def spell(self, node: Node) -> Text:
        operation = node.operation
        if operation == "constant":
            size = self.nan if math.isnan(node.value) else self.infinity if math.isinf(node.value) else None
            size = size or repr(abs(node.value))
            return Text(f"-{size}", SIGN) if node.value < 0 else Text(size)
        x, y = self.texts[node.operands[0]], self.texts[node.operands[-1]]
        if operation in _INFIX:
            sign, binding = _INFIX[operation]
            return Text(f"{x.within(binding)} {sign} {y.within(binding + 1)}", binding)
        if operation in _COMPARISONS:
            chained = operation in ("and", "or") and node.operands[0].operation == operation
            return Text(
                f"{x.within(LOOSE if chained else SUM)} {_COMPARISONS[operation]} {y.within(SUM)}", LOOSE
            )
        if operation in ("neg", "not"):
            return Text(("-" if operation == "neg" else self.negation) + x.within(ATOM), SIGN)
        return self.call(node)

    def conditional(self, node: Node) -> Text:
        test, chosen, other = (self.texts[operand].within(SUM) for operand in node.operands)
        return Text(f"{test} ? {chosen} : {other}", LOOSE)

    def parts(self, node: Node) -> Sequence[Node]:
        """The nodes whose text stands in this one's."""
        return node.operands

    def operands(self, node: Node) -> str:
        return ", ".join(self.texts[operand].code for operand in node.operands)

    def short(self, node: Node) -> Text:
        return self.named(node) if len(self.texts[node].code) > _LONGEST_OPERAND else self.texts[node]

    def named(self, node: Node, wish: str = "") -> Text:
        if node.operands and not self.texts[node].code.replace(".", "").isidentifier():
            name = self.scope.claim(wish) if wish else self.scope.temporary()
            kind = "test" if node.operation in TESTS else "number"
            self.assignments.append(Assignment(name, self.texts[node].code, kind))
            self.texts[node] = Text(name)
        return self.texts[node]

    def _print(self, node: Node) -> None:
        text = self.spell(node)
        for operand in sorted(self.parts(node), key=lambda operand: -len(self.texts[operand].code)):
            if len(text.code) > self.width:
                self.named(operand)
                text = self.spell(node)
        self.texts[node] = text
        if self.uses[node] > 1:
            of_argument = node.operation in ("sin", "cos") and node.operands[0].operation == "argument"
            self.named(node, f"{node.operation}_{self.operands(node)}" if of_argument else "")
