"""A theorem: one or more claims in a setting, under a name."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

from ..budget import Progress, run_all
from ..proof import Verdict
from ..proof.memory import remembered
from ..proof.verdict import reworded
from .citations import Citation
from .claims import Claim, claim_text
from .observations import Observations
from .setting import Setting
from .steps import Line, Step, Working, read_working

_SECONDS_PER_THEOREM = 120


@dataclass(frozen=True, eq=False)
class Theorem:
    name: str
    summary: str
    setting: Setting
    statement: Callable[[], Claim | Iterable[Claim]]
    cites: tuple[Citation, ...] = ()
    _written: list[tuple[str, Observations | None]] = field(default_factory=list, init=False, repr=False)

    @property
    def module(self) -> str:
        return self.statement.__module__

    @cached_property
    def claims(self) -> tuple[Claim, ...]:
        stated = self.statement()
        claims = tuple(stated) if isinstance(stated, Iterable) else (stated,)
        if not claims:
            raise ValueError(f"the theorem {self.name} claims nothing")
        return claims

    def derive(self, working: str, observations: Observations | None = None) -> None:
        """State the steps that lead to the theorem, one to a line, as `formula -- why`."""
        if self._written:
            raise ValueError(f"the theorem {self.name} has its steps already")
        self._written.append((working, observations))
        vars(self).pop("_working", None)

    @property
    def steps(self) -> tuple[Step, ...]:
        """Each has a verdict of its own. The theorem's verdict does not rest on them."""
        return self._working.steps

    @property
    def notation(self) -> tuple[Line, ...]:
        """The letters that the steps bring in."""
        return self._working.notation

    @cached_property
    def _working(self) -> Working:
        text, observations = self._written[0] if self._written else ("", None)
        try:
            return read_working(text, self.setting, observations)
        except ValueError as error:
            raise ValueError(f"in the steps of {self.name}: {error}") from None

    @cached_property
    def verdict(self) -> Verdict:
        """That of the first claim that is not proved, if there is one."""
        for claim in self.claims:
            verdict = remembered(claim, self.setting)
            if not verdict.proved:
                reason = ": ".join(filter(None, (_shortened(claim_text(claim)), verdict.reason)))
                return reworded(verdict, reason)
        return verdict


def decide(theorems: Iterable[Theorem | Step], progress: Progress | None = None) -> None:
    """Work out the verdicts of many theorems or steps, on every core."""
    waiting = [theorem for theorem in dict.fromkeys(theorems) if "verdict" not in vars(theorem)]
    tasks = [partial(getattr, theorem, "verdict") for theorem in waiting]
    verdicts = run_all(tasks, partial(Verdict, "undecided"), seconds=_SECONDS_PER_THEOREM, progress=progress)
    for theorem, verdict in zip(waiting, verdicts, strict=True):
        vars(theorem)["verdict"] = verdict


def decide_steps(theorems: Iterable[Theorem], progress: Progress | None = None) -> None:
    decide((step for theorem in theorems for step in theorem.steps), progress)


def _shortened(text: str) -> str:
    return text if len(text) <= 200 else f"{text[:140]} … {text[-50:]}"


def theorem(
    setting: Setting | None = None, *, cites: Sequence[Citation] = ()
) -> Callable[[Callable[[], Claim | Iterable[Claim]]], Theorem]:
    """Turn a function that returns a claim, or several, into a theorem. It is proved when first asked."""

    def decorate(statement: Callable[[], Claim | Iterable[Claim]]) -> Theorem:
        summary = inspect.getdoc(statement) or ""
        return Theorem(statement.__name__, summary, setting or Setting(), statement, tuple(cites))

    return decorate
