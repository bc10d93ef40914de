"""What a review found, as data."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...checking.report import witness_as_dict
from ...notation.documents import Document
from ...proof import Witness
from ..findings import STATUSES, Finding, Status
from ..reading.lines import Line


@dataclass(frozen=True)
class Reviewed:
    """The finding on one line of a derivation. A chain a = b = c has one for each link."""

    status: Status
    formula: str  # as the author typed it
    reason: str | None = None
    file: str | None = None
    cell: int | None = None  # in a notebook, from 0; the line then counts within the cell
    line: int = 1
    column: int = 1
    label: str | None = None
    sources: tuple[int, ...] = ()  # where in the review the lines are that it, or its repair, follows from
    conditions: tuple[str, ...] = ()
    carried: bool = False  # it follows from a suspect line
    suggestion: str | None = None
    change: str | None = None
    witness: Witness | None = None
    spoils: tuple[int, ...] = ()  # where in the review the lines are that carry this one's slip
    _latex: tuple[str, str] = field(default=("", ""), repr=False, compare=False)  # it and its repair
    _section: str = field(default="", repr=False, compare=False)

    @property
    def place(self) -> str:
        cell = "" if self.cell is None else f"cell {self.cell}:"
        return f"{self.file}:{cell}{self.line}" if self.file else f"line {self.line}"


@dataclass(frozen=True)
class Review(Sequence[Reviewed]):
    """The findings in the order of the text. It is true if no line is suspect."""

    results: tuple[Reviewed, ...]
    notes: tuple[str, ...] = ()  # what was guessed or left unread, outside any formula
    file: str | None = None

    def __getitem__(self, index: Any) -> Any:
        return self.results[index]

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Reviewed]:
        return iter(self.results)

    def __bool__(self) -> bool:
        return not self.suspects

    @property
    def suspects(self) -> tuple[Reviewed, ...]:
        return tuple(result for result in self.results if result.status == "suspect")

    @property
    def counts(self) -> dict[str, int]:
        """How many lines have each status. One that carries a slip counts as carried alone."""
        counts = Counter("carried" if result.carried else result.status for result in self.results)
        return {status: counts[status] for status in ("suspect", "carried", *STATUSES[1:])}

    def as_dict(self) -> dict[str, Any]:
        return {
            "results": list(map(self._entry, self.results)),
            "counts": self.counts,
            "notes": list(self.notes),
        }

    def _entry(self, result: Reviewed) -> dict[str, Any]:
        sources = [self.results[k] for k in result.sources]
        return {
            **{
                name: getattr(result, name) for name in ("file", "cell", "line", "column", "label", "formula")
            },
            "status": result.status,
            "from": list(dict.fromkeys(source.line for source in sources)),
            "sources": list(result.sources),
            "conditions": list(result.conditions),
            "carried": result.carried,
            "suggestion": result.suggestion,
            "change": result.change,
            "witness": witness_as_dict(result.witness),
            "reason": result.reason,
        }

    def as_text(self, *, everything: bool = False) -> str:
        """What to fix, and the counts. With `everything`, each other line follows."""
        from .text import as_text

        return as_text(self, everything)

    def as_annotations(self) -> str:
        """Workflow commands, which GitHub Actions shows beside the lines."""
        from .text import as_annotations

        return as_annotations(self)

    def as_html(self) -> str:
        """One page, which needs no script and no network."""
        from .page import as_html

        return as_html(self, whole=True)

    def __str__(self) -> str:
        return self.as_text()

    def _repr_html_(self) -> str:
        from .page import as_html

        return as_html(self, whole=False)


def review_of(document: Document, lines: Sequence[Line], findings: Mapping[int, Finding]) -> Review:
    origins: dict[int, set[int]] = {}  # for each spoilt line, the slips that it goes back to
    spoils: dict[int, list[int]] = {}
    for line in lines:
        found = findings[line.index]
        if found.status == "suspect":
            origins[line.index] = {line.index}
        elif found.carried:
            origins[line.index] = {
                x for k in found.sources if k not in found.repaired for x in origins.get(k, ())
            }
            for origin in origins[line.index]:
                spoils.setdefault(origin, []).append(line.index)
    results = (_reviewed(document, x, findings[x.index], tuple(spoils.get(x.index, ()))) for x in lines)
    return Review(tuple(results), tuple(document.notes), document.file)


def _reviewed(document: Document, line: Line, found: Finding, spoils: tuple[int, ...]) -> Reviewed:
    written = [side.text for side in line.sides]
    formula, latex = " ".join(written[0].split()), written[0]
    if line.link:
        formula, latex = _as_typed(document, line, written), line.joined(*written)
    repair, witness = found.repair, found.witness
    reason = found.reason or ("it follows exactly" if found.status == "proved" else None)
    return Reviewed(
        found.status,
        formula,
        reason,
        *line.position,
        label=line.label,
        sources=found.sources,
        conditions=(
            *map(_readable, found.conditions),
            *["the slip in what it follows from is repaired"] * bool(found.repaired),
        ),
        carried=found.carried,
        suggestion=repair and _as_typed(document, line, repair.sides),
        change=repair and " ".join(repair.change.split()),
        witness=witness and replace(witness, values={_readable(x): y for x, y in witness.values.items()}),
        spoils=spoils,
        _latex=(latex, line.joined(*repair.sides) if repair else ""),
        _section=line.piece.section.title,
    )


def _readable(text: str) -> str:
    """With dx/dt for our own name of a rate."""
    text = re.sub(r"\bd\(([^()]+)\)/d\(([^()]+)\)/d\(\2\)", r"d²\1/d\2²", text)
    return re.sub(r"\bd\((\w[\w']*)\)", r"d\1", text)


def _as_typed(document: Document, line: Line, texts: Sequence[str]) -> str:
    """With the author's macros, where an edit does not reach inside one."""
    typed = []
    for side, text in zip(line.sides, texts, strict=True):
        span = side.offset, side.offset + len(side.text)
        own = document.original(*span) if text == side.text else document.rewritten(*span, text)
        # A side that a macro opens and another closes cannot be cut out of what was typed.
        is_whole = own.count("{") == own.count("}") and own.count("=") == text.count("=")
        is_whole = is_whole and ("\\begin" in text or not any(mark in own for mark in ("&", "\\\\")))
        typed.append(" ".join((own if is_whole and own.strip() else text).split()))
    return line.joined(*typed)
