"""Which statements of a display are claims, and which are their conditions and premises."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise

from .building import ZERO, difference, times
from .errors import Unreadable
from .layout import Display, Statement, has_relation
from .parsing import Link, links
from .vocabulary import CONDITIONS

_CUE = re.compile(rf"\(|\b(?:{'|'.join(CONDITIONS)}|such that|s\.t\.)")
_ARROWS = {"⇔": r"⇔|\biff\b|if and only if", "⇒": r"⇒|\bimplies\b", "⇐": r"⇐|\b(?:since|because)\b"}
# Words that may narrow a claim. While they are not understood, no witness can refute it.
_NARROWING = re.compile(
    rf"\b(?:{'|'.join(CONDITIONS)}|as|at|on|in|near|only|unless|otherwise|else|except|not|mod(?:ulo)?"
    r"|up to|order|small|large|positive|negative|integers?|whole|even|odd"
    r"|const\w*|terms?|approx\w*|roughly|nearly|etc)\b"
)
_HARMLESS = re.compile(r"\b(?:for|where|with)(?: (?:all|any|every|each))?(?: real)?\s*$")
_WHOLE = re.compile(r"(?:is |are )?(?:an? |any )?(positive |non-?negative )?(?:integers?|whole numbers?)$")


@dataclass
class _Clause:
    alternatives: list[Statement]  # joined by "or"
    given: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        if len(self.alternatives) == 1:
            return self.alternatives[0].text()
        sides = [_sides_of(statement) for statement in self.alternatives]
        return " ".join(f"(({left}) - ({right}))" for left, right in sides) + " = 0"


def _sides_of(statement: Statement) -> tuple[str, str]:
    cuts = [k for k, token in enumerate(statement.tokens) if token.kind == "RELATION"]
    if [statement.tokens[k].value for k in cuts] != ["="]:
        raise Unreadable("only equations can be joined by `or`", statement.tokens[0].start)
    return statement.text(0, cuts[0]), statement.text(cuts[0] + 1)


def _said(lead: tuple[str, ...]) -> str:
    return " ".join(" ".join(lead).lower().split())


def _is_range(statement: Statement) -> bool:
    """As x > 0, |e| < 1, 0 < θ < π/2 and n ∈ ℤ are: plain letters between bounds."""
    relations = {token.value for token in statement.tokens if token.kind == "RELATION"}
    computes = any(token.kind in ("FUNCTION", "BIG", "POWER", "ROOT") for token in statement.tokens)
    has_letter = any(token.kind == "SYMBOL" and token.value != "pi" for token in statement.tokens)
    return bool(relations) and not relations & set("=≈≡") and not computes and has_letter


def _has_arrow(display: Display) -> bool:
    return any(set(statement.lead) & set(_ARROWS) for statement in display.statements)


class _Sentence:
    """Reads a display's statements in order. A chain is a list of stages with arrows between them."""

    def __init__(self, display: Display, names: Collection[str]) -> None:
        self._names, self._waiting = names, list(display.statements)
        self._trail = display.trail
        self.chains: list[list[tuple[str, list[_Clause]]]] = [[("", [])]]
        self.strays: list[Statement] = []
        self._row: list[_Clause] = []
        self._leading: list[str] = []
        self._loose_words: list[str] = []
        while self._waiting:
            self._next()
        self._words(_said(self._trail))

    def _lead_ahead(self) -> tuple[str, ...]:
        return self._waiting[0].lead if self._waiting else self._trail

    def _take_lead(self) -> None:
        kept = tuple(mark for mark in self._lead_ahead() if mark == "\n")
        if self._waiting:
            self._waiting[0] = self._waiting[0]._replace(lead=kept)
        else:
            self._trail = kept

    def _words(self, said: str) -> None:
        if _NARROWING.search(_HARMLESS.sub("", said)):
            for words in [clause.unread for clause in self._row] or [self._loose_words]:
                words.append(said.strip("(), "))

    def _next(self) -> None:
        statement = self._waiting.pop(0)
        lead = statement.lead
        if "\n" in lead and not set(lead) & set(_ARROWS) and not _CUE.search(_said(lead[lead.index("\n") :])):
            self._words(_said(lead[: lead.index("\n")]))
            lead, self._row = lead[lead.index("\n") :], []
            if len(self.chains[-1]) > 1 and not re.search(r"\b(?:and|or|implies|iff)\b", _said(lead)):
                self.chains.append([("", [])])
        said = _said(lead)
        arrow = next((sign for sign, words in _ARROWS.items() if re.search(words, said)), "")
        stage = self.chains[-1][-1][1]
        if arrow:
            self.chains[-1].append((arrow, []))
            self._row = []
        elif self._is_condition(statement, said):
            self._condition(statement, said)
            return
        elif (re.search(r"\bor$", said) and self._row and len(self.chains[-1]) > 1) or self._or_ahead(
            said, stage
        ):
            stage[-1].alternatives.append(statement)
            return
        else:
            self._words(said)
        if has_relation(statement.tokens):
            clause = _Clause([statement], list(self._leading), self._loose_words)
            self.chains[-1][-1][1].append(clause)
            self._row, self._loose_words = [*self._row, clause], []
        elif "," in (*lead[-1:], *self._lead_ahead()[:1]) and self._waiting + [
            x.alternatives[0] for x in self._row
        ]:
            self.strays.append(statement)
        else:
            for words in [clause.unread for clause in self._row] or [self._loose_words]:
                words.append(statement.text())

    def _or_ahead(self, said: str, stage: list[_Clause]) -> bool:
        """Before an arrow, `or` joins the cases of a premise. Without one, it means "in other words"."""
        arrow = any(set(statement.lead) & set(_ARROWS) for statement in self._waiting)
        return bool(re.search(r"\bor$", said) and stage and arrow)

    def _is_condition(self, statement: Statement, said: str) -> bool:
        if _CUE.search(said) and (self._row or self._waiting):
            return True
        if (
            not self._row
            or said not in ("", ",", ";")
            or (self._waiting[:1] and set(self._lead_ahead()) & set(_ARROWS))
        ):
            return False
        first, *rest = statement.tokens
        last = self._row[-1].alternatives[0]
        used = any(token[:2] == first[:2] for token in last.tokens[1:]) and first.kind == "SYMBOL"
        explains = used and first.value not in self._names and rest[:1] and rest[0].value in ("=", ":=", "≡")
        listed = used and not rest and ((self._waiting and _is_range(self._waiting[0])) or self._trail)
        letters = {token.value for token in last.tokens if token.kind == "SYMBOL"}
        narrows = _is_range(statement) and any(token.value in letters for token in statement.tokens)
        in_a_premise = any(set(later.lead) & set(_ARROWS) for later in self._waiting)
        return bool(explains or listed or (narrows and not _is_range(last))) and not in_a_premise

    def _condition(self, statement: Statement, said: str) -> None:
        pieces = [statement]
        while self._waiting and self._lead_ahead() in ((",",), ()) and self._goes_on(pieces[-1]):
            pieces.append(self._waiting.pop(0))
        texts = self._conditions(pieces, said)
        for given in [clause.given for clause in self._row] or [self._leading]:
            given += texts
        if self._waiting and re.fullmatch(r"(?:, )?and", _said(self._lead_ahead())):
            self._condition(self._waiting.pop(0), "")

    def _goes_on(self, last: Statement) -> bool:
        ahead = self._waiting[0]
        if not has_relation(last.tokens) or not has_relation(ahead.tokens) or _is_range(ahead):
            return bool(self._row) or len(self._waiting) > 1
        return bool(self._row) and ahead.tokens[0].kind == "SYMBOL" and ahead.tokens[1].kind == "RELATION"

    def _conditions(self, pieces: list[Statement], said: str) -> list[str]:
        text, after = ", ".join(piece.text() for piece in pieces), _said(self._lead_ahead()).strip("), ")
        whole = _WHOLE.search(said) or _WHOLE.match(after)
        letters = [piece.tokens[0].value for piece in pieces if piece.tokens[0].kind == "SYMBOL"]
        if whole and letters:
            self._take_lead() if _WHOLE.match(after) else None
            bound = {"p": "> 0", "n": ">= 0"}.get((whole[1] or " ")[0])
            found = [f"{name} {what}" for name in letters for what in ("integer", bound) if what]
            return found + [text] * has_relation(pieces[-1].tokens)
        if listed := _enumerated(text):
            return listed
        if not any(has_relation(piece.tokens) for piece in pieces):
            self._words(said if _HARMLESS.search(said) and not after.strip(".") else f"{said} {text} {after}")
            self._take_lead() if not self._waiting else None
            return []
        self._words(_CUE.sub("", said))
        return [text]


def _enumerated(text: str) -> list[str]:
    """n = 1, 2, 3, … as a whole number with its bounds."""
    dots = r"\\[lc]?dots[a-z]?|\.\.\.|…"
    found = re.fullmatch(
        rf"([^=,]+)=\s*(-?[0-9]+(?:\s*,\s*-?[0-9]+)*)\s*(?:,?\s*({dots})\s*(?:,\s*([^,]+))?)?", text
    )
    if not found:
        return []
    name, values = found[1].strip(), [int(value) for value in found[2].split(",")]
    if values != list(range(values[0], values[0] + len(values))) or not (found[3] or len(values) > 1):
        return []
    last = found[4] if found[3] else values[-1]
    return [f"{name} integer", f"{name} >= {values[0]}", *([f"{name} <= {last}"] if last is not None else [])]


def claims(display: Display, names: Collection[str], *, stored: bool = False) -> list[Link | Unreadable]:
    """The links that a display claims, each with what it is `given`. Format 1 passes over conditions."""
    if stored and not _has_arrow(display):
        plain = [_Clause([part]) for part in display.statements if has_relation(part.tokens)]
        return [link for clause in plain for link in _links(clause, [], names)]
    sentence = _Sentence(display, names)
    found: list[Link | Unreadable] = []
    for chain in sentence.chains:
        if len(chain) == 1:
            found += [link for clause in chain[0][1] for link in _links(clause, [], names)]
        for (_, before), (arrow, after) in pairwise(chain):
            ways = {"⇒": [(before, after)], "⇐": [(after, before)], "⇔": [(before, after), (after, before)]}
            for premises, conclusions in ways[arrow] if before and after else [([], before + after)]:
                for clause in conclusions:
                    clause.unread += [arrow] * (not premises)
                    found += _links(clause, premises, names)
    if found:
        reason = "stands beside the formula with no relation, and would be lost"
        found += [Unreadable(f"{stray.text()} {reason}", stray.tokens[0].start) for stray in sentence.strays]
    return found


def _links(clause: _Clause, premises: list[_Clause], names: Collection[str]) -> list[Link | Unreadable]:
    try:
        given = [text for premise in premises for text in (*premise.given, premise.text)] + clause.given
        unread = [words for one in (*premises, clause) for words in one.unread]
        found = [link for statement in clause.alternatives for link in links(statement, names)]
        if len(clause.alternatives) > 1:
            either = times(*(difference(link.left, link.right) for link in found))
            found = [found[0]._replace(left=either, right=ZERO, text=clause.text, other=None)]
    except Unreadable as error:
        return [error]
    return [link._replace(given=tuple(dict.fromkeys(given)), unread=tuple(unread)) for link in found]
