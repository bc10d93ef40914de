"""One stage as the body of a C function of one point, which the compiler inlines into a vectorised loop."""

from collections.abc import Sequence

from ...names import Scope
from ...operations import TESTS
from ...program import Node
from ...program.loops import Sums
from ..c import CPrinter
from ..printing import SIGN, Assignment, Text
from .stages import Stage

_CIRCULAR = ("tan", "asin", "acos", "atan", "atan2", "half_turn")
_HYPERBOLIC = ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")
_OTHERS = ("exp", "expm1", "log", "log10", "log1p", "cbrt", "hypot", "pow", "fmod", "erf", "erfc")
_INLINED = frozenset(_CIRCULAR + _HYPERBOLIC + _OTHERS)
_TYPES = {"number": "double", "test": "bool", "phase": "Phase"}


class VectorPrinter(CPrinter):
    """The place k of the operands is the pointer pk, and the point is i."""

    def __init__(self, stage: Stage, names: dict[Node, str], *, as_written: bool) -> None:
        self._as_written = as_written
        self._phases: dict[Node, str] = {}
        self.may_give_up = False
        ends = [node for node, _ in stage.outputs]
        self.begin({node: names.get(node, "") for node in stage.inputs}, ends, Scope(), "table")
        # A truth value crosses from one stage to another as 0 or 1.
        for node, place in stage.inputs.items():
            name, is_test = names.get(node, f"kept{place}"), node.operation in TESTS
            code = f"p{place}[i] != 0.0" if is_test else f"p{place}[i]"
            self.assignments.append(Assignment(name, code, "test" if is_test else "number"))
            self.texts[node] = Text(self.scope.claim(name))
        if isinstance(stage.work, Sums):
            self.sums = self.loop_of(stage.work)
            self.assignments += self.sums.body
            terms = {
                total: term for total, (_, term) in zip(stage.work.totals, self.sums.totals, strict=True)
            }
            self.stores = [(place, terms[node]) for node, place in stage.outputs]
        elif isinstance(stage.work, list):
            self.print(x for node in stage.work for x in (*filter(Node.is_constant, node.operands), node))
            self.stores = [(place, self._number(node)) for node, place in stage.outputs]

    def statement(self, step: Assignment) -> str:
        return f"const {_TYPES[step.kind]} {step.name} = {step.code};"

    def _number(self, node: Node) -> str:
        return (
            f"choose({self.texts[node].code}, 1.0, 0.0)" if node.operation in TESTS else self.texts[node].code
        )

    def spell(self, node: Node) -> Text:
        if node.operation in ("add", "sub") and (product := self._to_fuse(node)):
            x, y = (self.texts[factor] for factor in product.operands)
            first = product is node.operands[0]
            other = self.texts[node.operands[first]]
            if node.operation == "sub":
                x, other = (x, _negated(other)) if first else (_negated(x), other)
            return Text(f"MAD({x.code}, {y.code}, {other.code})")
        return super().spell(node)

    def call(self, node: Node) -> Text:
        name, x = node.operation, node.operands[0]
        self.may_give_up |= name in _INLINED or name in ("sin", "cos")
        if name in ("sin", "cos"):
            if x not in self._phases:
                self._phases[x] = self.scope.temporary()
                self.assignments.append(
                    Assignment(self._phases[x], f"FAST(phase, {self.texts[x].code})", "phase")
                )
            return Text(f"{self._phases[x]}.{name}")
        if name in ("floor", "ceil"):
            return Text(f"whole_{name}(mode, {self.operands(node)})")
        if name == "select":
            return Text(f"choose({self.operands(node)})")
        return Text(f"FAST({name}, {self.operands(node)})") if name in _INLINED else super().call(node)

    def _to_fuse(self, node: Node) -> Node | None:
        """The product to leave unrounded. Of two that may have to cancel exactly, neither."""
        products = [x for x in node.operands if x.operation == "mul"]
        squares = node.operation == "add" and all(x.operands[0] is x.operands[1] for x in products)
        if len(products) == 2 and not squares and self._as_written:
            return None
        return next((x for x in products if self.uses[x] == 1 and x not in self.given), None)

    def parts(self, node: Node) -> Sequence[Node]:
        product = self._to_fuse(node) if node.operation in ("add", "sub") else None
        return [part for x in node.operands for part in (x.operands if x is product else (x,))]


def _negated(text: Text) -> Text:
    return Text(f"-{text.within(SIGN + 1)}", SIGN)
