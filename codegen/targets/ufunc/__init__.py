"""The NumPy package, and C sources that run the same kernels as vectorised ufuncs."""

import hashlib
from collections.abc import Sequence
from functools import partial

import sympy

from ....derivations.numerics.fits import elementary, split
from ...program import Node
from ...routines import Module, Routine
from ...templating import render
from .. import numpy
from ..c import CPrinter
from ..printing import SIGN, Assignment, Text

SUMMARY, IMPORTABLE = "a package on NumPy, with compiled C", True
_INLINED = (
    "tan",
    "asin",
    "acos",
    "atan",
    "atan2",
    "exp",
    "expm1",
    "log",
    "log1p",
    "cbrt",
    "hypot",
    "half_turn",
    "pow",
    "erf",
    "erfc",
)
_INLINED_HYPERBOLIC = ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")
# A file is the unit of parallel compilation.
_OPERATIONS_PER_FILE = 600


class VectorPrinter(CPrinter):
    def __init__(self, routine: Routine) -> None:
        self._phases: dict[Node, str] = {}
        super().__init__(routine)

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
        if name in ("sin", "cos"):
            if x not in self._phases:
                self._phases[x] = self.scope.temporary()
                self.assignments.append(
                    Assignment(self._phases[x], f"FAST(phase, {self.texts[x].code})", "phase")
                )
            return Text(f"{self._phases[x]}.{name}")
        if name in _INLINED + _INLINED_HYPERBOLIC:
            return Text(f"FAST({name}, {self.operands(node)})")
        return super().call(node)

    def _to_fuse(self, node: Node) -> Node | None:
        """The product to leave unrounded. Of two that may have to cancel exactly, neither."""
        products = [x for x in node.operands if x.operation == "mul"]
        squares = node.operation == "add" and all(x.operands[0] is x.operands[1] for x in products)
        if len(products) == 2 and not squares:
            return None
        return next((x for x in products if self.uses[x] == 1), None)

    def parts(self, node: Node) -> Sequence[Node]:
        product = self._to_fuse(node) if node.operation in ("add", "sub") else None
        return [part for x in node.operands for part in (x.operands if x is product else (x,))]


def _negated(text: Text) -> Text:
    return Text(f"-{text.within(SIGN + 1)}", SIGN)


def source(routine: Routine) -> str:
    return render("ufunc/kernel.c", routine=routine, body=VectorPrinter(routine))


def _batches(module: Module) -> list[list[Routine]]:
    batches: list[list[Routine]] = []
    room = 0
    for routine in module.routines:
        if room <= 0:
            batches.append([])
            room = _OPERATIONS_PER_FILE
        batches[-1].append(routine)
        room -= routine.program.operations.total()
    return batches


def files(modules: Sequence[Module]) -> dict[str, str]:
    constants = {
        "fits": elementary(),
        "quarter": split(sympy.pi / 2, 53, 53, 53),
        "short_quarter": split(sympy.pi / 2, 33, 33, 53),
        "per_quarter": split(2 / sympy.pi, 53)[0],
        "ln2": split(sympy.log(2), 40, 53),
    }
    sources = {
        "_c/kernel.h": render("ufunc/kernel.h"),
        "_c/vector_math.h": render("ufunc/vector_math.h", **constants),
        "_c/loop.c": render("ufunc/loop.c"),
        "_build.py": render("ufunc/build.py"),
    }
    for module in modules:
        for number, batch in enumerate(_batches(module), start=1):
            sources[f"_c/{module.ascii}_{number}.c"] = render("ufunc/kernels.c", kernels=map(source, batch))
    module_source = partial(
        render, "ufunc/module.c", routines=[r for module in modules for r in module.routines]
    )
    fingerprint = hashlib.sha256(
        "".join([*sources.values(), module_source(fingerprint="")]).encode()
    ).hexdigest()[:20]
    sources["_c/module.c"] = module_source(fingerprint=fingerprint)
    return numpy.files(modules, fingerprint) | sources
