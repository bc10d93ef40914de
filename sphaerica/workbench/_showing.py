"""Finding a theorem, a kernel or a topic by its name, and describing it."""

import difflib
from typing import Any

from ..codegen.names import Scope
from ..codegen.routines import routine_of
from ..codegen.targets.numpy import source
from ..derivations.language.claims import claim_text
from ..derivations.language.kernel import Kernel
from ..derivations.language.setting import Setting
from ..derivations.language.theorem import Theorem, decide
from ..derivations.topics import all_topics


def show(name: str) -> list[dict[str, Any]]:
    """Describe each theorem, kernel or topic of a name, such as "delambre" or "sphere.delambre".

    A description has the keys that `sphaerica show --json` prints. Raises ValueError, with the nearest
    names, if there is none.
    """
    topics, wanted = all_topics(), name.strip().replace("-", "_")
    if chosen := next((topic for topic in topics if topic.name == wanted), None):
        kinds: dict[str, Any] = {"kernels": chosen.kernels, "theorems": chosen.theorems}
        return [
            {"topic": wanted, "summary": chosen.summary} | {k: [x.name for x in v] for k, v in kinds.items()}
        ]
    home, _, wanted = wanted.rpartition(".")
    searched = [topic for topic in topics if home.removeprefix("sphaerica.") in ("", topic.name)]
    found = [_kernel(k, topic.name) for topic in searched for k in topic.kernels if k.name == wanted]
    found = found or [
        _theorem(t, topic.name) for topic in searched for t in topic.theorems if t.name == wanted
    ]
    if not found:
        names = {item.name for topic in topics for item in (topic, *topic.theorems, *topic.kernels)}  # type: ignore[attr-defined]
        close = difflib.get_close_matches(wanted.lower(), sorted(names), 4) or [x.name for x in topics]
        raise ValueError(f"there is no theorem, kernel or topic {name!r}; try {', '.join(close)}")
    return found


def _setting(setting: Setting) -> list[str]:
    return [
        setting.name,
        *(f"{p.low} < {p.symbol} < {p.high}" for p in setting.parameters),
        *(f"{condition} > 0" for condition in setting.conditions),
        *(f"{symbol} := {value}" for symbol, value in setting.definitions),
    ]


def _theorem(theorem: Theorem, topic: str) -> dict[str, Any]:

    return {
        "theorem": f"{topic}.{theorem.name}",
        "summary": theorem.summary,
        "cites": "; ".join(map(str, theorem.cites)),
        "setting": _setting(theorem.setting),
        "claims": [claim_text(claim) for claim in theorem.claims],
        "verdict": str(theorem.verdict),
    }


def _kernel(kernel: Kernel, topic: str) -> dict[str, Any]:

    decide(kernel.theorems)
    routine = routine_of(kernel, Scope())
    return {
        "kernel": f"{topic}.{kernel.name}",
        "manual": routine.manual,
        "rests on": [f"{theorem.name}: {theorem.verdict}" for theorem in kernel.theorems],
        "code": source(routine),
    }
