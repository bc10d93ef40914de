"""A Python package whose functions Numba compiles, and which `@njit` code can call."""

import itertools
from collections.abc import Iterator, Sequence

from ...names import Scope
from ...program import Node
from ...program.harmonics import RUN
from ...routines import Module, Routine
from ...templating import render
from ..numpy import RENAMED
from ..printing import LOOSE, SUM, Assignment, Loop, Printer, Text, calls

SUMMARY, IMPORTABLE = "a package for Numba", True
_OWN = ("half_turn", "cbrt")  # in _support.py


class NumbaPrinter(Printer):
    """A user's name never starts with an underscore, so every name of ours does."""

    nan, infinity, negation = "_np.nan", "_np.inf", "_np.logical_not"
    spellings = calls(
        "_np.{}",
        erf="_math.erf",
        erfc="_math.erfc",
        **{name: f"_np.{spelling}" for name, spelling in RENAMED.items() if name != "select"},
        **{name: f"_support.{name}" for name in _OWN},
    )

    def __init__(self, routine: Routine) -> None:
        names = [slot.name for slot in routine.arguments]
        super().__init__(routine.program, names, Scope(names), f"_{routine.name}_table")

    def statement(self, step: Assignment) -> str:
        return step.code if step.kind == "lines" else f"{step.name} = {step.code}"

    def spell(self, node: Node) -> Text:
        return (
            Text(f"{self.negation}({self.operands(node)})")
            if node.operation == "not"
            else super().spell(node)
        )

    def conditional(self, node: Node) -> Text:
        test, chosen, other = (self.texts[operand].within(SUM) for operand in node.operands)
        return Text(f"{chosen} if {test} else {other}", LOOSE)

    def loop(self, loop: Loop) -> Iterator[str]:
        yield f"{' = '.join(name for name, _ in loop.totals)} = 0.0"
        yield f"for _run in _range(0, {loop.rows}, {RUN}):"
        yield f"    {' = '.join(f'_{name}' for name, _ in loop.totals)} = 0.0"
        yield f"    for _row in _range(_run, _min(_run + {RUN}, {loop.rows})):"
        yield from (f"        {name} = {table.name}[_row]" for name, table in loop.columns)
        yield from (f"        {self.statement(step)}" for step in loop.body)
        yield from (f"        _{name} += {term}" for name, term in loop.totals)
        yield from (f"    {name} += _{name}" for name, _ in loop.totals)


def source(routine: Routine) -> str:
    places = {
        bundle: [", ".join(map(str, place)) for place in itertools.product(*map(range, bundle.shape))]
        for bundle in (*routine.parameters, *routine.returns)
    }
    return render("numba/function.py", routine=routine, body=NumbaPrinter(routine), places=places)


def files(modules: Sequence[Module]) -> dict[str, str]:
    found = {
        "__init__.py": render("package.py", modules=modules, library="Numba"),
        "_support.py": render("numba/support.py"),
    }
    return found | {
        f"{module.name}.py": render("numba/module.py", module=module, functions=map(source, module.routines))
        for module in modules
    }
