"""sphaerica handbook"""

from pathlib import Path
from typing import Annotated

import typer

from ._output import Json, complain, print_json, progress_bars
from ._values import require_folder


def handbook(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write. Open its index.html.")],
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[TOPIC|BOOK|FILE|PART]...",
            help="Only these. A FILE is a worksheet of yours; a PART is manual, reference or calculators.",
        ),
    ] = None,
    as_json: Json = False,
) -> None:
    """Write the handbook, a site that works offline.

    It holds the manual, a reference for Python, the theorems, the kernels, the books, the errata, and
    calculators. By default it holds all of them, which takes minutes.
    """
    from .. import workbench
    from ..codegen import GenerationError

    require_folder(out)
    try:
        with progress_bars() as progress:
            files = workbench.write_handbook(out, *names or (), progress=progress)
    except GenerationError as error:
        complain(str(error))
        raise typer.Exit(1) from None
    if as_json:
        print_json({"index": str(out / "index.html"), "files": files})
    else:
        print(f"{sum(name.endswith('.html') for name in files)} pages; open {out / 'index.html'}")
