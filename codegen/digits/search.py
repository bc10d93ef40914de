"""The search for a form of a formula that keeps its digits, from the innermost part outward."""

import time
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import sympy
from sympy import Expr, Symbol

from ...derivations.language.walking import parts_of
from ...derivations.standing.forms import needs
from .estimate import Array, Estimates, operands_of
from .exponentials import scaled
from .forms import Regime
from .measuring import UNIT
from .moves import Move, moves_for
from .series import MOST_TRUNCATION, clenshaw_for, series_for

_DEEPEST, _MOST_REGIMES = 5, 5
# No part is asked for less error than this, in units of rounding.
_FLOOR = 3.0
# A part or a move is looked at only if it bears on this much of what is lost.
_LEAST_SHARE = 1 / 40
# A score adds up the bits that are lost at all the points. These are in the same measure.
_NEGLIGIBLE, _PRICE_OF_A_PART, _ALL_BITS = 0.1, 0.004, 60.0


class Step(NamedTuple):
    old: Expr
    move: Move
    guard: tuple[Expr, ...]  # the move is used where all of these are positive


class Search:
    """`allowed` is the error that a part may have at each point: infinite where the point does not matter."""

    def __init__(
        self, columns: Mapping[Symbol, Array], signed: Mapping[Symbol, Expr], deadline: float
    ) -> None:
        """`signed` has a stand-in for each argument, which knows the sign that its domain gives it."""
        self._estimates, self._signed, self._deadline = Estimates(columns), signed, deadline
        self._known: dict[tuple[Expr, int, bytes], Expr] = {}
        self._steps: dict[Expr, Step] = {}  # by the regime that each has made

    def best(self, formula: Expr, allowed: Array) -> tuple[Expr, list[Step]]:
        """One move deep at first, and deeper while digits are still lost and there is time."""
        best = formula
        with np.errstate(all="ignore"):
            for depth in range(1, _DEEPEST + 1):
                found = self._pruned(self._mended(formula, allowed, depth, frozenset()), allowed)
                before, best = best, min(best, found, key=lambda form: self._worth(form, allowed))
                left = self._score(best, allowed)
                stalled = best is before and depth > 2 and left < self._score(formula, allowed) / 10
                if (depth > 1 and left < _NEGLIGIBLE) or stalled or self._is_late():
                    break
        return best, list(dict.fromkeys(self._steps_in(best)))

    def _steps_in(self, form: Expr) -> Iterator[Step]:
        for part in reversed(parts_of(form)):
            if isinstance(part, Regime):
                yield self._steps[part]

    def _pruned(self, form: Expr, allowed: Array) -> Expr:
        """Without the regimes that the whole turns out not to need."""
        for regime in [part for part in parts_of(form) if isinstance(part, Regime)]:
            step = self._steps[regime]
            for part in parts_of(form):
                if self._steps.get(part) is step:
                    without = self._with(form, part, part.args[1])
                    form = min(form, without, key=lambda x: self._worth(x, allowed))
                    break
        return form

    def _with(self, form: Expr, old: Expr, new: Expr) -> Expr:
        done = {old: new}
        for part in parts_of(form):
            if part not in done and any(x in done for x in part.args):
                done[part] = part.func(*(done.get(x, x) for x in part.args))
                if part in self._steps:
                    self._steps[done[part]] = self._steps[part]
        return done[form]

    def _regime(self, step: Step, near: Expr, far: Expr) -> Expr:
        self._steps[made := Regime(near, far, *step.guard)] = step
        return made

    def _is_late(self) -> bool:
        return time.process_time() > self._deadline

    def _bits(self, part: Expr, allowed: Array) -> Array:
        value, error, _ = self._estimates(part)
        bits = np.log2(error / np.maximum(np.maximum(allowed, 1e-320), _FLOOR * UNIT * np.abs(value)))
        bits = np.where(np.isfinite(value) & ~np.isnan(bits), np.clip(bits, 0, _ALL_BITS), _ALL_BITS)
        return np.where(np.isinf(allowed), 0, bits)

    def _score(self, part: Expr, allowed: Array) -> float:
        return float(self._bits(part, allowed).sum())

    def _worth(self, part: Expr, allowed: Array) -> float:
        return self._score(part, allowed) + _PRICE_OF_A_PART * len(parts_of(part))

    def _mended(self, part: Expr, allowed: Array, depth: int, above: frozenset[Expr]) -> Expr:
        bits = self._bits(part, allowed)
        if not depth or bits.sum() < _NEGLIGIBLE or not self._estimates(part).slopes or self._is_late():
            return part
        key = (part, depth, np.packbits([bits > 0, np.isinf(allowed)]).tobytes())
        if key not in self._known:
            self._known[key] = self._by_regimes(part, allowed, depth, above | {part}, _MOST_REGIMES)
        return self._known[key]

    def _with_operands_mended(self, part: Expr, allowed: Array, depth: int, above: frozenset[Expr]) -> Expr:
        """Twice, since slopes are no guide where everything is lost, and small losses hide behind large."""
        (build, operands), whole = operands_of(part), part
        mended = dict(zip(operands, operands, strict=True))
        for _ in range(2):
            bits, before = self._bits(whole, allowed), whole
            lost = (bits >= _ALL_BITS) & (not isinstance(part, sympy.Piecewise))
            # SymPy sorts the operands of a sum or a product, so a mended one may have moved.
            slopes = dict(zip(operands_of(whole)[1], self._estimates(whole).slopes, strict=False))
            for raw, present in mended.items():
                if present in slopes:
                    share = self._share(present, slopes[present], allowed, lost)
                    if self._score(present, share) > bits.sum() * _LEAST_SHARE:
                        mended[raw] = self._mended(raw, share, depth, above)
            if any(raw != present for raw, present in mended.items()):
                whole = min(whole, build(*map(mended.get, operands)), key=lambda x: self._score(x, allowed))
            if whole is before or self._score(whole, allowed) < _NEGLIGIBLE:
                break
        return whole

    def _share(self, operand: Expr, slope: Array, allowed: Array, lost: Array) -> Array:
        """The error that an operand may have. Where no rounding of it would do, a few units are let pass."""
        rounding = UNIT * np.abs(self._estimates(operand).value)
        share = np.where(lost, 0, np.nan_to_num(allowed / np.abs(slope) / 1.4, nan=0, posinf=np.inf))
        share = np.where((share < rounding / 2) & np.isfinite(rounding), 4 * _FLOOR * rounding, share)
        return np.where(np.isinf(allowed), np.inf, share)

    def _by_regimes(
        self, part: Expr, allowed: Array, depth: int, above: frozenset[Expr], regimes: int
    ) -> Expr:
        """The best move, where it serves, and the same question again for the points that it leaves."""
        base = self._with_operands_mended(part, allowed, depth, above)
        if not regimes or self._score(base, allowed) < _NEGLIGIBLE:
            return base
        ranked: list[tuple[float, int, Step, Expr]] = []
        for step, near in self._trials(part, base, allowed, depth, above):
            form = self._regime(step, near, base if step.guard else part)
            worth = self._worth(form, allowed) + 10 * self._blocked(step.guard, allowed)
            ranked.append((worth, len(ranked), step, near))
            if self._score(form, allowed) < _NEGLIGIBLE and _is_certain(step.move):
                break
        limit = self._worth(base, allowed) - _NEGLIGIBLE
        for _, _, step, near in sorted(x for x in ranked if x[0] < limit):
            if _is_certain(step.move):
                outside, far = np.where(self._estimates.positive(step.guard), np.inf, allowed), part
                if self._score(part, outside) >= _NEGLIGIBLE:
                    far = self._by_regimes(part, outside, depth, above, regimes - 1)
                    far = min(far, base, key=lambda form: self._worth(form, outside))
                return self._regime(step, near, far)
        return base

    def _blocked(self, guard: Sequence[Expr], allowed: Array) -> float:
        """Where a regime's own test is NaN, no later regime can help, so it had better come last."""
        return self._score(Regime(0, 0, *guard), allowed)

    def _trials(
        self, part: Expr, base: Expr, allowed: Array, depth: int, above: frozenset[Expr]
    ) -> Iterator[tuple[Step, Expr]]:
        bits = self._bits(base, allowed)
        tried, enough = set(), np.clip(bits.sum() * _LEAST_SHARE, _NEGLIGIBLE, 1)
        for move in self._moves(part, bits):
            if self._is_late() or bits.sum() <= enough:
                return
            if (
                move.form in above
                or (move.form, move.conditions) in tried
                or move.form.has(sympy.zoo, sympy.I)
            ):
                continue
            tried.add((move.form, move.conditions))
            # Where the part is not real, it stays so.
            kept = {*move.vouches, *needs(move.form)}
            lost = [x for x in needs(part) if x not in kept] if not move.truncation else []
            conditions = self._open([*move.conditions, *lost])
            guard = self._open([*conditions, *move.near])
            inside = self._estimates.positive(guard)
            if (bits * inside).sum() <= max(_NEGLIGIBLE, bits.sum() * _LEAST_SHARE):
                continue
            # A move that makes a sum shorter, or is a function's only one, does not count toward the depth.
            free = 1 < len(move.form.args) < len(part.args) if move.form.is_Add else False
            further = 0 if move.final else depth - (not free if part.is_Add else not move.harmless)
            near = self._mended(move.form, np.where(inside, allowed, np.inf), further, above)
            for tests in dict.fromkeys([conditions, guard] if move.harmless else [guard]):
                yield Step(part, move, tests), near
                # Later moves are for the points that no move has mended yet.
                if not move.truncation and not self._blocked(guard, allowed):
                    np.minimum(bits, np.where(inside, self._bits(near, allowed), bits), out=bits)

    def _moves(self, part: Expr, bits: Array) -> Iterator[Move]:
        def share(margins: Sequence[Expr]) -> float:
            return float((bits * self._estimates.positive(margins)).sum() / max(bits.sum(), 1e-9))

        def value_at(point: int, quantity: Expr) -> float:
            return float(self._estimates(quantity).value[point])

        yield from moves_for(part, share)
        yield from clenshaw_for(part)
        yield from series_for(part, share)
        for point in np.flatnonzero(bits >= _ALL_BITS)[:: max(1, int((bits >= _ALL_BITS).sum()) // 3)]:
            yield from scaled(part, partial(value_at, point))

    def _open(self, margins: Sequence[Expr]) -> tuple[Expr, ...]:
        """Those that the domains do not settle."""
        tightest: dict[Expr, tuple[Expr, Expr]] = {}  # of those that differ by a constant
        for margin in margins:
            if (
                len(parts_of(margin)) > 12
                or margin.has(sympy.Abs)
                or not margin.xreplace(self._signed).is_positive
            ):
                number, rest = margin.as_coeff_Add()
                scale, rest = rest.primitive() if rest else (1, rest)
                tightest[rest] = min(
                    tightest.get(rest, (sympy.oo, margin)), (number / scale, margin), key=lambda x: x[0]
                )
        return tuple(margin for _, margin in tightest.values())


def _is_certain(move: Move) -> bool:
    return move.is_proved and (move.truncation is None or move.truncation() <= MOST_TRUNCATION)
