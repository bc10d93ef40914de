"""What was found of one line, before it is given its place in a report."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..proof import Witness

Status = Literal["proved", "agrees", "given", "suspect", "open", "unreadable"]
STATUSES = ("suspect", "proved", "agrees", "given", "open", "unreadable")
ESTABLISHED = ("proved", "agrees")


class Repair(NamedTuple):
    sides: tuple[str, str]  # with their macros expanded
    change: str
    kind: str


@dataclass(frozen=True)
class Finding:
    status: Status
    reason: str = ""
    sources: tuple[int, ...] = ()  # the lines that it follows from, or that its repair does
    conditions: tuple[str, ...] = ()
    repair: Repair | None = None
    witness: Witness | None = None
    carried: bool = False
    repaired: tuple[int, ...] = ()  # those of its sources that it follows from only once they are repaired

    @property
    def is_established(self) -> bool:
        return self.status in ESTABLISHED


def listed(items: Iterable[object]) -> str:
    *others, last = [str(item) for item in items] or [""]
    return f"{', '.join(others)} and {last}" if others else last
