"""A kernel: a typed function from symbols to expressions, tied by proof to its setting."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, get_args, get_type_hints, overload

import sympy
from sympy import Expr, Symbol

from .citations import Citation
from .claims import Claim, equal, same_direction
from .domains import Domain, domain_of
from .functions import Root
from .setting import Setting
from .shapes import Operand, assembled, flattened, is_array, shape_of, sizes_of
from .theorem import Theorem
from .walking import parts_of, rebuilt

if TYPE_CHECKING:
    from ..standing import Standing

# The quantities of the setting that a kernel returns, or a function from its result to claims about it.
Findings: TypeAlias = Expr | Sequence[Expr] | Callable[[Any], Iterable[Claim]]
# From the arguments to the free parameters of the setting at which `given` has those values.
Instancing: TypeAlias = Callable[..., Mapping[Symbol, Expr]]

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
    returns: tuple[Operand, ...]  # the results again, with the components of a vector or a matrix as one
    returned: Any = None  # the results as the function packed them


class Shaped(NamedTuple):
    """A kernel as it was written, where some of its arguments are vectors or matrices."""

    function: Callable[..., Any]
    parameters: tuple[Operand, ...]


@dataclass(frozen=True, eq=False)
class Kernel:
    """Its function, arguments, `given` and results are numbers: a vector counts as its components."""

    function: Callable[..., Any]
    name: str
    summary: str
    arguments: tuple[Argument, ...]
    setting: Setting | None = None
    given: tuple[Expr, ...] = ()
    finds: Findings = ()
    follows: tuple[Theorem, ...] = ()
    cites: tuple[Citation, ...] = ()
    shaped: Shaped | None = None
    instance: Instancing | None = None

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        """The kernel's expressions for these arguments. Another kernel that calls it takes them inline."""
        note_call(self)
        return (self.shaped or self).function(*arguments, **named)

    @property
    def parameters(self) -> tuple[Operand, ...]:
        """The arguments as a caller gives them."""
        return self.shaped.parameters if self.shaped else tuple(Operand(x.name) for x in self.arguments)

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
        annotation, kind = _annotations(self.function).get("return"), type(returned)
        fields: list[tuple[str, Any, Any]] = [("result", annotation, returned)]
        result_type, summary = None, ""
        if hasattr(returned, "_fields") and returned:
            hints, result_type = _annotations(kind), kind.__name__
            fields = [(name, hints.get(name), x) for name, x in returned._asdict().items()]
            summary = inspect.cleandoc(kind.__doc__ or "")
            summary = "" if summary.startswith(f"{result_type}(") else summary
        elif isinstance(returned, dict | list | tuple | sympy.MatrixBase) and not shape_of(annotation):
            named = returned if isinstance(returned, dict) else {f"r{k}": x for k, x in enumerate(returned)}
            if named:
                each = get_args(annotation) if kind is tuple else ()
                hinted = zip(
                    named.items(), each if len(each) == len(named) else [None] * len(named), strict=True
                )
                fields = [(str(name), hint, x) for (name, x), hint in hinted]
                result_type = f"{class_name(self.name)}Result"
        returns = tuple(self._operand(*field) for field in fields)
        results = tuple(
            Result(name, domain_of(hint), self._expression(x))
            for operand, (_, hint, value) in zip(returns, fields, strict=True)
            for name, x in zip(operand.components, flattened([value]), strict=True)
        )
        return Trace(results, result_type, summary, calls, returns, returned)

    def _operand(self, name: str, annotation: Any, value: Any) -> Operand:
        sizes = sizes_of(value)
        operand = Operand(name, shape_of(annotation) or sizes)
        same = [size for size in sizes if size != 1] == [size for size in operand.shape if size != 1]
        if not same or not operand.size or operand.size != len(list(flattened([value]))):
            wanted = f"the shape {operand.shape}" if operand.size else "some numbers"
            raise TypeError(f"the kernel {self.name} returns the shape {sizes} as its {name}, not {wanted}")
        return operand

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
        if any(isinstance(part, Root) for part in parts_of(*(x.expression for x in self.trace.results))):
            inherited.append(import_module("..numerics.theorems", __package__).order_of_a_step)
        return tuple(dict.fromkeys([*self.follows, *inherited, *([self.tie] if self.tie else [])]))

    @property
    def quantities_found(self) -> tuple[Expr, ...]:
        """The quantities of the setting that the results are, where `finds` names them."""
        if isinstance(self.finds, Sequence) or is_array(self.finds):
            return tuple(flattened([self.finds]))
        return (self.finds,) if isinstance(self.finds, Expr) else ()

    @cached_property
    def standing(self) -> "Standing":
        """Proved, proved on part, or as written. Its text says where, and names a point outside."""
        import_module("..standing", __package__).settle([self])
        found: Standing = vars(self)["standing"]
        return found

    def results_at(self, values: Sequence[Expr]) -> list[Expr]:
        """The very expressions that become code, at other arguments. A second call might return others."""
        at = {a.symbol: sympy.sympify(x, strict=True) for a, x in zip(self.arguments, values, strict=True)}
        return rebuilt((result.expression for result in self.trace.results), at)

    def claims_about(self, values: Sequence[Expr]) -> Iterable[Claim]:
        """What `finds` claims, if these are the results."""
        if callable(self.finds) and not isinstance(self.finds, Expr):
            stated = self.finds(_shaped_like(self.trace.returned, iter(values)))
            return stated if isinstance(stated, Iterable) else [stated]
        wanted = self.quantities_found
        if len(wanted) != len(values):
            raise TypeError(f"the kernel {self.name} has {len(values)} results but `finds` {len(wanted)}")
        return map(_finding, values, wanted, (result.domain for result in self.trace.results))

    def _tie_claims(self) -> Iterable[Claim]:
        return self.claims_about(self.results_at(self.given))

    def _expression(self, value: Any) -> Expr:
        if not isinstance(value, Expr | int | float) or isinstance(value, sympy.MatrixBase):
            raise TypeError(f"the kernel {self.name} returns {type(value).__name__}, not a SymPy expression")
        return sympy.sympify(value, strict=True)


def note_call(callee: Kernel) -> bool:
    """Tells the kernel that is being traced, if there is one, that it rests on this one."""
    if _being_traced:
        _being_traced[-1].append(callee)
    return bool(_being_traced)


def _finding(value: Expr, quantity: Expr, domain: Domain) -> Claim:
    if not domain.periodic:
        return equal(value, quantity)
    per_unit = 2 * sympy.pi / (domain.high - domain.low)  # a turn may be 360 or 24
    return same_direction(per_unit * value, per_unit * quantity)


def _shaped_like(returned: Any, values: Iterator[Expr]) -> Any:
    if isinstance(returned, dict):
        return {key: _shaped_like(part, values) for key, part in returned.items()}
    if isinstance(returned, sympy.MatrixBase):
        return sympy.ImmutableMatrix(*returned.shape, [next(values) for _ in returned])
    if not isinstance(returned, list | tuple):
        return next(values)
    parts = [_shaped_like(part, values) for part in returned]
    return type(returned)(*parts) if hasattr(returned, "_fields") else type(returned)(parts)


def _annotations(holder: Any) -> dict[str, Any]:
    return get_type_hints(holder, include_extras=True)


def class_name(name: str) -> str:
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
    instance: Instancing | None = None,
) -> Callable[[Callable[..., Any]], Kernel]: ...


def kernel(
    setting: Any = None,
    *,
    given: Sequence[Expr] = (),
    finds: Findings = (),
    follows: Sequence[Theorem] = (),
    cites: Sequence[Citation] = (),
    name: str | None = None,
    instance: Instancing | None = None,
) -> Any:
    """Turn a function into a kernel. Its annotations give the domains of its arguments and results.

    With a setting, the kernel is generated only if, called on the quantities `given`, it is proved to
    return those in `finds`. The theorems in `follows` have to be proved too, and do not raise its standing.
    `instance` may help to show that the setting gives every argument: it takes the arguments, and returns
    a dict of the free parameters at which they are what is `given`. That is proved, not trusted.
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
        operands = tuple(Operand(p.name, shape_of(hints.get(p.name))) for p in parameters)
        arguments = tuple(
            Argument(part, domain_of(hints.get(operand.name)).as_argument(), Symbol(part, real=True))
            for operand in operands
            for part in operand.components
        )
        if len({argument.name for argument in arguments}) < len(arguments):
            raise TypeError(f"an argument of the kernel {title} has the name of another's component")
        if any(x.size != len(list(flattened([q]))) for x, q in zip(operands, given, strict=False)):
            raise TypeError(f"the quantities `given` to the kernel {title} must have its arguments' shapes")
        shaped = Shaped(function, operands) if any(operand.shape for operand in operands) else None
        return Kernel(
            wraps(function)(lambda *numbers: function(*assembled(operands, numbers))) if shaped else function,
            title,
            inspect.getdoc(function) or "",
            arguments,
            setting,
            tuple(flattened(given)),
            finds,
            tuple(follows),
            tuple(cites),
            shaped,
            instance,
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


def matrix_of_rates(name: str, results: Sequence[str], arguments: Sequence[str]) -> Any:
    """A named tuple for a Jacobian, row by row, with fields such as `azimuth_by_latitude`."""
    fields = [(f"{result}_by_{argument}", Expr) for result in results for argument in arguments]
    kind = NamedTuple(name, fields)  # type: ignore[misc]
    kind.__doc__ = "Partial derivatives, row by row."
    return kind
