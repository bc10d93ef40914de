"""Walks that meet each part of an expression once. SymPy's own walk a tree, which may be vast."""

from collections.abc import Callable, Iterable, Mapping

from sympy import Derivative, Expr, Symbol


def parts_of(*expressions: Expr) -> list[Expr]:
    """Each once, the inner before the outer, and always in the same order."""
    found: dict[Expr, None] = {}
    pending = [(expression, False) for expression in reversed(expressions)]
    while pending:
        part, opened = pending.pop()
        if opened:
            found[part] = None
        elif part not in found:
            pending += [(part, True), *((inner, False) for inner in reversed(part.args))]
    return list(found)


def symbols_of(*expressions: Expr) -> set[Symbol]:
    return {part for part in parts_of(*expressions) if part.is_Symbol}


def rebuilt(
    expressions: Iterable[Expr],
    values: Mapping[Expr, Expr],
    change: Callable[[Expr], Expr] = lambda part: part,
) -> list[Expr]:
    """The expressions with `values` put in, and `change` made to every other part, from the inside out."""
    done = dict(values)

    def build(part: Expr) -> Expr:
        if part not in done:
            inner = tuple(map(build, part.args))
            done[part] = change(part if inner == part.args else part.func(*inner))
        return done[part]

    return list(map(build, expressions))


def substituted(expression: Expr, values: Mapping[Expr, Expr]) -> Expr:
    return rebuilt([expression], values)[0]


def unfolded(expressions: Iterable[Expr], definitions: Mapping[Symbol, Expr]) -> list[Expr]:
    """The expressions with every definition written out, and those that it rests on."""
    done: dict[Expr, Expr] = {}

    def build(part: Expr) -> Expr:
        if isinstance(part, Derivative):
            return Derivative(build(part.expr), *part.variable_count)
        if part not in done:
            inner = tuple(map(build, part.args))
            same = part if inner == part.args else part.func(*inner)
            done[part] = build(definitions[part]) if part in definitions else same
        return done[part]

    return list(map(build, expressions))
