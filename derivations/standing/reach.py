"""Whether a setting gives every argument that a kernel takes. It does if an instance is proved for each."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol, oo, pi

from ..language.functions import Root, full_turn, half_turn
from ..language.kernel import Kernel
from ..language.setting import Setting
from ..language.walking import parts_of, rebuilt, substituted, symbols_of, unfolded
from ..proof.balls import Instance
from ..proof.model import model
from ..proof.shapes import is_entire
from . import forms
from .asking import Prover, ball, is_seen_to_fail, spans_of
from .inverses import Equation, Guess, Search
from .ranges import ends_of, gaps_of, limit_at, plainest, simple
from .record import UNSETTLED, Shortfall
from .region import Point, Region, draw
from .spans import PI, end, within

_MOST_GUESSES, _MOST_PROOFS, _LONGEST_FACT = 10, 2, 70
_INVERSE = (sympy.asin, sympy.acos, sympy.atan, sympy.atan2)


class Tied(NamedTuple):
    """A tie, with no calculus left in what is given."""

    setting: Setting
    given: Sequence[Expr]
    found: Sequence[Expr]  # what the claims say of the setting
    needs: Sequence[Expr]  # what must not be negative for all that to be real


class Demand(NamedTuple):
    """A quantity that must be zero, positive, or not negative."""

    margin: Expr
    relation: str
    of_instances: bool = False  # the setting's instances meet it by definition


class Trial(NamedTuple):
    """A guess as a setting, whose free parameters are the kernel's arguments, and what it must meet."""

    setting: Setting
    demands: list[Demand]
    onto: list[tuple[Equation, Symbol]]  # each left to a parameter that runs through all the values


class Reach:
    def __init__(self, kernel: Kernel, tied: Tied, region: Region, prover: Prover) -> None:
        self._kernel, self._region, self._prover = kernel, region, prover
        self._setting = setting = tied.setting.for_only(*tied.given, *tied.found, *tied.needs)
        self._given, self._found = tied.given, tied.found
        self._written = forms.meant(unfolded(tied.given, setting.defined))
        self._equations = [self._equation(k) for k in range(len(tied.given))]
        self._conditions = self._bearing(forms.meant(unfolded(setting.conditions, setting.defined)))
        spans = spans_of(setting)
        self._needs = [margin for margin in tied.needs if spans(margin)[0] < 0]

    def shortfall(self) -> Shortfall | None:
        """None if the whole of the region is reached."""
        if not self._region.points:
            return UNSETTLED
        if beyond := self._of_unit_length() or self._beyond_a_span():
            return beyond
        proofs, failed = 0, []
        for trial in islice(self._trials(), _MOST_GUESSES):
            seen = ((self._failure(trial, point), point) for point in self._region.points)
            if failures := list(islice(((demand, point) for demand, point in seen if demand), 3)):
                failed.append((trial, failures))
                continue
            if self._is_degenerate(trial):
                continue
            if (unproved := self._unproved(trial)) is None:
                return None
            if found := self._outside(trial, unproved, None):
                return found
            if (proofs := proofs + 1) == _MOST_PROOFS:
                break
        for trial, failures in failed[:4]:
            for demand, point in dict(reversed(failures)).items():
                if found := self._outside(trial, demand, point):
                    return found
        return UNSETTLED

    def _equation(self, k: int) -> Equation:
        """One turn of an angle will do if the kernel and its claims repeat, or the setting counts turns."""
        quantity, x, ranges = self._written[k], self._region.values[k], self._setting.ranges
        others = symbols_of(*self._written[:k], *self._written[k + 1 :], *self._setting.conditions)
        for term in sympy.Add.make_args(quantity):
            count = term / (2 * pi)
            if count in ranges and count.is_integer and ranges[count].low == -ranges[count].high == -oo:
                alone = count not in others | symbols_of(
                    quantity - term, *self._setting.defined.keys() & others
                )
                if alone and all(
                    count not in symbols_of(c) for c in self._unfolded(self._setting.conditions)
                ):
                    return Equation(quantity - term, x, angular=True)
        if (
            not x.is_Symbol
            or self._region.domains[k].unit != "radians"
            or self._given[k] in self._unbounded()
        ):
            return Equation(quantity, x)
        results = zip(self._region.results, self._kernel.trace.results, strict=True)
        repeats = all(forms.is_periodic(r, x, as_direction=about.domain.periodic) for r, about in results)
        direct = [p for term in sympy.Add.make_args(quantity) if (p := term.as_coeff_Mul()[1]) in ranges]
        if repeats and direct:
            as_directions = [result.domain.periodic for result in self._kernel.trace.results]
            kinds = as_directions if self._kernel.quantities_found else [False] * len(self._found)
            found = list(zip(self._unfolded(self._found), kinds, strict=True))
            repeats = all(forms.is_periodic(q, p, as_direction=kind) for q, kind in found for p in direct)
        return Equation(quantity, x, angular=repeats)

    def _unbounded(self) -> set[Symbol]:
        return {p.symbol for p in self._setting.parameters if p.low == -p.high == -oo}

    def _unfolded(self, expressions: Sequence[Expr]) -> list[Expr]:
        return forms.meant(unfolded(expressions, self._setting.defined))

    def _bearing(self, conditions: list[Expr]) -> list[Expr]:
        """Those that bear on what is given. Any instance meets the others, and the tie has one."""
        linked, kept = symbols_of(*self._written), []
        while more := [c for c in conditions if c not in kept and symbols_of(c) & linked]:
            kept += more
            linked |= symbols_of(*more)
        return kept

    def _of_unit_length(self) -> Shortfall | None:
        """Two or three arguments in a row that are given the parts of a unit vector."""
        region, count = self._region, len(self._written)
        for run in (slice(k, k + n) for n in (3, 2) for k in range(count - n + 1)):
            if all(x.has(sympy.sin, sympy.cos) for x in self._written[run]):
                given, taken = (sum(x**2 for x in xs[run]) - 1 for xs in (self._written, region.values))
                if not is_seen_to_fail(self._setting, given, "=") and self._prover.is_zero(
                    self._setting, given
                ):
                    for point in (p for p in region.points if not ball(Instance(p, {}), taken).contains(0)):
                        return Shortfall(region.text(taken, "="), region.named(point))
        return None

    def _beyond_a_span(self) -> Shortfall | None:
        """An argument that goes further than what is given for it can."""
        spans = spans_of(self._setting)
        for (quantity, x, angular), argument in zip(self._equations, self._kernel.arguments, strict=True):
            low, high = span = spans(quantity)
            wanted = (end(argument.domain.low), end(argument.domain.high))
            if x.is_number and not angular and not low <= end(x) <= high:
                return Shortfall(f"{argument.name} is not {x}", self._region.named(self._region.points[0]))
            if angular and within(span, (-PI, PI)):
                x, wanted = half_turn(x), (-PI, PI)
            elif angular and within(span, (Fraction(0), 2 * PI)):
                x, wanted = full_turn(x), (Fraction(0), 2 * PI)
            elif angular or not x.is_Symbol or low == high:
                continue
            for bound, sign in [(low, 1)] * (low > wanted[0]) + [(high, -1)] * (high < wanted[1]):
                shown = simple(Fraction(bound))
                if shown is not None and (point := self._region.lowest(margin := sign * (x - shown))):
                    return Shortfall(self._region.text(margin, "≥"), self._region.named(point))
        return None

    def _trials(self) -> Iterator[Trial]:
        kernel, region, ranges = self._kernel, self._region, self._setting.ranges
        # Where one given quantity is built from another, that one is known.
        equations = []
        for k, equation in enumerate(self._equations):
            known = {q: x for q, x, _ in self._equations if q not in ranges and not q.is_number}
            known = {q: x for q, x in known.items() if q != self._equations[k].quantity}
            equations.append(equation._replace(quantity=substituted(equation.quantity, known)))
        stated = kernel.instance(*region.values) if kernel.instance else {}
        values = dict(
            zip(map(self._setting.adopt, stated), map(region.box.adopt, stated.values()), strict=True)
        )
        if strangers := [str(symbol) for symbol in values if symbol not in kernel.setting.ranges]:  # type: ignore[union-attr]
            raise ValueError(
                f"`instance` of the kernel {kernel.name} names {strangers[0]}, which is not free"
            )
        found = self._unfolded(self._found) if kernel.quantities_found else []
        hints = [
            Equation(quantity, region.box.adopt(forms.meant([value])[0]), about.domain.periodic)
            for quantity, value, about in zip(found, region.results, kernel.trace.results, strict=False)
            if len(parts := parts_of(value)) < 70 and not any(isinstance(x, Root) for x in parts)
        ]
        values = {symbol: value for symbol, value in values.items() if symbol in ranges}
        for guess in Search(ranges, hints, self._fits).guesses(Guess(values, tuple(equations))):
            yield from self._completed(guess)

    def _fits(self, guess: Guess) -> bool:
        """Whether the value found last is in its range anywhere."""
        symbol = next(reversed(guess.values.keys()), None)  # type: ignore[call-overload]
        if symbol is None or guess.values[symbol].is_Symbol:
            return True
        if symbols_of(*guess.values.values()) & (self._setting.ranges.keys() - guess.values.keys()):
            return True
        p = self._setting.ranges[symbol]
        balls = (ball(Instance(point, guess.values), symbol) for point in self._region.points)
        return any(x.is_finite() and float(p.low) < float(x) < float(p.high) for x in balls)

    def _completed(self, guess: Guess) -> Iterator[Trial]:
        """The parameters that are to spare stay free, or else take the values of one instance."""
        spare = [p for p in self._setting.parameters if p.symbol not in guess.values]
        onto, used = [], symbols_of(*self._conditions, *guess.values.values())
        for equation in guess.left:
            held = [p.symbol for p in spare if p.symbol in symbols_of(equation.quantity)]
            smooth = [x for x in held if not x.is_integer and is_entire(equation.quantity, x)]
            others = symbols_of(*(e.quantity for e in guess.left if e is not equation))
            if smooth and not set(held) & others and self._may_run_through(equation, smooth[0]):
                onto.append((equation, smooth[0]))
        yield self._trial(guess, onto, {})
        if fixed := [p for p in spare if p.symbol in used and p.symbol not in {x for _, x in onto}]:
            yield self._trial(guess, onto, {p.symbol: plainest(p) for p in fixed})
            for instance in model(self._setting).instances(1):
                values = {p.symbol: sympy.Rational(instance.parameters[p.symbol]) for p in fixed}
                yield self._trial(guess, onto, values)

    def _may_run_through(self, equation: Equation, symbol: Symbol) -> bool:
        if equation.value not in self._region.symbols or not 1 < len(parts_of(equation.quantity)) < 70:
            return False
        domain = self._region.domains[self._region.symbols.index(equation.value)]
        wanted = (-PI, PI) if equation.angular else (end(domain.low), end(domain.high))
        return within(wanted, spans_of(self._setting)(equation.quantity))

    def _trial(self, guess: Guess, onto: list[tuple[Equation, Symbol]], fixed: dict[Symbol, Expr]) -> Trial:
        values, old = {**fixed, **guess.values}, self._setting
        free = tuple(p for p in old.parameters if p.symbol not in values)
        setting = replace(
            self._region.setting,
            parameters=self._region.setting.parameters + free,
            definitions=(*values.items(), *old.definitions),
        )
        demands = [Demand(margin, "≥") for margin in forms.needs(*values.values())]
        for symbol in values:
            demands += [Demand(gap, ">", of_instances=True) for gap in gaps_of(old.ranges[symbol])]
            whole = sympy.sin(pi * substituted(symbol, values), evaluate=False)
            demands += [Demand(whole, "=")] if symbol.is_integer else []
        demands += [Demand(condition, ">", of_instances=True) for condition in self._conditions]
        demands += [Demand(margin, "≥", of_instances=True) for margin in self._needs]
        left_to_onto = {equation.value for equation, _ in onto}
        for quantity, x, angular in self._equations:
            if x not in left_to_onto or not x.is_Symbol:
                gap = substituted(quantity, values) - x if quantity.is_Symbol else quantity - x
                demands += [Demand(sympy.cos(gap) - 1 if angular else gap, "=")] if gap != 0 else []
        return Trial(setting, demands, onto)

    def _instance(self, trial: Trial, point: Point) -> Instance:
        chance = random.Random(str(list(point.values())))
        spare = {
            p.symbol: draw(p, chance, "round") for p in trial.setting.parameters if p.symbol not in point
        }
        spare |= {x: Fraction(round(value)) for x, value in spare.items() if x.is_integer}
        return Instance(point | spare, trial.setting.defined)

    def _failure(self, trial: Trial, point: Point) -> Demand | None:
        instance = self._instance(trial, point)
        for demand in trial.demands:
            value = ball(instance, demand.margin)
            if value < 0 or (value > 0 and demand.relation == "="):
                return demand
        return None

    def _unproved(self, trial: Trial) -> Demand | None:
        for demand in trial.demands:
            if not self._proves(trial.setting, demand):
                return demand
        for equation, symbol in trial.onto:
            if not self._runs_through(trial.setting, equation, symbol):
                return Demand(sympy.S.One, "≥")
        return None

    def _proves(self, setting: Setting, demand: Demand) -> bool:
        margin, relation, _ = demand
        if relation == "=":
            return self._prover.is_zero(setting, margin)
        if demand.of_instances and relation == "≥" and self._holds_anyway(margin):
            return True
        return self._prover.is_nonnegative(setting, margin)

    def _is_degenerate(self, trial: Trial) -> bool:
        """Whether it stays on a pole, or on an edge of the setting, of which the tie says nothing."""
        instances = [self._instance(trial, point) for point in self._region.points]
        return not all(
            any(x > 0 if relation == ">" else x.is_finite() for x in (ball(at, margin) for at in instances))
            for margin, relation, _ in trial.demands
            if relation != "≥"
        )

    def _holds_anyway(self, margin: Expr) -> bool:
        """Whether a definition is real at all values of the parameters that meet the conditions."""
        if is_seen_to_fail(
            replace(self._setting, definitions=()), unfolded([margin], self._setting.defined)[0]
        ):
            return False
        if margin in forms.needs(*self._setting.conditions):
            return self._prover.is_nonnegative(replace(self._setting, conditions=()), margin)
        return self._prover.is_nonnegative(self._setting, margin)

    def _runs_through(self, setting: Setting, equation: Equation, symbol: Symbol) -> bool:
        """By the theorem of intermediate values: the quantity is smooth, and its limits enclose the value."""
        original = next(e for e in self._equations if e.value == equation.value)
        quantity = unfolded([original.quantity], setting.defined)[0]
        others = unfolded([e.quantity for e in self._equations if e is not original], setting.defined)
        value = half_turn(original.value) if original.angular else original.value
        if symbol in symbols_of(*others) or not is_entire(quantity, symbol):
            return False
        point = self._instance(Trial(setting, [], []), self._region.points[0]).parameters
        here, there = (ball(Instance({**point, symbol: Fraction(x)}, {}), quantity) for x in (1, 2))
        if (here - there).contains(0):
            return False
        limits = [limit_at(quantity, setting, symbol, x) for x in ends_of(setting.ranges[symbol])]
        if any(limit is None for limit in limits):
            return False

        def encloses(low: Expr, high: Expr) -> bool:
            gaps = [gap for gap in (value - low, high - value) if gap is not oo]
            return all(gap is not -oo and self._prover.is_nonnegative(setting, gap) for gap in gaps)

        return encloses(*limits) or encloses(*reversed(limits))

    def _outside(self, trial: Trial, demand: Demand, point: Point | None) -> Shortfall | None:
        """The demand as a fact about the arguments, if it is proved of all that the setting gives."""
        region = self._region
        (fact,) = forms.meant(unfolded([demand.margin], trial.setting.defined))
        if not symbols_of(fact) or not symbols_of(fact) <= set(region.symbols):
            return None
        if not all(forms.is_periodic(fact, x) for _, x, angular in self._equations if angular):
            return None
        if len(parts_of(fact)) > _LONGEST_FACT:
            return None
        if (point := point or (region.lowest(fact) if demand.relation != "=" else None)) is None:
            return None
        (back,) = rebuilt([fact], dict(zip(region.symbols, self._written, strict=True)))
        if is_seen_to_fail(self._setting, back, demand.relation):
            return None
        if demand.relation == "=":
            if not self._prover.is_zero(self._setting, back):
                return None
            return Shortfall(self._equality(fact), region.named(point))
        met = self._unfolded([demand.margin]) if demand.of_instances else []
        if any(isinstance(x, _INVERSE) for x in set(parts_of(back)) - set(parts_of(*met, *self._written))):
            return None  # the prover may spend minutes on the sign of such a thing
        narrowed = replace(self._setting, conditions=(*self._setting.conditions, *met))
        if not self._prover.is_nonnegative(narrowed, back):
            return None
        part = region.text(fact, "≥") or f"{_listed(region.names_in(fact))} meet its conditions"
        return Shortfall(part, region.named(point))

    def _equality(self, fact: Expr) -> str:
        names = self._region.names_in(fact)
        if isinstance(fact, sympy.sin) and (fact.args[0] / pi).is_Symbol:
            return f"{names[0]} is a whole number"
        return self._region.text(fact, "=") or f"{_listed(names)} depend on each other"


def _listed(names: list[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if names[1:] else f"the values of {names[0]}"
