"""Jacobians and Hessians of kernels. The generator takes them on the program; SymPy only when asked."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Symbol

from .functions import Opaque, Shorthand
from .kernel import Kernel, class_name, note_call
from .shapes import Operand, Shape, assembled, flattened


class Partial(NamedTuple):
    """One result of a kernel, differentiated by some of its arguments. Both are given by position."""

    kernel: Kernel
    result: int
    by: tuple[int, ...]


class _Which(Opaque):
    def _spelt(self) -> str:
        kernel, result, by = self.content
        return repr((kernel.name, result, by))

    def _hashable_content(self) -> tuple[Any, ...]:
        # The identity comes last, so that the order of terms is the same in every run.
        return (self._digest, id(self.content.kernel))


class Rate(Shorthand):
    """A partial derivative of a kernel, at the values that follow the first operand."""

    @property
    def partial(self) -> Partial:
        return self.args[0].content  # type: ignore[no-any-return]

    def meaning(self) -> Expr:
        kernel, result, by = self.partial
        symbols = [argument.symbol for argument in kernel.arguments]
        expression = _explicit(kernel.trace.results[result].expression)
        for position in by:
            expression = _slope(expression, symbols[position])
        return expression.xreplace(dict(zip(symbols, self.args[1:], strict=True)))

    def definition(self) -> tuple[Expr, ...]:
        """What settles the meaning besides the operands, for a digest. The meaning itself is slow to find."""
        kernel, result, _ = self.partial
        return (*(argument.symbol for argument in kernel.arguments), kernel.trace.results[result].expression)

    def fdiff(self, argindex: int = 1) -> Expr:
        by = tuple(sorted((*self.partial.by, argindex - 2)))
        return Rate(_Which(self.partial._replace(by=by)), *self.args[1:])

    def _sympystr(self, printer: Any) -> str:
        kernel, result, by = self.partial
        name = kernel.trace.results[result].name if len(kernel.trace.results) > 1 else kernel.name
        return f"diff({name}, {', '.join(kernel.arguments[position].name for position in by)})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = str(printer.doprint(self.meaning()))
        return rf"\left({text}\right)^{{{exp}}}" if exp else rf"\left({text}\right)"


def _explicit(expression: Expr) -> Expr:
    expression = expression.xreplace({rate: rate.meaning() for rate in expression.atoms(Rate)})
    return expression.xreplace(
        {m: m.args[0] - m.args[1] * sympy.floor(m.args[0] / m.args[1]) for m in expression.atoms(sympy.Mod)}
    )


def _slope(expression: Expr, symbol: Symbol) -> Expr:
    """The derivative away from any jump."""
    steps = {
        x: sympy.Dummy(real=True)
        for x in expression.atoms(sympy.floor, sympy.ceiling, sympy.sign, sympy.Heaviside)
    }
    return expression.xreplace(steps).diff(symbol).xreplace({dummy: x for x, dummy in steps.items()})


def jacobian(original: Kernel, wrt: Any = None) -> Kernel:
    """The kernel `NAME_jacobian`: the partial derivatives of every result, as fields `RESULT_by_ARGUMENT`.

    `wrt` names the arguments to differentiate by; by default, all. The field of a vector by a vector is
    a matrix. A derivative is NaN where its result is.
    """
    columns = [(column,) for column in _chosen(original, wrt)]
    summary = f"The partial derivatives of `{original.name}` by its arguments."
    return _derived(original, "jacobian", columns, summary)


def hessian(original: Kernel, wrt: Any = None, *more: Any, **options: Any) -> Any:
    """The kernel `NAME_hessian`: the second derivatives, as fields `RESULT_by_ARGUMENT_by_ARGUMENT`.

    Given an expression, it is SymPy's function of this name, which `import *` would otherwise hide.
    """
    if not isinstance(original, Kernel):
        return sympy.hessian(original, *(() if wrt is None else (wrt,)), *more, **options)
    chosen = _chosen(original, wrt)
    summary = f"The second derivatives of `{original.name}` by its arguments."
    return _derived(original, "hessian", [(first, second) for first in chosen for second in chosen], summary)


class _Placed(NamedTuple):
    operand: Operand
    positions: range  # of its components


def _placed(operands: Sequence[Operand]) -> list[_Placed]:
    found, start = [], 0
    for operand in operands:
        found.append(_Placed(operand, range(start, start := start + operand.size)))
    return found


def _chosen(kernel: Kernel, wrt: Any) -> list[_Placed]:
    if not isinstance(kernel, Kernel):
        raise TypeError(f"derivatives are taken of a kernel, not of {type(kernel).__name__}")
    known = {placed.operand.name: placed for placed in _placed(kernel.parameters)}
    if wrt is None:
        return _placed(kernel.parameters)
    names = [str(x) for x in ([wrt] if isinstance(wrt, str | Symbol) else wrt)]
    if not names or len(set(names)) < len(names) or not set(names) <= set(known):
        raise ValueError(
            f"wrt must name different arguments of the kernel {kernel.name} ({', '.join(known)}), not {wrt!r}"
        )
    return [known[name] for name in names]


def _derived(original: Kernel, kind: str, columns: Sequence[tuple[_Placed, ...]], summary: str) -> Kernel:
    name = f"{original.name}_{kind}"

    def rates(*values: Expr) -> Any:
        tracing, trace, fields, shapes = note_call(original), original.trace, {}, {}
        for row in _placed(trace.returns):
            for column in columns:
                places: list[tuple[int, ...]] = [(k,) for k in row.positions]
                for _, positions in column:
                    places = [(*place, k) for place in places for k in positions]
                found = [Rate(_Which(Partial(original, k, tuple(sorted(by)))), *values) for k, *by in places]
                title = row.operand.name if trace.result_type else original.name
                field = Operand(
                    "_by_".join([title, *(x.operand.name for x in column)]),
                    sum((x.operand.shape for x in column), row.operand.shape),
                )
                (fields[field.name],) = assembled([field], found if tracing else [x.meaning() for x in found])
                shapes[field.name] = Shape(*field.shape) if field.shape else Expr
        if not all(key.isidentifier() and key[0] != "_" for key in fields):
            return fields
        result_type = NamedTuple(class_name(name), list(shapes.items()))  # type: ignore[misc]
        result_type.__doc__ = "Partial derivatives, row by row."
        return result_type(*fields.values())

    def on_arrays(*values: Any) -> Any:
        return rates(*flattened(values))

    rates.__module__ = original.module
    return Kernel(
        rates,
        name,
        summary,
        original.arguments,
        cites=original.cites,
        shaped=original.shaped and original.shaped._replace(function=on_arrays),
    )
