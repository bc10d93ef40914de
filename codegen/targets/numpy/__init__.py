"""A Python package on NumPy alone: typed public functions, and readable formulas behind them."""

from collections.abc import Iterator, Sequence

import sympy

from ....derivations.numerics.fits import split
from ...names import Scope
from ...program.harmonics import RUN
from ...routines import Module, Routine
from ...templating import listed, render
from ..printing import Assignment, Loop, Printer, Series, calls

SUMMARY, IMPORTABLE = "a package on NumPy alone", True
_OWN = ("half_turn", "hypot", "erf", "erfc")  # in _support.py
RENAMED = {"select": "where", "max": "maximum", "min": "minimum", "pow": "power"}
RENAMED |= {f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")}


class NumpyPrinter(Printer):
    nan, infinity, negation = "np.nan", "np.inf", "~"
    spellings = calls(
        "np.{}",
        **{name: f"np.{spelling}" for name, spelling in RENAMED.items()},
        **{name: f"_support.{name}" for name in _OWN},
    )

    def __init__(self, routine: Routine) -> None:
        names = [slot.name for slot in routine.arguments]
        super().__init__(routine.program, names, Scope(["np", *names]), f"_{routine.name}_")

    def statement(self, step: Assignment) -> str:
        return step.code if step.kind == "lines" else f"{step.name} = {step.code}"

    def loop(self, loop: Loop) -> Iterator[str]:
        """Some rows at a time, on a new first axis."""
        yield from (f"{name} = np.zeros(1)" for name, _ in loop.totals)
        yield f"for _rows in _support.runs({loop.rows}):"
        yield from (f"    {name} = {table.name}[_rows, None]" for name, table in loop.columns)
        yield from (f"    {self.statement(step)}" for step in loop.body)
        yield from (f"    {name} = {name} + _support.in_turn({term})" for name, term in loop.totals)

    def series(self, series: Series) -> Iterator[str]:
        tables = [table.name for table in (series.steps, series.runs, series.weights)]
        yield listed([*tables, *series.phases], f"[{', '.join(series.totals)}] = _support.series(", ")", 4)


def source(routine: Routine) -> str:
    return render("numpy/formula.py", routine=routine, body=NumpyPrinter(routine))


def files(modules: Sequence[Module], fingerprint: str | None = None) -> dict[str, str]:
    """`fingerprint` is that of the C sources, if the package has any."""
    found = {
        "__init__.py": render("numpy/package.py", modules=modules),
        "_backend.py": render("numpy/backend.py", fingerprint=fingerprint),
        "_batches.py": render("numpy/batches.py"),
        "_foreign.py": render("numpy/foreign.py"),
        "_numpy/__init__.py": render("numpy/formulas_package.py"),
        "_numpy/_elementwise.py": render("numpy/elementwise.py"),
        "_numpy/_support.py": render("numpy/support.py", turn=split(2 * sympy.pi, 33, 33, 53), run=RUN),
    }
    for module in modules:
        formulas = [source(routine) for routine in module.routines]
        found[f"{module.name}.py"] = render("numpy/public.py", module=module)
        found[f"{module.name}.pyi"] = render("numpy/public.pyi", module=module)
        found[f"_numpy/{module.name}.py"] = render("numpy/formulas.py", module=module, formulas=formulas)
    return found
