"""One ES module for each module, on `Math` alone."""

import json
from collections.abc import Sequence

from ...names import Scope
from ...program import Node
from ...routines import Module, Routine
from ...templating import render
from ..printing import LOOSE, SUM, Printer, Text, calls

SUMMARY, IMPORTABLE = "an ES module", False
_RESERVED = """
    arguments await break case catch class const continue debugger default delete do else enum eval export
    extends false finally for function if implements import in instanceof interface let new null package
    private protected public return static super switch this throw true try typeof undefined var void while
    with yield Infinity Math NaN halfTurn erf erfc fmod
"""
_OPERATORS = {"eq": "===", "ne": "!==", "and": "&&", "or": "||"}


class JavaScriptPrinter(Printer):
    nan, infinity, negation = "NaN", "Infinity", "!"
    spellings = calls("Math.{}", half_turn="halfTurn", erf="erf", erfc="erfc", fmod="fmod")

    def __init__(self, routine: Routine) -> None:
        scope = Scope(_RESERVED.split())
        self.arguments = [scope.claim(slot.ascii) for slot in routine.arguments]
        super().__init__(routine.program, self.arguments, scope)

    def spell(self, node: Node) -> Text:
        if node.operation not in _OPERATORS:
            return super().spell(node)
        x, y = (self.texts[operand].within(SUM) for operand in node.operands)
        return Text(f"{x} {_OPERATORS[node.operation]} {y}", LOOSE)


def source(routine: Routine) -> str:
    name = Scope(_RESERVED.split()).claim(routine.ascii)
    keys = [slot.name if slot.name.isascii() else json.dumps(slot.name) for slot in routine.results]
    return render("js/function.js", routine=routine, name=name, keys=keys, body=JavaScriptPrinter(routine))


def files(modules: Sequence[Module]) -> dict[str, str]:
    return {
        f"{module.name}.mjs": render(
            "js/module.js", module=module, functions=[source(r) for r in module.routines]
        )
        for module in modules
    }
