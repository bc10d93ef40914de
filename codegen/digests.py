"""The digests of our own kernels, found again only for the topics whose sources have changed.

Stating every claim takes longer than all the rest of `generate`. The notes stay in __pycache__.
"""

import hashlib
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import sympy

from .. import derivations
from ..derivations.language.kernel import Kernel
from ..derivations.language.theorem import Theorem
from ..derivations.proof.memory import digest_of
from ..derivations.topics import topic_names

_IMPORT = re.compile(r"^\s*(?:from|import) [^(\n]*(?:\([^)]*\))?", re.MULTILINE)


def digests(kernels: Sequence[Kernel], folder: Path) -> dict[Kernel, str]:
    """Each covers the kernel's code, and every statement that it rests on."""
    path, sources = folder / "__pycache__" / "digests.json", _Sources(Path(derivations.__file__).parent)
    noted: dict[str, list[str]] = {}
    with suppress(OSError, ValueError, TypeError):
        noted = dict(json.loads(path.read_bytes()))
    stated = cache(_of_theorem)
    found, notes = {}, dict(noted)
    for kernel in kernels:
        match noted.get(kernel.name), key := sources.key(kernel):
            case [str(earlier), str(digest)], str() if earlier == key:
                found[kernel] = digest
            case _:
                found[kernel] = _of_kernel(kernel, list(map(stated, kernel.theorems)))
                notes |= {kernel.name: [key, found[kernel]]} if key else {}
    if notes != noted:
        with suppress(OSError):
            path.parent.mkdir(exist_ok=True)
            path.write_text(json.dumps(notes), encoding="utf-8")
    return found


def _of_theorem(theorem: Theorem) -> str:
    return digest_of(theorem.claims, theorem.setting)


def _of_kernel(kernel: Kernel, statements: list[str]) -> str:
    symbols = (argument.symbol for argument in kernel.arguments)
    hints = tuple(kernel.instance(*symbols).items()) if kernel.instance else ()
    return digest_of(tuple(statements), kernel.arguments, kernel.given, kernel.trace.results, *hints)[:32]


class _Sources:
    def __init__(self, root: Path) -> None:
        self._topics = set(topic_names()) - {"numerics"}  # the language itself uses that one
        self._hashes: dict[str, bytes] = {"": sympy.__version__.encode() + Path(__file__).read_bytes()}
        self._imports: dict[str, set[str]] = {name: set() for name in ("", *self._topics)}
        for path in sorted(root.rglob("*.*")):
            first = path.relative_to(root).parts[0]
            if path.is_file() and "__pycache__" not in path.parts and first != "books":
                part, text = first if first in self._topics else "", path.read_bytes()
                self._hashes[part] = hashlib.sha256(self._hashes.get(part, b"") + text).digest()
                lines = (
                    _IMPORT.findall(text.decode(errors="replace")) if part and path.suffix == ".py" else []
                )
                self._imports[part] |= self._topics & set(re.findall(r"\w+", " ".join(lines)))

    def key(self, kernel: Kernel) -> str | None:
        """Covers the kernel's topic, those that it imports, and all that is no topic."""
        topic = kernel.module.removeprefix(f"{derivations.__name__}.").partition(".")[0]
        if topic not in self._topics:
            return None
        reached = {"", topic}
        while more := set().union(*(self._imports[name] for name in reached)) - reached:
            reached |= more
        return hashlib.sha256(b"".join(self._hashes[name] for name in sorted(reached))).hexdigest()
