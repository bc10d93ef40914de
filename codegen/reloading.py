"""Keeping a running program from the functions that a package had before it was generated again."""

import importlib
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from .templating import render

_ON_RELOAD = """if "__all__" in globals():  # a reload: any file here may have been generated again
    from ._reloading import forget as _forget

    _forget(globals())

"""


def added_to(files: dict[str, str]) -> dict[str, str]:
    """The files of a package, with what `importlib.reload` needs to load all of it anew."""
    head, _, imports = files["__init__.py"].partition("\nfrom .")
    return files | {
        "__init__.py": f"{head}\n{_ON_RELOAD}from .{imports}",
        "_reloading.py": render("reloading.py"),
    }


def refresh(folder: Path, changed: Iterable[str]) -> None:
    # Python trusts its byte code for a file of the same length that was written within the same second.
    for path in (folder / name for name in changed if name.endswith(".py")):
        for stale in (path.parent / "__pycache__").glob(f"{path.stem}.*.pyc"):
            with suppress(OSError):
                stale.unlink()
    importlib.invalidate_caches()
    marker = (folder / "__init__.py").resolve()
    for module in list(sys.modules.values()):
        file = vars(module).get("__file__") if isinstance(module, type(sys)) else None
        if isinstance(file, str) and file.endswith("__init__.py") and Path(file).resolve() == marker:
            # reload() would look for it on sys.path, where it may no longer be.
            exec(compile(marker.read_bytes(), file, "exec"), vars(module))
