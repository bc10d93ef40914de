"""Finding a theorem, a kernel or a topic by its name, and describing it."""

import difflib
from typing import Any

from ..codegen.names import Scope
from ..codegen.routines import routine_of
from ..codegen.targets.numpy import source
from ..derivations.language.claims import claim_text
from ..derivations.language.kernel import Kernel
from ..derivations.language.theorem import Theorem, decide
from ..derivations.language.wording import claim_line, setting_lines
from ..derivations.topics import all_topics


def show(name: str) -> list[dict[str, Any]]:
    """Describe each theorem, kernel or topic of a name, such as "delambre" or "sphere.delambre".

    A description has the keys that `sphaerica show --json` prints. Raises ValueError, with the nearest
    names, if there is none.
    """
    topics, wanted = all_topics(), name.strip().replace("-", "_")
    if chosen := next((topic for topic in topics if topic.name == wanted), None):
        kinds: dict[str, Any] = {"kernels": chosen.kernels, "theorems": chosen.results, "ties": chosen.ties}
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


def _theorem(theorem: Theorem, topic: str) -> dict[str, Any]:
    decide([theorem, *theorem.steps])
    claims = (*theorem.claims, *(claim for step in theorem.steps for claim in step.claims))
    brought_in = (value for step in theorem.steps[-1:] for _, value in step.setting.definitions)
    about = [*(side for claim in claims for side in (claim.lhs, claim.rhs)), *brought_in]
    return {
        "theorem": f"{topic}.{theorem.name}",
        "summary": theorem.summary,
        "cites": "; ".join(map(str, theorem.cites)),
        "setting": setting_lines(theorem.setting, about),
        "definitions": [f"{symbol} := {value}" for symbol, value in theorem.setting.definitions],
        "claims": [claim_text(claim) for claim in theorem.claims],
        "statement": [claim_line(claim) for claim in theorem.claims],
        "notation": [
            {"formula": line.formula, "text": line.text, "why": line.why} for line in theorem.notation
        ],
        "steps": [
            {
                "formula": x.formula,
                "why": x.why,
                "verdict": x.verdict.status,
                "text": x.text,
                "latex": x.latex,
            }
            for x in theorem.steps
        ],
        "verdict": str(theorem.verdict),
    }


def _kernel(kernel: Kernel, topic: str) -> dict[str, Any]:
    standing, routine = kernel.standing, routine_of(kernel, Scope())
    return {
        "kernel": f"{topic}.{kernel.name}",
        "standing": standing.status,
        "why": standing.reason,
        "part": standing.part or None,
        "outside": standing.outside,
        "manual": routine.manual,
        "rests on": [f"{theorem.name}: {theorem.verdict}" for theorem in kernel.theorems],
        "code": source(routine),
    }
