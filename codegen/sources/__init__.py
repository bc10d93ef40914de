"""Kernels from what users have: a Python file, a document, a formula as text, or SymPy expressions."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

from sympy import Basic, MatrixBase, Symbol

from ...derivations.language.kernel import Kernel
from ...derivations.topics import Topic
from ..errors import GenerationError
from .documents import SUFFIXES, topic_in_document
from .expressions import kernel_of_expressions, listed
from .formulas import kernel_of_text
from .python_files import topic_in_python

__all__ = ["SUFFIXES", "Arguments", "Formulas", "kernel_of", "topic_in_file"]

Formulas: TypeAlias = Kernel | str | Basic | MatrixBase | Sequence[Basic] | Mapping[str, Basic]
Arguments: TypeAlias = str | Symbol | Sequence[str | Symbol] | None


def topic_in_file(path: Path, tell: Callable[[str], object] = len) -> Topic:
    """`tell` is given a sentence on each formula of a document that did not become a kernel."""
    return topic_in_document(path, tell) if path.suffix.lower() in SUFFIXES else topic_in_python(path)


def kernel_of(source: Formulas, arguments: Arguments = None) -> Kernel:
    """`arguments` are symbols or their names, in order. By default they are in the order of the alphabet."""
    names = None if arguments is None else listed(arguments)
    if isinstance(source, str):
        return kernel_of_text(source, names and [str(name) for name in names])
    if not isinstance(source, Kernel):
        return kernel_of_expressions(source, names)
    own = [parameter.name for parameter in source.parameters]
    if names is not None and [str(name) for name in names] != own:
        raise GenerationError(f"the kernel {source.name} has its own arguments: {', '.join(own)}")
    return source
