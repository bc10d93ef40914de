"""A Python package on JAX, whose functions work under jit, vmap and grad."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ....derivations.language.derivatives import jacobian
from ...errors import GenerationError
from ...names import Scope
from ...program import Program, lower
from ...routines import Module, Routine
from ...templating import render
from ..numpy import RENAMED
from ..printing import Assignment, Loop, Printer, calls

SUMMARY, IMPORTABLE = "a package for JAX", True
_OWN = ("half_turn", "erf", "erfc")  # in _support.py
_MOST_SLOPES = 2500  # of one kernel; beyond that, JAX differentiates the formula itself


class JaxPrinter(Printer):
    """It prints one point, so the rows of a table can lie along the one axis."""

    nan, infinity, negation = "_np.nan", "_np.inf", "~"
    spellings = calls(
        "_np.{}",
        **{name: f"_np.{spelling}" for name, spelling in RENAMED.items()},
        **{name: f"_support.{name}" for name in _OWN},
    )

    def __init__(self, program: Program, routine: Routine, title: str) -> None:
        names = [slot.name for slot in routine.arguments]
        super().__init__(program, names, Scope(names), f"{title}_table")

    def statement(self, step: Assignment) -> str:
        return step.code if step.kind == "lines" else f"{step.name} = {step.code}"

    def loop(self, loop: Loop) -> Iterator[str]:
        yield from (f"{name} = _np.asarray({table.name})" for name, table in loop.columns)
        yield from map(self.statement, loop.body)
        yield from (f"{name} = _np.sum({term})" for name, term in loop.totals)


def _slopes(routine: Routine) -> Program | None:
    """The generator's own derivatives of each result by each argument, row by row."""
    if routine.kernel is None or len(routine.arguments) * len(routine.results) > _MOST_SLOPES:
        return None
    with suppress(GenerationError):
        program = lower(jacobian(routine.kernel))
        places = [
            (routine.results.index(result), routine.arguments.index(argument))
            for row in routine.returns
            for column in routine.parameters
            for result in row.slots
            for argument in column.slots
        ]
        by_place = dict(zip(places, program.results, strict=True))
        return Program(program.arguments, tuple(by_place[x] for x in sorted(places)), program.inside)
    return None


def source(routine: Routine) -> str:
    programs = {f"_formula_{routine.name}": routine.program, f"_slopes_{routine.name}": _slopes(routine)}
    bodies = {title: JaxPrinter(program, routine, title) for title, program in programs.items() if program}
    return render("jax/function.py", routine=routine, bodies=bodies)


def files(modules: Sequence[Module]) -> dict[str, str]:
    found = {
        "__init__.py": render("package.py", modules=modules, library="JAX"),
        "_support.py": render("jax/support.py"),
    }
    return found | {
        f"{module.name}.py": render("jax/module.py", module=module, functions=map(source, module.routines))
        for module in modules
    }
