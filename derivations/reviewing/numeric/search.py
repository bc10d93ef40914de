"""Which facts make a line hold: a point is moved onto them one by one, the likeliest first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .equations import Equation, Fact, Point, drawn
from .projection import System, assigned, instance, is_general, made_real, started

_ALWAYS_TAKEN = 6  # the likeliest facts may bring in a letter that a repair needs
_MOST_EQUATIONS = 40
_MOST_REFUSALS = 6


class Support(NamedTuple):
    """Facts on which a line holds at several points, and one of those."""

    facts: tuple[Fact, ...]
    point: Point


class Model(NamedTuple):
    """A general point that satisfies some facts."""

    facts: tuple[Fact, ...]
    point: Point


def equations_of(facts: Sequence[Fact]) -> list[Equation]:
    return [one for fact in facts for one in fact.equations if not one.is_identity]


def covers(facts: Sequence[Fact], target: Fact) -> bool:
    return target.bound <= frozenset().union(*(fact.bound for fact in facts))


def core(facts: Sequence[Fact], target: Fact) -> list[Fact]:
    """Less each fact that only gives the value of a letter that nothing else has."""
    kept = list(facts)
    counts = Counter(name for fact in (*kept, target) for name in fact.bound)
    while loose := [x for x in kept if sum(counts[name] == 1 for name in x.bound) >= len(x.equations)]:
        kept = [fact for fact in kept if fact not in loose]
        counts.subtract(name for fact in loose for name in fact.bound)
    return kept


def _connected(facts: Sequence[Fact], target: Fact) -> list[Fact]:
    """In their own order, except that none comes before one that joins it to the target."""
    reached, waiting, found = set(target.bound), list(facts), []
    while fact := next((fact for fact in waiting if not reached.isdisjoint(fact.bound)), None):
        waiting.remove(fact)
        found.append(fact)
        reached |= fact.bound
    return found


def _in_turn(facts: Sequence[Fact], target: Fact) -> Iterator[Fact]:
    """Each fact as soon as it can bear on the target. Then the likeliest of those that cannot."""
    useful, given = core(facts, target), set()
    for count in range(1, len(useful) + 1):
        for fact in _connected(core(useful[:count], target), target):
            if fact not in given:
                given.add(fact)
                yield fact
    yield from (fact for fact in _connected(facts, target)[:_ALWAYS_TAKEN] if fact not in given)


class Search:
    """It keeps the models that it passes through, in which repairs can be tried."""

    def __init__(self, target: Fact) -> None:
        self.target = target
        self.models: list[Model] = []
        # A rate may well be 0, and a line in one or two letters says that they are special.
        resting = (one for one in target.equations if one.lhs == 0 or one.rhs == 0)
        self._spared = {x for one in resting for x in one.bound if "(" in x and len(one.bound) <= 3}
        self._spared |= {
            x for one in target.equations if len(one.bound) == 2 == len(one.names) for x in one.names
        }

    def among(self, facts: Sequence[Fact]) -> Support | None:
        near = facts[: 2 * _ALWAYS_TAKEN if self.target.is_costly else 3]
        usable = [x for x in facts if (x in near or not x.is_costly) and x.is_numeric and x.bound]
        plain = [fact for fact in usable if not fact.is_costly]
        if plain != usable and not self.target.is_costly and (support := self._among(plain)):
            return support
        return self._among(usable)

    def _among(self, usable: Sequence[Fact]) -> Support | None:
        order = list(_in_turn(usable, self.target))
        refused: list[Fact] = []
        if support := self._sweep(order, refused, seed=0):
            return support
        if not refused or not covers(order, self.target):
            return None
        # What was refused may have been right, and what barred it a special case or another use of a letter.
        first = refused[:3]
        return self._sweep(
            list(_in_turn([*first, *(x for x in usable if x not in first)], self.target)), [], 1
        )

    def _sweep(self, order: Sequence[Fact], refused: list[Fact], seed: int) -> Support | None:
        names = self.target.names.union(*(fact.names for fact in order))
        point = made_real(self.target.equations, started(names, seed), seed)
        taken: list[Fact] = []
        for fact in order:
            if fact.holds(point):
                continue
            moved = self._onto([*taken, fact], point, seed)
            if moved is None:
                refused.append(fact)
                if len(refused) >= _MOST_REFUSALS:
                    break
                continue
            point = moved
            taken.append(fact)
            self.models.append(Model(tuple(taken), point))
            if self.target.holds(point) and (support := self.support_in(self.models[-1])):
                return support
            if sum(len(fact.equations) for fact in taken) > _MOST_EQUATIONS:
                break
        return None

    def _onto(self, facts: Sequence[Fact], point: Point, seed: int) -> Point | None:
        equations, new = equations_of(facts), facts[-1].equations
        start = assigned(new, made_real(new, point, seed), {x for fact in facts[:-1] for x in fact.names})
        moved = start if all(one.holds(start) for one in equations) else System(equations).projected(start)
        if moved is not None and self._is_good(moved, equations):
            return moved
        again = instance(equations_of(_as_written(facts)), started(point, seed + 7), seed)
        if again is not None and self._is_good(again, equations):
            return again
        return moved if moved is not None and is_general(moved, equations, self._spared) else None

    def _is_good(self, point: Point, equations: Sequence[Equation]) -> bool:
        real = all(one.at(point) is not None for one in self.target.equations)
        return real and is_general(point, equations, self._spared)

    def support_in(self, model: Model) -> Support | None:
        """The facts of a model that the target rests on, if it holds at fresh points of theirs too."""
        needed = self.needed(model)
        if needed is not None and (support := self.confirmed(needed)):
            return support
        facts = core(model.facts, self.target)
        if facts == needed or len(facts) > 8 or not (support := self.confirmed(facts)):
            return None
        for fact in reversed(facts):
            support = self.confirmed([x for x in support.facts if x is not fact]) or support
        return support

    def needed(self, model: Model) -> list[Fact] | None:
        """Where a line follows, its gradient is a combination of those of the facts that it follows from."""
        rows = [(fact, one) for fact in model.facts for one in fact.equations if not one.is_identity]
        claims = equations_of([self.target])
        state = System([one for _, one in rows] + claims).linearised(model.point)
        if state is None or not rows or not claims:
            return None
        jacobian = state[2] / (np.linalg.norm(state[2], axis=1)[:, None] + 1e-300)
        ours, theirs = jacobian[: len(rows)].T, jacobian[len(rows) :].T

        def used_of(facts: Sequence[Fact]) -> list[Fact] | None:
            chosen = ours * np.array([fact in facts for fact, _ in rows])
            weights = np.linalg.lstsq(chosen, theirs, rcond=1e-9)[0]
            if np.abs(chosen @ weights - theirs).max() > 1e-5:
                return None
            used = np.abs(weights).max(axis=1) > 1e-7
            return list(dict.fromkeys(fact for (fact, _), is_used in zip(rows, used, strict=True) if is_used))

        found = used_of(model.facts)
        # Facts of several equations may repeat what others say.
        for fact in reversed(found) if found and any(len(x.equations) > 1 for x in found) else ():
            found = used_of([x for x in found or () if x is not fact]) or found
        return found

    def holds_on_a_branch(self, facts: Sequence[Fact]) -> bool:
        """Whether it holds on a whole sheet of the facts' solutions, as x = -√y does on those of x² = y."""
        equations = equations_of(_as_written(facts))
        names = self.target.names.union(*(fact.names for fact in facts))
        for seed in range(30, 38):
            start = {
                x: value * (-1 if drawn(x, -seed) < 0.45 else 1 + seed % 2)
                for x, value in started(names, seed).items()
            }
            point = instance([*equations, *self.target.equations], start, seed) if seed < 34 else start
            nearby = point and {x: value + 0.02 * drawn(x, seed + 50) for x, value in point.items()}
            point = System(equations).projected(nearby) if nearby and equations else nearby
            if point and is_general(point, [*equations, *self.target.equations]) and self.target.holds(point):
                return True
        return False

    def confirmed(self, facts: Sequence[Fact]) -> Support | None:
        """It must hold at three points. One at which it fails is excused only by more negative letters."""
        equations = equations_of(_as_written(facts))
        names = self.target.names.union(*(fact.names for fact in facts))
        holding: list[tuple[int, Point]] = []
        failing: list[int] = []
        for seed in range(10, 22):
            start = made_real(self.target.equations, started(names, seed), seed)
            point = instance(equations, start, seed) if equations else start
            if point is None or not self._is_good(point, equations):
                continue
            oddness = sum((value < 0) + (abs(value) > 1.57) for value in point.values())
            if self.target.holds(point):
                holding.append((oddness, point))
            else:
                failing.append(oddness)
            if len(holding) >= 3 or len(failing) > 3 + len(holding):
                break
        if len(holding) < (3 if failing else 2):
            return None
        least, point = min(holding, key=lambda found: found[0])
        if self._forces_constants(facts, point):
            return None
        return Support(tuple(facts), point) if all(oddness > least for oddness in failing) else None

    def _forces_constants(self, facts: Sequence[Fact], point: Point) -> bool:
        """A line's derivative only says what the rates are, unless a letter was wrongly held constant."""
        derived = equations_of([fact for fact in facts if fact.how])
        if not derived or not any("(" in name for name in self.target.names):
            return False
        system = System(derived)
        state = system.linearised(point)
        rates = [k for k, name in enumerate(system.names) if "(" in name]
        if state is None or not rates:
            return True
        return bool(np.linalg.matrix_rank(state[2][:, rates], 1e-8) < np.linalg.matrix_rank(state[2], 1e-8))


def _as_written(facts: Sequence[Fact]) -> list[Fact]:
    return sorted(facts, key=lambda fact: -1 if fact.line is None else fact.line)
