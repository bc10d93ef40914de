"""One division for each divisor, where several quotients have it or its powers below the line."""

from collections import Counter

from ..operations import TESTS
from .graph import Node, Program, in_order, powers_in

# A division is worth two roundings only if this many are saved in all.
_LEAST_SAVING = 2
# These jump, or have an edge, where a quotient is exactly whole: x/x has to be 1 for them.
_SENSITIVE = TESTS | {"floor", "ceil", "fmod", "sign", "sqrt", "pow", "log", "log10", "log1p"}
_SENSITIVE |= {"asin", "acos", "acosh", "atanh"}
_SCALING = frozenset({"argument", "constant", "column", "add", "sub", "neg", "mul", "abs", "sqrt", "hypot"})
_ARITHMETIC = frozenset({"add", "sub", "neg", "mul", "div", "abs", "max", "min", "select"})


def with_shared_reciprocals(program: Program) -> Program:
    exact = _exact(program)
    quotients = (node for node in program.steps if node.operation == "div" and node not in exact)
    divisors = {node: found for node in quotients if (found := _factors(node.operands[1]))}
    # 1/s is the square of 1/√s, where both are needed.
    roots = {x.operands[0]: x for found in divisors.values() for x in found if x.operation == "sqrt"}
    shared = {node: {roots.get(x, x) for x in found} for node, found in divisors.items()}
    while True:
        uses = Counter(x for node, found in shared.items() for x in found for _ in range(_runs(node, x)))
        if not (alone := [node for node, found in shared.items() if any(uses[x] < 2 for x in found)]):
            break
        for node in alone:
            del shared[node]
    if sum(node.rows or 1 for node in shared) - sum(x.rows or 1 for x in uses) < _LEAST_SAVING:
        return program
    inverses: dict[Node, Node] = {}

    def inverse(node: Node, new: dict[Node, Node]) -> Node:
        if node not in inverses:
            if node in roots:
                root = 1 / new[node].apply("sqrt")
                inverses[node] = root * root
            elif node.operation == "mul":
                inverses[node] = inverse(node.operands[0], new) * inverse(node.operands[1], new)
            else:
                inverses[node] = 1 / new[node]
        return inverses[node]

    return program.rewritten(
        lambda node, new: new[node.operands[0]] * inverse(node.operands[1], new) if node in shared else None
    )


def _runs(quotient: Node, divisor: Node) -> int:
    """A quotient in a loop shares a divisor from outside it with its own other rows."""
    return 2 if quotient.rows > divisor.rows else 1


def _factors(product: Node) -> set[Node]:
    """None at all, if a power would multiply the rounding of a reciprocal more than the formula allows."""
    powers = {x: n for x, n in powers_in(product, roots=False).items() if not x.is_constant()}
    return set(powers) if all(n == 1 or _is_proportional(x) for x, n in powers.items()) else set()


def _is_proportional(node: Node) -> bool:
    """Whether it moves at least as fast as the arguments, as a distance does and 1 + x need not."""
    for part in in_order([node]):
        offset = part.operation != "mul" and any(x.is_constant() for x in part.operands)
        if offset or part.operation not in _SCALING:
            return False
    return True


def _exact(program: Program) -> set[Node]:
    found: set[Node] = set()
    for node in reversed(program.steps):
        # x = x asks only whether x is a number.
        sensitive = node.operation in _SENSITIVE and len(set(node.operands)) == len(node.operands)
        if sensitive or (node in found and node.operation in _ARITHMETIC):
            found.update(node.operands)
    return found
