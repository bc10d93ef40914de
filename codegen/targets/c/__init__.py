"""One C99 header for each module, on <math.h> alone."""

from collections.abc import Sequence

from ...names import Scope
from ...routines import Module, Routine
from ...templating import render
from ..printing import Printer, calls

SUMMARY, IMPORTABLE = "a C99 header", False
_OWN = ("half_turn", "max", "min", "sign")


class CPrinter(Printer):
    """Every name of the user's takes a prefix, so that none can meet a keyword or a macro."""

    nan, infinity, negation = "NAN", "INFINITY", "!"
    spellings = calls("{}", abs="fabs", **{name: f"sphaerica_{name}" for name in _OWN})

    def __init__(self, routine: Routine) -> None:
        names = [f"in_{slot.ascii}" for slot in routine.arguments]
        super().__init__(routine.program, names, Scope(names))


def source(routine: Routine, module: Module) -> str:
    return render("c/function.h", routine=routine, prefix=module.ascii, body=CPrinter(routine))


def files(modules: Sequence[Module]) -> dict[str, str]:
    return {
        f"{module.name}.h": render(
            "c/header.h", module=module, functions=[source(r, module) for r in module.routines]
        )
        for module in modules
    }
