"""Assumptions: each keeps only those instances of a context in which it holds."""

import re
import time
from dataclasses import replace
from typing import TYPE_CHECKING

import sympy
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef
from sympy.simplify.fu import TR10i

from ..language.setting import Setting
from ..notation.errors import Unreadable
from ..notation.parsing import Link
from ..notation.tokens import compound_name, tokenize
from ..proof.cases import inside
from ..proof.exact import Exact
from ..proof.facts import Facts
from ..proof.verdict import Undecided
from .solving import solution

if TYPE_CHECKING:
    from .context import Context

_RELATIONS = {
    "<": sympy.Lt,
    "<=": sympy.Le,
    ">": sympy.Gt,
    ">=": sympy.Ge,
    "≠": sympy.Ne,
    "≪": sympy.Lt,
    "≫": sympy.Gt,
}
_SIGN = re.compile(r"[<>=≠≤≥⩽⩾≪≫∈]|\\(?:[lg]eq?(?:slant)?|neq?|[lg]t|ll|gg|in)(?![a-zA-Z])")
_IN = r"\s*(?:\\in(?![a-zA-Z])|∈|\sin\s)\s*"
_NUMBERS = re.compile(
    rf"(?P<letters>.+?){_IN}(?:\\math(?:bb|bf)\s*)?\{{?(?P<set>[ZNRℤℕℝ])\}}?(?P<mark>[_^].*)?"
)
_INTERVAL = re.compile(
    rf"(?P<letters>.+?){_IN}(?:\\left)?(?P<open>[\[(\]])(?P<ends>.+?)(?:\\right)?(?P<close>[\])\[])"
)
_WORDS = re.compile(
    r"(?P<letters>.+?)\s+(?:is\s+|are\s+)?(?:an?\s+)?(?P<sign>positive|negative|non-?negative|non-?zero|even|odd)?\s*"
    r"(?P<kind>integers?|whole(?:\s+numbers?)?|natural(?:\s+numbers?)?|real(?:\s+numbers?)?)?"
)
_SIGNS = {"positive": "> 0", "negative": "< 0", "nonnegative": ">= 0", "nonzero": "≠ 0"}
_SECONDS_FOR_A_SLOPE = 1.0


def assume(context: "Context", text: str) -> "Context":
    """Relations such as `0 < a, b < π`, `x ≠ 1` and `b² = a²(1 − e²)`, and `n integer`, one or several."""
    for part in re.split(r"(?<!\\);|\s(?:and|\\text\{\s*and\s*\})\s|\\(?:land|wedge)\b", text):
        for item in _items(part):
            context = _declared(context, item) or _related(context, item)
    return context


def _related(context: "Context", text: str) -> "Context":
    if not (found := context.links(text)):
        raise ValueError(f"an assumption is written like x > 0, not {text.strip()!r}")
    for link in found:
        context = premise(context, link)
    return context


def _pieces(text: str) -> list[str]:
    """Parted at each comma that is outside every bracket, and not inside a number."""
    pieces, depth, start = [], 0, 0
    for k, mark in enumerate(text):
        depth += (mark in "([{") - (mark in ")]}")
        numeral = text[k - 1 : k].isdigit() and text[k + 1 : k + 2].isdigit()
        # In 0<a<1,0<b<1 the comma cannot be a decimal one: the chain would turn back on itself.
        if (
            mark == ","
            and not depth
            and text[k - 1 : k] != "\\"
            and (not numeral or len(_SIGN.findall(text[start:])) > 3)
        ):
            pieces.append(text[start:k])
            start = k + 1
    return [*pieces, text[start:]]


def _items(text: str) -> list[str]:
    """A list stands for each of its members: `a, b > 0`, `0 < a, b`, and `0 < a, b < π`."""
    pieces = [piece for piece in _pieces(text) if piece.strip()] or [text]
    signs = [list(_SIGN.finditer(piece)) for piece in pieces]
    items, k = [], 0
    while k < len(pieces):
        end = k
        opens = len(signs[k]) == 1 and not re.search(
            r"[A-Za-z]", re.sub(r"\\(?:pi|infty|frac)", "", pieces[k][: signs[k][0].start()])
        )
        before = pieces[k][: signs[k][0].end()] if opens else ""
        if opens or not (signs[k] or _is_in_words(pieces[k])):
            end = next(
                (j for j in range(k + 1, len(pieces)) if signs[j] or _is_in_words(pieces[j])), len(pieces) - 1
            )
        last = pieces[end]
        if end > k and opens and (signs[end] or _is_in_words(last)):
            same_way = len(signs[end]) == 1 and _rises(signs[end][0][0]) == _rises(signs[k][0][0]) is not None
            if not (same_way and re.search(r"[A-Za-z]", last[: signs[end][0].start()])):
                end -= 1
        if end == k:
            items.append(pieces[k])
        elif _is_in_words(pieces[end]):
            items.append(",".join(pieces[k : end + 1]))
        else:
            cut = signs[end][0].start() if signs[end] else len(pieces[end])
            members = [pieces[k][len(before) :], *pieces[k + 1 : end], pieces[end][:cut]]
            items += [f"{before} {member} {pieces[end][cut:]}" for member in members]
        k = end + 1
    return items


def _rises(sign: str) -> bool | None:
    name = sign.lstrip("\\")[0]
    return True if name in "<≤⩽l≪" else False if name in ">≥⩾g≫" else None


def _plain(text: str) -> str:
    return re.sub(r"\\(?:text\w*|mbox)\s*\{([^{}]*)\}|\\[,; ]|\\q?quad|\$", r" \1 ", text).strip(" .")


def _is_in_words(text: str) -> bool:
    words = _WORDS.fullmatch(_plain(text))
    return bool(words and (words["sign"] or words["kind"]))


def _declared(context: "Context", text: str) -> "Context | None":
    """`n integer`, `m, n ∈ ℕ`, `x positive` and `x ∈ [0, 1)`."""
    plain = _plain(text)
    if (found := _INTERVAL.fullmatch(plain)) and len(ends := found["ends"].split(",")) == 2:
        signs = ("<=" if found["open"] == "[" else "<", "<=" if found["close"] == "]" else "<")
        return _related(context, f"{ends[0]} {signs[0]} {found['letters']} {signs[1]} {ends[1]}")
    if found := _NUMBERS.fullmatch(plain):
        mark, natural = re.sub(r"[\s{}_^]", "", found["mark"] or ""), found["set"] in "Nℕ"
        marks = {
            "": "positive" * natural,
            "+": "positive",
            ">0": "positive",
            "*": "positive" if natural else "nonzero",
        }
        if (sign := (marks | dict.fromkeys(("0", "\\ge0", "\\geq0"), "nonnegative")).get(mark)) is None:
            raise ValueError(f"the set in {text.strip()!r} is not understood")
        integer = found["set"] not in "Rℝ"
    elif _is_in_words(text) and (found := _WORDS.fullmatch(plain)):
        kind = found["kind"] or ""
        sign = (found["sign"] or "positive" * kind.startswith("natural")).replace("-", "")
        integer = sign in ("even", "odd") or kind[:4] not in ("", "real")
    else:
        return None
    for written in _pieces(found["letters"]):
        tokens = tokenize(written.strip(), context.names)
        if not tokens or any(token.kind != "SYMBOL" for token in tokens):
            raise ValueError(f"{written.strip()!r} is not the name of a symbol")
        letter = compound_name([token.value for token in tokens])
        context = (
            whole(context, letter) if integer else context.free([letter] * (letter not in context.letters))
        )
        if sign in _SIGNS:
            context = _related(context, f"{written} {_SIGNS[sign]}")
        elif sign:
            half = Symbol(f"⌊{letter}/2⌋", integer=True)
            setting = context.setting.free(half, constant=True).fix(
                context.symbol(letter), 2 * half + int(sign == "odd")
            )
            context = replace(context, setting=setting)
    return context


def whole(context: "Context", letter: str) -> "Context":
    """With a letter as a whole number, whatever has been assumed of it already."""
    if letter not in context.letters:
        return context.free([letter], integer=True)
    old, setting = context.letters[letter], context.setting
    if old.is_integer:
        return context
    if old not in setting.ranges or any(old in rate[:2] for rate in setting.rates):
        raise ValueError(f"{letter} is not a free parameter, so it cannot be made a whole number")
    new, ends = Symbol(old.name, integer=True), setting.ranges[old]
    freed = replace(ends, symbol=new, low=-sympy.oo, high=sympy.oo, constant=True, closed=())
    parameters = tuple(freed if p is ends else p for p in setting.parameters)
    setting = replace(setting, parameters=parameters).mapped(lambda x: x.xreplace({old: new}))
    for gap, end in ((new - ends.low, ends.low), (ends.high - new, ends.high)):
        if end.is_finite:
            setting = setting.given((sympy.Ge if end in ends.closed else sympy.Gt)(gap, 0, evaluate=False))
    letters = {name: new if x == old else x for name, x in context.letters.items()}
    functions = {name: body.xreplace({old: new}) for name, body in context.functions.items()}
    return replace(context, setting=setting, letters=letters, functions=functions)


def premise(context: "Context", link: Link) -> "Context":
    """Keep the instances in which a relation holds."""
    context = context.free(context.unbound([link]))
    left, right = (context.meaning().of(side) for side in (link.left, link.right))
    if link.relation != "=" and link.relation not in _RELATIONS:
        raise Unreadable("an assumption is an inequality or an equation", link.offset)
    setting = context.setting.covering(left, right)
    if link.relation == "=":
        letters = list(map(context.symbol, link.symbols()))
        return replace(context, setting=_with_equation(setting, left, right, letters))
    relation = _RELATIONS[link.relation](left, right, evaluate=False)
    if (left - right).is_number and relation.func(left, right) is sympy.true:
        return context
    return replace(context, setting=setting.given(relation))


def _with_equation(setting: Setting, left: Expr, right: Expr, letters: list[Symbol]) -> Setting:
    """An equation with exactly one root for some letter defines that letter. The prover solves any other."""
    zero = left - right
    for symbol in [left] * (left in letters) if zero.has(AppliedUndef) else letters:
        if symbol not in setting.ranges or any(symbol in rate[:2] for rate in setting.rates):
            continue
        value = solution(zero, symbol)
        if (
            value is None
            or symbol in setting.parameters_of(value)
            or (symbol.is_integer and not value.is_integer)
        ):
            continue
        slope = sympy.numer(sympy.together(zero)).diff(symbol)
        if not zero.diff(symbol).free_symbols or (not slope.has(symbol) and _is_never_zero(setting, slope)):
            return setting.fix(symbol, value)
    return setting.given(sympy.Eq(left, right, evaluate=False))


def solved_outright(setting: Setting) -> tuple[Setting, list[Expr]] | None:
    """With each premise solved for a letter in which it is linear, and the divisors that must not be 0."""
    solved = replace(setting, equations=())
    divisors: list[Expr] = []
    for zero in setting.equations:
        top = sympy.numer(sympy.together(zero))
        slopes = {x: top.diff(x) for x in top.free_symbols & solved.ranges.keys() if not x.is_integer}
        values = {x: solution(zero, x) for x, slope in slopes.items() if not slope.has(x)}
        usable = [
            x for x, value in values.items() if value is not None and x not in solved.parameters_of(value)
        ]
        if not usable or solved.rates:
            return None
        symbol = min(usable, key=lambda x: (sympy.count_ops(slopes[x]), x.name))
        solved, divisors = solved.fix(symbol, values[symbol]), [*divisors, slopes[symbol]]
    return solved, divisors


def _is_never_zero(setting: Setting, slope: Expr) -> bool:
    setting = setting.for_only(slope)
    try:
        facts = Facts(setting, Exact(time.process_time() + _SECONDS_FOR_A_SLOPE)).shallow()
        if inside(setting) is not setting or facts.nonzero(slope):
            return inside(setting) is setting
        joined = TR10i(slope) if sympy.count_ops(slope) < 40 else slope
        return joined != slope and facts.zero(joined - slope) and facts.nonzero(joined)
    except Undecided:
        return False


def with_range(context: "Context", symbol: Symbol, **changes: Expr) -> "Context":
    return replace(
        context, setting=context.setting.with_parameter(replace(context.setting.ranges[symbol], **changes))
    )
