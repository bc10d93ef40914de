"""No entry passes for want of content: in its own setting, some one edit of it is refuted.

An entry would survive every edit if its premises contradicted each other, or if its order compared nothing.
One entry in 40 is tried; SPHAERICA_MUTATE_EVERY=1 tries them all.
"""

import math
import os
import random
from functools import partial

from sphaerica.derivations import books
from sphaerica.derivations.budget import run_all
from sphaerica.derivations.checking.edits import Editor
from sphaerica.derivations.checking.judging import judge
from sphaerica.derivations.notation.tokens import tokenize

EVERY = int(os.environ.get("SPHAERICA_MUTATE_EVERY", "40"))


def has_a_false_mutant(step):
    for link in step.corrected_parts or step.parts:
        edits = list(Editor(link.text, tokenize(link.text, step.context.names), link.symbols()).edits())
        for edit in random.Random(link.text).sample(edits, min(40, len(edits))):
            try:
                mutants = step.context.links(edit.text)
                if any(
                    judge(x, step.context, step.precision, 1).verdict.status == "refuted" for x in mutants
                ):
                    return True
            except (ValueError, TypeError):
                continue
    return False


def test_each_entry_has_a_mutant_that_is_refuted():
    sheets_apart = math.gcd(EVERY, 4)  # reading a worksheet takes longer than trying a few of its entries
    steps = [
        step
        for path in list(books.worksheets().values())[::sheets_apart]
        for step in books.read(path)[1]
        if step.book_line and step.parts
    ]
    steps = steps[:: EVERY // sheets_apart]
    found = run_all([partial(has_a_false_mutant, step) for step in steps], str, seconds=60)
    assert steps
    assert [
        (step.book, step.book_line, x) for step, x in zip(steps, found, strict=True) if x is not True
    ] == []
