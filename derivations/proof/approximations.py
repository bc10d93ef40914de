"""Approximations that do not say which quantity is small, or how closely they hold.

Every term that is written has to be right. The verdict names the quantity and the point that it is about.
"""

import itertools
import time
from collections.abc import Iterator

import sympy
from sympy import Expr, S, Symbol, oo
from sympy.core.relational import Relational

from ..language.claims import Asymptotic, Claim, approximately
from ..language.setting import Setting
from .analysis.limits import is_negligible
from .exact import Exact
from .facts import Facts
from .memory import remembered
from .orders import agreement, written_order
from .verdict import Verdict, reworded

_MOST_TOGETHER = 4
_SELDOM_SMALL = "abcnprGR"
_UNSAID = "it is not exact; name the small quantity and the order, as in `2 in x`"


def candidates(claim: Relational, setting: Setting) -> Iterator[tuple[Symbol, ...]]:
    """The symbols that could be small, singly and then together. Those of a written series come first."""
    reaching = [x for x in _letters(claim, setting) if _reaches(setting, x, S.Zero)]
    yield from sorted(
        ((x,) for x in reaching),
        key=lambda small: (-(written_order(claim, small) or 0), small[0].name[0] in _SELDOM_SMALL),
    )
    # Beside powers of x, the a of cos a is no small quantity.
    for side in (claim.rhs, claim.lhs):
        if any(side.has(x) and side.is_polynomial(x) for x in reaching):
            reaching = [x for x in reaching if side.is_polynomial(x)]
            break
    for count in range(2, len(reaching) + 1) if len(reaching) <= _MOST_TOGETHER else [len(reaching)]:
        yield from itertools.combinations(reaching, count)


def _letters(claim: Relational, setting: Setting) -> list[Symbol]:
    return sorted((claim.lhs.free_symbols | claim.rhs.free_symbols) & setting.ranges.keys(), key=str)


def _reaches(setting: Setting, x: Symbol, point: Expr) -> bool:
    ends = setting.ranges[x]
    return bool(point.free_symbols or ends.low <= point <= ends.high) and (
        point.is_infinite or not x.is_integer
    )


def to_some_order(claim: Relational, setting: Setting, small: tuple[Symbol, ...], deadline: float) -> Verdict:
    if verdict := _within(claim, setting, deadline, share=2):
        return reworded(verdict, "exactly")
    if small:
        return _for_small(claim, setting, small, deadline)
    verdicts = []
    for reading in _readings(claim, setting):
        if isinstance(reading, Asymptotic):
            verdicts.append(_within(reading, setting, deadline))
        else:
            verdicts.append(_for_small(claim, setting, reading, deadline))
        if verdicts[-1].proved:
            return verdicts[-1]

    # With no sign of what is meant, a point other than 0 is tried only where 0 makes no sense.
    refuted = next((verdict for verdict in verdicts if verdict.witness), None)
    for x, point in itertools.product(_letters(claim, setting), (oo, S.One)):
        singular = claim.lhs.xreplace({x: 0}).has(sympy.zoo, S.NaN, oo, -oo)
        natural = singular or not _reaches(setting, x, S.Zero) or claim.lhs.has(sympy.factorial, sympy.gamma)
        if _reaches(setting, x, point) and claim.rhs != 0 and (point is oo or singular):
            verdict = _within(Asymptotic(claim.lhs, claim.rhs, x, point), setting, deadline)
            if verdict.proved and not natural:
                return Verdict("undecided", f"it holds for large {x}, and not for small; say which is meant")
            if verdict.proved:
                return verdict
            if natural and verdict.witness and refuted is None and point is oo:
                refuted, verdicts = verdict, [*verdicts, verdict]
    written = any(written_order(claim, (x,)) for x in _letters(claim, setting))
    if (
        refuted is not None
        and (written or len(_letters(claim, setting)) == 1 or all(x.witness for x in verdicts))
        and (verdicts[0].witness or not any(_reaches(setting, x, S.Zero) for x in _letters(claim, setting)))
    ):
        return refuted
    return Verdict("undecided", _UNSAID)


def _within(claim: Claim, setting: Setting, deadline: float, share: int = 1) -> Verdict:
    return remembered(claim, setting, max(0.0, deadline - time.process_time()) / share)


def _readings(claim: Relational, setting: Setting) -> Iterator[Asymptotic | tuple[Symbol, ...]]:
    """Powers of x − c speak of the point c, and powers of 1/x alone of infinity."""
    later = []
    for x in _letters(claim, setting):
        for centre in _centres(claim.rhs, x):
            if _reaches(setting, x, centre):
                yield Asymptotic(claim.lhs, claim.rhs, x, centre)
        powers = [term.as_coeff_exponent(x) for term in sympy.Add.make_args(sympy.expand_mul(claim.rhs))]
        exponents = [n for factor, n in powers if not factor.has(x) and n.is_Rational]
        if exponents and min(exponents) < 0 and _reaches(setting, x, oo):
            far = Asymptotic(claim.lhs, claim.rhs, x, oo)
            if len(_letters(claim, setting)) == 1 and not claim.lhs.xreplace({x: 0}).has(sympy.zoo, S.NaN):
                yield far
            else:
                later.append(far)
    choices = list(candidates(claim, setting))
    highest = written_order(claim, choices[0]) or 0 if choices else 0
    # In a written series, that the terms agree in some other letter says nothing.
    yield from (x for x in choices if x == choices[0] or len(x) > 1 or highest < 2 or written_order(claim, x))
    yield from later


def _centres(series: Expr, x: Symbol) -> list[Expr]:
    if not series.is_polynomial(x):
        return []
    brackets = [y for part in series.atoms(sympy.Pow, sympy.Mul) for y in part.args if y.is_Add and y.has(x)]
    linear = (y for y in sorted(brackets, key=sympy.default_sort_key) if y.diff(x) in (1, -1))
    centres = (-y.xreplace({x: 0}) / y.diff(x) for y in linear)
    return [c for c in dict.fromkeys(centres) if c != 0 and (c.is_number or c.is_Symbol)]


def _for_small(claim: Relational, setting: Setting, small: tuple[Symbol, ...], deadline: float) -> Verdict:
    """To the degree that is written, and at least to the first order."""
    written = written_order(claim, small)
    terms = None
    if written is None and len(small) == 1 and claim.rhs.has(*small):
        terms = _within(Asymptotic(claim.lhs, claim.rhs, small[0], S.Zero), setting, deadline)
        if terms.witness:
            return terms
    found = agreement(claim, setting, small, deadline)
    if found and found.order >= (written or 1):
        return found.verdict
    verdict = _within(approximately(claim.lhs, claim.rhs, small=small, order=written or 1), setting, deadline)
    if verdict.witness:
        has_pole = claim.rhs.xreplace({small[0]: 0}).has(sympy.zoo, S.NaN)
        return terms if terms and has_pole else verdict
    if len(small) == 1 and claim.rhs != 0:
        return terms or _within(Asymptotic(claim.lhs, claim.rhs, small[0], S.Zero), setting, deadline)
    # Two quantities of the second order agree to the first, whatever they are.
    return verdict if claim.rhs == 0 or written or not verdict else Verdict("undecided", _UNSAID)


def with_remainder(
    claim: Relational,
    setting: Setting,
    sizes: list[tuple[Expr, bool]],
    tends: tuple[Symbol, Expr] | None,
    deadline: float,
) -> Verdict:
    """The sides differ by O, or by o, of one of the sizes. Unless said, the point is where that is least."""
    facts = Facts(setting, Exact(deadline), generic=True)
    verdicts = []
    for size, little in sizes:
        x, power = size.as_base_exp()
        # A power series keeps the definitions as they are, where an expansion writes them all out.
        if (
            x in setting.ranges
            and power.is_Integer
            and not little
            and not tends
            and setting.definitions
            and (
                verdict := _within(
                    approximately(claim.lhs, claim.rhs, small=x, order=max(0, int(power) - 1)),
                    setting,
                    deadline,
                )
            )
        ):
            return verdict
        where = tends or next(_points(facts, claim, size), None)
        if where is None:
            return Verdict(
                "undecided", f"it is not said which quantity the remainder {size} is about, or where it tends"
            )
        verdicts.append(_within(Asymptotic(claim.lhs, claim.rhs, *where, size, little), setting, deadline))
    return max(verdicts, key=lambda verdict: (verdict.proved, verdict.status == "undecided"))


def _points(facts: Facts, claim: Relational, size: Expr) -> Iterator[tuple[Symbol, Expr]]:
    setting = facts.setting
    letters = sorted(size.free_symbols & setting.ranges.keys(), key=str) or _letters(claim, setting)
    if not size.free_symbols and len(letters) > 1:
        return
    points = [(x, c) for x in letters for c in _centres(size, x) if size.xreplace({x: c}) == 0]
    points += [(x, point) for point in (S.Zero, oo) for x in letters]
    points = [(x, point) for x, point in points if _reaches(setting, x, point)]
    terms = [term for term in sympy.Add.make_args(sympy.expand_mul(claim.rhs)) if term != 0]
    for test, larger in ((all, terms), (any, terms), (all, [S.One])):
        yield from (
            at for at in points if larger and test(is_negligible(facts, size, y, *at) for y in larger)
        )
    yield from points
