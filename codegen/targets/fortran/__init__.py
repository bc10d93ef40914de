"""One Fortran 2008 module for each module."""

import itertools
import math
import textwrap
from collections.abc import Iterator, Sequence

from ...names import Scope
from ...program import Node
from ...program.harmonics import RUN
from ...routines import Bundle, Module, Routine
from ...templating import printable, render
from ..printing import FUNCTIONS, LOOSE, SIGN, SUM, Assignment, Loop, Printer, Table, Text, calls

SUMMARY, IMPORTABLE = "a Fortran module", False
_OWN = ("half_turn", "max", "min", "sign", "floor", "ceil", "pow", "expm1", "log1p", "cbrt")
_OPERATORS = {"ne": "/=", "and": ".and.", "or": ".or."}
# An argument or a procedure of one of these names would hide what the formulas need.
_RESERVED = (*FUNCTIONS, *(f"{name}_dp" for name in _OWN), "dp", "nan_dp", "inf_dp", "merge", "mod", "aint")
_RESERVED += ("c_double", "c_int64_t", "transfer")
_LONGEST_NAME, _WIDTH, _IN_ONE_STATEMENT = 56, 110, 400


class _Names(Scope):
    """Fortran does not tell E from e, and takes 63 letters at most."""

    def claim(self, wish: str) -> str:
        wish = wish[:_LONGEST_NAME]
        return wish + super().claim(wish.lower())[len(wish) :]


def _number(value: float) -> str:
    size = "nan_dp" if math.isnan(value) else "inf_dp" if math.isinf(value) else f"{abs(value)!r}_dp"
    return f"-{size}" if value < 0 else size


class FortranPrinter(Printer):
    negation = ".not. "
    spellings = calls("{}", fmod="mod", **{name: f"{name}_dp" for name in _OWN})

    def __init__(self, routine: Routine, name: str, prefix: str) -> None:
        scope = _Names([*_RESERVED, name.lower()])
        self.arguments = {scope.claim(bundle.ascii): bundle for bundle in routine.parameters}
        self.outputs = {
            scope.claim(bundle.ascii): bundle for bundle in routine.returns if routine.result_type
        }
        self.counters: list[str] = []
        self.locals: list[Assignment] = []
        elements = [element for pair in self.arguments.items() for element in _elements(*pair)]
        super().__init__(routine.program, elements, scope, prefix)
        self.locals += [step for step in self.assignments if step.kind != "lines"]

    def spell(self, node: Node) -> Text:
        if node.operation in _OPERATORS:
            x, y = (self.texts[operand].within(SUM) for operand in node.operands)
            return Text(f"{x} {_OPERATORS[node.operation]} {y}", LOOSE)
        if node.is_constant():
            return Text(_number(node.value), LOOSE) if node.value < 0 else Text(_number(node.value))
        text = super().spell(node)
        # A sign may not follow an operator.
        return text._replace(binding=LOOSE) if text.binding == SIGN else text

    def conditional(self, node: Node) -> Text:
        test, chosen, other = (self.texts[operand].code for operand in node.operands)
        return Text(f"merge({chosen}, {other}, {test})")

    def loop(self, loop: Loop) -> Iterator[str]:
        self.counters = self.counters or [self.scope.claim("run"), self.scope.claim("row")]
        (run, row), partial = self.counters, [self.scope.temporary() for _ in loop.totals]
        named = [name for name, _ in (*loop.columns, *loop.totals)]
        self.locals += [*loop.body, *(Assignment(name, "", "number") for name in named + partial)]
        yield from (f"{name} = 0" for name, _ in loop.totals)
        yield f"do {run} = 1, {loop.rows}, {RUN}"
        yield from (f"    {name} = 0" for name in partial)
        yield f"    do {row} = {run}, min({run} + {RUN - 1}, {loop.rows})"
        yield from (f"        {name} = {table.name}({row})" for name, table in loop.columns)
        yield from (f"        {step.name} = {step.code}" for step in loop.body)
        yield from (
            f"        {x} = {x} + ({term})" for x, (_, term) in zip(partial, loop.totals, strict=True)
        )
        yield "    end do"
        yield from (f"    {name} = {name} + {x}" for x, (name, _) in zip(partial, loop.totals, strict=True))
        yield "end do"


def _elements(name: str, bundle: Bundle) -> list[str]:
    places = itertools.product(*(range(1, size + 1) for size in bundle.shape))
    return [f"{name}({','.join(map(str, place))})" if place else name for place in places]


def _declared(name: str, bundle: Bundle) -> str:
    return f"{name}({','.join(map(str, bundle.shape))})" if bundle.shape else name


def _continued(line: str) -> str:
    indent = " " * (len(line) - len(line.lstrip()) + 4)
    parts = textwrap.wrap(
        line, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return " &\n".join(parts)


def _comment(text: str) -> str:
    return "\n".join(f"! {line}".rstrip() for line in printable(text).strip().splitlines())


def _procedure(routine: Routine, name: str, body: FortranPrinter) -> Iterator[str]:
    """A function if there is one result, and else a subroutine. On numbers alone it is elemental."""
    kind = "subroutine" if routine.result_type else "function"
    outputs = body.outputs or {name: routine.returns[0]}
    manner = "pure" if routine.bundles else "elemental"
    yield f"{manner} {kind} {name}({', '.join(body.arguments | body.outputs)})"
    yield from (f"    real(dp), intent(in) :: {_declared(*pair)}" for pair in body.arguments.items())
    intent = ", intent(out)" * bool(body.outputs)
    yield from (f"    real(dp){intent} :: {_declared(*pair)}" for pair in outputs.items())
    for declared, names in {
        "real(dp)": [step.name for step in body.locals if step.kind == "number"],
        "logical": [step.name for step in body.locals if step.kind == "test"],
        "integer": body.counters,
    }.items():
        for first in range(0, len(names), _IN_ONE_STATEMENT):
            yield f"    {declared} :: {', '.join(names[first : first + _IN_ONE_STATEMENT])}"
    for step in body.assignments:
        lines = step.code.splitlines() if step.kind == "lines" else [f"{step.name} = {step.code}"]
        yield from (f"    {line}" for line in lines)
    elements = (element for pair in outputs.items() for element in _elements(*pair))
    for element, result in zip(elements, body.results, strict=True):
        yield f"    {element} = merge({result}, nan_dp, {body.inside})"
    yield f"end {kind} {name}"


def _table(table: Table) -> Iterator[str]:
    """In several statements, since one may have only 255 lines."""
    yield f"real(dp) :: {table.name}({len(table.values)})"
    for first in range(0, len(table.values), _IN_ONE_STATEMENT):
        part = table.values[first : first + _IN_ONE_STATEMENT]
        yield f"data {table.name}({first + 1}:{first + len(part)}) / {', '.join(map(_number, part))} /"


def source(module: Module) -> str:
    scope = _Names(_RESERVED)
    names = [scope.claim(routine.ascii) for routine in module.routines]
    tables, procedures = [], []
    for number, (routine, name) in enumerate(zip(module.routines, names, strict=True), start=1):
        body = FortranPrinter(routine, name, f"sphaerica_table_{number}_")
        tables += [_continued(line) for table in body.tables for line in _table(table)]
        lines = map(_continued, _procedure(routine, name, body))
        procedures.append("\n".join([_comment(routine.manual), *lines]))
    return render(
        "fortran/module.f90",
        name=scope.claim(module.ascii),
        summary=_comment(module.summary or "Generated kernels."),
        names=names,
        tables=tables,
        procedures=procedures,
    )


def files(modules: Sequence[Module]) -> dict[str, str]:
    return {f"{module.name}.f90": source(module) for module in modules}
