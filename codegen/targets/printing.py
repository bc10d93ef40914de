"""A program as assignments in an infix language. Each target supplies its own spellings."""

import math
import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from ..names import Scope
from ..operations import OPERATIONS, TESTS
from ..program import Node, Program, in_order
from ..program.harmonics import Plan
from ..program.loops import Sums, scheduled, unrolled, without_harmonics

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
    kind: str  # "number", "test", or a type of the target's own; "lines" are whole statements, with no name


class Table(NamedTuple):
    """Numbers that a loop reads. The target declares them, outside the function if it can."""

    name: str
    values: Sequence[float]
    whole: bool = False

    def lines(self, indent: int = 4) -> str:
        text = ", ".join(map(repr, self.values))
        return textwrap.fill(text, 110, initial_indent=" " * indent, subsequent_indent=" " * indent)


class Loop(NamedTuple):
    """Sums over the rows of some tables. A target adds them up `RUN` rows at a time, which rounds less."""

    rows: int
    columns: list[tuple[str, Table]]  # the name of this row's number, and the table that it comes from
    body: list[Assignment]
    totals: list[tuple[str, str]]  # the name of each sum, and the code of its term


class Series(NamedTuple):
    """A call of the target's routine for a `harmonics.Plan`."""

    phases: list[str]
    steps: Table
    runs: Table
    weights: Table
    places: int
    totals: list[str]  # the names that it is to define


class Printer:
    """Names what is used twice or is long, and writes the rest in place. Brackets keep every rounding.

    A target with no `loop` gets every row written out. One with no `series` gets a loop instead.
    """

    nan: ClassVar[str]
    infinity: ClassVar[str]
    negation: ClassVar[str]
    spellings: ClassVar[Mapping[str, str]]  # the function for each of FUNCTIONS, and perhaps for "select"
    width: ClassVar[int] = 84

    def __init__(
        self, program: Program, arguments: Sequence[str], scope: Scope, table_prefix: str = "table"
    ) -> None:
        if type(self).loop is Printer.loop:
            program = unrolled(program)
        elif type(self).series is Printer.series:
            program = without_harmonics(program)
        ends = (*program.results, program.inside)
        self.begin(dict(zip(program.arguments, arguments, strict=True)), ends, scope, table_prefix)
        for step in scheduled(program.steps):
            if isinstance(step, Sums):
                self._add_lines(self.loop(self.loop_of(step)))
            elif isinstance(step, Plan):
                self._add_lines(self.series(self._series_of(step)))
            else:
                self.print([step])
        self.results = [self.short(node).code for node in program.results]
        self.inside = self.named(program.inside, "inside").code

    def begin(self, known: Mapping[Node, str], ends: Sequence[Node], scope: Scope, table_prefix: str) -> None:
        self.given, self.scope, self._table_prefix = known, scope, table_prefix
        self.assignments: list[Assignment] = []
        self.tables: list[Table] = []
        self.texts = {node: Text(name) for node, name in known.items()}
        needed = (node for node in in_order(ends, known) if node not in known)
        self.uses = Counter([*ends, *(operand for node in needed for operand in node.operands)])

    def print(self, nodes: Iterable[Node]) -> None:
        for node in nodes:
            if node not in self.texts:
                self._print(node)

    def loop(self, loop: Loop) -> Iterable[str]:
        """The lines that define the loop's totals."""
        raise NotImplementedError

    def series(self, series: Series) -> Iterable[str]:
        """The lines that define the series' totals."""
        raise NotImplementedError

    def table(self, values: Sequence[float], *, whole: bool = False) -> Table:
        self.tables.append(Table(self.scope.claim(f"{self._table_prefix}{len(self.tables)}"), values, whole))
        return self.tables[-1]

    def loop_of(self, sums: Sums) -> Loop:
        for node in sums.inputs:
            self.named(node)
        body, columns = sums.body, []
        outside, self.assignments = self.assignments, []
        for node in body:
            self.print(x for x in node.operands if x.is_constant())
            if node.operation == "column":
                self.texts[node] = Text(self.scope.temporary())
                columns.append((self.texts[node].code, self.table(node.data)))
            self.print([node])
        terms = [self.short(total.operands[0]).code for total in sums.totals]
        inside, self.assignments = self.assignments, outside
        for node in body:
            del self.texts[node]
        return Loop(sums.rows, columns, inside, list(zip(self._names(sums.totals), terms, strict=True)))

    def _series_of(self, plan: Plan) -> Series:
        phases = [self.short(node).code for node in plan.phases]
        steps, runs = self.table(plan.steps, whole=True), self.table(plan.runs, whole=True)
        return Series(phases, steps, runs, self.table(plan.weights), plan.places, self._names(plan.totals))

    def _names(self, totals: Sequence[Node]) -> list[str]:
        self.texts |= {total: Text(self.scope.temporary()) for total in totals}
        return [self.texts[total].code for total in totals]

    def _add_lines(self, lines: Iterable[str]) -> None:
        text = "\n".join(lines)
        self.assignments.append(Assignment("", text, "lines"))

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
        if (
            node.operands
            and node not in self.given
            and not self.texts[node].code.replace(".", "").isidentifier()
        ):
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
            of_argument = of_argument and self.operands(node).isidentifier()
            self.named(node, f"{node.operation}_{self.operands(node)}" if of_argument else "")
