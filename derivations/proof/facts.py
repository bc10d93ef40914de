"""What is true at every instance of a setting: that a quantity is positive, or that it is never zero.

The exact reduction speaks of open sets. A strict inequality has to hold at each point, and so does the side
condition of an integral or a limit. Samples serve here only to drop a false guess before it costs time.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import sympy
from flint import arb
from sympy import Expr, Symbol
from sympy.core.relational import Relational

from ..language import functions
from ..language.setting import NoInstance, Setting
from . import bounding, shapes, special
from .balls import Instance, enclosure
from .exact import Exact
from .model import model
from .reduction import plainer
from .unknowns import Unknown
from .verdict import Split, Undecided

_SAMPLES, _DRAWS, _DEEPEST = 10, 150, 11
_SECONDS_FOR_A_SIDE_QUESTION = 0.5
_NEVER_ZERO = (sympy.exp, sympy.cosh, sympy.sech, sympy.erfc, sympy.elliptic_k)
# Each has the sign of its argument.
_ODD = (sympy.sinh, sympy.tanh, sympy.atan, sympy.asin, sympy.asinh, sympy.atanh, sympy.erf, functions.cbrt)


class Facts:
    """Each answer that is True is proved, wherever the quantity is real. The edges are left out."""

    def __init__(self, setting: Setting, exact: Exact, depth: int = 0, *, generic: bool = False) -> None:
        self.setting, self.exact = setting, exact
        self.depth = depth  # 0 for side questions, 1 for a claim, and more for the steps of a search
        self.generic = generic  # whether isolated values of real parameters can be left to continuity
        self._answers: dict[tuple[str, Expr], bool] = {}

    def deeper(self, setting: Setting) -> "Facts":
        return Facts(setting, self.exact, self.depth + 1)

    def shallow(self, setting: Setting | None = None) -> "Facts":
        """Answers by the form and the exact reduction alone."""
        return Facts(setting or self.setting, self.exact, _DEEPEST)

    def given(self, *relations: Relational) -> "Facts":
        return self.deeper(self.setting.given(*relations))

    def between(self, symbol: Symbol, low: Expr, high: Expr) -> "Facts":
        """With a new parameter that lies strictly between two ends, of which the first is the lower."""
        gaps = [symbol - low] * (not low.is_infinite) + [high - symbol] * (not high.is_infinite)
        setting = self.setting.free(symbol).given(*map(shapes.positive, gaps))
        return Facts(setting, self.exact, self.depth, generic=self.generic)

    def new_symbol(self, stem: str, **assumptions: bool) -> Symbol:
        return Symbol(shapes.unused(self.setting, stem), real=True, **assumptions)

    def zero(self, expression: Expr) -> bool:
        if expression.is_Rational:
            return bool(expression == 0)
        if any(value > 0 or value < 0 for value in self.values(expression, 3)):
            return False
        try:
            if self.exact.equal(self.setting, expression):
                return True
            plain = special.normalised(self, expression)
            return plain != expression and self.exact.equal(self.setting, plain)
        except Undecided:
            self.exact.check_time()
            return False

    def nonnegative(self, expression: Expr) -> bool:
        return self._answer(self._nonnegative, expression, lambda value: value < 0)

    def positive(self, expression: Expr) -> bool:
        return self._answer(self._positive, expression, lambda value: value <= 0)

    def nonzero(self, expression: Expr) -> bool:
        return self._answer(self._nonzero, expression, arb.is_zero)

    def holds(self, relation: Relational) -> bool:
        """For a relation with 0 on its right."""
        tests = {">": self.positive, ">=": self.nonnegative, "!=": self.nonzero, "==": self.zero}
        return tests[relation.rel_op](relation.lhs)

    def is_smooth(self, expression: Expr, x: Symbol) -> bool:
        return all(map(self.holds, shapes.smoothness(expression, x)))

    def require(self, relation: Relational, subject: str) -> None:
        """Go on only in the case in which a relation with 0 on its right holds."""
        gap = relation.lhs
        if self.holds(relation):
            return
        if relation.rel_op == "!=" and not self.zero(gap):
            self.require_nonzero(gap)
        elif relation.rel_op == "!=" or not relation.func(self.sign(gap), 0):
            if not gap.free_symbols:
                raise Undecided(f"{subject} was not shown to have a value")
            wanted = f"{gap} {relation.rel_op.replace('!=', '≠')} 0"
            raise Undecided(f"the prover can work out {subject} only where {wanted}; assume so")

    def require_positive(self, gap: Expr, subject: str) -> None:
        self.require(shapes.positive(gap), subject)

    def require_defined(self, expression: Expr, about: Symbol | None = None) -> None:
        """That a formula of our own making has a value throughout, or as far as one symbol bears on it."""
        relations = list(shapes.domain(expression))
        for call in special.unbound(expression, sympy.Pow, sympy.gamma, sympy.factorial, sympy.polygamma):
            if not call.is_Pow:
                argument = call.args[-1] + int(isinstance(call, sympy.factorial))
                if not (self.generic and special.is_seldom_whole(argument)) and not self._is_never_whole(
                    argument
                ):
                    relations.append(shapes.positive(argument))
            elif not call.exp.is_integer and not call.exp.is_Rational and not self.nonnegative(call.base):
                relations.append(shapes.positive(call.base))
            elif not call.exp.is_Rational and not self.nonnegative(call.exp):
                relations.append(shapes.nonzero(call.base))
        for relation in dict.fromkeys(relations):
            if about is None or relation.has(about):
                self.require(relation, "this")

    def require_nonzero(self, expression: Expr) -> None:
        """Go on only in the case in which it is never zero. The other case is decided apart."""
        if self.generic and self._is_seldom_zero(expression):
            return
        if not self.nonzero(expression):
            if self.zero(expression):
                raise Undecided("a divisor is zero")
            top = sympy.numer(sympy.together(expression))
            cases = shapes.nonzero(top), shapes.zero(top)
            raise Split(f"the answer depends on whether {top} is 0", *cases)

    def _is_seldom_zero(self, expression: Expr) -> bool:
        if self.setting.equations or shapes.may_jump(self.setting, expression):
            return False
        if expression.is_Mul:
            return all(self._is_seldom_zero(x) or self.nonzero(x) for x in expression.args)
        if expression.is_Pow and expression.exp.is_Rational:
            return self._is_seldom_zero(expression.base)
        if isinstance(expression, sympy.sin | sympy.cos):
            angle = expression.args[0]
            slopes = (
                angle.diff(x)
                for x in angle.free_symbols
                if x in self.setting.ranges
                and not x.is_integer
                and angle.is_polynomial(x)
                and not angle.diff(x).has(x)
            )
            if not angle.free_symbols & self.setting.defined.keys() and any(map(self.nonzero, slopes)):
                return True
        real = (x for x in expression.free_symbols if x in self.setting.ranges and not x.is_integer)
        if (
            expression.is_polynomial()
            and not expression.free_symbols & self.setting.defined.keys()
            and any(sympy.LC(expression, x).is_number and sympy.degree(expression, x) > 0 for x in real)
        ):
            return True
        try:
            return not self.exact.vanishes(self.setting, expression)
        except Undecided:
            return False

    def sign(self, expression: Expr) -> int:
        """1, 0 or -1. Where it changes, each case is decided apart."""
        if expression.is_Rational:
            return int(sympy.sign(expression))
        if self.positive(expression):
            return 1
        if self.positive(-expression):
            return -1
        if self.zero(expression):
            return 0
        gap = _of_the_same_sign(expression)
        cases = shapes.positive(gap), shapes.positive(-gap), shapes.zero(gap)
        raise Split(f"the answer depends on the sign of {gap}", *cases)

    @cached_property
    def samples(self) -> list[Instance]:
        return list(model(self.setting).instances(_SAMPLES, draws=_DRAWS))

    def values(self, expression: Expr, count: int = _SAMPLES) -> Iterator[arb]:
        """Balls round its values at some instances."""
        if not expression.has(*shapes.BINDERS):
            try:
                yield from (instance.ball(expression) for instance in self.samples[:count])
            except Undecided:
                return

    def _answer(self, method: Callable[[Expr], bool], expression: Expr, fails: Callable[[arb], bool]) -> bool:
        if expression.is_Rational:
            return not fails(arb(int(sympy.sign(expression))))
        key = (method.__name__, expression)
        if key not in self._answers:
            self.exact.check_time()
            self._answers[key] = False  # which also ends a circle of questions
            if not (expression.has(sympy.zoo, sympy.nan) or any(map(fails, self.values(expression)))):
                self._answers[key] = method(expression)
        return self._answers[key]

    def _constant_sign(self, expression: Expr) -> int | None:
        if self.setting.parameters_of(expression) or shapes.holds_any(self.setting, (Unknown,), expression):
            return None
        value = enclosure(expression, self.setting.defined)
        return 1 if value > 0 else -1 if value < 0 else None

    def _plainer(self, expression: Expr) -> Expr:
        """An expression of the same sign at every instance. It is the same one if none is simpler."""
        if expression in self.setting.defined:
            return self.setting.defined[expression]
        if (
            not expression.is_Pow
            and not isinstance(expression, _ODD + _NEVER_ZERO)
            and (plain := plainer(expression)) is not None
        ):
            return plain
        return _of_the_same_sign(expression)

    def _reduces(self, expression: Expr) -> bool:
        try:
            return self.exact.nonnegative(self.setting, expression)
        except Undecided:
            self.exact.check_time()
            return False

    def _nonnegative(self, expression: Expr) -> bool:
        if (sign := self._constant_sign(expression)) is not None:
            return sign > 0
        if self._reduces(expression) or self._by_form(expression, self.nonnegative):
            return True
        if (plain := self._plainer(expression)) != expression and self.nonnegative(plain):
            return True
        if expression.is_Add and all(map(self.nonnegative, expression.args)):
            return True
        if any(self.zero(expression - known) for known in self._known_positive if not known.is_polynomial()):
            return True
        return self._searched(expression, strict=False)

    def _positive(self, expression: Expr) -> bool:
        if (sign := self._constant_sign(expression)) is not None:
            return sign > 0
        if expression in self._known_positive or self._by_form(expression, self.positive):
            return True
        if (plain := self._plainer(expression)) != expression and self.positive(plain):
            return True
        if self._is_excluded(expression) and self.nonnegative(expression):
            return True
        if (
            expression.is_Add
            and all(map(self.nonnegative, expression.args))
            and any(map(self.positive, expression.args))
        ):
            return True
        if self._exceeds_something_positive(expression):
            return True
        return self._searched(expression, strict=True)

    def _searched(self, expression: Expr, *, strict: bool) -> bool:
        """A side question gets a slice of the time, since cases can be taken if it goes unanswered."""
        if self.depth:
            return self.depth < _DEEPEST and bounding.holds(self, expression, strict=strict)
        brief = Exact(min(self.exact.deadline, time.process_time() + _SECONDS_FOR_A_SIDE_QUESTION))
        try:
            return bounding.holds(Facts(self.setting, brief, 1), expression, strict=strict)
        except Undecided:
            self.exact.check_time()
            return False

    def _by_form(self, expression: Expr, test: Callable[[Expr], bool]) -> bool:
        """`test` is `positive` or `nonnegative`, and a product passes it if its signed factors do."""
        if isinstance(expression, _NEVER_ZERO):
            return True
        if isinstance(expression, sympy.Max | sympy.Min):
            return (any if isinstance(expression, sympy.Max) else all)(map(test, expression.args))
        if isinstance(expression, sympy.gamma | sympy.factorial):
            return self.positive(expression.args[0] + int(isinstance(expression, sympy.factorial)))
        if isinstance(expression, sympy.Abs) or (expression.is_Pow and expression.exp.is_even):
            return test == self.nonnegative or self.nonzero(expression)
        if expression.is_Pow:
            return test(expression.base)
        if not expression.is_Mul:
            return False
        sign = 1
        for factor in expression.args:
            if not test(factor):
                if not test(-factor) or -factor == expression:
                    return False
                sign = -sign
        return sign > 0

    @cached_property
    def _known_positive(self) -> list[Expr]:
        parameters = self.setting.parameters
        lows = [p.symbol - p.low for p in parameters if p.low.is_finite]
        return [*self.setting.conditions, *lows, *(p.high - p.symbol for p in parameters if p.high.is_finite)]

    def _exceeds_something_positive(self, expression: Expr) -> bool:
        """Between continuous quantities, ≥ holds at every point once it holds on every open set."""
        if shapes.may_jump(self.setting, expression):
            return False
        reach = self.setting.parameters_of(expression)
        known = [x for x in self._known_positive if self.setting.parameters_of(x) & reach]
        known += [x**2 for x in (*known, *self.setting.exclusions) if self.setting.parameters_of(x) & reach]
        known = [x for x in known if not shapes.may_jump(self.setting, x)]
        for least in (sympy.S.One, *known):
            for spare in (expression - least, expression - least / 1024):
                if not any(value < 0 for value in self.values(spare)) and self._reduces(spare):
                    return True
        return False

    def _nonzero(self, expression: Expr) -> bool:
        if self._constant_sign(expression) is not None or self._is_excluded(expression):
            return True
        if (plain := self._plainer(expression)) != expression and self.nonzero(plain):
            return True
        if (
            expression.is_Add
            and (factored := _factored(expression)) != expression
            and not factored.is_Add
            and self.nonzero(factored)
        ):
            return True
        signs = {value > 0 for value in self.values(expression) if value > 0 or value < 0}
        tried: Iterable[bool] = signs if len(signs) == 1 else () if signs else (True, False)
        return any(self.positive(expression if above else -expression) for above in tried)

    def _is_excluded(self, expression: Expr) -> bool:
        """Whether its form, or a condition of the setting, keeps it from zero."""
        if isinstance(expression, (*_NEVER_ZERO, sympy.gamma, sympy.factorial)) or expression.is_odd:
            return True
        if _key(expression) in self._nonzero_factors:
            return True
        if expression.is_Mul:
            return all(map(self.nonzero, expression.args))
        if expression.is_Pow:
            return bool(expression.exp.is_negative) or self.nonzero(expression.base)
        if isinstance(expression, sympy.Abs | sympy.sign):
            return self.nonzero(expression.args[0])
        if isinstance(expression, sympy.sin | sympy.cos | sympy.tan | sympy.cot):
            shifted = isinstance(expression, sympy.cos | sympy.cot)
            return self._is_never_whole(
                sympy.expand(expression.args[0] / sympy.pi) + sympy.Rational(int(shifted), 2)
            )
        return False

    def _is_never_whole(self, number: Expr) -> bool:
        value = next((value for value in self.values(number) if value.is_finite()), None)
        if value is None:
            return False
        whole = math.floor(float(value))
        gaps = (number - whole, whole + 1 - number)
        return all(self.positive(gap) or self.positive(sympy.expand(gap * sympy.pi)) for gap in gaps)

    @cached_property
    def _nonzero_factors(self) -> set[Expr]:
        found = set()
        for known in (*self._known_positive, *self.setting.exclusions):
            for factor in (known, *sympy.Mul.make_args(_factored(known))):
                found |= {_key(factor.base if factor.is_Pow and factor.exp.is_Rational else factor)}
        return found

    def is_empty(self) -> bool:
        """True if the setting is proved to have no instance."""
        if self.samples:
            return False
        setting = replace(self.setting, edges=())
        if model(setting).is_plainly_empty:
            return True
        for gap in setting.exclusions:
            if self.deeper(replace(setting, exclusions=())).zero(gap):
                return True
        for k, gap in reversed(list(enumerate(setting.conditions))):
            others = replace(setting, conditions=setting.conditions[:k] + setting.conditions[k + 1 :])
            # With the others alone there may be no instance either, and then no sample guides a search.
            facts = self.deeper(others)
            if facts.nonnegative(-gap) if facts.samples else facts._reduces(-gap):
                return True
        return any(self.deeper(replace(setting, equations=())).nonzero(x) for x in setting.equations)

    def under(self, relation: Relational, test: Callable[["Facts"], bool]) -> bool:
        """Whether a test is passed wherever a relation holds, which may be nowhere."""
        try:
            facts = self.given(relation)
        except NoInstance:
            return True
        return test(facts) if facts.samples else facts.is_empty()


def _factored(expression: Expr) -> Expr:
    return sympy.factor(expression) if expression.is_Add and sympy.count_ops(expression) < 150 else expression


def _key(expression: Expr) -> Expr:
    """The same for any two multiples of one expression, as far as their forms show."""
    primitive = expression.as_content_primitive()[1]
    return -primitive if primitive.could_extract_minus_sign() else primitive


def _of_the_same_sign(expression: Expr) -> Expr:
    if isinstance(expression, _ODD):
        return expression.args[0]
    if isinstance(expression, sympy.acos):
        return 1 - expression.args[0]
    terms = expression.as_coefficients_dict().items()
    if all(isinstance(x, sympy.log) and len(x.args) == 1 and n.is_Rational for x, n in terms):
        common = math.lcm(*(n.q for _, n in terms))
        if all(abs(n * common) <= 16 for _, n in terms):
            above = sympy.Mul(*(x.args[0] ** (n * common) for x, n in terms if n > 0))
            return above - sympy.Mul(*(x.args[0] ** (-n * common) for x, n in terms if n < 0))
    return expression
