"""The directives @observations and @errors, and the names that go with a column."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

import sympy
from sympy import Symbol

from ..notation.columns import INDEX, Columns, Entry, Mean, stem

if TYPE_CHECKING:
    from .context import Context

_MOST_ROWS = 9


def observations(context: "Context", text: str) -> "Context":
    """`n = 4: p, l` declares the columns p_i and l_i of n observations, and 4 as the n to fall back on."""
    from .context import name_of, names_in

    found = re.fullmatch(rf"(.+?)=\s*([2-{_MOST_ROWS}])\s*:(.+)", text)
    if not found or context.columns:
        raise ValueError(
            f"a setting's observations are declared once, as `n = 4: p, l`, with 2 to {_MOST_ROWS}"
        )
    count, letters = name_of(found[1]), [f"{stem(x) or x}_{INDEX}" for x in names_in(found[3])]
    context = context.free([count], constant=True).assume(f"{found[1]} > 1").free(letters)
    columns = Columns(context.letters[count], int(found[2]), tuple(context.letters[x] for x in letters))
    context = replace(context, columns=columns)
    for letter in letters:
        context = with_entries(context, letter)
    return context


def errors(context: "Context", text: str) -> "Context":
    """`Δ: m^2/p` makes a column random, of mean 0 and that variance, and gives the function `mean`."""
    from .context import name_of

    name, colon, variance = text.partition(":")
    columns, error = context.columns, context.letters.get(name_of(name))
    if not (colon and columns) or error not in columns.free or columns.error:
        raise ValueError("errors are declared once, as `Δ: m^2/p`, for a column that @observations has named")
    links = context.links(f"0 = {variance}")
    context = context.free(context.unbound(links))
    value, x = context.meaning().of(links[0].right), sympy.Dummy(real=True)
    if error in context.setting.parameters_of(value):
        raise ValueError("the variance cannot depend on the error")
    functions = {**context.functions, "mean": sympy.Lambda(x, Mean(x))}
    return replace(context, columns=replace(columns, error=error, variance=value), functions=functions)


def with_entries(context: "Context", letter: str) -> "Context":
    """A column v_i is also v, and has the entries v_1, v_2 and so on, where those letters are not taken."""
    base, symbol = stem(letter), context.letters[letter]
    if not (context.columns and base and context.columns.varies(symbol, context.setting)):
        return context
    setting, letters = context.setting, {base: symbol}
    for row in range(1, context.columns.size + 1):
        letters[f"{base}_{row}"] = entry = Symbol(symbol.name.replace(letter, f"{base}_{row}"), real=True)
        if entry.name in setting.symbols:
            raise ValueError(f"{base}_{row} is already bound, so {letter} cannot be a column")
        setting = setting.let(entry, Entry(symbol, row))
    return replace(context, setting=setting, letters={**letters, **context.letters})
