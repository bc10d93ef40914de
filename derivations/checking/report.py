"""What a check found, as data, as text and as HTML."""

import dataclasses
import html
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ..proof import Witness

Outcome = Literal["proved", "refuted", "undecided", "unreadable"]
_COLOURS = {"proved": "#1a7f37", "refuted": "#cf222e", "undecided": "#9a6700", "unreadable": "#6e7781"}
_EXCERPT = 100


def _as_text(text: str) -> str:
    return f'<code class="tex2jax_ignore mathjax_ignore">{html.escape(text)}</code>'


def witness_as_dict(witness: Witness | None) -> dict[str, Any] | None:
    if witness is None:
        return None
    sides = {"left": witness.left, "right": witness.right, "difference": witness.difference}
    # JSON has no infinity, which is the value of a sum or an integral that diverges.
    return {
        "values": dict(witness.values),
        **{name: None if math.isinf(x) else x for name, x in sides.items()},
    }


@dataclass(frozen=True)
class Result:
    """The verdict on one equation. A chain a = b = c has one for each link."""

    verdict: Outcome
    formula: str
    read_as: str | None = None
    reason: str | None = None
    witness: Witness | None = None
    suggestion: str | None = None  # the formula after one edit, which is proved
    change: str | None = None
    hint: str | None = None
    approximation: str | None = None
    notes: tuple[str, ...] = ()
    file: str | None = None
    line: int = 1
    column: int = 1
    label: str | None = None
    cell: int | None = None  # in a notebook, from 0; the line then counts within the cell

    @property
    def place(self) -> str:
        cell = "" if self.cell is None else f":cell {self.cell}"
        return f"{self.file}{cell}:{self.line}:{self.column}" if self.file else f"column {self.column}"

    def as_dict(self) -> dict[str, Any]:
        fields = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        return fields | {"witness": witness_as_dict(self.witness), "notes": list(self.notes)}

    def _details(self) -> list[tuple[str, str]]:
        suggestion = self.suggestion and f"{self.suggestion}   ({self.change}; proved)"
        named = {
            "read as": self.read_as,
            "witness": self.witness,
            "suggestion": suggestion,
            "nearly": self.approximation,
            "hint": self.hint,
        }
        return [
            (name, str(text)) for name, text in [*named.items(), *(("note", x) for x in self.notes)] if text
        ]

    def __str__(self) -> str:
        where = f"{self.place}: " if self.file or self.verdict == "unreadable" else ""
        label = f"({self.label}) " if self.label else ""
        lines = [where + label + ": ".join(filter(None, (self.verdict, self.reason)))]
        if self.verdict == "unreadable":
            start = max(0, self.column - _EXCERPT // 2)
            lines += [f"    {self.formula[start : start + _EXCERPT]}", " " * (3 + self.column - start) + "^"]
        return "\n".join([*lines, *(f"  {name + ':':12} {text}" for name, text in self._details())])

    def _repr_html_(self) -> str:
        details = [
            ("formula", self.formula),
            *([("reason", self.reason)] if self.reason else []),
            *self._details(),
        ]
        cell = '<td style="text-align:left">'
        rows = (f"<tr>{cell}{name}</td>{cell}{_as_text(text)}</td></tr>" for name, text in details)
        where = _as_text(f" {self.place}") if self.file or self.verdict == "unreadable" else ""
        verdict = f'<b style="color:{_COLOURS[self.verdict]}">{self.verdict}</b>'
        return f"<table><tr>{cell}{verdict}</td>{cell}{where}</td></tr>{''.join(rows)}</table>"


@dataclass(frozen=True)
class Report(Sequence[Result]):
    """The results in the order of the text. It is true if all are proved."""

    results: tuple[Result, ...]
    notes: tuple[str, ...] = ()  # what was defined, passed over or guessed

    def __getitem__(self, index: Any) -> Any:
        return self.results[index]

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @property
    def verdict(self) -> Outcome:
        """Refuted if any is, else unreadable if any is, else undecided if any is."""
        worst_first: tuple[Outcome, ...] = ("refuted", "unreadable", "undecided", "proved")
        return min((result.verdict for result in self.results), key=worst_first.index, default="unreadable")

    @property
    def first_failure(self) -> Result | None:
        return next((result for result in self.results if result.verdict != "proved"), None)

    def as_dict(self) -> dict[str, Any]:
        return {"results": [result.as_dict() for result in self.results], "notes": list(self.notes)}

    def _closing(self) -> list[str]:
        counts: Counter[str] = Counter(result.verdict for result in self.results)
        summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in _COLOURS if counts[verdict])
        if first := self.first_failure:
            summary += f"; the first step that fails is at {first.place}"
        return [*(f"note: {note}" for note in self.notes), *([summary] if len(self.results) > 1 else [])]

    def __str__(self) -> str:
        return "\n".join([*map(str, self.results), *self._closing()])

    def _repr_html_(self) -> str:
        closing = "".join(f"<p>{_as_text(line)}</p>" for line in self._closing())
        return "".join(result._repr_html_() for result in self.results) + closing
