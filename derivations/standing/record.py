"""What was proved of a kernel, in the words that its docstring, `show` and the handbook print."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

Status = Literal["proved", "proved on part", "as written", "refuted", "undecided"]


@dataclass(frozen=True)
class Standing:
    """Proved, proved on part, or as written. A kernel that is refuted or undecided is not generated."""

    status: Status
    reason: str
    part: str = ""  # where it is proved, if only on part
    outside: Mapping[str, float] | None = None  # a point of the domain outside that part, if one is known
    falls_short: bool = False  # of what its tie lets a reader expect

    @property
    def refused(self) -> bool:
        return self.status in ("refuted", "undecided")

    def __str__(self) -> str:
        return f"{self.status}: {self.reason}"


class Shortfall(NamedTuple):
    """Why a proof does not reach the whole domain."""

    part: str  # what holds where it does reach, or nothing
    outside: Mapping[str, float] | None = None
    remark: str = ""  # what happens at that point; with no point, what was not shown


UNSETTLED = Shortfall("", None, "these are all that the kernel takes")


def on_part(setting: str, shortfall: Shortfall, order: str) -> Standing:
    part = f"at the arguments that the setting '{setting}' gives"
    part += f", where {shortfall.part}" if shortfall.part else ""
    if shortfall.outside is None:
        rest = f"It was not shown that {shortfall.remark}, and no point was found where that fails."
    else:
        rest = f"Outside that part is {point_text(shortfall.outside)}{shortfall.remark}."
    return Standing("proved on part", f"{part}{order}. {rest}", part, shortfall.outside, falls_short=True)


def point_text(point: Mapping[str, float]) -> str:
    return ", ".join(f"{name} = {value:.12g}" for name, value in point.items())
