"""A function at once: its package is written to a temporary folder, and imported from there."""

import atexit
import hashlib
import importlib.util
import os
import shutil
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType
from typing import TYPE_CHECKING, Any, cast

from ..derivations.language.kernel import Kernel
from ..derivations.topics import Topic
from . import output
from .errors import GenerationError, GenerationWarning
from .remarks import Remarks
from .routines import modules_of
from .sources import Arguments, Formulas, kernel_of
from .targets import TARGETS

if TYPE_CHECKING:
    from scipy import LowLevelCallable

_MODULE = "compiled_formula"
_ONE_AT_A_TIME = threading.Lock()


def compile(
    source: Formulas, arguments: Arguments = None, *, target: str = "ufunc", accurate: bool = False
) -> Callable[..., Any]:
    """A numeric function from a kernel, from SymPy expressions, or from a formula that is typed or in LaTeX.

    `arguments` are symbols or their names, in order; by default they are in the order of the alphabet.
    `target` is "ufunc", "numpy", "numba" or "jax".
    A formula that loses digits draws a GenerationWarning. With `accurate` it is rewritten to keep them,
    and the function's docstring lists the rewritings.
    Raises GenerationError, with the cause, if the source cannot be compiled.
    """
    usable = [name for name, found in TARGETS.items() if found.IMPORTABLE]
    if target not in usable:
        hint = f"; `generate` writes files for {target}" if target in TARGETS else ""
        raise GenerationError(f"compile takes the targets {', '.join(usable)}, and not {target!r}{hint}")
    kernel, remarks = kernel_of(source, arguments), Remarks()
    kernel = remarks.made_accurate(kernel) if accurate else kernel
    (module,) = modules_of([Topic(_MODULE, "", (), (kernel,))])
    function: Callable[..., Any] = getattr(
        _package(TARGETS[target].files([module]), target), module.routines[0].name
    )
    if not (isinstance(source, Kernel) and source.module.startswith("sphaerica.")):
        remarks.note_standings([kernel], warn=True)
        remarks.note_digits([kernel])
        remarks.warn()
    return function


def low_level_callable(
    source: Formulas | Callable[..., Any], arguments: Arguments = None
) -> "LowLevelCallable":
    """Compiled code for SciPy's quad and nquad, from a generated function or from what `compile` takes.

    The first argument is the variable of integration, and the result must be one number.
    """
    function = source if isinstance(source, FunctionType) else compile(cast(Formulas, source), arguments)
    backend = sys.modules.get(f"{function.__module__.rpartition('.')[0]}._backend")
    if not hasattr(backend, "low_level_callable"):
        raise GenerationError(f"{function.__name__} was not generated for the target ufunc")
    try:
        return vars(backend)["low_level_callable"](function)
    except ValueError as error:
        raise GenerationError(str(error)) from None


@cache
def _scratch() -> Path:
    folder, maker = tempfile.mkdtemp(prefix="sphaerica-"), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == maker:  # and not a fork of it
            shutil.rmtree(folder, ignore_errors=True)

    return Path(folder)


def _package(files: dict[str, str], target: str) -> ModuleType:
    """It is named for its text, so the same formula is compiled once, and a changed one is never stale."""
    name = f"_sphaerica_{hashlib.sha256(repr(sorted(files.items())).encode()).hexdigest()[:20]}"
    with _ONE_AT_A_TIME:
        if name not in sys.modules:
            output.write(files, folder := _scratch() / name)
            objects = Path(os.environ.get("SPHAERICA_CACHE") or _scratch(), "objects")
            if target == "ufunc" and (failure := output.compile_package(folder, objects)):
                warnings.warn(f"the function will run on NumPy: {failure}", GenerationWarning, stacklevel=3)
            _load(name, folder, target)
    return sys.modules[f"{name}.{_MODULE}"]


def _load(name: str, folder: Path, target: str) -> None:
    spec = importlib.util.spec_from_file_location(name, folder / "__init__.py")
    assert spec and spec.loader  # every .py file has them
    sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(sys.modules[name])
    except BaseException as error:
        del sys.modules[name]
        if isinstance(error, ModuleNotFoundError) and error.name == target:
            raise GenerationError(f"{target} is not installed; `pip install {target}` brings it") from None
        raise
