"""Expressions generated as NumPy source and loaded at once, with no package written."""

from collections.abc import Callable, Sequence
from functools import cache
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from sympy import Expr, Symbol

from ..derivations.language.domains import Domain
from ..derivations.language.kernel import Argument, Kernel
from .program import lower
from .program.loops import unrolled
from .routines import Routine, Slot
from .targets import numpy as target


@cache
def _support() -> ModuleType:
    support = ModuleType("_support")
    exec(target.files([])["_numpy/_support.py"], vars(support))
    return support


def function_of(
    name: str, symbols: Sequence[Symbol], expressions: Sequence[Expr], *, flat: bool = False
) -> Callable[..., list[Any]]:
    """From a value for each symbol to one for each expression. No symbol's name enters the code.

    `flat` promises that the values are flat arrays of one length, which a loop over a table needs.
    """
    results = NamedTuple("results", [(f"result_{k}", Expr) for k in range(len(expressions))])  # type: ignore[misc]
    arguments = tuple(Argument(f"given_{k}", Domain(), symbol) for k, symbol in enumerate(symbols))
    program = lower(Kernel(lambda *_: results(*expressions), name, "", arguments))
    program = program if flat else unrolled(program)
    slots = tuple(Slot(argument.name, argument.name, argument.domain) for argument in arguments)
    routine = Routine("formula", "formula", "A formula.", slots, (), None, "", "", program)

    namespace: dict[str, Any] = {"np": np, "_support": _support(), "_Array": Any, "_Found": Any}
    exec(target.source(routine), namespace)

    def evaluate(*values: Any) -> list[Any]:
        with np.errstate(all="ignore"):
            return list(namespace["formula"](*map(np.float64, values))[1])

    return evaluate
