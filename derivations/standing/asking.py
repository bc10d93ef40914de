"""The questions that a standing puts to the prover, and the looks that spare it false ones."""

import math
import time
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

import sympy
from flint import arb
from sympy import Expr

from ..language.setting import Setting
from ..language.walking import parts_of, unfolded
from ..proof.balls import Instance
from ..proof.exact import Exact
from ..proof.model import model
from ..proof.verdict import Undecided
from . import forms
from .spans import Span, Spans, end

_SECONDS, _SECONDS_A_QUESTION, _MOST_PARTS = 12.0, 3.0, 220
_proved: set[tuple[Setting, Expr, str]] = set()  # kernels of one setting ask the same of it


def ball(instance: Instance, expression: Expr) -> arb:
    try:
        return instance.ball(expression)
    except (Undecided, KeyError):  # an iteration, or a function that has no ball
        return arb("nan")


@lru_cache(maxsize=64)
def spans_of(setting: Setting) -> Spans:
    known: dict[Expr, Span] = {p.symbol: (end(p.low), end(p.high)) for p in setting.parameters}
    return Spans(dict.fromkeys(setting.conditions, (Fraction(0), math.inf)) | known, setting.defined)


def is_seen_to_fail(setting: Setting, margin: Expr, relation: str = "≥") -> bool:
    """A look at some instances, to spare the prover what is false."""
    with suppress(Undecided):
        values = (ball(instance, margin) for instance in model(setting).instances(6))
        return any(x < 0 or (relation == "=" and x > 0) for x in values)
    return False


class Prover:
    """Every answer that is True has been proved. Our own kernels stay far within the limits of time."""

    def __init__(self) -> None:
        self._deadline = time.process_time() + _SECONDS

    @property
    def exact(self) -> Exact:
        return Exact(min(self._deadline, time.process_time() + _SECONDS_A_QUESTION))

    def is_nonnegative(self, setting: Setting, margin: Expr) -> bool:
        if spans_of(setting)(margin)[0] >= 0 or margin in setting.conditions:
            return True
        written = self._written(setting, margin)
        if written in setting.conditions or (written.is_Rational and written >= 0):
            return True
        one, rest = written.as_coeff_Add()
        top, bottom = sympy.fraction(rest**2)
        if one == 1 and spans_of(setting)(bottom - top)[0] >= 0 <= spans_of(setting)(bottom)[0]:
            return True  # a part of a vector is no longer than the vector
        return self._asked(setting, margin, written, "nonnegative")

    def is_zero(self, setting: Setting, gap: Expr) -> bool:
        return bool((written := self._written(setting, gap)) == 0) or self._asked(
            setting, gap, written, "equal"
        )

    def _written(self, setting: Setting, expression: Expr) -> Expr:
        return forms.meant(unfolded([expression], setting.defined))[0]

    def _asked(self, setting: Setting, expression: Expr, written: Expr, question: str) -> bool:
        # The prover splits a choice into its branches only where it sees the choice.
        branching = any(isinstance(part, sympy.Piecewise) for part in parts_of(written))
        key = (setting.for_only(expression), written if branching else expression, question)
        if key not in _proved and len(parts_of(written, *key[0].conditions)) <= _MOST_PARTS:
            with suppress(Undecided):
                _proved.update([key] if getattr(self.exact, question)(*key[:2]) else [])
        return key in _proved
