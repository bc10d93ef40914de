"""What every target needs to know of a kernel: its names, its words and its program."""

import textwrap
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..derivations.language.domains import Domain
from ..derivations.language.kernel import Kernel, class_name
from ..derivations.language.shapes import Operand
from ..derivations.language.theorem import Theorem, decide
from ..derivations.proof.verdict import trusted
from ..derivations.standing import settle
from ..derivations.topics import Topic
from .errors import GenerationError
from .names import Scope, ascii_name, python_name
from .program import Program, lower

_MOST_OF_A_UFUNC = 64  # NumPy's limit on its operands
_WIDTH = 100


class Slot(NamedTuple):
    """One number among the arguments or the results."""

    name: str
    ascii: str
    domain: Domain


class Bundle(NamedTuple):
    """An argument or a result as its caller sees it: a number, a vector or a matrix."""

    name: str
    ascii: str
    shape: tuple[int, ...]
    slots: tuple[Slot, ...]  # row by row

    @property
    def domain(self) -> Domain:
        return self.slots[0].domain

    @property
    def description(self) -> str:
        axes = f"shape (..., {', '.join(map(str, self.shape))}), each " if self.shape else ""
        return f"{axes}{self.domain}"

    def nested(self, numbers: Sequence[str], brackets: str = "[]") -> str:
        """Some text for each of its numbers, in lists within lists."""
        for size in reversed(self.shape):
            rows = (", ".join(numbers[k : k + size]) for k in range(0, len(numbers), size))
            numbers = [brackets[0] + row + brackets[1] for row in rows]
        return numbers[0]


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
    bundles: tuple[tuple[Bundle, ...], tuple[Bundle, ...]] | None = None  # where some are not numbers
    kernel: Kernel | None = None  # for a target that also needs its derivatives

    @property
    def parameters(self) -> tuple[Bundle, ...]:
        """The arguments, with the components of a vector or a matrix as one."""
        return self.bundles[0] if self.bundles else _single(self.arguments)

    @property
    def returns(self) -> tuple[Bundle, ...]:
        """The results, likewise."""
        return self.bundles[1] if self.bundles else _single(self.results)

    @property
    def is_ufunc(self) -> bool:
        return not self.bundles and len(self.arguments) + len(self.results) <= _MOST_OF_A_UFUNC

    def by_result(self, numbers: Sequence[str]) -> list[tuple[Bundle, list[str]]]:
        """Some text for each number of the results, parted by the result that it is in."""
        rest = iter(numbers)
        return [(bundle, [next(rest) for _ in bundle.slots]) for bundle in self.returns]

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
            "\n".join(f"    {bundle.name}: {bundle.description}" for bundle in bundles)
            for bundles in (self.parameters, self.returns)
        )
        returns = (
            f"Returns {self.result_type}:\n{results}"
            if self.result_type
            else f"Returns: {self.returns[0].description}"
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


def _single(slots: Sequence[Slot]) -> tuple[Bundle, ...]:
    return tuple(Bundle(slot.name, slot.ascii, (), (slot,)) for slot in slots)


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
            _with_types_apart([routine_of(kernel, in_c) for kernel in topic.kernels]),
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
    parameters = _bundles(kernel.parameters, [a.domain for a in kernel.arguments], reserved=["out", "np"])
    returns = _bundles(trace.returns, [r.domain for r in trace.results], reserved=["count", "index"])
    cites = "; ".join(dict.fromkeys(map(str, kernel.cites)))
    provenance = [
        f"{cites}." if cites else "",
        f"Standing: {kernel.standing}",
    ]
    return Routine(
        name,
        in_c.claim(ascii_name(name)),
        kernel.summary or f"The kernel {name}.",
        tuple(slot for bundle in parameters for slot in bundle.slots),
        tuple(slot for bundle in returns for slot in bundle.slots),
        trace.result_type and python_name(trace.result_type),
        trace.result_summary,
        " ".join(filter(None, provenance)),
        lower(kernel),
        (parameters, returns) if any(bundle.shape for bundle in parameters + returns) else None,
        kernel,
    )


def _bundles(operands: Sequence[Operand], domains: list[Domain], reserved: list[str]) -> tuple[Bundle, ...]:
    in_python, in_c, rest = Scope(reserved), Scope(), iter(domains)

    def names(wish: str) -> tuple[str, str]:
        return (name := in_python.claim(python_name(wish))), in_c.claim(ascii_name(name))

    found = []
    for operand, own in [(operand, names(operand.name)) for operand in operands]:
        parts = map(names, operand.components) if operand.shape else [own]
        found.append(Bundle(*own, operand.shape, tuple(Slot(*part, next(rest)) for part in parts)))
    return tuple(found)


def _with_types_apart(routines: list[Routine]) -> tuple[Routine, ...]:
    """The result types that we name for e_jacobian and E_jacobian would both be EJacobian."""
    scope = Scope()
    return tuple(
        replace(r, result_type=scope.claim(r.result_type))
        if r.result_type and r.result_type.removesuffix("Result") == class_name(r.name)
        else r
        for r in routines
    )


def _require_one_meaning(module: Module) -> None:
    fields = {r.result_type: [slot.name for slot in r.returns] for r in module.result_types}
    for routine in module.routines:
        if routine.result_type and [slot.name for slot in routine.returns] != fields[routine.result_type]:
            raise GenerationError(f"two different result types are named {routine.result_type}")
        if routine.name in fields or routine.result_type in {slot.name for slot in routine.parameters}:
            raise GenerationError(f"{routine.name} has a name in common with a result type")
