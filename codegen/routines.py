"""What every target needs to know of a kernel: its names, its words and its program."""

import textwrap
from collections.abc import Sequence, Set
from dataclasses import dataclass
from typing import NamedTuple

from ..derivations.language.domains import Domain
from ..derivations.language.kernel import Kernel
from ..derivations.language.theorem import Theorem, decide
from ..derivations.proof.verdict import trusted
from ..derivations.standing import settle
from ..derivations.topics import Topic
from .errors import GenerationError
from .names import Scope, ascii_name, python_name
from .program import Program, lower

MOST_OPERANDS = 64  # NumPy's limit for one ufunc
_WIDTH = 100


class Slot(NamedTuple):
    """An argument or a result."""

    name: str
    ascii: str
    domain: Domain


@dataclass(frozen=True)
class Routine:
    name: str
    ascii: str
    summary: str
    arguments: tuple[Slot, ...]
    results: tuple[Slot, ...]
    result_type: str | None
    result_summary: str
    provenance: str
    program: Program

    @property
    def headline(self) -> str:
        return _filled(self.summary.split("\n\n")[0])

    @property
    def notes(self) -> str:
        return _filled(f"{self.provenance} Operations: {self.program.cost}.".strip())

    @property
    def manual(self) -> str:
        """Units, ranges, singular cases and references."""
        arguments, results = (
            "\n".join(f"    {slot.name}: {slot.domain}" for slot in slots)
            for slots in (self.arguments, self.results)
        )
        returns = (
            f"Returns {self.result_type}:\n{results}"
            if self.result_type
            else f"Returns: {self.results[0].domain}"
        )
        paragraphs = [_filled(paragraph) for paragraph in self.summary.split("\n\n")]
        return "\n\n".join(
            [
                *paragraphs,
                f"Arguments (NaN comes out where one is outside its range):\n{arguments}",
                returns,
                self.notes,
            ]
        )


@dataclass(frozen=True)
class Module:
    name: str
    ascii: str
    summary: str
    routines: tuple[Routine, ...]

    @property
    def result_types(self) -> list[Routine]:
        """One routine for each kind of named tuple."""
        return list({r.result_type: r for r in self.routines if r.result_type}.values())

    @property
    def exports(self) -> list[str]:
        return sorted({name for r in self.routines for name in (r.name, r.result_type) if name})


def _filled(paragraph: str) -> str:
    """The author's own lines, unless one of them is too long."""
    if all(len(line) <= _WIDTH for line in paragraph.splitlines()):
        return paragraph
    return textwrap.fill(paragraph, _WIDTH)


def require_proofs(claims: Sequence[tuple[Kernel, Theorem]]) -> None:
    decide(theorem for _, theorem in claims)
    refusals = [
        f"the kernel {kernel.name} is refused: its claim {theorem.name} is {trusted(theorem.verdict)}"
        for kernel, theorem in claims
        if not trusted(theorem.verdict).proved
    ]
    if refusals:
        raise GenerationError("\n".join(refusals))


def require_standings(kernels: Sequence[Kernel], *, strict: bool) -> None:
    """Of kernels whose claims are proved. With `strict`, a tie must prove all that it seems to."""
    settle(kernels, proved={theorem for kernel in kernels for theorem in kernel.theorems})
    refusals = [
        f"the kernel {kernel.name} is refused: {kernel.standing.reason}"
        if kernel.standing.refused
        else f"the kernel {kernel.name} is refused in strict mode, since it stands {kernel.standing}"
        for kernel in kernels
        if kernel.standing.refused or (strict and kernel.standing.falls_short)
    ]
    if refusals:
        raise GenerationError("\n".join(refusals))


def modules_of(
    topics: Sequence[Topic], proved: Set[Theorem] = frozenset(), *, strict: bool = False
) -> list[Module]:
    """The topics that have kernels, lowered. Nothing is lowered unless every claim is proved."""
    kernels = [kernel for topic in topics for kernel in topic.kernels]
    names = [_function_name(kernel) for kernel in kernels]
    if twice := sorted({name for name in names if names.count(name) > 1}):
        raise GenerationError(f"more than one kernel is named {', '.join(twice)}")
    require_proofs([(k, theorem) for k in kernels for theorem in k.theorems if theorem not in proved])
    require_standings(kernels, strict=strict)
    in_c = Scope()
    modules = [
        Module(
            name := python_name(topic.name),
            ascii_name(name),
            topic.summary,
            tuple(routine_of(kernel, in_c) for kernel in topic.kernels),
        )
        for topic in topics
        if topic.kernels
    ]
    for module in modules:
        _require_one_meaning(module)
    return modules


def _function_name(kernel: Kernel) -> str:
    return Scope(["np", "backend"]).claim(python_name(kernel.name))


def routine_of(kernel: Kernel, in_c: Scope) -> Routine:
    trace, name = kernel.trace, _function_name(kernel)
    if len(kernel.arguments) + len(trace.results) > MOST_OPERANDS:
        raise GenerationError(
            f"the kernel {name} has more than {MOST_OPERANDS} arguments and results together"
        )
    cites = "; ".join(dict.fromkeys(map(str, kernel.cites)))
    provenance = [
        f"{cites}." if cites else "",
        f"Standing: {kernel.standing}",
    ]
    return Routine(
        name,
        in_c.claim(ascii_name(name)),
        kernel.summary or f"The kernel {name}.",
        _slots([(a.name, a.domain) for a in kernel.arguments], reserved=["out", "np"]),
        _slots([(r.name, r.domain) for r in trace.results], reserved=["count", "index"]),
        trace.result_type and python_name(trace.result_type),
        trace.result_summary,
        " ".join(filter(None, provenance)),
        lower(kernel),
    )


def _slots(items: list[tuple[str, Domain]], reserved: list[str]) -> tuple[Slot, ...]:
    in_python, in_c = Scope(reserved), Scope()
    return tuple(
        Slot(name := in_python.claim(python_name(given)), in_c.claim(ascii_name(name)), domain)
        for given, domain in items
    )


def _require_one_meaning(module: Module) -> None:
    fields = {r.result_type: [slot.name for slot in r.results] for r in module.result_types}
    for routine in module.routines:
        if routine.result_type and [slot.name for slot in routine.results] != fields[routine.result_type]:
            raise GenerationError(f"two different result types are named {routine.result_type}")
        if routine.name in fields or routine.result_type in {slot.name for slot in routine.arguments}:
            raise GenerationError(f"{routine.name} has a name in common with a result type")
