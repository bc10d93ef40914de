"""A model for a table: which of its names are columns, which are unknowns, and its derivatives."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy
from sympy import Expr, Symbol

from ..._files.table_layout import matching, without_unit
from ..._files.text import tidy
from ...derivations.language.functions import d
from ...derivations.notation import Unreadable, read_equation
from ...derivations.notation import vocabulary as words
from ...derivations.notation.tokens import tokenize
from ...derivations.notation.vocabulary import FORMAT_1

_SMALL_TYPE = "²³¹⁰-₟¼-¾"
_WORD = re.compile(rf"\\[A-Za-z]+|[\d.]+(?:[eE][-+]?\d+)?|([^\W\d_{_SMALL_TYPE}][^\W{_SMALL_TYPE}]*)")
_SPELT_OUT = sorted([*words.JOINABLE_FUNCTIONS, *words.GREEK, "pi"], key=len, reverse=True)
_PIECE = re.compile(rf"(?:{'|'.join(_SPELT_OUT)}|[^\W\d_])(?:_?\d+)?")
_CIRCULAR = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc)
# Elsewhere these are differentials, functions and the imaginary unit.
_PLAIN_LETTERS = ("d", "f", "g", "i", "O")


@dataclass(frozen=True)
class Model:
    """observed = computed. `columns` gives each column's place in the table. Symbols are named as typed."""

    observed: Expr
    computed: Expr
    columns: Mapping[Symbol, int]
    unknowns: tuple[Symbol, ...]
    read_as: str
    notes: tuple[str, ...]

    @cached_property
    def derivatives(self) -> list[Expr]:
        """By each unknown. That of xᵇ by b is xᵇ log x, whose limit at x = 0 is 0."""
        bases = {power.base for power in self.computed.atoms(sympy.Pow) if not power.exp.is_number}
        limits = {
            sympy.log(x): sympy.Piecewise((0, sympy.Eq(x, 0)), (sympy.log(x), True))
            for x in bases
            if x.free_symbols
        }
        return [self.computed.diff(unknown).xreplace(limits) for unknown in self.unknowns]

    def linear_among(self, unknowns: Collection[Symbol]) -> list[Symbol]:
        """Those, taken in order, in which the model is linear while all the others are held."""
        chosen: list[Symbol] = []
        for unknown, derivative in zip(self.unknowns, self.derivatives, strict=True):
            if unknown in unknowns and not derivative.has(unknown, *chosen):
                chosen.append(unknown)
        return chosen

    def with_angle(self, column: Symbol, per_half_turn: int) -> "Model":
        """The model with a column in radians wherever it, or a plain multiple, is the angle of a sine."""

        def in_radians(call: Expr) -> Expr:
            if not call.args[0].diff(column).is_Rational:
                return call
            return call.func(call.args[0].xreplace({column: column * sympy.pi / per_half_turn}))

        observed, computed = (
            side.replace(lambda x: isinstance(x, _CIRCULAR), in_radians)
            for side in (self.observed, self.computed)
        )
        return replace(self, observed=observed, computed=computed)


def possible_names(text: str) -> list[str]:
    """Whatever in a model might be the name of a column."""
    whole = _words(text)
    pieces = [piece for word in whole for piece in _PIECE.findall(word) if len(word) <= 3]
    greek = [name for name in re.findall(r"\\([A-Za-z]+)", text) if name in words.GREEK]
    return list(dict.fromkeys([*whole, *pieces, *greek]))


def _words(text: str) -> list[str]:
    found = (match[1].rstrip("_") for match in _WORD.finditer(text) if match[1])
    return [word for word in found if word not in words.FUNCTIONS and word not in ("pi", "π")]


def _spellings(name: str) -> list[str]:
    """How a symbol of the grammar may have been typed: alpha_1 as α1, for one."""
    base, mark, index = name.partition("_")
    letters = [base, *(letter for letter, meant in words.LETTERS.items() if meant == base)]
    return [letter + joint + index for letter in letters for joint in dict.fromkeys((mark, ""))]


def _is_one_name(word: str, text: str, header: Sequence[str]) -> bool:
    """`slope` and `b0` are names. `bx` and `asinx`, with one factor that is not known, are products."""
    if len(word) == 1 or matching(word, header):
        return len(word) > 1
    if "_" in word and "{" not in text and "\\" not in text:
        return True
    pieces = _PIECE.findall(word)
    strangers = [
        x for x in pieces if x not in words.JOINABLE_FUNCTIONS and x != "pi" and not matching(x, header)
    ]
    called = len(word) > 2 and word.isalpha() and f"{word}(" in text
    return word not in words.GREEK and (
        len(pieces) == 1 or (len(strangers) > 1 and "_" not in word and not called)
    )


def read_model(text: str, header: Sequence[str], started: Collection[str] = ()) -> Model:
    """A name is a column if the table has it, and otherwise an unknown. Those `started` are unknowns."""
    names = {word for word in _words(text) if word in started or _is_one_name(word, text, header)}
    names |= {*_PLAIN_LETTERS, *(["e"] if "e" in started else [])}
    try:
        *sides, read_as, notes = read_equation(text, names)
        in_order = [token.value for token in tokenize(text, {*names, FORMAT_1}) if token.kind == "SYMBOL"]
    except Unreadable as error:
        raise ValueError(f"cannot read the model, at {error}\n  {text}\n  {' ' * error.offset}^") from None
    if any(side.has(d, sympy.Derivative, sympy.Integral, sympy.Sum) for side in sides):
        raise ValueError("a model cannot hold derivatives, integrals or sums of unknown length")
    if re.search(r"±|∓|\\pm\b|\\mp\b", text):
        raise ValueError("a model needs + or −, not ±")

    found = sorted(
        sides[0].free_symbols | sides[1].free_symbols,
        key=lambda symbol: ([*in_order, symbol.name].index(symbol.name), symbol.name),
    )
    typed = {x: Symbol(next((s for s in _spellings(x.name) if s in text), x.name), real=True) for x in found}
    if len(set(typed.values())) < len(typed):
        typed = {x: x for x in found}
    left, right = (side.xreplace(typed) for side in sides)
    spellings = {typed[x]: [typed[x].name, *_spellings(x.name)] for x in found}
    columns = _columns({x: known for x, known in spellings.items() if not set(known) & set(started)}, header)
    if right.free_symbols <= columns.keys():
        left, right = (right, left) if right.free_symbols else (left, right)
    unknowns = tuple(symbol for symbol in typed.values() if symbol not in columns)
    return Model(left, right, columns, unknowns, read_as, notes)


def unknown_named(model: Model, name: str) -> Symbol | None:
    plain = [token.value for token in tokenize(name)]
    spellings = [name, *(_spellings(plain[0]) if len(plain) == 1 else ())]
    return next((x for spelling in spellings for x in model.unknowns if x.name == spelling), None)


def _found(name: str, header: Sequence[str]) -> tuple[list[int], bool]:
    """The columns that a name may stand for, and whether it is written exactly as they are."""
    places = matching(name, header)
    return places, any(name == without_unit(header[k]) for k in places)


def _columns(spellings: Mapping[Symbol, list[str]], header: Sequence[str]) -> dict[Symbol, int]:
    """In sin(2πt/T) the column t is taken, so T is an unknown, though alone it would find that column."""
    matches = {
        symbol: max((_found(name, header) for name in known), key=lambda match: (match[1], bool(match[0])))
        for symbol, known in spellings.items()
    }
    taken = {place for places, exact in matches.values() if exact for place in places}
    columns = {}
    for symbol, (places, exact) in matches.items():
        free = [place for place in places if exact or place not in taken]
        if len(free) > 1:
            raise ValueError(f"{symbol} may be column {' or '.join(str(k + 1) for k in free)} of the table")
        if free:
            columns[symbol] = free[0]
    return columns


def starting_values(given: Mapping[str, float] | Sequence[str] | str | None) -> dict[str, float]:
    """From a mapping, or from `a=1, b=pi/2` in one text or several."""
    if isinstance(given, Mapping):
        return {name: _starting_value(name, str(value)) for name, value in given.items()}
    values: dict[str, float] = {}
    for text in [given] if isinstance(given, str) else given or ():
        before, *pairs = re.split(r"(?:^|[,;\s]+)([^\W\d]\w*|\\\w+)\s*=", tidy(text).strip())
        if before or not pairs:
            raise ValueError(f"--start is written a=1,b=2, not {text!r}")
        values |= {x: _starting_value(x, value) for x, value in zip(pairs[::2], pairs[1::2], strict=True)}
    return values


def _starting_value(name: str, written: str) -> float:
    try:
        value = float(read_equation(f"0 = {written}")[1])
    except (Unreadable, TypeError):
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"the starting value of {name} must be a number, not {written.strip()!r}")
    return value
