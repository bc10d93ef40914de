"""sphaerica show"""

import difflib
import textwrap
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ._output import Json, print_json

if TYPE_CHECKING:
    from ..derivations.language.kernel import Kernel
    from ..derivations.language.setting import Setting
    from ..derivations.language.theorem import Theorem

_LONGEST_FORMULA = 400


def show(
    name: Annotated[str, typer.Argument(help="A theorem or a kernel, such as delambre, or a topic to list.")],
    as_json: Json = False,
) -> None:
    """Show a theorem, a kernel, or what a topic holds.

    A theorem comes with its setting and verdict, and a kernel with its proofs and generated code.

    \b
    sphaerica show delambre
    """
    from ..derivations.topics import all_topics

    topics, wanted = all_topics(), name.strip().replace("-", "_")
    if chosen := next((topic for topic in topics if topic.name == wanted), None):
        kinds: dict[str, Any] = {"kernels": chosen.kernels, "theorems": chosen.theorems}
        found = [
            {"topic": wanted, "summary": chosen.summary} | {k: [x.name for x in v] for k, v in kinds.items()}
        ]
    else:
        home, _, wanted = wanted.rpartition(".")
        searched = [topic for topic in topics if home.removeprefix("sphaerica.") in ("", topic.name)]
        found = [_kernel(k, topic.name) for topic in searched for k in topic.kernels if k.name == wanted]
        found = found or [
            _theorem(t, topic.name) for topic in searched for t in topic.theorems if t.name == wanted
        ]
    if not found:
        names = {item.name for topic in topics for item in (topic, *topic.theorems, *topic.kernels)}  # type: ignore[attr-defined]
        close = difflib.get_close_matches(wanted.lower(), sorted(names), 4) or [
            topic.name for topic in topics
        ]
        raise ValueError(f"there is no theorem, kernel or topic {name!r}; try {', '.join(close)}")
    if as_json:
        print_json(found[0] if len(found) == 1 else found)
        return
    for description in found:
        for key, value in description.items():
            lines = value if isinstance(value, list) else str(value).splitlines()
            if len(lines) == 1:
                print(f"{key}: {_shortened(lines[0])}")
            elif lines:
                print(f"{key}:\n" + textwrap.indent("\n".join(map(_shortened, lines)), "    "))


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_FORMULA else f"{line[:_LONGEST_FORMULA]} … (whole with --json)"


def _setting(setting: "Setting") -> list[str]:
    return [
        setting.name,
        *(f"{p.low} < {p.symbol} < {p.high}" for p in setting.parameters),
        *(f"{condition} > 0" for condition in setting.conditions),
        *(f"{symbol} := {value}" for symbol, value in setting.definitions),
    ]


def _theorem(theorem: "Theorem", topic: str) -> dict[str, Any]:
    from ..derivations.language.claims import claim_text

    return {
        "theorem": f"{topic}.{theorem.name}",
        "summary": theorem.summary,
        "cites": "; ".join(map(str, theorem.cites)),
        "setting": _setting(theorem.setting),
        "claims": [claim_text(claim) for claim in theorem.claims],
        "verdict": str(theorem.verdict),
    }


def _kernel(kernel: "Kernel", topic: str) -> dict[str, Any]:
    from ..codegen.names import Scope
    from ..codegen.routines import routine_of
    from ..codegen.targets.numpy import source
    from ..derivations.language.theorem import decide

    decide(kernel.theorems)
    routine = routine_of(kernel, Scope())
    return {
        "kernel": f"{topic}.{kernel.name}",
        "manual": routine.manual,
        "rests on": [f"{theorem.name}: {theorem.verdict}" for theorem in kernel.theorems],
        "code": source(routine),
    }
