"""A kernel from SymPy expressions."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

import sympy
from sympy import Expr, MatrixBase, MatrixSymbol, Symbol

from ...derivations.language.kernel import Kernel, Shaped, class_name, kernel_from
from ...derivations.language.shapes import Operand, Shape, assembled, flattened, sizes_of
from ..errors import GenerationError
from ..names import Scope, python_name

UNNAMED = "formula"


def listed(arguments: Any) -> list[str | Symbol]:
    """Names may come as one text, as in "a, e, nu" or "a e nu"."""
    if isinstance(arguments, MatrixSymbol):
        return [arguments]
    if isinstance(arguments, str):
        found: list[Any] = arguments.split(",") if "," in arguments else arguments.split()
    elif isinstance(arguments, set | frozenset):
        raise GenerationError("the arguments must be in order: give a list, and not a set")
    else:
        found = list(arguments) if isinstance(arguments, Iterable | MatrixBase) else [arguments]
    if strangers := [x for x in found if not isinstance(x, str | Symbol | MatrixSymbol)]:
        raise GenerationError(f"an argument is a symbol or its name, and {strangers[0]!r} is neither")
    if not (found := [x.strip() if isinstance(x, str) else x for x in found if str(x).strip()]):
        raise GenerationError("a function needs one or more arguments")
    return found


def in_order(symbols: Iterable[Symbol], spelt: Callable[[str], str] = str) -> list[Symbol]:
    """As in a dictionary, with x_2 before x_10."""

    def key(symbol: Symbol) -> tuple[str, str, str]:
        name = spelt(symbol.name)
        return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(9), name.lower()), name, symbol.name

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
    """`results` is an expression or a matrix, or a list or a dict of them. A MatrixSymbol is one argument."""
    if isinstance(results, list | tuple):
        results = {f"r{k}": result for k, result in enumerate(results)}
    fields = results if isinstance(results, dict) else {"": results}
    if not (values := list(flattened(fields.values()))):
        raise GenerationError("there is no expression to compile")
    if strangers := [x for x in values if not isinstance(x, Expr | int | float)]:
        hint = "; put @kernel on the function" if callable(strangers[0]) else ""
        raise GenerationError(
            f"expected a kernel, SymPy expressions or text, not {type(strangers[0]).__name__}{hint}"
        )
    used = set().union(*(sympy.sympify(value).free_symbols for value in values))
    if strangers := [x for x in used if not isinstance(x, Symbol | MatrixSymbol)]:
        raise GenerationError(f"{strangers[0]} cannot be an argument; use a Symbol or a MatrixSymbol")
    symbols = _symbols(in_order(used), arguments)
    operands = tuple(Operand(symbol.name, sizes_of(symbol)) for symbol in symbols)
    numbers: dict[Expr, Symbol] = {
        element: sympy.Dummy(part, real=True) if operand.shape else element
        for symbol, operand in zip(symbols, operands, strict=True)
        for element, part in zip(flattened([symbol]), operand.components, strict=True)
    }
    if any(operand.shape for operand in operands):
        values = [sympy.sympify(value).doit().xreplace(numbers) for value in values]
    flat = kernel_from(name, list(numbers.values()), values, summary)
    returns = [Operand(key, sizes_of(value)) for key, value in fields.items()]
    return _shaped(flat, operands, returns, is_named=isinstance(results, dict))


def _shaped(flat: Kernel, operands: tuple[Operand, ...], returns: list[Operand], *, is_named: bool) -> Kernel:
    """The same kernel, with its numbers gathered into vectors and matrices."""
    scope = Scope()
    hints = {
        scope.claim(python_name(x.name)): Annotated[Any, Shape(*x.shape)] if x.shape else Expr
        for x in returns
    }
    kind = NamedTuple(f"{class_name(python_name(flat.name))}Result", list(hints.items()))  # type: ignore[misc]

    def function(*numbers: Expr) -> Any:
        found = assembled(returns, flat.function(*numbers))
        return kind(*found) if is_named else found[0]

    def on_arrays(*arrays: Any) -> Any:
        return function(*flattened(arrays))

    function.__module__ = "__main__"
    function.__annotations__ = {} if is_named else {"return": next(iter(hints.values()))}
    shaped = Shaped(on_arrays, operands) if any(operand.shape for operand in operands) else None
    return replace(flat, function=function, shaped=shaped)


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
    if len({str(x) for x in used}) < len(used):
        twin = next(x for x in used if by_name[x.name] != x)
        raise GenerationError(f"two symbols with different assumptions are both named {twin}")
    if twice := [name for name in names if names.count(name) > 1]:
        raise GenerationError(f"the argument {twice[0]} is named twice")
    if missing := [str(symbol) for symbol in used if symbol not in symbols]:
        raise GenerationError(
            f"the formula uses {', '.join(missing)}, and the arguments are only {', '.join(names)}"
        )
    return symbols
