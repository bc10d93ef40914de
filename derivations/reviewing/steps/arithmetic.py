"""Putting in numbers: values are carried through earlier lines, each with the rounding that it gathers."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...notation.parsing import Link
from ..ledger import Ledger
from ..numeric.equations import Equation, drawn
from ..reading.figures import READINGS, Figure, Figures, Reading
from ..reading.forms import forms_of
from ..reading.lines import Line
from .rates import Motion

_REACH = 200  # lines back
_USES = 10
_DEEPEST = 6
_ROUTES = 5
_MOST_STEPS = 150
_CONVERSIONS = ("15", "24", "60", "90", "100", "180", "360", "1000", "3600", "86400")


class Value(NamedTuple):
    number: float
    rounding: float = 0.0  # from half a unit of each last decimal
    doubt: float = 0.0  # from a whole unit of each last decimal, and half a unit of whole numbers
    sources: frozenset[int] = frozenset()


class Worked(NamedTuple):
    """A link with numbers for its letters."""

    equation: Equation
    figures: Mapping[str, Figure]
    values: Mapping[str, Value]
    reading: Reading
    gap: Value  # the left side less the right

    @property
    def point(self) -> dict[str, float]:
        return {name: value.number for name, value in self.values.items()}

    @property
    def agrees(self) -> bool:
        size = max(map(abs, self.equation.sides(self.point)))
        return abs(self.gap.number) <= self.gap.rounding and (
            self.gap.rounding < 0.6 * size or not self.gap.sources
        )


@lru_cache(maxsize=2048)
def _prepared(line: Line, reading: Reading, whole: bool) -> tuple[Equation, Figures] | None:
    link: Link | None = line.link and (
        line.link._replace(left=line.head) if whole and line.head else line.link
    )
    if link is None:
        return None
    try:
        figures = Figures(link, reading)
        form = forms_of(figures.link, line.senses)[0]
    except (ValueError, ArithmeticError):
        return None
    fact = Motion([form], 0).fact(form, None)
    return (fact.equations[0], figures) if len(fact.equations) == 1 and fact.is_numeric else None


def _inputs(figures: Figures, result: str | None = None) -> dict[str, Value]:
    found = {base: Value(1.0) for base in figures.bases}
    for name, figure in figures.figures.items():
        if name == result:  # it may have been cut short, not rounded
            found[name] = Value(figure.value, figure.place / (1 + figure.is_whole), figure.place)
        elif figure.is_whole:
            is_exact = figure.text in _CONVERSIONS or not figure.text.isdigit() or len(figure.digits) < 2
            found[name] = Value(figure.value, 0.0, 0.0 if is_exact else 0.5)
        else:
            found[name] = Value(figure.value, figure.place / 2, figure.place)
    return found


def _gap(one: Equation, values: Mapping[str, Value]) -> Value | None:
    if (found := one.at({name: value.number for name, value in values.items()})) is None:
        return None
    shares = [(abs(slope), values[name]) for name, slope in zip(one.names, found[2], strict=True)]
    noise = 1e-12 * found[1]
    rounding = noise + sum(slope * value.rounding for slope, value in shares)
    doubt = noise + sum(slope * value.doubt for slope, value in shares)
    return Value(found[0], rounding, doubt, frozenset().union(*(value.sources for _, value in shares)))


def _solved(one: Equation, name: str, values: Mapping[str, Value], start: float) -> Value | None:
    point, column = {x: value.number for x, value in values.items()} | {name: start}, one.names.index(name)
    for _ in range(120):
        found = one.at(point)
        if found is None or not (slope := found[2][column]):
            return None
        if abs(found[0]) <= 1e-13 * found[1]:
            gap = _gap(one, {**values, name: Value(point[name])})
            return gap and Value(point[name], gap.rounding / abs(slope), gap.doubt / abs(slope), gap.sources)
        point[name] -= found[0] / slope
    return None


class _Values:
    def __init__(
        self, line: Line, ledger: Ledger, premise: Callable[[int], Line | None], reading: Reading
    ) -> None:
        self._line, self._ledger, self._premise, self._reading = line, ledger, premise, reading
        self._glosses = [k for k in ledger.neighbours.of(line) if k > line.index]
        self.free: dict[str, Value] = {}
        self._steps = itertools.count()

    def _lines_with(self, name: str) -> list[Line]:
        index = self._line.index
        uses = self._ledger.neighbours.uses(name, index - _REACH, index)[::-1]
        glosses = [k for k in self._glosses if name in self._ledger.lines[k].letters]
        lines = [line for k in (*glosses, *uses) if (line := self._premise(k))]
        stated = next((line for line in lines if line.is_value and name in line.stated), None)
        # A value that was stated before the letter was defined anew is no longer its own.
        defined = [line for line in lines if name in line.subjects and line is not stated]
        others = [line for line in lines[:_USES] if name not in line.subjects and not line.is_value]
        formulas = [line for line in defined if not line.is_value][:3]
        return [*filter(None, [stated]), *formulas, *others]

    def routes(self, name: str, start: float, busy: frozenset[str | int]) -> Iterator[Value]:
        if name in self.free:
            yield self.free[name]
            return
        for line in self._lines_with(name) if len(busy) < 2 * _DEEPEST else ():
            if next(self._steps) > _MOST_STEPS:
                return
            prepared = None if line.index in busy else _prepared(line, self._reading, True)
            if not prepared or name not in prepared[0].names or not busy.isdisjoint(prepared[0].names):
                continue
            one, values = prepared[0], _inputs(prepared[1])
            for other in (x for x in one.names if x != name and x not in values):
                if (value := next(self.routes(other, 0.6, busy | {name, line.index}), None)) is None:
                    break
                values[other] = value
            else:
                if value := _solved(one, name, values, start):
                    yield value._replace(sources=value.sources | {line.index})


def workings(line: Line, ledger: Ledger, premise: Callable[[int], Line | None]) -> Iterator[Worked]:
    """Under each reading, and by each route by which earlier lines give its letters values."""
    for reading in READINGS:
        if (prepared := _prepared(line, reading, False)) is None:
            continue
        one, figures = prepared
        inputs = _inputs(figures, result_of(figures.figures))
        letters = [name for name in one.names if name not in inputs]
        for values in _valuations(one, letters, inputs, _Values(line, ledger, premise, reading)):
            if gap := _gap(one, values):
                yield Worked(one, figures.figures, values, reading, gap)


def result_of(figures: Mapping[str, Figure]) -> str | None:
    """The figure that stands alone on a side, the right one first."""
    for side in (1, 0):
        if len(own := [name for name, figure in figures.items() if figure.side == side]) == 1:
            return own[0]
    return None


def _valuations(
    one: Equation, letters: Sequence[str], inputs: dict[str, Value], known: _Values
) -> Iterator[dict[str, Value]]:
    anyhow = {name: Value(drawn(name, 5)) for name in letters}
    if all(set(letters) <= {x.name for x in side.free_symbols} for side in (one.lhs, one.rhs)):
        yield inputs | anyhow
    if len(letters) == 1:
        claimed = _solved(one, letters[0], inputs, 0.6)
        start = claimed.number if claimed and math.isfinite(claimed.number) else 0.6
        routes = itertools.islice(known.routes(letters[0], start, frozenset()), _ROUTES)
        yield from (inputs | {letters[0]: value} for value in routes)
    elif letters:
        values = {name: next(known.routes(name, 0.6, frozenset()), None) for name in letters}
        subject = one.subject
        if subject and subject in letters and not all(values.values()):  # as in w = 2.355 σ
            known.free = {name: values[name] or anyhow[name] for name in letters if name != subject}
            values = known.free | {subject: next(known.routes(subject, 0.6, frozenset()), None)}
        if all(values.values()):
            yield inputs | {name: value for name, value in values.items() if value}
