"""The jobs that join the mathematics, the generator and the runtime: what the command line does, for Python.

Unlike the runtime, these load SymPy.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..derivations.books import Entry
    from ._errata import Errata, Erratum, errata
    from ._examples import WorkedExample, worked_examples
    from ._fitting import TableFit, fit_table
    from ._handbook import write_handbook
    from ._showing import show
    from ._verifying import TheoremVerdict, Verification, verify
    from ._worked.figures import Figure

__all__ = [
    "Entry",
    "Errata",
    "Erratum",
    "Figure",
    "TableFit",
    "TheoremVerdict",
    "Verification",
    "WorkedExample",
    "errata",
    "fit_table",
    "show",
    "verify",
    "worked_examples",
    "write_handbook",
]

_HOMES = {
    "..derivations.books": ("Entry",),
    "._errata": ("Errata", "Erratum", "errata"),
    "._examples": ("WorkedExample", "worked_examples"),
    "._fitting": ("TableFit", "fit_table"),
    "._handbook": ("write_handbook",),
    "._showing": ("show",),
    "._verifying": ("TheoremVerdict", "Verification", "verify"),
    "._worked.figures": ("Figure",),
}


def __getattr__(name: str) -> Any:
    """Each job loads at first use, so that a fit does not wait for the handbook."""
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(home, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
