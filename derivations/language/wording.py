"""A setting in its own terms: what each letter stands for, with no construction written out."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Symbol

from .claims import Approximation, Asymptotic, Claim
from .formulas import Latex, Text, parsed
from .functions import Shorthand, d, hypot
from .setting import Parameter, Setting

# A longer definition is given by its words, where it has any.
_MOST_OPERATIONS = 12
_SIGNS = {"==": "=", "<=": "≤", ">=": "≥", "!=": "≠"}


class Item(NamedTuple):
    """One line of a setting: a formula, for a terminal and for a page, and its words."""

    text: str
    latex: str
    words: str = ""

    def __str__(self) -> str:
        return f"{self.text}: {self.words}" if self.words else self.text


def plain(expression: Expr) -> Expr:
    """Without the functions that only say how a value is computed."""
    spelt_out = expression.replace(
        lambda part: isinstance(part, Shorthand) and not isinstance(part, hypot), lambda part: part.meaning()
    )
    return spelt_out if spelt_out == expression else plain(spelt_out)  # a meaning may hold another


def setting_items(setting: Setting, about: Iterable[Expr] = ()) -> list[Item]:
    """The ranges, conditions and definitions, less those that the expressions `about` do not need."""
    about = list(about)
    words = dict(setting.meanings)
    setting = setting.for_only(*about) if about else setting
    alike: dict[tuple[Expr, Expr, str], list[Parameter]] = {}
    for p in setting.parameters:
        alike.setdefault((p.low, p.high, words.get(str(p.symbol), "")), []).append(p)
    items = [_ranges(parameters, meaning) for (*_, meaning), parameters in alike.items()]
    items += [_joined(smaller, "<", larger) for smaller, larger in map(sides_of, setting.conditions)]
    for meaning, run in groupby(setting.definitions, key=lambda pair: words.get(str(pair[0]), "")):
        alike_in_words = dict(run)
        if meaning and any(sympy.count_ops(x) > _MOST_OPERATIONS for x in alike_in_words.values()):
            items.append(_joined(*_listed(alike_in_words))._replace(words=meaning))
        else:
            items += [_joined(x, "=", value)._replace(words=meaning) for x, value in alike_in_words.items()]
    return items + [_joined(sympy.Derivative(x, t), "=", rate) for x, t, rate in setting.rates]


def setting_lines(setting: Setting, about: Iterable[Expr] = ()) -> list[str]:
    return [setting.name, *map(str, setting_items(setting, about))]


def claim_line(claim: Claim) -> str:
    """A claim for a terminal. The terms that an approximation drops are O(...)."""
    if isinstance(claim, Approximation):
        dropped = ", ".join(text_of(x ** (claim.order + 1)) for x in claim.small)
        return f"{text_of(claim.lhs)} = {text_of(claim.rhs)} + O({dropped})"
    if isinstance(claim, Asymptotic):
        return str(claim)
    return _joined(claim.lhs, _SIGNS.get(claim.rel_op, claim.rel_op), claim.rhs).text


def claim_latex(claim: Claim) -> str:
    """The same for a page."""
    if isinstance(claim, Approximation):
        dropped = ", ".join(_joined(x ** (claim.order + 1)).latex for x in claim.small)
        return f"{_joined(claim.lhs, '=', claim.rhs).latex} + O({dropped})"
    if isinstance(claim, Asymptotic):
        return _joined(claim.lhs, "≈", claim.rhs).latex
    return _joined(claim.lhs, _SIGNS.get(claim.rel_op, claim.rel_op), claim.rhs).latex


def sides_of(positive: Expr) -> tuple[Expr, Expr]:
    """The smaller and the larger side of the inequality that says a quantity is positive."""
    terms = sympy.Add.make_args(positive)
    smaller = -sympy.Add(*(term for term in terms if term.could_extract_minus_sign()))
    return smaller, sympy.Add(*(term for term in terms if not term.could_extract_minus_sign()))


def text_of(expression: Expr) -> str:
    return _joined(expression).text


def _listed(symbols: Iterable[Symbol]) -> list[Symbol | str]:
    return [part for symbol in symbols for part in (",", symbol)][1:]


def _ranges(parameters: list[Parameter], words: str) -> Item:
    letters = _listed(p.symbol for p in parameters)
    low, high = parameters[0].low, parameters[0].high
    item = _joined(*([low, "<"] if low.is_finite else []), *letters, *(["<", high] if high.is_finite else []))
    kind = "whole" if all(p.symbol.is_integer for p in parameters) else ""
    return item._replace(words=", ".join(filter(None, (words, kind))) or "real" * (low == -high == -sympy.oo))


def _joined(*parts: Expr | Symbol | str) -> Item:
    printed = [(part, part) if isinstance(part, str) else _printed(plain(part)) for part in parts]
    text, latex = (" ".join(column).replace(" ,", ",") for column in zip(*printed, strict=True))
    return Item(text, latex)


def _printed(expression: Expr) -> tuple[str, str]:
    if expression.has(sympy.Piecewise, sympy.Sum) or len(source := _Source().doprint(expression)) > 2000:
        return str(expression), sympy.latex(expression)
    try:
        node = parsed(source)
    except ValueError:  # a letter such as φ' is no name in Python
        return str(expression), sympy.latex(expression)
    return Text()(node), Latex()(node)


class _Source(sympy.StrPrinter):  # type: ignore[misc]
    """Writes calculus as the steps of a theorem do."""

    def _print_Derivative(self, rate: Expr) -> str:
        text: str = self._print(rate.expr)
        for variable, order in rate.variable_count:
            text = f"diff({text}, {self._print(variable)}{f', {order}' if order != 1 else ''})"
        return text

    def _print_Integral(self, integral: Expr) -> str:
        text: str = self._print(integral.function)
        for limits in integral.limits:
            text = f"{'integral' if len(limits) == 3 else 'Integral'}({text}, {self.stringify(limits, ', ')})"
        return text

    def _print_Add(self, total: Expr, order: Any = None) -> str:
        """(a + b)/2, which SymPy opens, and with a positive term first."""
        size, inner = total.primitive()
        if size.p == 1 < size.q <= 4 and all(abs(x.as_coeff_Mul()[0]) == size for x in total.args):
            return f"({self._print(inner)})/{size.q}"
        terms = sorted(total.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
        signed = (("-", -x) if x.could_extract_minus_sign() else ("+", x) for x in terms)
        return " ".join(f"{sign} {self._print(term)}" for sign, term in signed).removeprefix("+ ")

    def _print_Abs(self, size: Expr) -> str:
        return f"abs({self._print(size.args[0])})"

    def _print(self, part: Expr, **options: object) -> str:
        return f"d({self._print(part.args[0])})" if isinstance(part, d) else super()._print(part, **options)

    def _print_Exp1(self, _: Expr) -> str:
        return "exp(1)"
