"""The handbook: a static site from the same theorems, kernels and worksheets as the code."""

import importlib
from dataclasses import asdict
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from ...codegen import output
from ...codegen.digits.measuring import Yardstick, points
from ...derivations import books, check_file
from ...derivations.budget import run_all
from ...derivations.language.citations import BOOKS
from ...derivations.language.kernel import Kernel
from ...derivations.language.theorem import decide
from ...derivations.topics import all_topics, topic, topic_names
from ...eclipses import solar_eclipses
from ...eclipses._shadows import constants as _constants
from .._chapters import worksheets_named
from .._examples import examples_in
from .._progress import Progress, stage
from .site import Handbook

_ACCURACY_POINTS = 60
_ECLIPSE_YEARS = (1950, 2052)  # within the default ephemeris


def write_handbook(out: str | PathLike[str], *names: str, progress: Progress | None = None) -> list[str]:
    """Write the handbook into a folder, and return the names of its files. Its first page is index.html.

    `names` are topics, books, chapters, "calculators" or worksheets of your own. The default is all of ours.
    """
    wanted, site = list(dict.fromkeys(names or [*BOOKS, *topic_names(), "calculators"])), Handbook()
    for name in wanted:
        if name not in (*topic_names(), *BOOKS, "calculators") and not worksheets_named(name):
            if not Path(name).exists():
                ours = ", ".join([*topic_names(), *BOOKS, "calculators"])
                raise ValueError(f"there is no file, topic or book {name!r}; ours are {ours}")
            site.add_report(Path(name).name, check_file(name))
    paths = list(dict.fromkeys(path for name in wanted for path in worksheets_named(name)))
    entries = books.entries(paths, stage(progress, "books"))
    for path in paths:
        own = [x for x in entries if x.worksheet.startswith(f"{path.parent.name}/{path.name}:")]
        site.add_chapter(path, own, examples_in([path]))

    topics = [topic(name) for name in wanted if name in topic_names()]
    decide((theorem for one in topics for theorem in one.theorems), stage(progress, "theorems"))
    measures = {kernel.name: partial(_accuracy, one.name, kernel) for one in topics for kernel in one.kernels}
    accuracy = dict(
        zip(
            measures,
            run_all(list(measures.values()), str, seconds=60, progress=stage(progress, "accuracy")),
            strict=True,
        )
    )
    for one in topics:
        site.add_topic(one, accuracy)

    if "calculators" in wanted:
        site.add_calculators([kernel for one in all_topics() for kernel in one.kernels], _eclipses())
    files = site.files()
    output.write(files, Path(out))
    return sorted(files)


def _accuracy(topic: str, kernel: Kernel) -> str:
    function = getattr(importlib.import_module(f"sphaerica.generated.{topic}"), kernel.name)
    worst = Yardstick.of(kernel, points(kernel, _ACCURACY_POINTS)).worst(function)
    return f"{worst.units:.1f} units of rounding × condition number, the worst of {_ACCURACY_POINTS} points"


def _eclipses() -> dict[str, Any]:
    elements = [asdict(eclipse.elements) for eclipse in solar_eclipses(*_ECLIPSE_YEARS)]
    return {
        "years": _ECLIPSE_YEARS,
        "flattening": _constants.FLATTENING,
        "horizon": _constants.DISC_HORIZON,
        "elements": elements,
    }
