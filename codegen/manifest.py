"""generated/manifest.json: which statements stood proved when Sphaerica's own kernels were last generated.

It lets `generate` prove only what has been edited. `generate --check`, `verify` and the tests take
no proof from it.
"""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..derivations import standing
from ..derivations.language.kernel import Kernel
from ..derivations.language.theorem import Theorem
from ..derivations.proof.memory import digest_of
from ..derivations.standing import Standing
from .digests import digests
from .templating import MARK

NAME = "manifest.json"
_STANDINGS = "//standings"


class Manifest:
    def __init__(self, kernels: Sequence[Kernel], folder: Path) -> None:
        kept = dict(_entries(folder / NAME))
        self._digests = digests(kernels, folder)
        self.unchanged: dict[Kernel, dict[str, Any]] = {
            kernel: kept[kernel.name]
            for kernel, digest in self._digests.items()
            if kept.get(kernel.name, {}).get("digest") == digest
        }
        self._standings_hold = kept.get(_STANDINGS) == {"digest": _standings_digest()}

    def recall_standings(self) -> None:
        """Gives each unchanged kernel its old standing, unless the code that finds those has changed."""
        for kernel, entry in self.unchanged.items() if self._standings_hold else ():
            with suppress(KeyError, TypeError):
                vars(kernel).setdefault("standing", Standing(**entry["standing"]))

    @property
    def proved(self) -> set[Theorem]:
        return {theorem for kernel in self.unchanged for theorem in kernel.theorems}

    def text(self) -> str:
        """One line for each kernel, in order of name, so that two people's changes merge."""
        entries = {kernel.name: self._entry(kernel) for kernel in self._digests}
        entries[_STANDINGS] = {"digest": _standings_digest()}
        lines = (f"{json.dumps(name)}: {json.dumps(entries[name])},\n" for name in sorted(entries))
        return f'{{"//": "{MARK}",\n{"".join(lines)}"//format": 1}}\n'

    def _entry(self, kernel: Kernel) -> dict[str, Any]:
        """What else is slow to find, and depends only on the digest, belongs here too."""
        return {"digest": self._digests[kernel], "standing": asdict(kernel.standing)}


def recall_standings(kernels: Sequence[Kernel]) -> None:
    """Spares Sphaerica's own kernels the search for the standings that their docstrings already give."""
    Manifest(kernels, Path(__file__).resolve().parent.parent / "generated").recall_standings()


def _standings_digest() -> str:
    files = sorted(Path(standing.__file__).parent.glob("*.py"))
    return digest_of(*(path.read_text(encoding="utf-8") for path in files))[:32]


def _entries(path: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    """Line by line, so that a damaged line costs only its own proofs."""
    text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
    for line in text.splitlines():
        with suppress(ValueError):
            entry = json.loads(f"{{{line.rstrip(',')}}}")
            yield from ((name, value) for name, value in entry.items() if isinstance(value, dict))
