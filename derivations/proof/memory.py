"""An optional record of proofs, in the folder that SPHAERICA_CACHE names.

The key is the content of the claim, of its setting and of the prover. Only "proved" is ever recorded.
"""

import dataclasses
import hashlib
import os
from functools import cache
from pathlib import Path
from typing import Any

import flint
import sympy

from ..language.claims import Claim
from ..language.setting import Setting
from .prover import DEFAULT_SECONDS, prove
from .verdict import Verdict


def remembered(claim: Claim, setting: Setting, seconds: float = DEFAULT_SECONDS) -> Verdict:
    folder = os.environ.get("SPHAERICA_CACHE")
    if not folder:
        return prove(claim, setting, seconds=seconds)
    record = Path(folder, _digest((_prover(), claim, setting), {}))
    if record.exists():
        return Verdict("proved", record.read_text(encoding="utf-8"))
    verdict = prove(claim, setting, seconds=seconds)
    if verdict.proved:
        record.parent.mkdir(parents=True, exist_ok=True)
        record.write_text(verdict.reason, encoding="utf-8")
    return verdict


@cache
def _prover() -> str:
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return f"{sympy.__version__} {flint.__version__} {hashlib.sha256(sources).hexdigest()}"


def _digest(item: Any, seen: dict[Any, str]) -> str:
    if item not in seen or not isinstance(item, sympy.Basic):
        if isinstance(item, sympy.Dummy):
            # Its own index differs from run to run; the order of meeting does not.
            parts = [str(len(seen)), repr(sorted(item.assumptions0.items()))]
        elif isinstance(item, sympy.Basic):
            parts = [_digest(part, seen) for part in item.args] or [sympy.srepr(item)]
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
