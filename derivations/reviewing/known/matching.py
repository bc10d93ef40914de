"""A line against the known results: proved and cited if it is one, and suspect if it is one edit from one."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ...checking import settings
from ...language.claims import equal
from ...proof import prove
from ...proof.verdict import trusted
from ...topics import topic, topic_names
from ..clock import within
from ..evidence.repairs import edited, leads_for, witness_at
from ..findings import Finding, listed
from ..ledger import Ledger
from ..numeric.equations import Equation, Fact
from ..reading.lines import Form, Line
from ..steps.proving import SECONDS
from ..steps.rates import Motion
from .naming import Known, Naming, namings

_AROUND = 12  # lines, on either side
_SIZE_ALONE = 7  # from which a line in the usual letters needs no neighbour
_SIZE_ACCUSED = 8


def _fact(form: Form) -> Fact:
    return Motion([form], 0).fact(form, None)


def _equation(line: Line | None, *, whole: bool = False) -> Equation | None:
    if not line or not line.premise or line.is_measured or line.is_chain_inexact:
        return None
    equations = _fact(line.premise if whole else line.forms[0]).equations
    return equations[0] if len(equations) == 1 and equations[0].is_numeric else None


class Matching:
    def __init__(self, line: Line, ledger: Ledger) -> None:
        self._line, self._ledger, self._one = line, ledger, _equation(line)
        self._fitted: list[tuple[Naming, tuple[int, ...]]] | None = None

    def _around(self) -> list[tuple[Naming, tuple[int, ...]]]:
        """The namings that its neighbours fit, each with those that do, the best attested first."""
        line, ledger, one = self._line, self._ledger, self._one
        if self._fitted is not None or one is None:
            return self._fitted or []
        span = range(max(0, line.index - _AROUND), min(len(ledger.lines), line.index + _AROUND + 1))
        others = []
        for k in sorted(span, key=lambda k: abs(k - line.index))[1:]:
            other = ledger.mended(k) if len(ledger.lines[k].letters & line.letters) > 1 else None
            if other and (theirs := _equation(other)) and (found := namings(theirs, other.size)):
                others.append((k, found))
        joint = {}
        for first, naming in ((k, naming) for k, found in others[:4] for naming in found):
            lines = [first]
            for k, found in others:
                if k != first and (both := next(filter(None, map(naming.joined, found)), None)):
                    naming = both
                    lines.append(k)
            joint[naming] = tuple(sorted(lines))
        most = max(map(len, joint.values()), default=0)
        # One setting that fits more of them is likelier than another that fits some.
        ranked = sorted(joint.items(), key=lambda item: (-len(item[1]), not item[0].is_usual))
        self._fitted = [
            (x, lines) for naming, lines in ranked if 2 * len(lines) > most for x in naming.completed(one)
        ]
        return self._fitted

    def established(self) -> Finding | None:
        one, line = self._one, self._line
        own = namings(one, line.size) if one else []
        if one is None or not own:
            return None
        attested = [naming for naming, _ in self._around() if naming.fits(one)]
        usual = [x for x in own if x.is_usual and line.size >= _SIZE_ALONE]
        # If the neighbours give its letters other meanings, a slip may have made another theorem of it.
        is_gainsaid = any(
            len(lines) > 1 and naming.known.name[:4] == own[0].known.name[:4]
            for naming, lines in self._around()
        )
        for naming in (*attested[:2], *([] if is_gainsaid else usual[:2])):
            if found := _proved(one, naming):
                return found
        return None

    def cited(self) -> Finding | None:
        """It is a known result if its letters mean what nothing around it confirms."""
        own = namings(self._one, self._line.size) if self._one else []
        if not own or self._line.size < 12 or self._one is None:
            return None
        return Finding(
            "given",
            f"it has the form of {_citation(self._one, own[0])}",
            conditions=(_meanings(self._one, own[0]),),
        )

    def suspected(self) -> Finding | None:
        one, line = self._one, self._line
        if one is None or line.size < _SIZE_ACCUSED - 3 or line.is_neglecting or len(one.names) < 3:
            return None
        own = namings(one, line.size)
        if any(x.is_usual for x in own) or any(naming.fits(one) for naming, _ in self._around()):
            return None
        return next(
            (x for naming, lines in self._around()[:6] for x in self._repairs(one, naming, lines)), None
        )

    def _repairs(self, one: Equation, naming: Naming, lines: tuple[int, ...]) -> Iterator[Finding]:
        line, points = self._line, naming.points()
        theirs = frozenset().union(*(self._ledger.lines[k].letters for k in lines))
        guessed = [pair for pair in naming.pairs if pair[0] not in theirs]
        for lead, where in leads_for(line, _fact, points, blind=False):
            if len(where) < len(points) or (
                lead.kind in ("letter", "renamed")
                and lead.old not in theirs
                and not Naming(naming.known, tuple(guessed)).is_usual
            ):
                continue
            is_plain = lead.kind in ("sign", "function") and len(lines) > 1 and naming.is_usual
            if line.size < _SIZE_ACCUSED and not is_plain:
                continue
            for repair, other in edited(line, lead):
                mended = _equation(other)
                if not mended or mended.is_identity or not points[0].keys() >= set(mended.names):
                    continue
                # A line that repeats a neighbour in all but one sign is more likely its twin.
                if len(lines) == 1 and self._ledger.lines[lines[0]].letters == other.letters:
                    continue
                if naming.fits(mended) and (found := _proved(mended, naming)):
                    witness = witness_at(Fact((one,)), points[0])
                    reason = f"it is one edit from {_citation(mended, naming)}, which its neighbours fit"
                    yield replace(found, status="suspect", reason=reason, repair=repair, witness=witness)


def _proved(one: Equation, naming: Naming) -> Finding | None:
    setting, names = naming.known.setting, dict(naming.pairs)
    renamed = {x: setting.symbols[names[x.name]] for x in one.symbols}
    claim = equal(one.lhs.xreplace(renamed), one.rhs.xreplace(renamed))
    verdict = within(SECONDS, lambda: prove(claim, setting.for_only(*renamed.values()), seconds=SECONDS))
    if verdict is None or not trusted(verdict).proved:
        return None
    return Finding("proved", f"it is {_citation(one, naming)}", conditions=(_meanings(one, naming),))


def _meanings(one: Equation, naming: Naming) -> str:
    names, usual = dict(naming.pairs), settings.letters(naming.known.name)
    spelt = {quantity: letter for letter, quantity in reversed(usual.items())}
    theirs = [name if usual.get(name) == names[name] else spelt[names[name]] for name in one.names]
    if theirs == list(one.names):
        return f"{listed(one.names)} mean what they do in that setting"
    return f"{listed(one.names)} stand for that setting's {listed(theirs)}"


def _citation(one: Equation, naming: Naming) -> str:
    alike = [x for x in (naming, *namings(one, 99)) if x.known is naming.known]
    wanted = (frozenset(dict(x.pairs)[name] for name in one.names) for x in alike)
    theorem = next(filter(None, map(_theorems(naming.known).get, wanted)), None)
    return f"{f'the theorem {theorem}' if theorem else 'a theorem'} of the setting {naming.known.name}"


@cache
def _theorems(known: Known) -> dict[frozenset[str], str]:
    """By the quantities that each ties together."""
    home = settings.SETTINGS[known.name].home
    setting, name = settings.load(home), home.partition(".")[0]
    found: dict[frozenset[str], str] = {}
    theorems = [x for x in topic(name).results if x.setting == setting] if name in topic_names() else []
    for theorem in sorted(theorems, key=lambda x: (len(x.claims) not in (1, 3), "rule" not in x.name)):
        for claim in theorem.claims:
            found.setdefault(
                frozenset(x.name for x in claim.lhs.free_symbols | claim.rhs.free_symbols), theorem.name
            )
    return found
