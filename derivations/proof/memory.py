"""An optional record of proofs, in the folder that SPHAERICA_CACHE names.

The key is the content of the claim, of its setting and of all the code that decides it. Only "proved" is
ever recorded, under a checksum, so that an entry that is damaged or misplaced is made again.
"""

import dataclasses
import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import flint
import sympy

from ..language.claims import Claim
from ..language.functions import Shorthand
from ..language.setting import Setting
from .prover import DEFAULT_SECONDS, prove
from .verdict import Verdict, sealed

# The rest of language/ only builds claims, and a claim is in the key by its content.
_LANGUAGE = ("claims", "functions", "setting", "words")


def remembered(claim: Claim, setting: Setting, seconds: float = DEFAULT_SECONDS) -> Verdict:
    folder = os.environ.get("SPHAERICA_CACHE")
    if not folder:
        return prove(claim, setting, seconds=seconds)
    record = Path(folder, _digest((_prover(), claim, setting), {}))
    with suppress(OSError, UnicodeError):
        checksum, _, reason = record.read_text(encoding="utf-8").partition(" ")
        if checksum == _checksum(record, reason):
            return sealed("proved", reason)
    verdict = prove(claim, setting, seconds=seconds)
    if verdict.proved:
        with suppress(OSError):  # a folder that cannot be written costs only time
            record.parent.mkdir(parents=True, exist_ok=True)
            record.write_text(f"{_checksum(record, verdict.reason)} {verdict.reason}", encoding="utf-8")
    return verdict


def _checksum(record: Path, reason: str) -> str:
    return hashlib.sha256(f"{record.name} {reason}".encode()).hexdigest()


def sources() -> list[Path]:
    """Every file of ours that takes part in deciding a claim."""
    folder = Path(__file__).parent
    return [*sorted(folder.rglob("*.py")), *(folder.parent / "language" / f"{name}.py" for name in _LANGUAGE)]


@cache
def _code_of(module: str | None) -> str:
    """A function that is defined elsewhere brings its own derivative and rules of evaluation."""
    if module is None or module.startswith("sympy."):
        return ""
    file = getattr(sys.modules.get(module), "__file__", None)
    try:
        return hashlib.sha256(Path(file or "").read_bytes()).hexdigest()
    except OSError:
        return os.urandom(16).hex()  # code that cannot be read is remembered for this run alone


@cache
def _prover() -> str:
    code = b"".join(path.read_bytes() for path in sources())
    return f"{sympy.__version__} {flint.__version__} {hashlib.sha256(code).hexdigest()}"


def digest_of(*items: Any) -> str:
    """A name for the content of some claims, settings or expressions, which is the same in every run."""
    return _digest(items, {})


def _digest(item: Any, seen: dict[Any, str]) -> str:
    if item not in seen or not isinstance(item, sympy.Basic):
        if isinstance(item, sympy.Dummy):
            # Its own index differs from run to run; the order of meeting does not.
            parts = [str(len(seen)), repr(sorted(item.assumptions0.items()))]
        elif isinstance(item, sympy.Basic):
            parts = [_digest(part, seen) for part in item.args] or [sympy.srepr(item)]
            parts.append(_code_of(type(item).__module__))
            if isinstance(item, Shorthand):
                parts.append(_digest(getattr(item, "definition", item.meaning)(), seen))
        elif dataclasses.is_dataclass(item):
            parts = [_digest(getattr(item, field.name), seen) for field in dataclasses.fields(item)]
        else:
            parts = [_digest(part, seen) for part in item] if isinstance(item, tuple) else [repr(item)]
        kind = f"{type(item).__module__}.{type(item).__qualname__}"
        digest = hashlib.sha256(" ".join([kind, *parts]).encode()).hexdigest()
        if not isinstance(item, sympy.Basic):
            return digest
        seen[item] = digest
    return seen[item]
