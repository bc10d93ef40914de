"""A topic's theorems with their steps, and its kernels with their standings."""

import importlib
from collections.abc import Sequence
from functools import partial

from ...codegen.digits.measuring import Yardstick, points
from ...codegen.manifest import recall_standings
from ...codegen.names import Scope
from ...codegen.routines import routine_of
from ...codegen.targets import numpy
from ...derivations.budget import run_all
from ...derivations.language.kernel import Kernel
from ...derivations.language.theorem import decide
from ...derivations.topics import Topic
from .._progress import Progress, stage
from . import diagrams
from .content import first_sentence, heading
from .site import Site

_ACCURACY_POINTS = 60


def add_topics(site: Site, topics: Sequence[Topic], progress: Progress | None) -> None:
    theorems = [theorem for topic in topics for theorem in topic.results]
    decide([*theorems, *(step for x in theorems for step in x.steps)], stage(progress, "theorems"))
    measures = {x: partial(_accuracy, topic.name, x) for topic in topics for x in topic.kernels}
    measured = run_all(list(measures.values()), _unmeasured, seconds=60, progress=stage(progress, "accuracy"))
    accuracy = dict(zip(measures, measured, strict=True))
    for topic in topics:
        recall_standings(topic.kernels)
        file, routines = f"{topic.name}.html", {x: routine_of(x, Scope()) for x in topic.kernels}
        site.page(
            file,
            "topic",
            heading(topic.name),
            topic=topic,
            accuracy=accuracy,
            diagram=diagrams.BY_TOPIC.get(topic.name, str)(),
            kernels=[(kernel, routine, numpy.source(routine)) for kernel, routine in routines.items()],
        )
        site.list_page("Topics", file, heading(topic.name), first_sentence(topic.summary))
        for kind, formulas in (("theorem", topic.results), ("kernel", topic.kernels)):
            for x in formulas:
                more = " ".join([x.summary, topic.name, *map(str, x.cites)])
                site.index(
                    site.addresses.of_formula(x) or file,
                    kind,
                    heading(x.name),
                    first_sentence(x.summary),
                    more,
                )


def _accuracy(topic: str, kernel: Kernel) -> str:
    function = getattr(importlib.import_module(f"sphaerica.generated.{topic}"), kernel.name)
    worst = Yardstick.of(kernel, points(kernel, _ACCURACY_POINTS)).worst(function)
    return f"{worst.units:.1f} units of rounding × condition number, the worst of {_ACCURACY_POINTS} points"


def _unmeasured(reason: str) -> str:
    return f"not measured ({reason})"
