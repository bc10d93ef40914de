"""A kernel's standing: how much of it the tie to its setting proves."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product

import sympy
from sympy import Expr

from ..budget import Progress, run_all
from ..language.claims import Approximation, Claim, with_sides
from ..language.domains import Domain
from ..language.functions import Root, d
from ..language.kernel import Kernel
from ..language.setting import Setting
from ..language.theorem import Theorem, decide
from ..language.walking import parts_of, rebuilt, symbols_of, unfolded
from ..proof.balls import Instance
from ..proof.calculus import Calculus
from ..proof.model import model
from ..proof.prover import written_out
from ..proof.verdict import Undecided
from . import forms
from .asking import Prover, ball, is_seen_to_fail, spans_of
from .reach import Reach, Tied
from .record import UNSETTLED, Shortfall, Standing, on_part
from .region import Region
from .spans import end

_SECONDS = 60
_MOST_SIGNS = 4
_CALCULUS = (d, sympy.Derivative, sympy.Integral, sympy.Sum)


def settle(
    kernels: Iterable[Kernel], progress: Progress | None = None, proved: Container[Theorem] = ()
) -> None:
    """Work out the standings of many kernels, on every core. What is `proved` is not proved again."""
    waiting = [kernel for kernel in dict.fromkeys(kernels) if "standing" not in vars(kernel)]
    decide((theorem for kernel in waiting for theorem in kernel.theorems if theorem not in proved), progress)
    ties = {kernel: kernel.tie for kernel in waiting if kernel.tie}
    tasks = [partial(standing_of, kernel, proved) for kernel in ties]
    for (kernel, tie), found in zip(ties.items(), run_all(tasks, _none, seconds=_SECONDS), strict=True):
        vars(kernel)["standing"] = found or on_part(tie.setting.name, UNSETTLED, "")
    for kernel in waiting:
        vars(kernel)["standing"] = vars(kernel).get("standing") or standing_of(kernel, proved)


def _none(reason: str) -> Standing | None:
    return None


def standing_of(kernel: Kernel, proved: Container[Theorem]) -> Standing:
    if failed := next((x for x in kernel.theorems if x not in proved and not x.verdict.proved), None):
        return _refusal(failed, f"its claim {failed.name}")
    if (tie := kernel.tie) is None:
        return Standing("as written", "it is tied to no setting.")
    name = tie.setting.name
    real = _with_real_roots(kernel, tie)
    if real and real.verdict.status == "refuted":
        return _refusal(real, "with its odd roots real, as in its code, its claim")
    try:
        shortfall, loose = _Examination(
            kernel, tie, Prover(), real_roots=bool(real and real.verdict)
        ).findings()
    except (Undecided, RecursionError):
        shortfall, loose = UNSETTLED, []
    if len(loose) == len(kernel.trace.results):
        reason = f"no equation of its tie to the setting '{name}' bears on what it returns."
        return Standing("as written", reason, falls_short=True)
    if loose and not shortfall:
        shortfall = Shortfall("", None, f"its result {loose[0]} is right, since no equation bears on it")
    orders = sorted({_order(claim) for claim in tie.claims if isinstance(claim, Approximation)})
    order = f", as an approximation {orders[-1]}" if orders and _only_approximates(tie.claims) else ""
    if shortfall:
        return on_part(name, shortfall, order)
    if _restates(kernel, tie):
        return Standing("as written", f"the setting '{name}' defines it by this same formula.")
    where = "wherever it returns a number" if _regions(kernel)[0].guards else "over its whole domain"
    return Standing("proved", f"in the setting '{name}', {where}{order}.")


def _refusal(theorem: Theorem, subject: str) -> Standing:
    status = theorem.verdict.status
    return Standing("undecided" if status == "undecided" else "refuted", f"{subject} is {theorem.verdict}")


def _order(claim: Approximation) -> str:
    return f"to order {claim.order} in {', '.join(map(str, claim.small))}"


def _only_approximates(claims: Sequence[Claim]) -> bool:
    """An approximation of order 0 beside an equation is only the constant of an integration."""
    return all(isinstance(x, Approximation) for x in claims) or any(getattr(x, "order", 0) for x in claims)


def _with_real_roots(kernel: Kernel, tie: Theorem) -> Theorem | None:
    """The tie with odd roots as the code takes them, if one of them may be of a negative number."""
    setting, sides = tie.setting, [side for claim in tie.claims for side in (claim.lhs, claim.rhs)]
    spans = spans_of(setting)
    held = parts_of(*sides, *setting.for_only(*sides).defined.values(), *setting.conditions)
    if all(spans(part.base)[0] >= 0 for part in held if forms.is_odd_root(part)):
        return None
    real = _real_setting(setting)
    claims = [with_sides(claim, *forms.with_real_roots([claim.lhs, claim.rhs])) for claim in tie.claims]
    return Theorem(kernel.name, "", real, lambda: claims)


def _real_setting(setting: Setting) -> Setting:
    definitions = zip(setting.defined, forms.with_real_roots(list(setting.defined.values())), strict=True)
    conditions = tuple(forms.with_real_roots(setting.conditions))
    return replace(setting, definitions=tuple(definitions), conditions=conditions)


def _restates(kernel: Kernel, tie: Theorem) -> bool:
    """Whether `finds` is the kernel's own formula, in the same letters."""
    given = [tie.setting.adopt(x) for x in kernel.given]
    if not kernel.quantities_found or not all(x.is_Symbol for x in given):
        return False
    definitions = {symbol: value for symbol, value in tie.setting.definitions if symbol not in given}
    found = unfolded(map(tie.setting.adopt, kernel.quantities_found), definitions)
    returned = map(tie.setting.adopt, kernel.results_at(given))
    return forms.meant(found) == forms.meant(list(returned))


def _regions(kernel: Kernel) -> list[Region]:
    two_valued = {k: a.domain.limits for k, a in enumerate(kernel.arguments) if a.domain.only_ends}
    if len(two_valued) > _MOST_SIGNS:
        raise Undecided("too many signs")
    return [
        Region(kernel, dict(zip(two_valued, signs, strict=True))) for signs in product(*two_valued.values())
    ]


_written_out = lru_cache(maxsize=32)(written_out)


class _Examination:
    def __init__(self, kernel: Kernel, tie: Theorem, prover: Prover, *, real_roots: bool) -> None:
        self._kernel, self._prover = kernel, prover
        self._read = forms.with_real_roots if real_roots else list
        self._marks = [sympy.Symbol(f"result {k}", real=True) for k in range(len(kernel.trace.results))]
        given = [tie.setting.adopt(x) for x in kernel.given]
        found = [tie.setting.adopt(x) for x in kernel.quantities_found]
        self._claims = [] if found else list(kernel.claims_about(self._marks))
        found = found or [tie.setting.adopt(side) for x in self._claims for side in (x.lhs, x.rhs)]
        setting = _written_out(tie.setting).covering(*given, *(x for x in found if kernel.quantities_found))
        read = self._read
        setting = _real_setting(setting) if real_roots else setting
        wanted = setting.for_only(*given, *found)
        needs = forms.needs(*wanted.defined.values(), *read(given), *read(found), *wanted.conditions)
        if any(symbols_of(margin) & set(self._marks) for margin in needs):
            results = read([setting.adopt(x) for x in kernel.results_at(given)])
            needs = rebuilt(needs, dict(zip(self._marks, results, strict=True)))
        if any(isinstance(x, _CALCULUS) for x in parts_of(*given, *needs)):
            calculus = Calculus(setting, prover.exact)
            given, needs, setting = calculus.write_out(*given), calculus.write_out(*needs), calculus.setting
        self._setting = setting
        self._tied = Tied(setting, read(given), read(found), needs)

    def findings(self) -> tuple[Shortfall | None, list[str]]:
        """Where the proof stops short, and the results that no claim bears on."""
        known = [x for x in self._shortfalls() if x]
        return next((x for x in known if x.outside), known[0] if known else None), self._loose()

    def _shortfalls(self) -> Iterator[Shortfall | None]:
        for region in _regions(self._kernel):
            yield (short := Reach(self._kernel, self._tied, region, self._prover).shortfall())
            if short:
                return
            yield self._results_stray(region)
            yield self._not_real(region)

    def _loose(self) -> list[str]:
        """A result is held if it stands in an equation that does not hold whatever the result is."""
        equations = [x.lhs - x.rhs for x in self._claims if getattr(x, "rel_op", "==") == "=="]
        loose = []
        for mark, result in zip(
            self._marks if self._claims else (), self._kernel.trace.results, strict=False
        ):
            if not any(self._depends(gap, mark) for gap in equations if mark in symbols_of(gap)):
                loose.append(result.name)
        return loose

    def _depends(self, gap: Expr, mark: sympy.Symbol) -> bool:
        gap = self._setting.adopt(gap)
        if gap.has(*_CALCULUS, Root):
            return True
        for instance in model(self._setting.covering(gap)).instances(4):
            moved = {**instance.parameters, mark: instance.parameters[mark] * 3 / 7 + 1}
            if not (ball(instance, gap) - ball(Instance(moved, self._setting.defined), gap)).contains(0):
                return True
        return False

    def _in_the_setting(self, region: Region, expression: Expr) -> Expr:
        (given,) = rebuilt([expression], dict(zip(region.symbols, self._tied.given, strict=True)))
        return self._setting.adopt(given)

    def _results_stray(self, region: Region) -> Shortfall | None:
        spans, quantities = spans_of(region.setting), self._tied.found
        for k, (value, result) in enumerate(zip(region.results, self._kernel.trace.results, strict=True)):
            (value,), domain = self._read([region.box.adopt(value)]), result.domain
            low, high = spans(value)
            if low >= end(domain.low) and high <= end(domain.high) and not domain.only_ends:
                continue
            # The result is the quantity that it finds, unless that is a direction.
            quantity = quantities[k] if self._kernel.quantities_found and not domain.periodic else None
            subject = "its result" if result.name == "result" else f"its result {result.name}"
            for margin, other in zip(_margins(value, domain), _margins(quantity, domain), strict=False):
                if spans(margin)[0] >= 0:
                    continue
                point = next((p for p in region.points if ball(Instance(p, {}), margin) < 0), None)
                if not point and self._proves(region, margin, other):
                    continue
                inside = f"{subject} is {replace(domain, unit='')!s}"
                if point := point or region.lowest(margin):
                    there = f", where it is {float(ball(Instance(point, {}), value)):.10g}"
                    return Shortfall(inside, region.named(point), there)
                return Shortfall("", None, f"{inside} at all of these")
        return None

    def _proves(self, region: Region, margin: Expr, in_setting: Expr | None) -> bool:
        """That a quantity is not negative: at every instance of the setting, or at every argument."""
        plain = in_setting is not None and not in_setting.has(*_CALCULUS)
        if plain and self._prover.is_nonnegative(self._setting, in_setting):
            return True
        if any(isinstance(part, Root) for part in parts_of(margin)):
            return False
        everywhere = not any(ball(Instance(point, {}), margin) < 0 for point in region.points)
        if everywhere and self._prover.is_nonnegative(region.setting, margin):
            return True
        given = self._in_the_setting(region, margin)
        return not is_seen_to_fail(self._setting, given) and self._prover.is_nonnegative(self._setting, given)

    def _not_real(self, region: Region) -> Shortfall | None:
        """The tie speaks only of where the kernel's own roots and logarithms are real."""
        # The tie shows that what is `provided` holds throughout the setting. Of other tests it does not.
        spans, stated = spans_of(region.box), Region(self._kernel, region.signs, stated=True)
        for margin in forms.needs(*self._read([region.box.adopt(x) for x in region.results])):
            if spans(margin)[0] >= 0 or self._proves(stated, margin, None):
                continue
            if forms.meant([margin])[0] not in region.guards and (point := region.lowest(margin)):
                return Shortfall(region.text(margin, "≥") or "its formula is real", region.named(point))
            return Shortfall("", None, "its formula is real at all of these")
        return None


def _margins(value: Expr | None, domain: Domain) -> list[Expr | None]:
    if value is None:
        return [None] * 3
    gaps = [
        gap
        for gap, x in ((value - domain.low, domain.low), (domain.high - value, domain.high))
        if x.is_finite
    ]
    return [*gaps, (value - domain.low) * (value - domain.high)] if domain.only_ends else gaps
