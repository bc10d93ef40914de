"""The whole way from kernels to an importable package: prove, lower, print, write, compile."""

import os
from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ..derivations.budget import Progress
from ..derivations.language.derivatives import jacobian
from ..derivations.language.kernel import Kernel
from ..derivations.language.theorem import decide
from ..derivations.topics import Topic, all_topics
from . import manifest, output, reloading, wheels
from .errors import GenerationError
from .remarks import Remarks
from .routines import modules_of
from .sources import topic_in_file
from .targets import TARGETS

Source: TypeAlias = str | PathLike[str] | Iterable[Kernel] | None


class Outcome(NamedTuple):
    """What `generate` did. With `check`, `changed` lists the files that are stale."""

    folder: Path
    kernels: list[str]
    theorems: int
    changed: list[str]
    compiled: bool
    not_compiled: str | None  # why, where compiling was tried


def generate(
    source: Source,
    out: str | PathLike[str],
    *,
    target: str = "ufunc",
    check: bool = False,
    jacobians: bool = False,
    strict: bool = False,
    wheel: bool = False,
    accurate: bool = False,
) -> Outcome:
    """Write kernels to the folder `out`. `source` is a file, some kernels, or None for Sphaerica's own.

    The file is in Python, or is a document whose formulas define quantities. A package that has been
    imported from `out` is reloaded. With `wheel`, the package is also packed for pip, in `out/dist`.
    With `jacobians`, each kernel NAME gets a kernel NAME_jacobian of its partial derivatives.
    Raises GenerationError, and leaves the folder as it was, if a kernel is refused. One that is proved
    only on part of its domain draws a GenerationWarning, or with `strict` is refused. One that loses
    digits draws a warning too; with `accurate` it is rewritten, and its docstring lists the rewritings.
    """
    remarks = Remarks()
    outcome = run(
        source,
        Path(out),
        target,
        check=check,
        jacobians=jacobians,
        strict=strict,
        wheel=wheel,
        accurate=accurate,
        remarks=remarks,
    )
    remarks.warn()
    return outcome


def own_folder() -> Path:
    """Where Sphaerica's generated modules are: beside this package, in a checkout as in an installation."""
    return Path(__file__).resolve().parent.parent / "generated"


def run(
    source: Source,
    out: Path | None,
    target: str,
    *,
    check: bool,
    jacobians: bool,
    strict: bool = False,
    wheel: bool = False,
    accurate: bool = False,
    progress: Progress | None = None,
    remarks: Remarks | None = None,
) -> Outcome:
    if target not in TARGETS:
        raise GenerationError(f"there is no target {target!r}; the targets are {', '.join(TARGETS)}")
    if out is None and (source is not None or target != "ufunc" or jacobians or wheel or accurate):
        raise GenerationError("name a folder to write to, with --out DIR")
    if out and wheel:
        wheels.require_possible(out, target, check=check)
    remarks = remarks or Remarks()
    topics, folder = _topics(source, remarks.notes), out or own_folder()
    if jacobians:
        topics = [_with_jacobians(topic) for topic in topics]
    kernels = [kernel for topic in topics for kernel in topic.kernels]
    theorems = list(dict.fromkeys(theorem for kernel in kernels for theorem in kernel.theorems))
    record = manifest.Manifest(kernels, folder) if out is None and not check else None
    proved = record.proved if record else set()
    decide((theorem for theorem in theorems if theorem not in proved), progress)
    if record:
        record.recall_standings()
    if accurate:
        topics = [replace(x, kernels=tuple(map(remarks.made_accurate, x.kernels))) for x in topics]
    files = TARGETS[target].files(modules_of(topics, proved, strict=strict))
    remarks.note_standings(kernels, warn=source is not None)
    if source is not None and TARGETS[target].IMPORTABLE:
        files = reloading.added_to(files)
    if record:
        files[manifest.NAME] = record.text()
    changed = output.stale(files, folder) if check else output.write(files, folder, own=out is None)
    compiling = target == "ufunc" and not check
    cache = os.environ.get("SPHAERICA_CACHE")
    failure = output.compile_package(folder, Path(cache, "objects") if cache else None) if compiling else None
    if source is not None and not check:
        reloading.refresh(folder, changed)
        # The tests measure our own kernels, and at more points.
        remarks.note_digits([kernel for topic in topics for kernel in topic.kernels])
    if wheel:
        changed.append(wheels.write(folder, files, target, compiled=compiling and not failure))
    return Outcome(
        folder, [k.name for k in kernels], len(theorems), changed, compiling and not failure, failure
    )


def _with_jacobians(topic: Topic) -> Topic:
    names = {kernel.name for kernel in topic.kernels}
    plain = [
        k for k in topic.kernels if not k.name.endswith("_jacobian") and f"{k.name}_jacobian" not in names
    ]
    return replace(topic, kernels=(*topic.kernels, *map(jacobian, plain)))


def _topics(source: Source, notes: list[str]) -> list[Topic]:
    if source is None:
        return all_topics()
    if isinstance(source, str | PathLike):
        return [topic_in_file(Path(source), notes.append)]
    kernels = tuple(dict.fromkeys(source))
    if not kernels or not all(isinstance(kernel, Kernel) for kernel in kernels):
        raise GenerationError("there must be one or more kernels to generate, each made with @kernel")
    return [Topic("kernels", "", (), kernels)]
