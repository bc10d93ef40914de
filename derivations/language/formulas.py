"""A formula written in Python's notation, kept as written: SymPy would reorder it and open its brackets."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

import sympy
from sympy.printing.conventions import split_super_sub
from sympy.printing.latex import translate
from sympy.printing.pretty.pretty_symbology import greek_unicode

from . import functions

_NAMED = "sin cos tan cot sec csc asin acos atan atan2 sinh cosh tanh asinh atanh exp log sqrt erf"
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(sympy, name) for name in _NAMED.split()},
    "abs": sympy.Abs,
    "cbrt": functions.cbrt,
    "d": functions.d,
    "diff": lambda y, *by: _each(y, lambda part: sympy.Derivative(part, *by)),
    "integral": lambda integrand, x, low, high: sympy.Integral(integrand, (x, low, high)),
    "sum": lambda term, k, first, last: sympy.Sum(term, (k, first, last)),
    "vector": lambda *components: sympy.ImmutableMatrix(components),
    "dot": lambda u, v: u.dot(v),
    "cross": lambda u, v: u.cross(v),
    "norm": lambda u: sympy.sqrt(u.dot(u)),
}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUM, _TERM, _PRODUCT, _POWER, _ATOM = range(5)


def _each(value: Any, change: Callable[[Any], Any]) -> Any:
    return value.applyfunc(change) if isinstance(value, sympy.MatrixBase) else change(value)


def parsed(text: str) -> ast.expr:
    try:
        # Python keeps the word "lambda" for itself.
        return ast.parse(re.sub(r"\blambda\b", "lambda_", text.strip()), mode="eval").body
    except SyntaxError as error:
        raise ValueError(f"the formula {text.strip()!r} cannot be read: {error.msg}") from None


def value_of(node: ast.expr, names: Mapping[str, Any]) -> Any:
    """The SymPy expression or vector that a formula means. Nothing in it is run as Python."""
    match node:
        case ast.Constant(value=int() | float() as number):
            return sympy.Rational(repr(number))
        case ast.Name(id=name) if _plain(name) in names or name == "pi":
            return names.get(_plain(name), sympy.pi)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -value_of(operand, names)
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](value_of(left, names), value_of(right, names))
        case ast.Call(func=ast.Name(id="total" | "mean" as name), args=[term]) if name in names:
            return names[name](value_of(term, names))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in _FUNCTIONS:
            return _FUNCTIONS[name](*(value_of(argument, names) for argument in arguments))
    raise ValueError(f"{ast.unparse(node)} is no quantity of the setting, and no known function or operation")


def _plain(name: str) -> str:
    return "lambda" if name == "lambda_" else name


def _level(node: ast.expr) -> int:
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub()) | ast.UnaryOp():
            return _SUM
        case ast.BinOp(op=ast.Pow()):
            return _POWER
        case ast.Call(func=ast.Name(id="dot" | "cross")):
            return _TERM
        case ast.BinOp() | ast.Call(func=ast.Name(id="diff" | "integral" | "sum")):
            return _PRODUCT
    return _ATOM


def _is_trigonometric(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and bool(re.fullmatch("(sin|cos|tan|cot|sec|csc)h?", _called(node)))


def _called(call: ast.Call) -> str:
    return ast.unparse(call.func)


def letter(name: str) -> str:
    """A name with its Greek written as Greek."""
    greek = greek_unicode | {"lam": "λ", "varpi": "ϖ"}
    return re.sub("[A-Za-z]+", lambda word: greek.get(word[0], word[0]), _plain(name))


class Text:
    """Prints a formula for a terminal, as a textbook would."""

    def __call__(self, node: ast.expr, level: int = _SUM) -> str:
        text = self._bare(node)
        return self.bracketed(text) if self.level(node) < level else text

    def _bare(self, node: ast.expr) -> str:
        match node:
            case ast.Name(id=name):
                return self.name(name)
            case ast.UnaryOp(operand=operand):
                return f"-{self(operand, _PRODUCT)}"
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as sign, right=right):
                return f"{self(left)} {'+' if isinstance(sign, ast.Add) else '-'} {self(right, _TERM)}"
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                return self.product(left, right)
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                return self.quotient(left, right)
            case ast.BinOp(left=ast.Call() as call, right=ast.Constant() as n) if _is_trigonometric(call):
                return self.applied(self.power(self.function(_called(call)), n), call.args)
            case ast.BinOp(left=left, right=right):
                return self.power(self(left, _ATOM), right)
            case ast.Call(args=arguments):
                return self.call(_called(node), arguments)
            case ast.List(elts=[term]):  # the name of one of Gauss's brackets
                return f"[{self(term)}]"
            case ast.Tuple(elts=parts):
                return self.bracketed(", ".join(map(self, parts)))
        return ast.unparse(node)

    def level(self, node: ast.expr) -> int:
        return _level(node)

    def bracketed(self, text: str) -> str:
        return f"({text})"

    def name(self, name: str) -> str:
        return letter(name)

    def function(self, name: str) -> str:
        return re.sub("^a(?=(sin|cos|tan)$)", "arc", "ln" if name == "log" else name)

    def first_factor(self, node: ast.expr) -> str:
        return self(node, _SUM if isinstance(node, ast.UnaryOp) else _PRODUCT)

    def product(self, left: ast.expr, right: ast.expr) -> str:
        # a/b c could be read as a/(b c).
        divided = isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div)
        second = self(right, _PRODUCT)
        between = " · " if second[0].isdigit() else " "
        return (self(left, _POWER) if divided else self.first_factor(left)) + between + second

    def quotient(self, top: ast.expr, bottom: ast.expr) -> str:
        return f"{self.first_factor(top)}/{self(bottom, _POWER)}"

    def power(self, base: str, exponent: ast.expr) -> str:
        text = self(exponent, _ATOM)
        return base + text.translate(_RAISED) if text.isdigit() else f"{base}^{text}"

    def applied(self, function: str, arguments: list[ast.expr]) -> str:
        return function + self.bracketed(", ".join(map(self, arguments)))

    def call(self, name: str, x: list[ast.expr]) -> str:
        match name:
            case "sqrt":
                return f"√{self(x[0], _ATOM)}"
            case "abs" | "norm":
                return f"|{self(x[0])}|"
            case "dot" | "cross":
                return f"{self(x[0], _POWER)} {'·' if name == 'dot' else '×'} {self(x[1], _POWER)}"
            case "total":
                return f"[{self(x[0])}]"
            case "mean":
                return f"⟨{self(x[0])}⟩"
            case "d":
                return f"d{self(x[0])}" if isinstance(x[0], ast.Name) else self.applied("d", x)
            case "diff":
                order = x[2] if len(x) > 2 else None
                top, bottom = (self.power(t, order) if order else t for t in ("d", f"d{self(x[1])}"))
                return self.rate(top, x[0], bottom)
            case "integral":
                return f"∫[{self(x[2])}, {self(x[3])}] {self(x[0], _PRODUCT)} d{self(x[1])}"
            case "sum":
                return f"Σ[{self(x[1])} = {self(x[2])}…{self(x[3])}] {self(x[0], _PRODUCT)}"
        return self.applied("" if name == "vector" else self.function(name), x)

    def rate(self, top: str, quantity: ast.expr, bottom: str) -> str:
        inner = self(quantity)
        return f"{top}{inner if isinstance(quantity, ast.Name) else self.bracketed(inner)}/{bottom}"


class Latex(Text):
    """Prints a formula for a page."""

    def level(self, node: ast.expr) -> int:
        return _POWER if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div) else _level(node)

    def bracketed(self, text: str) -> str:
        return rf"\left({text}\right)"

    def name(self, name: str) -> str:
        stem, _, below = split_super_sub("lambda" if name == "lam" else _plain(name))
        head, *tail = (self._word(word) for word in (stem, *below))
        return f"{head}_{{{','.join(tail)}}}" if tail else head

    def _word(self, word: str) -> str:
        text: str = translate(word)
        return rf"\mathrm{{{word}}}" if text == word and len(word) > 1 and word.isalpha() else text

    def function(self, name: str) -> str:
        word = super().function(name)
        known = re.fullmatch("(arc)?(sin|cos|tan)|(sin|cos|tan)h|cot|sec|csc|exp|ln", word)
        return f"\\{word}" if known else rf"\operatorname{{{word}}}"

    def product(self, left: ast.expr, right: ast.expr) -> str:
        second = self(right, _PRODUCT)
        return self.first_factor(left) + (r" \cdot " if second[0].isdigit() else r" \, ") + second

    def quotient(self, top: ast.expr, bottom: ast.expr) -> str:
        return rf"\frac{{{self(top)}}}{{{self(bottom)}}}"

    def power(self, base: str, exponent: ast.expr) -> str:
        return f"{base}^{{{self(exponent)}}}"

    def call(self, name: str, x: list[ast.expr]) -> str:
        match name:
            case "sqrt" | "cbrt":
                return rf"\sqrt{'[3]' * (name == 'cbrt')}{{{self(x[0])}}}"
            case "abs" | "norm":
                return rf"\left|{self(x[0])}\right|"
            case "dot" | "cross":
                sign = r"\cdot" if name == "dot" else r"\times"
                return f"{self(x[0], _POWER)} {sign} {self(x[1], _POWER)}"
            case "mean":
                return rf"\left\langle {self(x[0])}\right\rangle"
            case "integral":
                return rf"\int_{{{self(x[2])}}}^{{{self(x[3])}}} {self(x[0], _PRODUCT)} \, d{self(x[1])}"
            case "sum":
                return rf"\sum_{{{self(x[1])} = {self(x[2])}}}^{{{self(x[3])}}} {self(x[0], _PRODUCT)}"
        return super().call(name, x)

    def rate(self, top: str, quantity: ast.expr, bottom: str) -> str:
        if isinstance(quantity, ast.Name):
            return rf"\frac{{{top}{self(quantity)}}}{{{bottom}}}"
        return rf"\frac{{{top}}}{{{bottom}}}{self.bracketed(self(quantity))}"
