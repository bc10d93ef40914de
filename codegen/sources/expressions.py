"""A kernel from SymPy expressions."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

import sympy
from sympy import Expr, MatrixBase, Symbol

from ...derivations.language.kernel import Kernel, kernel_from
from ...derivations.language.shapes import Shape, flattened, sizes_of
from ..errors import GenerationError

UNNAMED = "formula"


def listed(arguments: Any) -> list[str | Symbol]:
    """Names may come as one text, as in "a, e, nu" or "a e nu"."""
    if isinstance(arguments, str):
        found: list[Any] = arguments.split(",") if "," in arguments else arguments.split()
    elif isinstance(arguments, set | frozenset):
        raise GenerationError("the arguments must be in order: give a list, and not a set")
    else:
        found = list(arguments) if isinstance(arguments, Iterable | MatrixBase) else [arguments]
    if strangers := [x for x in found if not isinstance(x, str | Symbol)]:
        raise GenerationError(f"an argument is a symbol or its name, and {strangers[0]!r} is neither")
    if not (found := [x.strip() if isinstance(x, str) else x for x in found if str(x).strip()]):
        raise GenerationError("a function needs one or more arguments")
    return found


def in_order(symbols: Iterable[Symbol]) -> list[Symbol]:
    """As in a dictionary, with x_2 before x_10."""

    def key(symbol: Symbol) -> tuple[str, str]:
        return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(9), symbol.name.lower()), symbol.name

    return sorted(symbols, key=key)


def kernel_of_expressions(source: Any, arguments: Sequence[str | Symbol] | None) -> Kernel:
    name = UNNAMED
    if isinstance(source, sympy.Lambda):
        source, arguments = source.expr, arguments or source.variables
    if isinstance(source, sympy.Equality):
        if not source.lhs.is_Symbol or source.rhs.has(source.lhs):
            raise GenerationError(f"an equation must give one symbol in terms of others, and not {source}")
        name, source = source.lhs.name, source.rhs
    if isinstance(source, Mapping):
        source = {str(key): value for key, value in source.items()}
    elif isinstance(source, sympy.Tuple):
        source = list(source)
    return kernel_with(name, source, arguments)


def kernel_with(
    name: str, results: Any, arguments: Sequence[str | Symbol] | None, summary: str = ""
) -> Kernel:
    """A matrix keeps its shape. The other forms of `results` are those of `kernel_from`."""
    values = list(flattened(results.values() if isinstance(results, dict) else [results]))
    if not values:
        raise GenerationError("there is no expression to compile")
    if strangers := [x for x in values if not isinstance(x, Expr | int | float)]:
        hint = "; put @kernel on the function" if callable(strangers[0]) else ""
        raise GenerationError(
            f"expected a kernel, SymPy expressions or text, not {type(strangers[0]).__name__}{hint}"
        )
    used = set().union(*(sympy.sympify(value).free_symbols for value in values))
    if strangers := [x for x in used if not isinstance(x, Symbol)]:
        raise GenerationError(f"{strangers[0]} is not a number; a kernel takes vectors and matrices")
    symbols = _symbols(in_order(used), arguments)
    if isinstance(results, Expr) and not results.is_Matrix:
        return kernel_from(name, symbols, results, summary)
    return _keeping_shapes(kernel_from(name, symbols, values, summary), results)


def _keeping_shapes(flat: Kernel, results: Any) -> Kernel:
    """The kernel that hands back the numbers of `flat` in the form of `results`."""

    def rebuilt(form: Any, numbers: Any) -> Any:
        if isinstance(form, dict):
            parts = {key: rebuilt(value, numbers) for key, value in form.items()}
            return {
                key if len(pieces) == 1 else f"{key}_{k}": piece
                for key, part in parts.items()
                for pieces in [list(flattened([part]))]
                for k, piece in enumerate(pieces)
            }
        taken = [next(numbers) for _ in flattened([form])]
        return taken if sizes_of(form) else taken[0]

    def function(*values: Expr) -> Any:
        found = rebuilt(results, iter(flat.function(*values)))
        return sympy.Array(found, shape) if shape else found

    is_list = isinstance(results, list | tuple) and len(sizes_of(results)) == 1
    shape = () if is_list or isinstance(results, dict) else sizes_of(results)
    function.__module__ = "__main__"
    function.__annotations__ = {"return": Annotated[Any, Shape(*shape)]} if shape else {}
    return replace(flat, function=function)


def _symbols(used: list[Symbol], arguments: Sequence[str | Symbol] | None) -> list[Symbol]:
    """A symbol that is not in the expressions stands for its namesake there, whatever their assumptions."""
    if arguments is None:
        if not used:
            raise GenerationError("the formula has no letter in it, so name one or more arguments")
        arguments = used
    by_name = {symbol.name: symbol for symbol in used}
    symbols = [
        x if x in used else by_name.get(str(x)) or (Symbol(x, real=True) if isinstance(x, str) else x)
        for x in arguments
    ]
    names = [str(symbol) for symbol in symbols]
    if len(by_name) < len(used) and len({str(x) for x in used}) < len(used):
        twin = next(x for x in used if by_name[x.name] != x)
        raise GenerationError(f"two symbols with different assumptions are both named {twin}")
    if twice := [name for name in names if names.count(name) > 1]:
        raise GenerationError(f"the argument {twice[0]} is named twice")
    if missing := [str(symbol) for symbol in used if symbol not in symbols]:
        raise GenerationError(
            f"the formula uses {', '.join(missing)}, and the arguments are only {', '.join(names)}"
        )
    return symbols
