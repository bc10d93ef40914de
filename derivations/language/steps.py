"""The working of a theorem: its steps, each with a few words of why, and each proved in its setting.

One step to a line, as `formula -- why`. A line that is indented further goes on from the one above.

    let u = vector(0, 0, 1)     -- a letter for the steps to use
    free x in (0, pi)           -- or a variable
    sin(2*x) = 2*sin(x)*cos(x)  -- an equation, or a chain of them; <= and >= too
    sin(x) = x + O(x**3)        -- an approximation, here through the second order

With `observations`, total(p*a*b) is Gauss's bracket [pab], and mean(...) the mean value over their errors.
"""

import ast
import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from ..proof import Verdict
from ..proof.memory import remembered
from .claims import Claim, approximately
from .formulas import Latex, Text, parsed, value_of
from .observations import Observations
from .setting import Setting, reals

_RELATIONS = {"=": sympy.Eq, "<=": sympy.Le, ">=": sympy.Ge}
_SIGNS = {Text: {"<=": "≤", ">=": "≥", "in": "∈"}, Latex: {"<=": r"\le", ">=": r"\ge", "in": r"\in"}}
_SEPARATOR = re.compile(r"(<=|>=|=|\bin\b)")


@dataclass(frozen=True, eq=False)
class Line:
    """A formula as its author wrote it, and why."""

    formula: str
    why: str

    @property
    def text(self) -> str:
        return self._printed(Text())

    @property
    def latex(self) -> str:
        return self._printed(Latex())

    def _printed(self, printer: Text) -> str:
        signs = _SIGNS[type(printer)]
        parts = enumerate(_SEPARATOR.split(self.formula))
        text = " ".join(signs.get(part, part) if k % 2 else printer(parsed(part)) for k, part in parts)
        return re.sub(r"\\mathrm\{oo\}|\boo\b", r"\\infty" if isinstance(printer, Latex) else "∞", text)


@dataclass(frozen=True, eq=False)
class Step(Line):
    claims: tuple[Claim, ...] = field(repr=False)
    setting: Setting = field(repr=False)

    @cached_property
    def verdict(self) -> Verdict:
        """That of the first claim that is not proved, if there is one."""
        for claim in self.claims:
            if not (verdict := remembered(claim, self.setting)).proved:
                break
        return verdict


class Working(NamedTuple):
    notation: tuple[Line, ...]  # the letters that the steps bring in
    steps: tuple[Step, ...]


def read_working(text: str, setting: Setting, observations: Observations | None = None) -> Working:
    """A step can add letters to the setting, and no assumption about those that it has."""
    notation, steps = [], []
    inline: dict[str, Any] = {"total": observations.total, "mean": observations.mean} if observations else {}
    for formula, why in _lines(text):
        names = {"oo": sympy.oo, **setting.symbols, **inline}
        if not (new := re.fullmatch(r"(let|free) (\w+) (?:=|in) (.*)", formula)):
            steps.append(Step(formula, why, tuple(_claims(formula, names)), setting))
            continue
        word, name, rest = new.groups()
        if name in names:
            raise ValueError(f"{name} is already bound in the setting '{setting.name}'")
        notation.append(Line(formula.removeprefix(word).removesuffix("in (-oo, oo)").strip(), why))
        if word == "free":
            low, high = (value_of(end, names) for end in getattr(parsed(rest), "elts", ()))
            setting = setting.free(*reals(name), low=low, high=high)
        elif isinstance(value := value_of(parsed(rest), names), sympy.MatrixBase) or observations:
            inline[name] = value  # a setting holds no vectors, and a sum has to see the columns in its term
        else:
            setting = setting.let(reals(name)[0], value)
    return Working(tuple(notation), tuple(steps))


def _lines(text: str) -> Iterator[tuple[str, str]]:
    for line in filter(None, re.split(r"\n(?=\S)", textwrap.dedent(text).strip())):
        formula, _, why = " ".join(line.split()).partition(" -- ")
        if not why:
            raise ValueError(f"the step {formula!r} does not say why; add a few words after ' -- '")
        yield formula, why


def _claims(formula: str, names: Mapping[str, Any]) -> Iterator[Claim]:
    parts = _SEPARATOR.split(formula)
    if len(parts) < 3 or "in" in parts:
        raise ValueError(f"the step {formula!r} claims nothing; join its sides with =, <= or >=")
    for relation, (left, right) in zip(parts[1::2], pairwise(map(parsed, parts[::2])), strict=True):
        (left, dropped_left), (right, dropped) = _truncated(left, names), _truncated(right, names)
        if dropped_left and not dropped:
            raise ValueError(f"in the step {formula!r}, every side after one with O(...) needs it too")
        for lhs, rhs in zip(*(_components(value_of(side, names)) for side in (left, right)), strict=True):
            if dropped and relation == "=":
                yield approximately(lhs, rhs, small=dropped[0], order=dropped[1] - 1)
            elif dropped:
                raise ValueError(f"the step {formula!r} has O(...) in an inequality")
            else:
                yield _RELATIONS[relation](lhs, rhs, evaluate=False)


def _components(value: Any) -> list[Any]:
    return list(value) if isinstance(value, sympy.MatrixBase) else [value]


def _truncated(side: ast.expr, names: Mapping[str, Any]) -> tuple[ast.expr, tuple[Any, int] | None]:
    """The side less a last term O(x**n), or O(x**n, y**n), with the small quantities and n."""
    match side:
        case ast.BinOp(left=kept, op=ast.Add(), right=ast.Call(func=ast.Name(id="O"), args=terms)):
            small, orders = zip(*(value_of(term, names).as_base_exp() for term in terms), strict=True)
            if len(set(orders)) > 1 or not orders[0].is_Integer or not all(x.is_Symbol for x in small):
                raise ValueError(f"{ast.unparse(side.right)} must hold one whole power of each small letter")
            return kept, (small, int(orders[0]))
    return side, None
