"""The NumPy package, and C sources that run the same kernels as vectorised ufuncs."""

import hashlib
from collections.abc import Iterator, Sequence

import sympy

from ....derivations.numerics.fits import elementary, split
from ...names import Scope
from ...program.harmonics import RUN, Plan
from ...program.loops import Sums
from ...routines import Module, Routine
from ...templating import render
from .. import numpy
from ..printing import Table
from .printer import VectorPrinter
from .stages import LONGEST, Stage, staged, weave, weight

SUMMARY, IMPORTABLE = "a package on NumPy, with compiled C", True


def _stage_source(routine: Routine, number: int, stage: Stage, room: int) -> str:
    name = f"{routine.ascii}_{number}"
    if isinstance(stage.work, Plan):
        plan, places = stage.work, dict(stage.outputs)
        numbers = [stage.inputs[x] for x in plan.phases] + [places[x] for x in plan.totals]
        tables = [Table("places", numbers, True), Table("steps", plan.steps, True)]
        tables += [Table("runs", plan.runs, True), Table("weights", plan.weights)]
        return render("ufunc/series_stage.c", name=name, plan=plan, tables=tables, room=room)
    names = {
        x: f"in_{slot.ascii}" for x, slot in zip(routine.program.arguments, routine.arguments, strict=True)
    }
    return render(
        "ufunc/sums_stage.c" if isinstance(stage.work, Sums) else "ufunc/stage.c",
        name=name,
        body=VectorPrinter(stage, names, as_written=routine.program.as_written),
        inputs=list(stage.inputs.values()),
        run=RUN,
        weave=weave(stage.work.body if isinstance(stage.work, Sums) else stage.work),
    )


def _parts(routine: Routine) -> Iterator[str]:
    """The text of each of a kernel's files. Files are compiled in parallel, and again after an edit."""
    stages, temporaries = staged(routine.program)
    room = len(routine.arguments) + len(routine.results) + temporaries
    groups: list[list[str]] = [[]]
    size = 0.0
    for number, stage in enumerate(stages, start=1):
        if size > LONGEST:
            groups.append([])
            size = 0.0
        groups[-1].append(_stage_source(routine, number, stage, room))
        size += weight(stage.work) if isinstance(stage.work, list) else 0
    places = max((stage.work.places for stage in stages if isinstance(stage.work, Plan)), default=0)
    whole = {"count": len(stages), "temporaries": temporaries, "places": places}
    for group in groups:
        yield render("ufunc/kernel.c", routine=routine, stages=group, whole=group is groups[0] and whole)


def source(routine: Routine) -> str:
    return "\n".join(part.split("\n\n", 1)[1] for part in _parts(routine))


def files(modules: Sequence[Module]) -> dict[str, str]:
    constants = {
        "fits": elementary(),
        "quarter": split(sympy.pi / 2, 53, 53, 53),
        "short_quarter": split(sympy.pi / 2, 33, 33, 53),
        "per_quarter": split(2 / sympy.pi, 53)[0],
        "ln2": split(sympy.log(2), 40, 53),
        "lg2": split(sympy.log(2, 10), 40, 53),
        "per_ln10": split(1 / sympy.log(10), 20, 53),
    }
    sources = {
        "_c/kernel.h": render("ufunc/kernel.h"),
        "_c/vector_math.h": render("ufunc/vector_math.h", **constants),
        "_c/loop.c": render("ufunc/loop.c"),
        "_c/module.c": render("ufunc/module.c"),
        "_build.py": render("ufunc/build.py"),
    }
    stems = Scope()  # some file systems take no notice of case
    for module in modules:
        for routine in module.routines:
            stem = stems.claim(f"{module.ascii}.{routine.ascii}".lower())
            for number, text in enumerate(_parts(routine), start=1):
                sources[f"_c/{stem}{f'.{number}' * (number > 1)}.c"] = text
    routines = [routine for module in modules for routine in module.routines]
    if any(routine.program.operations["periodic terms"] for routine in routines):
        sources["_c/series.c"] = render("ufunc/series.c", run=RUN)
    fingerprint = hashlib.sha256("".join(sources.values()).encode()).hexdigest()[:20]
    sources["_c/index.c"] = render("ufunc/index.c", routines=routines, fingerprint=fingerprint)
    return numpy.files(modules, fingerprint) | sources
