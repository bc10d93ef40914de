"""One C99 header for each module, on <math.h> alone."""

from collections.abc import Iterator, Sequence

from ...names import Scope
from ...program.harmonics import RUN
from ...routines import Bundle, Module, Routine
from ...templating import listed, render
from ..printing import Assignment, Loop, Printer, Series, calls

SUMMARY, IMPORTABLE = "a C99 header", False
_OWN = ("half_turn", "max", "min", "sign")


class CPrinter(Printer):
    """Every name of the user's takes a prefix, so that none can meet a keyword or a macro."""

    nan, infinity, negation = "NAN", "INFINITY", "!"
    spellings = calls("{}", abs="fabs", **{name: f"sphaerica_{name}" for name in _OWN})

    def __init__(self, routine: Routine) -> None:
        names = [name for bundle in routine.parameters for name in _elements("in", bundle)]
        super().__init__(routine.program, names, Scope(f"in_{bundle.ascii}" for bundle in routine.parameters))

    def statement(self, step: Assignment) -> str:
        kind = "int" if step.kind == "test" else "double"
        return step.code if step.kind == "lines" else f"const {kind} {step.name} = {step.code};"

    def loop(self, loop: Loop) -> Iterator[str]:
        yield f"double {', '.join(f'{name} = 0.0' for name, _ in loop.totals)};"
        yield f"for (int run = 0; run < {loop.rows}; run += {RUN}) {{"
        yield f"    double {', '.join(f'{name}_run = 0.0' for name, _ in loop.totals)};"
        yield f"    for (int row = run; row < run + {RUN} && row < {loop.rows}; row++) {{"
        yield from (f"        const double {name} = {table.name}[row];" for name, table in loop.columns)
        yield from (f"        {self.statement(step)}" for step in loop.body)
        yield from (f"        {name}_run += {term};" for name, term in loop.totals)
        yield "    }"
        yield from (f"    {name} += {name}_run;" for name, _ in loop.totals)
        yield "}"

    def series(self, series: Series) -> Iterator[str]:
        bank, totals = self.scope.temporary(), self.scope.temporary()
        yield listed(["1.0", "0.0", *series.phases], f"double {bank}[{2 * series.places}] = {{", "};", 4)
        yield f"double {totals}[{len(series.totals)}] = {{0.0}};"
        steps, runs = (f"{table.name}, {len(table.values)}" for table in (series.steps, series.runs))
        angles = len(series.phases) // 2
        yield f"sphaerica_series({bank}, {angles}, {steps}, {runs}, {series.weights.name}, {totals});"
        yield from (f"const double {name} = {totals}[{k}];" for k, name in enumerate(series.totals))


def _elements(role: str, bundle: Bundle) -> list[str]:
    if bundle.shape:
        return [f"{role}_{bundle.ascii}[{k}]" for k in range(len(bundle.slots))]
    return [f"{'*' * (role == 'out')}{role}_{bundle.ascii}"]


def source(routine: Routine, module: Module) -> str:
    """A vector or a matrix is an array of its numbers, row by row."""
    returned = not routine.result_type and not routine.returns[0].shape
    parameters = [
        f"const double in_{x.ascii}[{len(x.slots)}]" if x.shape else f"double in_{x.ascii}"
        for x in routine.parameters
    ]
    outputs = [
        f"double out_{x.ascii}[{len(x.slots)}]" if x.shape else f"double *out_{x.ascii}"
        for x in (() if returned else routine.returns)
    ]
    places = [name for bundle in routine.returns for name in _elements("out", bundle)]
    head = f"static inline {'double' if returned else 'void'} {module.ascii}_{routine.ascii}("
    return render(
        "c/function.h",
        routine=routine,
        head=listed(parameters + outputs, head, ")", last=""),
        places=[] if returned else places,
        body=CPrinter(routine),
    )


def files(modules: Sequence[Module]) -> dict[str, str]:
    return {
        f"{module.name}.h": render(
            "c/header.h", module=module, run=RUN, functions=[source(r, module) for r in module.routines]
        )
        for module in modules
    }
