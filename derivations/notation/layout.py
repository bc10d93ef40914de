"""From a display to its statements: rows and columns, lines that run on, labels, and words between them."""

import re
from typing import NamedTuple

from .errors import Unreadable
from .grouping import closing, outermost
from .syntax import Token

DEEPEST_BRACKETS = 50

_OPERATORS = ("SIGN", "TIMES", "SLASH", "RELATION", "COLON")
_HARD = ("BEGIN", "END", "BREAK", "COMMA", "TEXT", "TAG", "LEADER", "STOP", "IMPLIES")
_LIMITS = (["UNDER", "OPEN", "SYMBOL"], ["POWER", "OPEN", "SYMBOL"])
_STEM = r"[0-9]{1,3}(?:\.[0-9]{1,3})*[a-zа-я]?|[IVX]+[a-z]?|[A-Za-zА-я]|\*+|alpha|beta|gamma"
_NAME = rf"(?:{_STEM})[*']*(?: ?(?:bis|ter|quater))?"
_LABEL = re.compile(rf"\(({_NAME})\)|\[([0-9]{{1,3}})\]|-* ?([0-9]{{1,3}}|[IVX]+)\.?\)|(?:-+ ?)?([IVX]+)")


class Statement(NamedTuple):
    source: str
    tokens: list[Token]
    lead: tuple[str, ...] = ()  # the words, arrows and punctuation between it and the statement before

    def text(self, first: int = 0, last: int | None = None) -> str:
        """Some of its tokens as they were written, without the layout between them."""
        tokens, text = self.tokens[first:last], ""
        for before, token in zip([None, *tokens], tokens, strict=False):
            between = self.source[before.end : token.start] if before else ""
            plain = re.fullmatch(r"(?:[ \t~]|\\[,;:! ])*", between)
            text += (
                between
                if plain
                else " "
                if token.space or ("\\left" not in between and "\\right" not in between)
                else ""
            )
            text += self.source[token.start : token.end]
        return text


class Display(NamedTuple):
    statements: list[Statement]
    labels: list[str]
    words: list[str]  # prose that was passed over
    trail: tuple[str, ...] = ()  # what follows the last statement, as in `lead`


def label_in(text: str) -> str | None:
    plain = re.sub(
        r"\\(?:text|mathrm|tag)\b|\\[,;! ]|[{}^\\]", "", text.replace("\\prime", "'").replace("′", "'")
    )
    found = _LABEL.fullmatch(
        " ".join(plain.split()).replace("( ", "(").replace(" )", ")").replace(" '", "'").rstrip(".,")
    )
    return next(filter(None, found.groups())) if found else None


def labels(source: str, tokens: list[Token]) -> list[str]:
    return _without_labels(source, _marked(tokens))[1]


def statements(source: str, tokens: list[Token], *, stored: bool = False) -> Display:
    """In a `stored` worksheet of format 1, a condition in brackets is a mere remark."""
    captions = [token.value for token in tokens if token.kind == "CAPTION"]
    tokens, labelled = _without_labels(source, _marked(tokens))
    words = [token.value for token in tokens if token.kind == "TEXT"] + captions
    tokens = _paired(_with_cases(tokens if stored else _with_conditions_opened(tokens)))
    found: list[list[Token]] = []
    leads: list[tuple[str, ...]] = []
    *segments, (_, _, trail) = _segments(tokens)
    for segment, hard, lead in segments:
        if found and _is_aside(segment):
            words.append(source[segment[0].start : segment[-1].end])
        elif found and _runs_on(found[-1], segment, hard) and not set(lead) & set("⇒⇐⇔"):
            repeated = found[-1][-1].kind in _OPERATORS and found[-1][-1][:2] == segment[0][:2]
            found[-1] += segment[repeated:]
        else:
            found.append(segment)
            leads.append(lead)
    kept = [
        Statement(source, part, lead)
        for part, lead in zip(found, leads, strict=True)
        if any(token.kind not in ("DOTS", "TIMES") for token in part) or lead == (",",)
    ]
    if not any(token.kind == "NUMBER" for statement in kept[-2:-1] for token in statement.tokens[-1:]):
        kept = [part for part in kept if any(token.kind not in ("DOTS", "TIMES") for token in part.tokens)]
    return Display(kept, labelled, words, trail)


def _with_conditions_opened(tokens: list[Token]) -> list[Token]:
    """A bracket that is set off and holds a relation, as in `(x > 0)`, is a statement of its own."""
    tokens, index = list(tokens), 0
    while index < len(tokens):
        token, last = tokens[index], closing(tokens, index)
        before = tokens[index - 1].kind if index else "SIGN"
        after = tokens[last + 1].kind if last + 1 < len(tokens) else "STOP"
        kinds = {inner.kind for inner in tokens[index + 1 : last]}
        set_off = before in (*_HARD, "GAP") or (token.space and before not in (*_OPERATORS, "FUNCTION"))
        related = any(x.kind == "RELATION" and x.value != "→" for x in outermost(tokens[index + 1 : last]))
        if (
            token[:2] == ("OPEN", "(")
            and set_off
            and after in (*_HARD, "GAP")
            and (related or "TEXT" in kinds)
        ):
            tokens[index] = token._replace(kind="STOP", value="(")
            tokens[last] = tokens[last]._replace(kind="STOP", value=")")
        index = last + 1
    return tokens


def _with_cases(tokens: list[Token]) -> list[Token]:
    """`f = {a if p; b if q}` as two statements, each with its condition."""
    for first, token in enumerate(tokens):
        before = [x for x in tokens[max(0, first - 2) : first] if x.kind != "GAP"]
        if (
            token.kind != "BEGIN"
            or token.value not in ("cases", "array")
            or not before
            or before[-1].kind != "RELATION"
        ):
            continue
        start = max((k + 1 for k in range(first) if tokens[k].kind in _HARD), default=0)
        last = next((k for k in range(first, len(tokens)) if tokens[k].kind == "END"), len(tokens))
        head, rows, fresh = tokens[start:first], [], True
        for inner in tokens[first + 1 : last]:
            rows += head * (fresh and inner.kind != "BREAK")
            rows.append(inner._replace(kind="STOP", value="if") if inner[:2] == ("GAP", "&") else inner)
            fresh = inner.kind == "BREAK"
        return [*tokens[:start], *rows, *_with_cases(tokens[last:])]
    return tokens


def _marked(tokens: list[Token]) -> list[Token]:
    """Less the braces that gather rows, and with points told apart: a full stop, a product, or leaders."""
    tokens = [token for token in tokens if token.kind != "CAPTION"]
    kinds = ["", "", *(token.kind for token in tokens), "", ""]
    found: list[Token] = []
    for index, token in enumerate(tokens, start=2):
        before, after = kinds[index - 1], kinds[index + 1]
        gathers = (token.kind == "OPEN" and after == "BEGIN") or (token.kind == "CLOSE" and before == "END")
        if gathers and token.value != "{":
            continue
        if (
            token.value == ";"
            and before == after == "NUMBER"
            and not token.space
            and not tokens[index - 1].space
        ):
            token = token._replace(kind="MISPLACED")
        elif token.kind == "POINT":
            product = before in ("NUMBER", "SYMBOL", "CLOSE") and after in (
                "SYMBOL",
                "FUNCTION",
                "FRAC",
                "ROOT",
                "NUMBER",
                "OPEN",
            )
            spaced_as_prose = product and not token.space and tokens[index - 1].space
            token = token._replace(kind="TIMES" if product and not spaced_as_prose else "STOP", value="*")
        elif token.kind == "DOTS" and found and found[-1].kind in ("DOTS", "LEADER"):
            if found[-1].kind == "DOTS" and (len(found) < 2 or found[-2].kind != "SIGN"):
                found.pop()
            token = token._replace(kind="LEADER")
        found.append(token)
    return found


def _without_labels(source: str, tokens: list[Token]) -> tuple[list[Token], list[str]]:
    kept: list[Token] = []
    labels: list[str] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        label, length = (
            (label_in(f"({token.value})") or token.value, 1)
            if token.kind == "TAG"
            else _label_at(source, tokens, index)
        )
        if label:
            labels.append(label)
        kept.append(token._replace(kind="STOP") if label else token)
        index += length
    return kept, labels


def _label_at(source: str, tokens: list[Token], index: int) -> tuple[str | None, int]:
    token, before = tokens[index], tokens[index - 1] if index else None
    if token.kind == "TEXT":
        return label_in(token.value), 1
    if token.kind not in ("OPEN", "NUMBER") or token.value == "{":
        return None, 1
    if token.kind == "NUMBER" and source.count("(", 0, token.start) > source.count(")", 0, token.start):
        return None, 1
    close = next(
        (
            k
            for k in range(index, min(index + 9, len(tokens)))
            if tokens[k].kind == "CLOSE" and tokens[k].value != "{"
        ),
        None,
    )
    label = close and label_in(source[token.start : tokens[close].end])
    if not close or not label:
        return None, 1
    after = tokens[close + 1] if close + 1 < len(tokens) else None
    earlier = next((t for t in reversed(tokens[max(0, index - 6) : index]) if t.kind != "GAP"), None)
    later = next((t for t in tokens[close + 1 : close + 6] if t.kind != "GAP"), None)
    if (earlier and earlier.kind in (*_OPERATORS, "FUNCTION")) or (later and later.kind == "RELATION"):
        return None, 1
    opens = (
        before is None or before.kind in (*_HARD, "GAP") or source[before.end : token.start].count(" ") > 1
    )
    closes = after is None or after.kind in (*_HARD, "GAP")
    # A number in brackets at either end of a line is a label even without a wide space.
    numbered = label[0].isdigit() and token.kind == "OPEN"
    leading = (
        numbered
        and before is None
        and after
        and after.space
        and after.kind not in (*_OPERATORS, "POWER", "OPEN")
    )
    trailing = numbered and after is None and before and token.space and before.kind in ("SYMBOL", "CLOSE")
    trailing = trailing or (
        numbered
        and after is None
        and before
        and token.space
        and before.kind == "NUMBER"
        and _is_whole_side(tokens, index - 1)
    )
    return (label, close + 1 - index) if (opens and closes) or leading or trailing else (None, 1)


def _is_whole_side(tokens: list[Token], index: int) -> bool:
    """`= 1 (3)` ends in a label; `= 2 (3)` might not."""
    return index > 0 and tokens[index - 1].kind == "RELATION" and tokens[index].value in ("0", "1")


def _paired(tokens: list[Token]) -> list[Token]:
    """Checks the brackets, makes brackets of bars, and drops the layout inside brackets."""
    found: list[Token] = []
    pending: list[Token] = []
    broken = False
    for token in tokens:
        if token.kind == "BAR":
            closes = (
                pending
                and pending[-1].value == "|"
                and found[-1].kind not in (*_OPERATORS, "OPEN", "FUNCTION", "AND", "NABLA")
            )
            token = token._replace(kind="CLOSE" if closes else "OPEN")
        if token.kind == "OPEN":
            pending.append(token)
            if len(pending) > DEEPEST_BRACKETS:
                raise Unreadable(f"brackets are nested more than {DEEPEST_BRACKETS} deep", token.start)
        elif token.kind == "CLOSE":
            if not pending:
                raise Unreadable("this bracket closes nothing", token.start)
            opening = pending.pop()
            half_open = {opening.value, token.value} == {"(", "["} and any(x.value == "∈" for x in found)
            if opening.value != token.value and not half_open:
                raise Unreadable("this bracket does not match the one that it closes", token.start)
        elif pending and token.kind in ("GAP", "BREAK"):
            broken = True
            continue
        elif pending and token.kind in ("COMMA", "RELATION"):
            limit = token.value == "=" and [t.kind for t in found[-3:]] in _LIMITS
            token = token._replace(kind="AND" if token.kind == "COMMA" or limit else "MISPLACED")
        if not (broken and token.kind in _OPERATORS and found[-1][:2] == token[:2]):
            found.append(token)
        broken = False
    if pending:
        raise Unreadable("this bracket is never closed", pending[-1].start)
    return found


def _segments(tokens: list[Token]) -> list[tuple[list[Token], str, tuple[str, ...]]]:
    """The runs of tokens between separators, each with the strongest separator before it, and its lead.

    The last has no tokens: it holds what follows them all.
    """
    found: list[tuple[list[Token], str, tuple[str, ...]]] = []
    separator, depth = "STOP", 0
    lead: list[str] = []
    for token in tokens:
        depth += (token.kind == "OPEN") - (token.kind == "CLOSE")
        if not depth and token.kind in (*_HARD, "GAP"):
            kind = token.kind if token.kind in ("GAP", "BREAK") else "STOP"
            separator = max(separator, kind, key=("", "GAP", "BREAK", "STOP").index)
            said = token.kind in ("TEXT", "IMPLIES", "COMMA") or token.value in ("(", ")", "if")
            lead += [token.value] if said else ["\n"] if token.kind == "BREAK" else []
            continue
        # In `x &= y`, the & only aligns.
        aligned = separator == "GAP" and token.kind == "RELATION" and not has_relation(found[-1][0])
        if separator and not aligned:
            found.append(([], separator, tuple(lead)))
        found[-1][0].append(token)
        separator, lead = "", []
    return [*found, ([], "STOP", tuple(lead))]


def has_relation(tokens: list[Token]) -> bool:
    return any(token.kind == "RELATION" for token in tokens)


def _is_aside(segment: list[Token]) -> bool:
    """A remark in brackets, such as (i = 1, 2, 3)."""
    inner = (token.kind for token in segment)
    return (
        segment[0].kind == "OPEN"
        and segment[-1].kind == "CLOSE"
        and not has_relation(segment)
        and any(kind in ("MISPLACED", "TEXT") for kind in inner)
    )


def _runs_on(earlier: list[Token], segment: list[Token], separator: str) -> bool:
    if segment[0].kind == "RELATION":
        return True
    if separator == "STOP" or all(token.kind == "DOTS" for token in earlier):
        return False
    if earlier[-1].kind in _OPERATORS:
        return True
    if has_relation(earlier) and has_relation(segment[:-1]):
        return segment[0][:2] == ("SIGN", "+") and separator == "BREAK"
    return segment[0].kind in _OPERATORS or (
        separator == "GAP" and any(token.kind != "DOTS" for token in segment) and not has_relation(earlier)
    )
