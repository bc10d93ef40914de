"""Special cases: an earlier line with other letters put in, such as v_p and r_p for v and r."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import sympy

from ..numeric.equations import Fact, equation
from ..reading.forms import letter
from .rates import rate_named, stem

_MOST_RENAMINGS = 4
_NEAR = 5


def renamings(target: Fact, facts: Sequence[Fact]) -> Iterator[dict[str, str]]:
    """`facts` come nearest first, and the nearest may already speak of the special case."""
    focus = sorted(target.names) + sorted(
        frozenset().union(*(fact.names for fact in facts[:3])) - target.names
    )
    everywhere = frozenset().union(*(fact.names for fact in facts))
    plain = [name for name in focus if "(" not in name]

    def apart(x: str, y: str) -> bool:
        return not any(x in fact.names and y in fact.names for fact in (target, *facts))

    choices: dict[str, list[str]] = {}
    for name in plain:
        if (bare := stem(name)) != name and bare in everywhere - target.names and apart(name, bare):
            choices.setdefault(bare, []).append(name)
    if any(name in target.names or name in facts[0].names for names in choices.values() for name in names):
        for chosen in itertools.islice(itertools.product(*choices.values()), _MOST_RENAMINGS):
            marks = [name.replace(bare, "{}", 1) for bare, name in zip(choices, chosen, strict=True)]
            alike = {
                bare: marked
                for mark in reversed(marks)
                for bare in sorted(everywhere - target.names)
                if (marked := mark.replace("{}", bare, 1)) in everywhere and apart(bare, marked)
            }
            yield alike | dict(zip(choices, chosen, strict=True))
    # The other way round: the indices are dropped where the case is symmetric.
    older = frozenset().union(*(fact.names for fact in facts[3:]))
    dropped = {
        x: stem(x) for x in sorted(everywhere - set(focus)) if stem(x) in set(plain) - older and "(" not in x
    }
    if len(dropped) > 1:
        yield dropped


def renamed(fact: Fact, names: Mapping[str, str]) -> Fact:
    own = tuple((old, new) for old, new in names.items() if old in fact.names)
    return _renamed(fact, own) if own else fact


@lru_cache(maxsize=1024)
def _renamed(fact: Fact, names: tuple[tuple[str, str], ...]) -> Fact:
    letters = {letter(old): letter(new) for old, new in names}
    equations = tuple(equation(x.lhs.xreplace(letters), x.rhs.xreplace(letters)) for x in fact.equations)
    conditions = (*fact.conditions, *(f"{new} is put for {old}" for old, new in names))
    return Fact(equations, fact.line, fact.how, conditions)


def count_renamed(facts: Sequence[Fact]) -> int:
    return len({condition for fact in facts for condition in fact.conditions if " is put for " in condition})


def stationary(facts: Sequence[Fact]) -> list[Fact]:
    """That the derivatives which were last worked out are 0."""
    names = dict.fromkeys(one.subject for fact in facts[:10] for one in fact.equations if one.subject)
    rates = [rate for name in names if (rate := rate_named(name))]
    return [
        Fact((equation(letter(rate.name), sympy.S.Zero),), conditions=(f"{rate.name} is 0",))
        for rate in rates
        if rate.of == rates[0].of
    ]


def extremes(target: Fact, facts: Sequence[Fact]) -> Iterator[list[Fact]]:
    """For a line about x_max or x_min: the line that gives x, with one of its sines or cosines at ±1."""
    names = {stem(name): name for name in target.names if re.search("_.*(max|min)", name)}
    lines = (
        fact for fact in facts[:_NEAR] if len(fact.equations) == 1 and fact.equations[0].subject in names
    )
    if (fact := next(lines, None)) is None:
        return
    (one,) = renamed(fact, names).equations
    for call in sorted((one.lhs - one.rhs).atoms(sympy.sin, sympy.cos), key=str):
        if not {x.name for x in call.free_symbols} <= target.names:
            for value in (sympy.S.One, -sympy.S.One):
                sides = (side.xreplace({call: value}) for side in (one.lhs, one.rhs))
                yield [Fact((equation(*sides),), fact.line, "", (f"{call} is {value}",)), *facts]
