"""One Rust module for each module, on the standard library alone."""

import itertools
import re
from collections.abc import Iterator, Sequence

from ...names import Scope, ascii_name
from ...program import Node
from ...program.harmonics import RUN
from ...routines import Bundle, Module, Routine
from ...templating import printable, render
from ..printing import LOOSE, Assignment, Loop, Printer, Text, calls

SUMMARY, IMPORTABLE = "a Rust module", False
_OWN = ("half_turn", "max", "min", "sign", "fmod", "erf", "erfc", "asinh", "acosh", "atanh")
_RESERVED = """
    abstract as async await become box break const continue crate do dyn else enum extern false final fn for
    gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct
    super trait true try type typeof unsafe unsized use virtual where while yield None Some Ok Err f64 support
"""


def _scope() -> Scope:
    return Scope(_RESERVED.split())


class RustPrinter(Printer):
    nan, infinity, negation = "f64::NAN", "f64::INFINITY", "!"
    spellings = calls(
        "f64::{}",
        log="f64::ln",
        log1p="f64::ln_1p",
        expm1="f64::exp_m1",
        pow="f64::powf",
        **{name: f"support::{name}" for name in _OWN},
    )

    def __init__(self, routine: Routine) -> None:
        scope = _scope()
        self.arguments = {scope.claim(bundle.ascii): bundle for bundle in routine.parameters}
        elements = [
            name + "".join(f"[{k}]" for k in place)
            for name, bundle in self.arguments.items()
            for place in itertools.product(*map(range, bundle.shape))
        ]
        super().__init__(routine.program, elements, scope, "TABLE_")

    def statement(self, step: Assignment) -> str:
        return step.code if step.kind == "lines" else f"let {step.name} = {step.code};"

    def conditional(self, node: Node) -> Text:
        test, chosen, other = (self.texts[operand].code for operand in node.operands)
        return Text(f"if {test} {{ {chosen} }} else {{ {other} }}", LOOSE)

    def loop(self, loop: Loop) -> Iterator[str]:
        # No name of the user's starts with an underscore.
        yield from (f"let mut {name} = 0.0;" for name, _ in loop.totals)
        yield f"for _run in (0..{loop.rows}_usize).step_by({RUN}) {{"
        yield from (f"    let mut _{name} = 0.0;" for name, _ in loop.totals)
        yield f"    for _row in _run..(_run + {RUN}).min({loop.rows}) {{"
        yield from (f"        let {name} = {table.name}[_row];" for name, table in loop.columns)
        yield from (f"        {self.statement(step)}" for step in loop.body)
        yield from (f"        _{name} += {term};" for name, term in loop.totals)
        yield "    }"
        yield from (f"    {name} += _{name};" for name, _ in loop.totals)
        yield "}"


def _type(bundle: Bundle) -> str:
    return "[" * len(bundle.shape) + "f64" + "".join(f"; {size}]" for size in reversed(bundle.shape))


def _comment(text: str) -> str:
    """In a fence that the text cannot close, since rustdoc would run an indented line as a test."""
    fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", text)))
    lines = [f"{fence}text", *printable(text).strip().splitlines(), fence]
    return "\n".join(f"/// {line}".rstrip() for line in lines)


def _fields(routine: Routine) -> list[str]:
    scope = _scope()
    return [scope.claim(bundle.ascii) for bundle in routine.returns]


def source(module: Module) -> str:
    scope, functions = _scope(), []
    names = [scope.claim(routine.ascii) for routine in module.routines]
    kinds = {r.result_type: scope.claim(ascii_name(r.result_type or "")) for r in module.result_types}
    for routine, name in zip(module.routines, names, strict=True):
        body = RustPrinter(routine)
        numbers = [f"if {body.inside} {{ {result} }} else {{ f64::NAN }}" for result in body.results]
        results = (bundle.nested(parts) for bundle, parts in routine.by_result(numbers))
        functions.append(
            render(
                "rust/function.rs",
                name=name,
                manual=_comment(routine.manual),
                arguments=[f"{given}: {_type(bundle)}" for given, bundle in body.arguments.items()],
                structure=kinds.get(routine.result_type),
                kind=_type(routine.returns[0]),
                results=dict(zip(_fields(routine), results, strict=True)),
                body=body,
            )
        )
    structures = {
        kinds[r.result_type]: (
            _comment(r.result_summary or f"The results of {r.name}."),
            dict(zip(_fields(r), map(_type, r.returns), strict=True)),
        )
        for r in module.result_types
    }
    summary = printable(module.summary or "Generated kernels.").splitlines()
    return render("rust/module.rs", summary=summary, structures=structures, functions=functions)


def files(modules: Sequence[Module]) -> dict[str, str]:
    return {f"{module.ascii}.rs": source(module) for module in modules}
