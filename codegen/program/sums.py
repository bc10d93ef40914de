"""Long sums as loops: trigonometric series by the addition theorems, and any other row by row."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import mpmath
import sympy
from sympy import Dummy, Expr, S

from ...derivations.language.tables import Table, TableSum
from ..errors import GenerationError
from . import harmonics, polynomials
from .arithmetic import number_value
from .graph import Node
from .rolling import parted, rolled
from .symbols import parts_of

if TYPE_CHECKING:
    from .lowering import Lowering

_FEWEST_WAVES = 8
_FEWEST_ROWS = 8
_MOST_PIECES = 64  # of a term, once its products are multiplied out
_FINEST_FRACTION = 12  # of an angle, that its multiples may be counted in


class _Wave(NamedTuple):
    """amplitude · factor · function(phase + Σ multiple · angle)"""

    factor: Expr
    amplitude: Expr
    function: type
    phase: Expr
    multiples: dict[Expr, Expr]


class Sums:
    def __init__(self, lowering: "Lowering") -> None:
        self._lowering = lowering

    def shortened(self, terms: Sequence[Expr]) -> list[Expr]:
        """The terms of a sum, with a symbol for each loop that stands in for many of them."""
        if len(terms) < _FEWEST_WAVES or self._in_a_loop(*terms):
            return list(terms)
        waves = {term: wave for term in terms if (wave := _written_wave(term))}
        series = self._series(list(waves.values()))
        return series + rolled([term for term in terms if not series or term not in waves])

    def of_table(self, total: TableSum) -> list[Expr]:
        """Terms that add up to a sum over a table."""
        term, columns = polynomials.held(total.term), total.columns
        if len(total.rows) < _FEWEST_ROWS or self._in_a_loop(total):
            return [_row_of(term, columns, row) for row in total.rows]
        # A column of exponents or orders changes the program, so each of its values has a table of its own.
        shaping = [k for k, column in enumerate(columns) if self._shapes(column, total, k)]
        tables: dict[tuple[Expr, ...], list[tuple[Expr, ...]]] = defaultdict(list)
        for row in total.rows:
            tables[tuple(row[k] for k in shaping)].append(row)
        waves: list[_Wave] = []
        waving: list[tuple[Expr, _Rows]] = []
        others: list[tuple[Expr, _Rows]] = []
        for values, rows in tables.items():
            table = _Rows(columns, rows, self._lowering)
            for part in sympy.Add.make_args(_row_of(term, [columns[k] for k in shaping], values)):
                own = table.waves(part)
                waves += own or ()
                (waving if own else others).append((part, table))
        found = self._series(waves)
        plain: dict[_Rows, list[Expr]] = defaultdict(list)
        for part, table in others if found else others + waving:
            plain[table].append(part)
        for table, parts in plain.items():
            found += table.summed(sympy.Add(*parts))
        return found

    def _in_a_loop(self, *expressions: Expr) -> bool:
        looping = {symbol for symbol, node in self._lowering.symbols.items() if node.rows}
        return bool(looping) and any(looping & self._lowering.free_symbols(x) for x in expressions)

    def _shapes(self, column: Expr, total: TableSum, place: int) -> bool:
        symbols, columns = self._lowering.free_symbols, set(total.columns)
        for part in parts_of([total.term]):
            if symbols(part) <= columns or len(part.args) < 2:
                continue
            if part.is_Pow and column in symbols(part.exp) and symbols(part.exp) <= columns:
                if all((2 * row[place]).is_Integer for row in total.rows):
                    return True
            elif isinstance(part, polynomials.WITH_AN_ORDER) and column in symbols(part.args[0]):
                return True
        return False

    def _series(self, waves: Sequence[_Wave]) -> list[Expr]:
        """One term for each different factor. None at all, if the addition theorems would not pay."""
        units: dict[Expr, int] = {}
        for wave in waves:
            for angle, multiple in wave.multiples.items():
                units[angle] = math.lcm(units.get(angle, 1), multiple.q)
        grouped: dict[Expr, dict[harmonics.Multiples, list[mpmath.mpf]]] = defaultdict(dict)
        with mpmath.workdps(40):
            for wave in waves:
                given = (wave.multiples.get(angle, S.Zero) for angle in units)
                whole = tuple(x.p * unit // x.q for x, unit in zip(given, units.values(), strict=True))
                multiples, sign = harmonics.positive(whole)
                cos, sin = _weights(wave)
                before = grouped[wave.factor].get(multiples, [0, 0])
                grouped[wave.factor][multiples] = [before[0] + cos, before[1] + sign * sin]
        different = {multiples for group in grouped.values() for multiples in group}
        largest = max((abs(n) for multiples in different for n in multiples), default=0)
        if len(different) < max(_FEWEST_WAVES, 2 * len(units)) or largest > 64 + 4 * len(different):
            return []
        angles = [self._lowering.value(angle / unit) for angle, unit in units.items()]
        found = []
        for factor, group in grouped.items():
            found.append(factor * sympy.Float(group.pop((0,) * len(units), [0])[0]))
            own = (harmonics.Wave(n, float(cos), float(sin)) for n, (cos, sin) in group.items())
            found.append(factor * self._lowering.named(harmonics.series(angles, own)))
        return [term for term in found if not term.is_Number or term]


def as_table_sum(total: sympy.Sum) -> Expr:
    """SymPy's Sum, between limits that are numbers."""
    *inner, (index, first, last) = total.limits
    if not (first.is_Integer and last.is_Integer):
        raise GenerationError(f"sums from {first} to {last}; the limits of a sum must be whole numbers")
    if last < first:
        return (
            -sympy.Sum(total.function, *inner, (index, last + 1, first - 1)) if last < first - 1 else S.Zero
        )
    if last - first >= 1_000_000:
        raise GenerationError(f"sums {last - first + 1} terms, and a million is the most")
    term, column = sympy.Sum(total.function, *inner) if inner else total.function, Dummy("k", integer=True)
    rows = tuple((sympy.Integer(k),) for k in range(first, last + 1))
    if any(isinstance(x, sympy.Sum) and any(y.has(index) for y in x.limits) for x in parts_of([term])):
        return sympy.Add(*(_row_of(polynomials.held(term), [index], row) for row in rows))
    return TableSum(term.xreplace({index: column}), sympy.Tuple(column), Table(rows))


def _row_of(term: Expr, columns: Sequence[Expr], row: Sequence[Expr]) -> Expr:
    found = term.xreplace(dict(zip(columns, row, strict=True)))
    elements = [x for x in parts_of([found]) if isinstance(x, sympy.Indexed) and x.indices[0].is_number]
    return found.xreplace({x: x.base[x.indices] for x in elements}) if elements else found


def _rational(multiple: Expr) -> Expr | None:
    if multiple.is_Float and float(multiple * 4).is_integer():
        return sympy.Rational(int(multiple * 4), 4)
    return multiple if multiple.is_Rational and multiple.q <= _FINEST_FRACTION else None


def _written_wave(term: Expr) -> _Wave | None:
    amplitude, factors = parted(term, sympy.Mul)
    calls = [x for x in factors if isinstance(x, sympy.sin | sympy.cos)]
    if len(calls) != 1 or number_value(amplitude) is None:
        return None
    phase, parts = parted(calls[0].args[0], sympy.Add)
    multiples = {angle: _rational(number) for number, angle in (x.as_coeff_Mul() for x in parts)}
    if None in multiples.values() or number_value(phase) is None:
        return None
    factor = sympy.Mul(*(x for x in factors if x is not calls[0]))
    return _Wave(factor, amplitude, type(calls[0]), phase, multiples)


def _weights(wave: _Wave) -> tuple[mpmath.mpf, mpmath.mpf]:
    """Of the cosine and the sine of the wave's angle without its phase."""
    size, phase = (mpmath.mpf(x if x.is_Float else x.evalf(40)) for x in (wave.amplitude, wave.phase))
    cos, sin = (mpmath.cos(phase), mpmath.sin(phase)) if phase else (1, 0)
    return (size * cos, -size * sin) if wave.function is sympy.cos else (size * sin, size * cos)


class _Rows:
    def __init__(self, columns: Sequence[Expr], rows: Sequence[Sequence[Expr]], lowering: "Lowering") -> None:
        self._columns, self._rows, self._lowering = list(columns), rows, lowering

    def _values(self, expression: Expr) -> list[Expr]:
        """Of an expression in the columns alone."""
        if expression in self._columns:
            place = self._columns.index(expression)
            return [row[place] for row in self._rows]
        if not self._lowering.free_symbols(expression):
            return [expression] * len(self._rows)
        found = [_row_of(expression, self._columns, row) for row in self._rows]
        for place, value in enumerate(found, start=1):
            if not value.is_finite or number_value(value) is None:
                raise GenerationError(f"has a sum in whose term {place} {expression} is {value}")
        return found

    def _pieces(self, expression: Expr) -> list[tuple[Expr, Expr, Expr]]:
        """A sum of products of three factors: in the columns, in the rest, and in both."""
        symbols = self._lowering.free_symbols(expression)
        if symbols <= set(self._columns):
            return [(expression, S.One, S.One)]
        if symbols.isdisjoint(self._columns):
            return [(S.One, expression, S.One)]
        if expression.is_Add:
            return [piece for term in expression.args for piece in self._pieces(term)]
        if not expression.is_Mul:
            return [(S.One, S.One, expression)]
        found = [(S.One, S.One, S.One)]
        for factor in expression.args:
            found = [(a * x, b * y, c * z) for a, b, c in found for x, y, z in self._pieces(factor)]
            if len(found) > _MOST_PIECES:
                return [(S.One, S.One, expression)]
        return found

    def waves(self, term: Expr) -> list[_Wave] | None:
        found = []
        for amplitude, factor, call in self._pieces(term):
            if not isinstance(call, sympy.sin | sympy.cos):
                return None
            linear: dict[Expr, Expr] = defaultdict(lambda: S.Zero)
            for multiple, angle, mixed in self._pieces(call.args[0]):
                if mixed != 1:
                    return None
                # In 2πkx the angle is 2πx.
                scale, rest = parted(multiple, sympy.Mul) if angle != 1 else (S.One, [multiple])
                whole = _rational(scale)
                linear[angle if whole else scale * angle] += sympy.Mul(whole or 1, *rest)
            phases = self._values(linear.pop(S.One, S.Zero))
            multiples = {angle: list(map(_rational, self._values(x))) for angle, x in linear.items()}
            if any(x is None for column in multiples.values() for x in column):
                return None
            found += [
                _Wave(factor, size, type(call), phases[k], {x: n[k] for x, n in multiples.items() if n[k]})
                for k, size in enumerate(self._values(amplitude))
                if size
            ]
        return found

    def summed(self, term: Expr) -> list[Expr]:
        """A loop, in which what depends on the row alone is a column of its own."""
        if len(self._rows) < _FEWEST_ROWS:
            return [_row_of(term, self._columns, row) for row in self._rows]
        g, columns, made = self._lowering.graph, set(self._columns), dict[Expr, Expr]()
        symbols, bound = self._lowering.free_symbols, dict[Expr, Node]()

        def tabulated(part: Expr) -> Expr:
            if part not in made:
                if symbols(part).isdisjoint(columns):
                    made[part] = part
                elif isinstance(part, Expr) and symbols(part) <= columns:
                    made[part] = Dummy(f"c{len(bound):03}", real=True)
                    bound[made[part]] = g.column(number_value(x) or 0.0 for x in self._values(part))
                elif part.is_Mul or part.is_Add:
                    own = [x for x in part.args if symbols(x) <= columns]
                    others = (tabulated(x) for x in part.args if x not in own)
                    made[part] = part.func(tabulated(part.func(*own)), *others)
                else:
                    made[part] = part.func(*map(tabulated, part.args))
            return made[part]

        body = tabulated(term)
        return [self._lowering.named(g.total(self._lowering.within(bound).value(body), len(self._rows)))]
