"""What a user is told of a kernel's digits: the full measurement, and `generate`'s quick look."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

from sympy import Expr

from ...derivations.budget import run_all
from ...derivations.language.kernel import Kernel
from ..errors import GenerationError
from ..sources import Arguments, Formulas, kernel_of
from .gauge import Gauge, sample
from .measuring import BOUND, Error
from .reference import NoReference
from .rewriting import rewritten
from .telling import loss_text

_POINTS, _SECONDS = 2000, 10.0
_QUICK_POINTS, _QUICK_SECONDS, _LONGEST_LOOK = 200, 0.2, 1.5


@dataclass(frozen=True)
class Accuracy:
    """The largest error that was found. It is in units of rounding, 2⁻⁵³ of the result, and is divided by
    the condition number where that exceeds 1."""

    worst: float
    at: dict[str, float]
    result: str
    found: float
    exact: float
    _kernel: Kernel = field(repr=False, compare=False)

    @property
    def within_bound(self) -> bool:
        return self.worst <= BOUND

    @cached_property
    def suggestion(self) -> str | None:
        """The rewritings that `accurate=True` would make, one to a line. The search takes a few seconds."""
        return None if self.within_bound else "\n".join(rewritten(self._kernel).steps) or None

    def __str__(self) -> str:
        if self.within_bound:
            return f"The formula keeps its digits: its largest error is {self.worst:.1f} units of rounding."
        error = Error(self.worst, self.result, tuple(self.at.values()), self.found, self.exact)
        advice = f"With accurate=True:\n{self.suggestion}" if self.suggestion else "No better form was found."
        return f"The formula {loss_text(self._kernel, error)}.\n{advice}"


def accuracy(source: Formulas, arguments: Arguments = None, *, accurate: bool = False) -> Accuracy:
    """Measure the code of a kernel, of SymPy expressions or of a formula as text against mpmath.

    It is run on NumPy, at up to 2,000 seeded points of its domain, with sizes from 1e-16 to 1e16.
    With `accurate`, the rewritten code is measured, against the formula as it was written.
    Raises GenerationError if the source cannot be compiled, or is a real number at none of the points.
    """
    kernel = kernel_of(source, arguments)
    code = rewritten(kernel).kernel if accurate else kernel
    # Another seed than that of the search, which would otherwise mark its own work.
    gauge = Gauge(kernel, sample(kernel, _POINTS, seed=1936))
    error = gauge.worst(gauge.run(_formulas(code)), above=-1, deadline=time.process_time() + _SECONDS)
    if error is None:
        raise GenerationError(
            f"the kernel {kernel.name} is a real number at none of the points that were tried"
        )
    at = {argument.name: x for argument, x in zip(kernel.arguments, error.point, strict=True)}
    return Accuracy(error.units, at, error.result, error.found, error.exact, kernel)


def _formulas(kernel: Kernel) -> list[Expr]:
    return [result.expression for result in kernel.trace.results]


def quick_looks(kernels: Sequence[Kernel], codes: Sequence[Kernel], seconds: float) -> list[str | None]:
    """For each kernel, how its code loses digits, or "" if no loss was seen. None if it could not be seen.

    `seconds` is about what all of them may take, though each has a moment at least.
    """
    each = max(_QUICK_SECONDS, seconds / len(kernels) / 2)
    looks = [partial(_quick_look, kernel, code, each) for kernel, code in zip(kernels, codes, strict=True)]
    return run_all(looks, _unknown, seconds=max(_LONGEST_LOOK, 2 * each))


def _unknown(reason: str) -> str | None:
    return None


def _quick_look(kernel: Kernel, code: Kernel, seconds: float) -> str | None:
    deadline = time.process_time() + seconds
    gauge = Gauge(kernel, sample(kernel, _QUICK_POINTS))
    found = gauge.run(_formulas(code))
    try:
        error = gauge.worst(found, above=BOUND, deadline=max(deadline, time.process_time() + seconds / 2))
    except NoReference:
        return None
    return loss_text(kernel, error, with_cause=code is kernel) if error else ""
