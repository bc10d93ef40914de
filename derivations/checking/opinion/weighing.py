"""Whether the values of a formula contradict the verdict on it."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from sympy import Symbol
from sympy.core.function import AppliedUndef

from ...language.setting import Setting
from ...notation import numerals
from ...notation.letters import AXES, letter
from ...notation.parsing import Link
from ...notation.syntax import Node
from ...proof import Verdict
from ...proof.prover import instances
from ...proof.verdict import Undecided
from ..claims import Precision, has_two_signs
from ..context import Context
from .arithmetic import entries
from .evaluating import Evaluator, Place, variable_of
from .points import NoOpinion, Point, exactly, middle, mp

_DIGITS, _TOLERANCE = 40, 1e-9
_FAILURES = (NoOpinion, Undecided, ArithmeticError, ValueError, TypeError, LookupError, mp.NoConvergence)
_ORDINALS = ("zeroth", "first", "second", "third", "fourth", "fifth", "sixth")
_ORDER = re.compile(
    rf"(?:to order (\d+)|true to ({'|'.join(_ORDINALS)}) order)"
    r" in ([^\s,]+(?:, [^\s,]+)*?)(?:, first neglected.*)?"
)
_SLOW = ("derivative", "nabla", "differential", "slope", "limit", "big")


def objection(link: Link, context: Context, precision: Precision, verdict: Verdict) -> str:
    """What contradicts a proof or a refutation, or nothing. Where it cannot evaluate, it has no objection."""
    if context.columns or precision.in_the_mean:
        return ""
    with suppress(*_FAILURES), mp.workdps(_DIGITS):
        return _Weighing(link, context, precision).objection(verdict)
    return ""


class _Weighing:
    def __init__(self, link: Link, context: Context, precision: Precision) -> None:
        self._nodes = nodes = list(link.walk())
        for integral in [x for x in nodes if x[:2] == ("big", "integral") and len(x.parts) == 1][:1]:
            by = Node("symbol", variable_of(integral))
            link = link._replace(
                left=Node("derivative", "d", (link.left, by)), right=Node("derivative", "d", (link.right, by))
            )
        self._link, self._context = link, context
        has_tail = any(x.kind == "dots" or x.text in ("O", "o", "\\mathcal{O}") for x in nodes)
        self._is_exact = not (
            link.relation == "≈" or has_tail or precision.rounded or precision.order is not None
        )
        self._signs = (1, -1) if has_two_signs(link.left) or has_two_signs(link.right) else (1,)
        self._is_complex = Node("constant", "i") in nodes
        self._sizes: Mapping[str, Fraction] = {}
        symbols = list(map(context.symbol, self._letters()))
        symbols += [
            x
            for node in nodes
            if node.text in context.functions
            for x in context.functions[node.text].free_symbols
        ]
        self._setting: Setting = context.setting.for_only(*symbols).covering(*symbols)

    def _letters(self) -> list[str]:
        link = self._link
        letters = [*link.left.free_letters(), *link.right.free_letters()]
        letters += AXES * any(node.kind == "nabla" for node in self._nodes)
        for parts in (letter(node.text) for node in self._nodes if node.kind == "entry"):
            letters += [parts._replace(lower=f"{k}{parts.lower}").name for k in range(7)]
        return letters

    def objection(self, verdict: Verdict) -> str:
        if verdict.witness:
            parameters, gap = verdict.witness.parameters, abs(verdict.witness.difference)
            return self._to_a_witness(parameters, gap) if self._is_exact else ""
        order = _ORDER.fullmatch(verdict.reason)
        for point in self._points():
            with suppress(*_FAILURES):
                if order:
                    fault = self._to_an_order(
                        point, int(order[1] or _ORDINALS.index(order[2])), order[3].split(", ")
                    )
                elif self._is_exact or verdict.reason.startswith("exactly"):
                    fault = self._to_a_proof(point, mp.zero)
                else:
                    fault = self._to_a_proof(point, self._last_place()) if "digits" in verdict.reason else ""
                if fault:
                    return fault
        return ""

    def _points(self) -> Iterator[Point]:
        setting = self._setting
        if any(
            x.has(AppliedUndef) for x in (*setting.conditions, *setting.equations, *setting.defined.values())
        ):
            return
        ends = [x.parts[2:] for x in self._nodes if x.kind == "big" and x.text != "integral"]
        counts = {self._context.symbol(name) for parts in ends for end in parts for name in end.symbols()}
        counts -= set(self._context.setting.symbols.values())
        is_slow = any(node.kind in _SLOW for node in self._nodes)
        has_exceptions = self._link.relation not in "=≈" or any(x.is_integer for x in setting.ranges)
        count = 8 if has_exceptions else 1 if is_slow else 2
        for k, instance in enumerate(instances(setting, count if setting.parameters else 1)):
            try:
                with mp.workdps(3 * _DIGITS):  # so that a pole is still a pole
                    drawn = {} if setting.equations else instance.parameters
                    values = {x: drawn.get(x) or exactly(middle(instance.ball(x))) for x in setting.ranges}
            except NoOpinion:
                continue
            yield Point(setting, values | {x: Fraction(4 + k % 2) for x in counts & values.keys()})

    def _sides(self, point: Point, sign: int, digits: int) -> list[tuple[Any, Any]]:
        """Each pair of entries. A quarter of the digits go to each difference that is taken."""
        with mp.workdps(digits * (1 + any(node.kind in _SLOW for node in self._nodes))):
            step = Fraction(1, 2 ** (digits * 3 // 2))
            evaluator = Evaluator(self._context, point, sign, step, self._sizes, self._is_complex)
            left, right = (
                entries(evaluator.of(side, Place(point, {}))) for side in (self._link.left, self._link.right)
            )
        size = max(len(left), len(right))
        pairs = list(zip(*(side * size if side == [0] else side for side in (left, right)), strict=True))
        if not all(mp.isfinite(x) for pair in pairs for x in pair):
            raise NoOpinion
        return pairs

    def _steady(self, point: Point, sign: int, digits: int = _DIGITS) -> list[tuple[Any, Any]]:
        """The sides with twice the digits, if that changes neither."""
        rough, fine = (self._sides(point, sign, count) for count in (digits, 2 * digits))
        for (a, b), (x, y) in zip(rough, fine, strict=True):
            if abs(a - x) + abs(b - y) > 1e-3 * abs(x - y) + 1e-12 * (abs(x) + abs(y)):
                raise NoOpinion
        return fine

    def _fails(self, x: Any, y: Any, slack: Any) -> bool:
        margin = _TOLERANCE * (abs(x) + abs(y)) + 1e-20 + slack
        if self._link.relation in "=≈":
            return bool(abs(x - y) > margin)
        return self._link.relation != "≠" and bool((x - y if "<" in self._link.relation else y - x) > margin)

    def _to_a_proof(self, point: Point, slack: Any) -> str:
        failures = []
        for sign in self._signs:
            if any(self._fails(x, y, slack) for x, y in self._sides(point, sign, _DIGITS)):
                failures += [pair for pair in self._steady(point, sign) if self._fails(*pair, slack)][:1]
        needs_both = has_two_signs(self._link.left) and has_two_signs(self._link.right)
        if not failures or (len(failures) < len(self._signs) and not needs_both):
            return ""
        left, right = (mp.nstr(side, 10) for side in failures[0])
        return f"{self._where(point)}the left side is {left} and the right {right}"

    def _last_place(self) -> Any:
        places = [numerals.value(numerals.last_place(x.text)) for x in self._nodes if x.kind == "number"]
        return max(
            mp.mpf(value.numerator) / value.denominator * (mp.pi if is_angle else 1)
            for value, is_angle in places
        )

    def _to_an_order(self, point: Point, order: int, names: list[str]) -> str:
        """What is left over has to shrink faster than the last power that was proved."""
        small: list[Symbol] = [x for x in point.values if x.name in names]
        if len(small) < len(names) or len(self._signs) > 1 or order > 8:
            return ""
        near, nearer = (
            Point(point.setting, {**point.values, **{x: point.values[x] / 10**power for x in small}})
            for power in (6, 9)
        )
        digits = _DIGITS + 9 * order

        def shrinks(sides: Any) -> bool:
            first, second = (max(abs(x - y) for x, y in sides(at, 1, digits)) for at in (near, nearer))
            return bool(second <= first * mp.mpf(1000) ** -(order + 0.25) + mp.mpf(10) ** -(9 * order + 12))

        if shrinks(self._sides) or shrinks(self._steady):
            return ""
        return f"near {', '.join(names)} = 0 the sides differ by a term of order {order} or less"

    def _to_a_witness(self, parameters: Mapping[str, Fraction], gap: float) -> str:
        # The prover's examples of unknown functions, and the sides of a limit, are not among the parameters.
        unknown = any(
            x.kind in ("element", "limit")
            or (x.kind == "application" and x.text not in self._context.functions)
            for x in self._nodes
        )
        if unknown or self._link.relation in ("<", ">", "≠"):
            return ""
        values = {x: parameters[x.name] for x in self._setting.ranges if x.name in parameters}
        point, self._sizes = Point(self._setting, values), parameters

        def holds(x: Any, y: Any) -> bool:
            # The witness may show a difference too small for these digits, such as that of 1 + 10⁻⁹⁹ from 1.
            if self._link.relation == "=":
                return bool(abs(x - y) < _TOLERANCE * gap and gap > _TOLERANCE * (abs(x) + abs(y)))
            return self._fails(y, x, 0)

        if all(holds(*pair) for sign in self._signs for pair in self._sides(point, sign, _DIGITS)):
            return f"{self._where(point)}the formula holds as it was written"
        return ""

    def _where(self, point: Point) -> str:
        values = ", ".join(f"{x} = {float(value):.10g}" for x, value in point.values.items())
        return f"at {values} " if values else ""
