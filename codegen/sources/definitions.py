"""The quantities that formulas define, each worked out through those that came before."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

import sympy
from sympy import Expr, MatrixSymbol, Symbol
from sympy.core.function import AppliedUndef

from ...derivations.checking.context import Context, name_of
from ...derivations.language.functions import d
from ...derivations.notation.letters import is_bold
from ...derivations.notation.parsing import Link
from ...derivations.notation.syntax import Node, spelt
from ..errors import GenerationError
from ..names import python_name
from ..program import lower
from .arrays import value_with_arrays
from .equations import Cases, head_of, is_equation
from .expressions import in_order, kernel_with

LARGEST = 100_000  # operations in one formula, once its earlier definitions are put in
_DOUBTS = {
    r"[A-Za-z]{3,} is read as \w·": "to make it one symbol, name it in `arguments`, or put it in \\text{}",
    r"only .* is read as the divisor|read as .*/": "brackets would settle it",
}
_TESTS = {"=": sympy.Eq, "≠": sympy.Ne, "<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge}
_SIGNS = {"⊙": "sun", "☉": "sun", "⊕": "earth", "∞": "inf", "*": "star", "+": "plus", "-": "minus"}


def identifier(letter: str) -> str:
    """\\bar{x} becomes x_bar, and M_{⊙} becomes M_sun."""
    letter = re.sub(r"\\(?:text|mathbf)\{([^{}]*)\}", r"\1", letter)
    letter = re.sub(r"\\([a-z]+)\{([^{}]*)\}", r"\2_\1", letter)
    letter = "".join(f"_{_SIGNS[sign]}" if sign in _SIGNS else sign for sign in letter)
    return python_name(re.sub(r"[\s_{}\\]+", "_", letter).strip("_"))


class Definition(NamedTuple):
    letter: str
    variables: tuple[str, ...]  # those of `f(x, y) = …`
    value: Any  # as it stands, with no earlier definition put in
    side: str  # as it was read, with the relation before it
    notes: tuple[str, ...]

    @property
    def is_exact(self) -> bool:
        return self.side.startswith("=")

    @property
    def doubts(self) -> list[str]:
        """The readings that the author may well not have meant, each with its remedy."""
        return [
            f"{note}; {cure}"
            for note in self.notes
            for doubt, cure in _DOUBTS.items()
            if re.match(doubt, note)
        ]

    @property
    def read_as(self) -> str:
        bracket = f"({', '.join(self.variables)})" if self.variables else ""
        return f"{spelt(Node('symbol', self.letter))}{bracket} {self.side}"


class Formula(NamedTuple):
    """A definition in terms of letters that nothing defines."""

    definition: Definition
    value: Any
    used: tuple[Definition, ...]

    @property
    def arguments(self) -> list[Symbol]:
        used = {symbol.name: symbol for symbol in self.value.free_symbols}
        own = [used.get(name, _symbol(name)) for name in self.definition.variables]
        return own + in_order(self.value.free_symbols - set(own), identifier)

    @property
    def summary(self) -> str:
        definitions = (self.definition, *self.used)
        notes = dict.fromkeys(note for definition in definitions for note in definition.notes)
        where = f"Here {'; '.join(x.read_as for x in self.used)}." if self.used else ""
        reading = f"In reading it: {'; '.join(notes)}." if notes else ""
        return "\n\n".join(filter(None, (self.definition.read_as, where, reading)))


def _symbol(letter: str) -> Symbol:
    return Symbol(letter, real=True)


class Definitions:
    """The letters in `given` are arguments, and nothing is put in for them."""

    def __init__(self, given: Iterable[str] = ()) -> None:
        self.given = [name_of(name) for name in given]
        self._known: dict[str, Definition] = {}
        self._unknown_arrays: set[str] = set()
        self._context = Context()

    @property
    def names(self) -> list[str]:
        called = [f"{x.letter}(" for x in self._known.values() if x.variables]
        return [*self.given, *self._known, *called]

    def formula_of(self, chain: Sequence[Link], conditions: Sequence[str] = ()) -> Formula:
        """From the last side that can be computed, and that has letters if any has. Raises ValueError."""
        letter, variables = head_of(chain[0])
        found, failure, relation = [], ValueError("it is not an equation"), "="
        for link in takewhile(is_equation, chain):
            relation = "≈" if "≈" in (relation, link.relation) else "="
            notes = [x for x in link.notes if not (variables and x.startswith(f"{letter} is read"))]
            notes += [f"it is stated for {condition}" for condition in conditions]
            notes += ["a derivative holds the other letters constant"] * _has(link.right, "derivative")
            try:
                if link.other:
                    raise ValueError("a comma in one of its numbers has two readings")
                value, read_as = self.value_of(link.right, notes), f"{relation} {spelt(link.right)}"
                if is_bold(letter) and not value.is_Matrix:
                    raise ValueError(f"{letter} is a vector or a matrix, and its value is a number")
                found.append(self.worked(Definition(letter, variables, value, read_as, tuple(notes))))
            except ValueError as error:
                failure = error
                self._unknown_arrays |= {letter} if _has(link.right, "matrix", "list") else set()
        if not found:
            raise failure
        general = [x for x in found if x.definition.value.free_symbols]
        return ([x for x in general if x.definition.is_exact] or general or found)[-1]

    def formula_of_cases(self, cases: Cases) -> Formula:
        branches = [(self.value_of(value), self._test(links)) for value, links in cases.rows]
        rows = (
            f"{spelt(value)} {'if ' * bool(links)}{' and '.join(x.read_as for x in links) or 'otherwise'}"
            for value, links in cases.rows
        )
        value = sympy.Piecewise(*branches)
        return self.worked(Definition(*head_of(cases.head), value, f"= {'; '.join(rows)}", ()))

    def _test(self, links: Sequence[Link]) -> Any:
        if strangers := [link.relation for link in links if link.relation not in _TESTS]:
            raise ValueError(f"{strangers[0]} is no condition for a case")
        return sympy.And(*(_TESTS[x.relation](self.value_of(x.left), self.value_of(x.right)) for x in links))

    def value_of(self, node: Node, notes: list[str] | None = None) -> Any:
        if any(part.kind == "signed" and part.text in "±∓" for part in node.walk()):
            raise ValueError("± gives it two values")
        if _has(node, "unit"):
            raise ValueError("it has a unit, and functions take plain numbers")
        if any(re.match(r"\\text\{[Cc]onst", letter) for letter in node.symbols()):
            raise ValueError("it only says that something is constant")
        if arrays := sorted(self._unknown_arrays.intersection(node.symbols())):
            raise ValueError(f"{arrays[0]} is a vector or a matrix that could not be worked out")
        if _has(node, "nabla"):
            raise ValueError("it holds ∇")
        shapes = {name: x.value.shape for name, x in self._known.items() if x.value.is_Matrix}
        value, said = value_with_arrays(node, shapes, self._context.meaning().of)
        if notes is not None:
            notes += said
        return value

    def add(self, formula: Formula) -> None:
        """An earlier definition that leads back to this letter is dropped: it has been turned round.

        An approximation does not take the place of an exact definition.
        """
        definition, earlier = formula.definition, self._known.get(formula.definition.letter)
        if earlier and earlier.is_exact and not definition.is_exact:
            return
        self._unknown_arrays.discard(definition.letter)
        for name in self._leading_to(definition.letter, definition.value):
            del self._known[name]
        if definition.letter not in self.given:
            self._known[definition.letter] = definition

    def forget(self, letters: Iterable[str]) -> None:
        for letter in letters:
            self._known.pop(letter, None)

    def worked(self, definition: Definition) -> Formula:
        if definition.letter in _letters(definition.value):
            raise ValueError(f"{definition.letter} stands on both sides")
        kept = {
            definition.letter,
            *definition.variables,
            *self._leading_to(definition.letter, definition.value),
        }
        used: dict[str, Definition] = {}
        value = self._expanded(definition.value, kept, used, {})
        if (_letters(definition.value) - _letters(value)) & {*definition.variables}:
            # In f(E) = E - e sin E - M, the M that would make f vanish is not the one that is meant.
            used = {}
            value = self._expanded(
                definition.value, {*kept, *map(str, definition.value.free_symbols)}, used, {}
            )
        formula = Formula(definition, value, tuple(used.values()))
        if formula.arguments:
            try:
                lower(kernel_with("", value, formula.arguments))
            except GenerationError as error:
                raise ValueError(f"it {str(error).removeprefix('the kernel').strip()}") from None
        elif not all(x.is_real and not x.has(sympy.Integral, sympy.Sum) for x in _entries(value)):
            raise ValueError("it is no real number")
        return formula

    def _leading_to(self, letter: str, value: Any) -> set[str]:
        reached, pending = set(), list(_letters(value))
        while pending:
            if (name := pending.pop()) in self._known and name not in reached and name != letter:
                reached.add(name)
                pending += _letters(self._known[name].value)
        return {name for name in reached if letter in _letters(self._known[name].value)}

    def _expanded(
        self, value: Any, kept: Collection[str], used: dict[str, Definition], done: dict[Any, Any]
    ) -> Any:
        def of(part: Any) -> Any:
            if part not in done:
                done[part] = build(part)
            return done[part]

        def build(part: Any) -> Any:
            name = part.name if isinstance(part, Symbol | MatrixSymbol | AppliedUndef) else ""
            if name in self._known and name not in kept:
                used[name] = definition = self._known[name]
                if not isinstance(part, AppliedUndef):
                    return of(definition.value)
                if len(part.args) != len(definition.variables):
                    raise ValueError(f"{name} takes {len(definition.variables)} arguments")
                body = self._expanded(definition.value, {*kept, *definition.variables}, used, {})
                given = zip(map(_symbol, definition.variables), map(of, part.args), strict=True)
                return body.xreplace(dict(given))
            if isinstance(part, MatrixSymbol):
                return part
            if isinstance(part, AppliedUndef):
                raise ValueError(f"the function {name} is not defined before it")
            if isinstance(part, sympy.Derivative):
                return _derivative(
                    self._expanded(part.expr, {*kept, *map(str, part.variables)}, used, {}), part
                )
            if isinstance(part, d):
                raise ValueError("it holds a differential")
            parts = [of(x) for x in part.args]
            _require_small(parts, sizes)
            return part if all(x is y for x, y in zip(parts, part.args, strict=True)) else _built(part, parts)

        sizes: dict[Any, int] = {}
        return of(sympy.sympify(value))


def _entries(value: Any) -> list[Expr]:
    return list(value) if value.is_Matrix else [value]


def _built(part: Any, parts: list[Any]) -> Any:
    if part.is_Pow and all(x.is_number for x in parts) and abs(parts[1].evalf(5)) > 10_000:
        raise ValueError("a power in it is too large to work with")
    try:
        return part.func(*parts)
    except (TypeError, IndexError):
        raise ValueError("the earlier definitions do not fit into it") from None


def _require_small(parts: Iterable[Any], sizes: dict[Any, int]) -> None:
    def size(part: Any) -> int:
        if part not in sizes:
            sizes[part] = 1 + sum(map(size, part.args))
        return sizes[part]

    if sum(map(size, parts)) > LARGEST:
        raise ValueError(f"with the earlier definitions put in, it has more than {LARGEST:,} operations")


def _derivative(expression: Any, derivative: sympy.Derivative) -> Any:
    if expression.has(MatrixSymbol):
        raise ValueError("nothing before it says how its vectors change")
    if absent := [x for x in derivative.variables if not expression.has(x)]:
        raise ValueError(f"nothing before it says how {derivative.expr} depends on {absent[0]}")
    return expression.diff(*derivative.variables)


def _letters(value: Any) -> set[str]:
    return {x.name for x in (*value.free_symbols, *value.atoms(AppliedUndef))}


def _has(node: Node, *kinds: str) -> bool:
    return any(part.kind in kinds for part in node.walk())
