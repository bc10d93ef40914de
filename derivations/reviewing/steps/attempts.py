"""The ways in which a line is tried against its premises, the plainest first."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import sympy

from ..numeric.equations import Fact
from ..reading.lines import Form, Line
from . import cases
from .rates import Motion, chain_rules, rate_named, variables_of

_DIFFERENTIATED = 14  # the likeliest premises
_NEAR = 5
_INTEGRATED = "the constants of integration are suitably chosen"


class Attempt(NamedTuple):
    kind: str  # plain, rates, integrated, renamed or case
    form: int  # which of the line's forms; -1 for the whole chain
    fact_of: Callable[[Form], Fact]
    facts: list[Fact]

    def target(self, line: Line) -> Fact | None:
        forms = [*line.forms, line.whole]
        form = forms[self.form] if self.form < len(line.forms) else None
        return self.fact_of(form) if form else None


def attempts(line: Line, premises: Sequence[Line], *, whole: bool = False) -> Iterator[Attempt]:
    """With `whole`, a link is also tried as its chain's first side against its own last."""
    near = [x for k, x in enumerate(premises) if k < (_NEAR if x.is_value else 3 * _NEAR)]
    cases_ = [x for x in near if x.is_case and not x.is_measured]
    premises = [*(x for x in premises if not x.is_case), *cases_]
    for index, form in [*enumerate(line.forms), *([(-1, line.whole)] if whole and line.whole else [])]:
        yield from _Attempts(line, index, form, premises).each()


class _Attempts:
    def __init__(self, line: Line, index: int, form: Form, premises: Sequence[Line]) -> None:
        self._line, self._index, self._form = line, index, form
        written = [(x.index, x.premise) for x in premises if x.premise]
        self._premises: list[tuple[int | None, Form]] = [*_lengths(form, written), *written]
        self._forms = [form, *(form for _, form in self._premises)]
        self._motion = Motion(self._forms, 0)
        self._target = self._motion.fact(form, None)
        self._plain = [self._motion.fact(form, index) for index, form in self._premises]

    def each(self) -> Iterator[Attempt]:
        hints, names = self._line.hints, self._target.names
        facts = self._with_chain_rules(self._plain)
        yield self._attempt("plain", facts)
        near = variables_of(name for fact in self._plain[:_NEAR] for name in fact.names)
        if variables := variables_of(names) or (near if "differentiating" in hints else []):
            yield from self._differentiated(variables[:3])
        if "integrating" in hints:
            yield from self._integrated(near[:2])
        for renaming in cases.renamings(self._target, self._plain):
            renamed = [cases.renamed(fact, renaming) for fact in self._plain]
            yield self._attempt("renamed", renamed)
            if "vanishing" in hints and (conditions := cases.stationary(self._plain)):
                yield self._attempt("case", [*conditions, *renamed])
        if "vanishing" in hints and (conditions := cases.stationary(self._plain)):
            yield self._attempt("case", [*conditions, *facts])
        for special in cases.extremes(self._target, self._plain):
            yield self._attempt("case", special)

    def _attempt(self, kind: str, facts: list[Fact], motion: Motion | None = None) -> Attempt:
        return Attempt(kind, self._index, partial((motion or self._motion).fact, line=None), facts)

    def _with_chain_rules(self, facts: list[Fact]) -> list[Fact]:
        names = self._target.names.union(*(fact.names for fact in facts[:_DIFFERENTIATED]))
        return [*facts[:_NEAR], *chain_rules(names), *facts[_NEAR:]]

    def _differentiated(self, variables: list[str]) -> Iterator[Attempt]:
        tried = []
        rates = [rate for name in self._target.names if (rate := rate_named(name))]
        for reach in range(3):
            motion = Motion(self._forms, reach)
            moving = [motion.moving(by) for by in variables]
            if moving in tried or (reach == 2 and variables != [""]):
                continue
            tried.append(moving)
            wanted = {rate.of for rate in rates}
            facts = []
            for rank, (index, form) in enumerate(self._premises):
                facts.append(fact := motion.fact(form, index))
                if rank >= _DIFFERENTIATED and not any(one.subject in wanted for one in fact.equations):
                    continue
                for by, letters in zip(variables, moving, strict=True):
                    order = max([1, *(rate.by.count(by) for rate in rates)])
                    own = [rate for name in fact.names if (rate := rate_named(name))]
                    # A rate of a higher order than the line has could only be a new unknown.
                    times = order - max([0, *(rate.by.count(by) for rate in own)])
                    if own or not letters.isdisjoint(fact.names):
                        counts = range(1, min(3, max(times, rank < 3)) + 1)
                        derived = (motion.fact(form, index, (by,) * count) for count in counts)
                        facts += [x for x in derived if self._may_use(x, fact, letters)]
            yield self._attempt("rates", self._with_chain_rules(facts), motion)

    def _may_use(self, derived: Fact, fact: Fact, moving: frozenset[str]) -> bool:
        """Holding the wrong letter constant would make wrong lines follow, so it needs the author's word."""
        is_resting = any(one.lhs == 0 or one.rhs == 0 for one in self._target.equations)
        subjects = [
            one.lhs.name for one in fact.equations if one.lhs.is_Symbol and not rate_named(one.lhs.name)
        ]
        is_conserved = any(name not in moving for name in subjects)
        is_told = not self._line.hints.isdisjoint({"differentiating", "vanishing"})
        has_no_rate = not variables_of(derived.names)
        is_one_term = any(one.lhs == 0 and not one.rhs.is_Add for one in derived.equations)
        return not (has_no_rate or (is_conserved and (not is_told or (is_one_term and not is_resting))))

    def _integrated(self, variables: list[str]) -> Iterator[Attempt]:
        motion, facts = self._motion, self._with_chain_rules(self._plain[:_DIFFERENTIATED])
        for by in variables:
            for times in (1, 2):
                derivative = partial(_derivative, motion, (by,) * times)
                if (
                    all(
                        one.bound and not (one.lhs - one.rhs).is_Symbol
                        for one in derivative(self._form).equations
                    )
                    or times == 2
                ):
                    yield Attempt("integrated", self._index, derivative, facts)


def _lengths(target: Form, premises: Sequence[tuple[int, Form]]) -> list[tuple[None, Form]]:
    """That r is the length of the vector r, where no line says so and the components are in play."""
    forms = [target, *(form for _, form in premises[:_DIFFERENTIATED])]
    stated = {form.pairs for form in (target, *(form for _, form in premises))}
    letters = {x for form in forms for pair in form.pairs for side in pair for x in side.free_symbols}
    lengths = dict.fromkeys(length for form in forms for length in form.lengths)
    return [(None, x) for x in lengths if x.pairs not in stated and x.pairs[0][1].free_symbols <= letters]


def has_bare_constants(line: Line, derivative: Fact) -> bool:
    """Whether all that differentiation loses is as C or v₀t is, so that no slip can hide in it."""
    kept = {rate.of if (rate := rate_named(name)) else name for name in derivative.names}
    kept |= set(variables_of(derivative.names))
    terms = (x for pair in line.forms[0].pairs for side in pair for x in sympy.Add.make_args(side))
    lost = [term for term in terms if {x.name for x in term.free_symbols} - kept]
    return not any(term.has(sympy.Function) or term.as_coeff_Mul()[0] not in (1, -1) for term in lost)


def _derivative(motion: Motion, by: tuple[str, ...], form: Form) -> Fact:
    found = motion.fact(form, None, by)
    return Fact(found.equations, None, "integrated", (*found.conditions, _INTEGRATED))
