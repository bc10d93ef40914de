"""What `generate` has to say of the kernels that it wrote."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..derivations.language.kernel import Kernel
from ..derivations.standing import Standing
from .errors import GenerationWarning


@dataclass
class Remarks:
    standings: dict[str, Standing] = field(default_factory=dict)
    ties: int = 0  # how many of the statements that were proved tie a kernel to its setting
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # on the formulas of a document that gave no kernel
    signatures: list[str] = field(default_factory=list)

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
