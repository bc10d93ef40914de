"""What `generate` has to say of the kernels that it wrote."""

import time
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..derivations.language.kernel import Kernel
from ..derivations.standing import Standing
from .digits.report import quick_looks
from .digits.rewriting import rewritten
from .errors import GenerationWarning

_MOST_SECONDS = 4.0


@dataclass
class Remarks:
    standings: dict[str, Standing] = field(default_factory=dict)
    ties: int = 0  # how many of the statements that were proved tie a kernel to its setting
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # on the formulas of a document that gave no kernel
    signatures: list[str] = field(default_factory=list)
    rewritings: dict[str, tuple[str, ...]] = field(default_factory=dict)
    _originals: dict[Kernel, Kernel] = field(default_factory=dict)  # by the kernels that were rewritten
    option: str = "accurate=True"  # how this user asks for the rewriting
    _start: float = field(default_factory=time.monotonic)

    def made_accurate(self, kernel: Kernel) -> Kernel:
        if kernel.standing.refused:
            return kernel
        new, steps = rewritten(kernel)
        self._originals[new] = kernel
        self.rewritings |= {kernel.name: steps} if steps else {}
        return new

    def note_digits(self, kernels: Sequence[Kernel]) -> None:
        originals = [self._originals.get(kernel, kernel) for kernel in kernels]
        losses = quick_looks(originals, kernels, min((time.monotonic() - self._start) / 3, _MOST_SECONDS))
        for kernel, loss in zip(kernels, losses, strict=True):
            if loss is None:
                self.notes.append(f"The kernel {kernel.name} allows no quick look at its digits.")
            elif loss:
                advice = (
                    "No better form was found" if kernel in self._originals else f"{self.option} may mend it"
                )
                self.warnings.append(f"the kernel {kernel.name} {loss}. {advice}.")

    def note_standings(self, kernels: Sequence[Kernel], *, warn: bool) -> None:
        self.standings |= {kernel.name: kernel.standing for kernel in kernels}
        self.signatures += [f"{k.name}({', '.join(x.name for x in k.parameters)})" for k in kernels]
        reached, pending = set(), list(kernels)
        while pending:
            if (kernel := pending.pop()) not in reached:
                reached.add(kernel)
                pending += kernel.trace.calls
        self.ties = sum(kernel.tie is not None for kernel in reached)
        short = (kernel for kernel in kernels if warn and kernel.standing.falls_short)
        self.warnings += [f"the kernel {kernel.name} stands {kernel.standing}" for kernel in short]

    def warn(self) -> None:
        """In the name of whoever called the function that calls this."""
        for text in self.warnings:
            warnings.warn(text, GenerationWarning, stacklevel=3)
