"""From a formula in matrices of no stated size to SymPy, with one letter for each."""

from functools import reduce

import sympy
from sympy import Expr

from ..language import words
from .building import whole_number
from .components import Array, worked_out
from .errors import Unreadable
from .letters import in_bold
from .meaning import Meaning
from .rates import TIME
from .roles import Roles
from .syntax import Node


class Words:
    """Raises Unreadable for what needs components, such as a cross product."""

    def __init__(self, meaning: Meaning, roles: Roles) -> None:
        self._meaning, self._roles = meaning, roles

    def _shape(self, node: Node) -> str:
        value = worked_out(self._roles.written_out(node))
        return "number" if not isinstance(value, Array) else "vector" if value.is_vector else "matrix"

    def of(self, node: Node) -> Expr:
        roles = self._roles
        if node.kind == "symbol" and node.text in roles.identities:
            return sympy.S.One
        if node.kind == "symbol" and node.text in roles.matrices | roles.vectors:
            kind = words.MatrixLetter if node.text in roles.matrices else words.VectorLetter
            return kind(node.text, commutative=False)
        if node.kind == "symbol" and in_bold(node.text) in roles.vectors:
            return self.of(Node("call", "abs", (Node("symbol", in_bold(node.text)),)))
        letters = {*roles.matrices, *roles.vectors, *roles.identities}
        if not any(x.text in letters or in_bold(x.text) in roles.vectors for x in node.walk() if x.text):
            return self._meaning.of(node)
        if node.kind == "product":
            return self._product(node.parts)
        return self._made_of(node, [self.of(part) for part in node.parts])

    def _made_of(self, node: Node, parts: list[Expr]) -> Expr:
        first = parts[0] if parts else sympy.S.Zero
        match node.kind, node.text:
            case "sum", _:
                return sympy.Add(*parts)
            case "signed", "-":
                return -first
            case "quotient", _:
                return first * words.inverted(parts[1])
            case "postfix", "T" | "-T":
                return words.transposed(first if node.text == "T" else words.inverted(first))
            case "call", "det" | "abs" | "trace" if self._shape(node.parts[0]) == "matrix":
                return (words.trace if node.text == "trace" else words.determinant)(first)
            case "derivative", "d" if all(variable == Node("symbol", TIME) for variable in node.parts[1:]):
                return reduce(lambda value, _: words.rate(value), parts[1:], first)
            case "call", "abs" if self._shape(node.parts[0]) == "vector":
                return sympy.sqrt(words.trace(first * words.transposed(first)))
            case "power", _ if (power := whole_number(node.parts[1])) is not None:
                if self._shape(node.parts[0]) == "vector":
                    return words.trace(first * words.transposed(first))
                return sympy.Mul(*[first if power > 0 else words.inverted(first)] * abs(power))
            case "derivative" | "nabla", _ if isinstance(parts[-1], words.VectorLetter) and len(parts) == 2:
                return words.gradient(*parts)
        raise Unreadable("this needs the entries of the matrices")

    def _product(self, factors: tuple[Node, ...]) -> Expr:
        signs = [k for k, factor in enumerate(factors) if factor.kind == "times"]
        for k in signs:
            left, right = Node("product", "", factors[:k]), Node("product", "", factors[k + 1 :])
            if self._shape(left) == "vector" and self._shape(right) != "number":
                if len(signs) > 1 or factors[k].text != "·" or self._shape(right) != "vector":
                    raise Unreadable("this needs the components of the vectors")
                return words.transposed(self.of(left)) * self.of(right)
        return sympy.Mul(*(self.of(factor) for factor in factors if factor.kind != "times"))
