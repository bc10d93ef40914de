"""One ES module for each module, on `Math` alone."""

import itertools
import json
from collections.abc import Iterator, Sequence

from ...names import Scope
from ...program import Node
from ...program.harmonics import RUN
from ...routines import Module, Routine
from ...templating import listed, render
from ..printing import LOOSE, SUM, Assignment, Loop, Printer, Series, Text, calls

SUMMARY, IMPORTABLE = "an ES module", False
_RESERVED = """
    arguments await break case catch class const continue debugger default delete do else enum eval export
    extends false finally for function if implements import in instanceof interface let new null package
    private protected public return static super switch this throw true try typeof undefined var void while
    with yield Infinity Math NaN halfTurn erf erfc fmod Float64Array sumOfWaves
"""
_OPERATORS = {"eq": "===", "ne": "!==", "and": "&&", "or": "||"}


class JavaScriptPrinter(Printer):
    nan, infinity, negation = "NaN", "Infinity", "!"
    spellings = calls("Math.{}", half_turn="halfTurn", erf="erf", erfc="erfc", fmod="fmod")

    def __init__(self, routine: Routine) -> None:
        scope = Scope(_RESERVED.split())
        self.arguments = [scope.claim(bundle.ascii) for bundle in routine.parameters]
        elements = [
            name + "".join(f"[{k}]" for k in place)
            for name, bundle in zip(self.arguments, routine.parameters, strict=True)
            for place in itertools.product(*map(range, bundle.shape))
        ]
        # No name of the user's has a dollar sign.
        super().__init__(routine.program, elements, scope, f"{routine.ascii}$")

    def statement(self, step: Assignment) -> str:
        return step.code if step.kind == "lines" else f"const {step.name} = {step.code};"

    def loop(self, loop: Loop) -> Iterator[str]:
        yield f"let {', '.join(f'{name} = 0' for name, _ in loop.totals)};"
        yield f"for (let $run = 0; $run < {loop.rows}; $run += {RUN}) {{"
        yield f"    let {', '.join(f'${name} = 0' for name, _ in loop.totals)};"
        yield f"    for (let $row = $run; $row < Math.min($run + {RUN}, {loop.rows}); $row++) {{"
        yield from (f"        const {name} = {table.name}[$row];" for name, table in loop.columns)
        yield from (f"        {self.statement(step)}" for step in loop.body)
        yield from (f"        ${name} += {term};" for name, term in loop.totals)
        yield "    }"
        yield from (f"    {name} += ${name};" for name, _ in loop.totals)
        yield "}"

    def series(self, series: Series) -> Iterator[str]:
        tables = ", ".join(table.name for table in (series.steps, series.runs, series.weights))
        before = f"const [{', '.join(series.totals)}] = sumOfWaves({tables}, ["
        yield listed(series.phases, before, "]);", 4)

    def spell(self, node: Node) -> Text:
        if node.operation not in _OPERATORS:
            return super().spell(node)
        x, y = (self.texts[operand].within(SUM) for operand in node.operands)
        return Text(f"{x} {_OPERATORS[node.operation]} {y}", LOOSE)


def source(routine: Routine) -> str:
    name = Scope(_RESERVED.split()).claim(routine.ascii)
    body = JavaScriptPrinter(routine)
    results = {
        bundle.name if bundle.name.isascii() else json.dumps(bundle.name): bundle.nested(numbers)
        for bundle, numbers in routine.by_result([f"{body.inside} ? ({x}) : NaN" for x in body.results])
    }
    return render("js/function.js", routine=routine, name=name, results=results, body=body)


def files(modules: Sequence[Module]) -> dict[str, str]:
    return {
        f"{module.name}.mjs": render(
            "js/module.js", module=module, functions=[source(r) for r in module.routines]
        )
        for module in modules
    }
