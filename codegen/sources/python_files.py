"""Reading a user's file of kernels."""

import ast
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType

from ..._files.text import read_text
from ...derivations.language.kernel import Kernel
from ...derivations.topics import Topic
from ..errors import GenerationError

# Not the file's own name, which might be that of a module that is in use.
_MODULE = "_sphaerica_user_kernels"


def topic_in_python(path: Path) -> Topic:
    """Runs the file, as Python would. Every kernel that it makes, in a name or in a list, is taken."""
    text, module = read_text(path), ModuleType(_MODULE)
    module.__file__, sys.modules[_MODULE] = str(path), module
    with _blaming(path):
        exec(compile(ast.parse(text, str(path)), str(path), "exec"), vars(module))
        values = [
            x
            for value in vars(module).values()
            for x in (value if isinstance(value, list | tuple) else [value])
        ]
        kernels = tuple(dict.fromkeys(x for x in values if isinstance(x, Kernel) and not _is_ours(x)))
        for kernel in kernels:
            # Running each function now puts its errors on the user's own line.
            for theorem in kernel.theorems:
                _ = theorem.claims
    if not kernels:
        raise GenerationError(f"{path} has no kernel; put @kernel on a function, from sphaerica.derivations")
    return Topic(path.stem, (module.__doc__ or "").strip(), (), kernels)


def _is_ours(kernel: Kernel) -> bool:
    return kernel.module.startswith("sphaerica.")


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    sys.path.insert(0, folder := str(path.resolve().parent))
    try:
        with redirect_stdout(sys.stderr):
            yield
    except SyntaxError as error:
        raise GenerationError(
            f"{error.filename}, line {error.lineno}, column {error.offset}: {error.msg}"
        ) from None
    except Exception as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)
        ]
        where = f"{path}, line {lines[-1]}" if lines else str(path)
        raise GenerationError(f"{where}: {type(error).__name__}: {error}{_hint(error)}") from error
    finally:
        sys.path.remove(folder)


def _hint(error: Exception) -> str:
    if "truth value of Relational" in str(error):
        return ". A kernel branches with sympy.Piecewise, not with `if`"
    if "Cannot convert expression to float" in str(error) or "ufunc does not support" in str(error):
        return ". A kernel takes its functions from sympy, not from math or numpy"
    return ""
