"""A kernel: a typed function from symbols to expressions, tied by proof to its setting."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any, NamedTuple, TypeAlias, get_type_hints, overload

import sympy
from sympy import Expr, Symbol

from .citations import Citation
from .claims import Claim, equal, same_direction
from .domains import Domain, domain_of
from .functions import Root
from .setting import Setting
from .theorem import Theorem

# The quantities of the setting that a kernel returns, or a function from its result to claims about it.
Findings: TypeAlias = Expr | Sequence[Expr] | Callable[[Any], Iterable[Claim]]

_being_traced: list[list["Kernel"]] = []


class Argument(NamedTuple):
    name: str
    domain: Domain
    symbol: Symbol


class Result(NamedTuple):
    name: str
    domain: Domain
    expression: Expr


class Trace(NamedTuple):
    results: tuple[Result, ...]
    result_type: str | None  # None for a single result
    result_summary: str
    calls: tuple["Kernel", ...]


@dataclass(frozen=True, eq=False)
class Kernel:
    function: Callable[..., Any]
    name: str
    summary: str
    arguments: tuple[Argument, ...]
    setting: Setting | None = None
    given: tuple[Expr, ...] = ()
    finds: Findings = ()
    follows: tuple[Theorem, ...] = ()
    cites: tuple[Citation, ...] = ()

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        """The kernel's expressions for these arguments. Another kernel that calls it takes them inline."""
        if _being_traced:
            _being_traced[-1].append(self)
        return self.function(*arguments, **named)

    @property
    def module(self) -> str:
        return self.function.__module__

    @cached_property
    def trace(self) -> Trace:
        """What the function returns for its own arguments, and the kernels that it calls on the way."""
        _being_traced.append([])
        try:
            returned = self.function(*(argument.symbol for argument in self.arguments))
        finally:
            calls = tuple(dict.fromkeys(_being_traced.pop()))
        if isinstance(returned, dict | list | tuple | sympy.MatrixBase) and not hasattr(returned, "_fields"):
            named = (
                returned.items()
                if isinstance(returned, dict)
                else ((f"r{k}", x) for k, x in enumerate(returned))
            )
            found = tuple(Result(str(name), Domain(), self._expression(value)) for name, value in named)
            if found:
                return Trace(found, f"{_class_name(self.name)}Result", "", calls)
        if not isinstance(returned, tuple) or not returned:
            domain = domain_of(_annotations(self.function).get("return"))
            return Trace((Result("result", domain, self._expression(returned)),), None, "", calls)
        kind: Any = type(returned)
        hints = _annotations(kind)
        results = tuple(
            Result(name, domain_of(hints.get(name)), self._expression(value))
            for name, value in zip(kind._fields, returned, strict=True)
        )
        summary = inspect.cleandoc(kind.__doc__ or "")
        return Trace(
            results, kind.__name__, "" if summary.startswith(f"{kind.__name__}(") else summary, calls
        )

    @cached_property
    def tie(self) -> Theorem | None:
        """The theorem that the kernel, given these quantities of its setting, returns those."""
        if self.setting is None:
            return None
        summary = self.summary.split("\n\n")[0]
        return Theorem(self.name, summary, self.setting, self._tie_claims, self.cites)

    @cached_property
    def theorems(self) -> tuple[Theorem, ...]:
        """Everything that has to be proved before the kernel is generated."""
        inherited = [theorem for callee in self.trace.calls for theorem in callee.theorems]
        if any(isinstance(part, Root) for part in _parts(x.expression for x in self.trace.results)):
            inherited.append(import_module("..numerics.theorems", __package__).order_of_a_step)
        return tuple(dict.fromkeys([*self.follows, *inherited, *([self.tie] if self.tie else [])]))

    @property
    def quantities_found(self) -> tuple[Expr, ...]:
        """The quantities of the setting that the results are, where `finds` names them."""
        if isinstance(self.finds, Sequence):
            return tuple(self.finds)
        return (self.finds,) if isinstance(self.finds, Expr) else ()

    def _tie_claims(self) -> Iterable[Claim]:
        returned = self.function(*self.given)
        if callable(self.finds) and not isinstance(self.finds, Expr):
            return self.finds(returned)
        values = returned if isinstance(returned, tuple) else (returned,)
        wanted = self.quantities_found
        if len(wanted) != len(values):
            raise TypeError(f"the kernel {self.name} has {len(values)} results but `finds` {len(wanted)}")
        return [
            (same_direction if result.domain.periodic else equal)(value, quantity)
            for result, value, quantity in zip(self.trace.results, values, wanted, strict=True)
        ]

    def _expression(self, value: Any) -> Expr:
        if not isinstance(value, Expr | int | float) or isinstance(value, sympy.MatrixBase):
            raise TypeError(f"the kernel {self.name} returns {type(value).__name__}, not a SymPy expression")
        return sympy.sympify(value, strict=True)


def _parts(expressions: Iterable[Expr]) -> set[Expr]:
    """Each once. SymPy's own searches walk a tree, which for a chain of kernels is vast."""
    found, pending = set(), list(expressions)
    while pending:
        if (part := pending.pop()) not in found:
            found.add(part)
            pending += part.args
    return found


def _annotations(holder: Any) -> dict[str, Any]:
    return get_type_hints(holder, include_extras=True)


def _class_name(name: str) -> str:
    return name.title().replace("_", "")


@overload
def kernel(function: Callable[..., Any], /) -> Kernel: ...


@overload
def kernel(
    setting: Setting | None = None,
    *,
    given: Sequence[Expr] = (),
    finds: Findings = (),
    follows: Sequence[Theorem] = (),
    cites: Sequence[Citation] = (),
    name: str | None = None,
) -> Callable[[Callable[..., Any]], Kernel]: ...


def kernel(
    setting: Any = None,
    *,
    given: Sequence[Expr] = (),
    finds: Findings = (),
    follows: Sequence[Theorem] = (),
    cites: Sequence[Citation] = (),
    name: str | None = None,
) -> Any:
    """Turn a function into a kernel. Its annotations give the domains of its arguments and results.

    With a setting, the kernel is generated only if, called on the quantities `given`, it is proved to
    return those in `finds`. The theorems in `follows` have to be proved too.
    """
    if callable(setting):
        return kernel()(setting)

    def decorate(function: Callable[..., Any]) -> Kernel:
        title, hints = name or function.__name__, _annotations(function)
        parameters = inspect.signature(function).parameters.values()
        if not parameters or any(
            p.kind is not p.POSITIONAL_OR_KEYWORD or p.default is not p.empty for p in parameters
        ):
            raise TypeError(f"the kernel {title} must take one or more plain arguments, without defaults")
        if len(given) != (len(parameters) if setting else 0):
            raise TypeError(
                f"the kernel {title} needs a setting, with one quantity `given` for each argument"
            )
        arguments = tuple(
            Argument(p.name, domain_of(hints.get(p.name)).as_argument(), Symbol(p.name, real=True))
            for p in parameters
        )
        summary = inspect.getdoc(function) or ""
        return Kernel(
            function, title, summary, arguments, setting, tuple(given), finds, tuple(follows), tuple(cites)
        )

    return decorate


def kernel_from(name: str, arguments: Sequence[Symbol], results: Any, summary: str = "") -> Kernel:
    """A kernel from expressions that exist already, in symbols of any name.

    `results` is one expression, or a list or a dict of them. A symbol's sign, if it has one, is its domain.
    """
    if (
        not arguments
        or not all(isinstance(x, Symbol) for x in arguments)
        or len(set(arguments)) < len(arguments)
    ):
        raise TypeError(f"the arguments of the kernel {name} must be one or more different symbols")

    def function(*values: Expr) -> Any:
        def given(expression: Any) -> Any:
            return (
                expression.xreplace(dict(zip(arguments, values, strict=True)))
                if isinstance(expression, Expr)
                else expression
            )

        if isinstance(results, dict):
            return {key: given(value) for key, value in results.items()}
        return (
            [given(x) for x in results]
            if isinstance(results, list | tuple | sympy.MatrixBase)
            else given(results)
        )

    def domain(x: Symbol) -> Domain:
        ends = (
            "(["[bool(x.is_nonnegative and not x.is_positive)]
            + ")]"[bool(x.is_nonpositive and not x.is_negative)]
        )
        return Domain(0 if x.is_nonnegative else -sympy.oo, 0 if x.is_nonpositive else sympy.oo, ends)

    function.__module__ = "__main__"
    slots = tuple(
        Argument(x.name, domain(x), Symbol(f"{x.name}#{k}", real=True)) for k, x in enumerate(arguments)
    )
    return Kernel(function, name, inspect.cleandoc(summary), slots)


def _without_remainders(expression: Expr) -> Expr:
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


def matrix_of_rates(name: str, results: Sequence[str], arguments: Sequence[str]) -> Any:
    """A named tuple for a Jacobian, row by row, with fields such as `azimuth_by_latitude`."""
    fields = [(f"{result}_by_{argument}", Expr) for result in results for argument in arguments]
    kind = NamedTuple(name, fields)  # type: ignore[misc]
    kind.__doc__ = "Partial derivatives, row by row."
    return kind


def jacobian(original: Kernel) -> Kernel:
    """The kernel `NAME_jacobian`: every partial derivative of every result, by differentiation."""
    name = f"{original.name}_jacobian"
    symbols = [argument.symbol for argument in original.arguments]

    def rates(*values: Expr) -> Any:
        results = original.trace.results
        original(*symbols)  # so that the trace records the call
        rows = [result.name for result in results] if original.trace.result_type else [original.name]
        actual = dict(zip(symbols, values, strict=True))
        rates = {
            f"{row}_by_{argument.name}": _slope(
                _without_remainders(result.expression), argument.symbol
            ).xreplace(actual)
            for row, result in zip(rows, results, strict=True)
            for argument in original.arguments
        }
        if not all(key.isidentifier() and key[0] != "_" for key in rates):
            return rates
        return matrix_of_rates(_class_name(name), rows, [a.name for a in original.arguments])(*rates.values())

    rates.__module__ = original.module
    summary = f"The partial derivatives of `{original.name}` by its arguments."
    return Kernel(rates, name, summary, original.arguments, cites=original.cites)
