"""Every theorem of every topic is proved, and no false mutant of it is."""

import random
import time

import pytest

from sphaerica.derivations.proof.exact import Exact
from sphaerica.derivations.proof.model import model
from sphaerica.derivations.proof.mutants import random_mutant
from sphaerica.derivations.proof.prover import goals
from sphaerica.derivations.proof.verdict import Undecided
from sphaerica.derivations.topics import all_topics

THEOREMS = [pytest.param(x, id=f"{topic.name}.{x.name}") for topic in all_topics() for x in topic.theorems]
FALSE_MUTANTS_PER_CLAIM = 1


def is_false(goal):
    gaps = (instance.sides(goal.lhs, goal.rhs)[2] for instance in model(goal.setting).instances(12))
    return any(gap < 0 or (gap > 0 and not goal.inequality) for gap in gaps)


def false_goals(claim, setting, chance):
    symbols = sorted(claim.lhs.free_symbols | claim.rhs.free_symbols, key=str)
    for _ in range(40):
        try:
            mutant = random_mutant(claim, symbols, chance)
            found = next(filter(is_false, goals(mutant, setting, Exact(time.process_time() + 0.5))), None)
        except (
            Undecided,
            TypeError,
            ValueError,
        ):  # SymPy refuses some mutants, such as a comparison with 1/0
            continue
        if found:
            yield found


@pytest.mark.parametrize("theorem", THEOREMS)
def test_proved_and_its_false_mutants_are_not(theorem):
    """The mutants go to the exact reduction alone, so that the numeric look cannot hide a flaw in it."""
    assert theorem.verdict.proved, theorem.verdict
    chance, tried = random.Random(theorem.name), 0
    for claim in theorem.claims:
        for _, goal in zip(
            range(FALSE_MUTANTS_PER_CLAIM), false_goals(claim, theorem.setting, chance), strict=False
        ):
            tried += 1
            try:
                assert not goal.reduces(Exact(time.process_time() + 0.25)), goal
            except Undecided:
                continue
    assert tried, "no mutant is false, so the theorem says nothing"
