"""sphaerica handbook"""

import importlib
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ._books import examples_in, figure_rows, side_by_side, worksheets_named
from ._output import Json, complain, print_json, progress_bar
from ._values import require_folder

if TYPE_CHECKING:
    from ..derivations.language.kernel import Kernel

_ACCURACY_POINTS = 60
_ECLIPSE_YEARS = (1950, 2052)  # within the default ephemeris


def handbook(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write. Open its index.html.")],
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[TOPIC|BOOK|FILE|calculators]...",
            help="Only these, or worksheets of your own. Default: all of ours.",
        ),
    ] = None,
    as_json: Json = False,
) -> None:
    """Write the handbook, a site that works offline.

    It holds the theorems, the kernels, the books, the errata, and calculators. All of it takes minutes.
    """
    from ..codegen import GenerationError, output
    from ..codegen.handbook import Handbook
    from ..derivations import books, check_file
    from ..derivations.budget import run_all
    from ..derivations.language.citations import BOOKS
    from ..derivations.language.theorem import decide
    from ..derivations.topics import all_topics, topic, topic_names

    require_folder(out)
    wanted, site = list(dict.fromkeys(names or [*BOOKS, *topic_names(), "calculators"])), Handbook()
    for name in wanted:
        if name not in (*topic_names(), *BOOKS, "calculators") and not worksheets_named(name):
            if not Path(name).exists():
                ours = ", ".join([*topic_names(), *BOOKS, "calculators"])
                raise ValueError(f"there is no file, topic or book {name!r}; ours are {ours}")
            site.add_report(Path(name).name, check_file(name))
    paths = list(dict.fromkeys(path for name in wanted for path in worksheets_named(name)))
    with progress_bar("books") as progress:
        entries = books.entries(paths, progress)
    for path in paths:
        own = [x for x in entries if x.worksheet.startswith(f"{path.parent.name}/{path.name}:")]
        site.add_chapter(path, own, list(side_by_side(figure_rows(examples_in([path])))))

    topics = [topic(name) for name in wanted if name in topic_names()]
    with progress_bar("theorems") as progress:
        decide((theorem for one in topics for theorem in one.theorems), progress)
    measures = {kernel.name: partial(_accuracy, one.name, kernel) for one in topics for kernel in one.kernels}
    with progress_bar("accuracy") as progress:
        accuracy = dict(
            zip(measures, run_all(list(measures.values()), str, seconds=60, progress=progress), strict=True)
        )
    for one in topics:
        site.add_topic(one, accuracy)

    try:
        if "calculators" in wanted:
            site.add_calculators([kernel for one in all_topics() for kernel in one.kernels], _eclipses())
        files = site.files()
        output.write(files, out)
    except GenerationError as error:
        complain(str(error))
        raise typer.Exit(1) from None
    if as_json:
        print_json({"index": str(out / "index.html"), "files": sorted(files)})
    else:
        print(f"{sum(name.endswith('.html') for name in files)} pages; open {out / 'index.html'}")


def _accuracy(topic: str, kernel: "Kernel") -> str:
    from ..codegen.digits.measuring import Yardstick, points

    function = getattr(importlib.import_module(f"sphaerica.generated.{topic}"), kernel.name)
    worst = Yardstick.of(kernel, points(kernel, _ACCURACY_POINTS)).worst(function)
    return f"{worst.units:.1f} units of rounding × condition number, the worst of {_ACCURACY_POINTS} points"


def _eclipses() -> dict[str, Any]:
    from ..eclipses import solar_eclipses
    from ..eclipses._shadows import constants as _constants

    elements = [asdict(eclipse.elements) for eclipse in solar_eclipses(*_ECLIPSE_YEARS)]
    return {
        "years": _ECLIPSE_YEARS,
        "flattening": _constants.FLATTENING,
        "horizon": _constants.DISC_HORIZON,
        "elements": elements,
    }
