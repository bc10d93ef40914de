"""What the prover answers.

Anyone can write `Verdict("proved")`, to compare with. Only a module of this package can seal a verdict, and
reports, books, theorems and the generator take none as proved or refuted without the seal.
"""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from sympy.core.relational import Relational

Status = Literal["proved", "refuted", "undecided"]
_WORST_FIRST = ("refuted", "undecided", "proved")
_SEAL = "_sealed_as"


class Undecided(Exception):
    """The exact reduction cannot go on. The message is the reason shown to the user."""


class Undefined(Undecided):
    """A quantity has no real value anywhere in its setting."""


class Split(Undecided):
    """The answer differs between cases. Each relation makes one, and together they leave nothing out."""

    def __init__(self, reason: str, *relations: Relational) -> None:
        super().__init__(reason)
        self.relations = relations


@dataclass(frozen=True)
class Witness:
    """A real instance at which ball arithmetic separates the two sides of a claim.

    `parameters` fixes the instance exactly. `values` has every symbol of the claim, rounded.
    """

    parameters: Mapping[str, Fraction]
    values: Mapping[str, float]
    left: float
    right: float
    difference: float

    def __str__(self) -> str:
        where = ", ".join(f"{name} = {value:.10g}" for name, value in self.values.items())
        sides = f"the left side is {self.left:.10g} and the right {self.right:.10g}"
        return f"{f'at {where} ' if where else ''}{sides} (difference {self.difference:.3g})"


@dataclass(frozen=True)
class Verdict:
    """Proved, refuted with a witness, or undecided with a reason."""

    status: Status
    reason: str = ""
    witness: Witness | None = None

    @property
    def proved(self) -> bool:
        return self.status == "proved"

    def __bool__(self) -> bool:
        return self.proved

    def __str__(self) -> str:
        details = "; ".join(str(part) for part in (self.reason, self.witness) if part)
        return f"{self.status}: {details}" if details else self.status


def sealed(status: Status, reason: str = "", witness: Witness | None = None) -> Verdict:
    """A verdict that the prover vouches for. `dataclasses.replace` gives a copy without the seal."""
    caller = sys._getframe(1).f_globals.get("__name__", "")
    if not caller.startswith(f"{__package__}."):
        raise TypeError(f"only the prover can seal a verdict, and {caller} is no part of it")
    if status == "refuted" and witness is None:
        raise TypeError("a refutation needs a witness")
    verdict = Verdict(status, reason, witness)
    vars(verdict)[_SEAL] = status
    return verdict


def trusted(verdict: Verdict) -> Verdict:
    """The verdict itself, unless it claims a proof or a refutation that the prover did not make."""
    if verdict.status == "undecided" or vars(verdict).get(_SEAL) == verdict.status:
        return verdict
    return Verdict("undecided", f'the verdict "{verdict.status}" did not come from the prover')


def reworded(verdict: Verdict, reason: str | None = None, witness: Witness | None = None) -> Verdict:
    """The same decision with another reason, or with its witness in other letters."""
    if trusted(verdict) is not verdict:
        return trusted(verdict)
    return sealed(verdict.status, verdict.reason if reason is None else reason, witness or verdict.witness)


def qualified(verdict: Verdict, scope: str) -> Verdict:
    """A proof, with the words that say how far it goes."""
    said = [part for part in (verdict.reason, scope) if part and part != "exactly"]
    return reworded(verdict, ", ".join(said)) if verdict.proved and scope else verdict


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on several claims together: the first refutation, or else the first that is undecided."""
    return min(map(trusted, verdicts), key=lambda verdict: _WORST_FIRST.index(verdict.status))
