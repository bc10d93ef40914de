"""The equations of one display, in the shapes that can define a quantity."""

import re
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from ...derivations.checking.context import name_of, names_in
from ...derivations.notation.layout import has_relation, statements
from ...derivations.notation.parsing import Link, links
from ...derivations.notation.syntax import Node
from ...derivations.notation.tokens import tokenize

_HEAD = re.compile(r"(?P<name>[^()=]*[^(){\s=])\s*?(?:\\left)?\((?P<letters>[^()=]*?)(?:\\right)?\)[\s&]*")
_LAYOUT = re.compile(r"\\(?:begin|end)\{(?:equation|align|gather|displaymath)\*?\}|\\(?:label|tag)\{[^{}]*\}")
_CASES = re.compile(
    r"(?s)(?P<head>[^=]*):?=[\s&]*\\begin\{d?cases\}(?P<rows>(?:(?!\\begin).)*)\\end\{d?cases\}[\s.,]*"
)
_WORDS = re.compile(r"\\(?:text[a-z]*|mbox|mathrm)\s*\{([\sa-z,.]{2,})\}")


class NoDefinition(ValueError):
    """The left side is not one quantity."""


class Equations(NamedTuple):
    chains: list[list[Link]]  # the links of each a = b = c
    conditions: list[str]  # the inequalities beside them
    unread: list[str]  # words, and expressions with no relation


class Cases(NamedTuple):
    head: Link  # its left side is the quantity
    rows: list[tuple[Node, list[Link]]]  # each value and its conditions, of which "otherwise" has none


def is_equation(link: Link) -> bool:
    return link.relation in ("=", "≈")


def equations_in(text: str, names: Collection[str]) -> Equations:
    display = statements(text, tokenize(text, names))
    found = Equations([], [], list(display.words))
    for statement in display.statements:
        if not has_relation(statement.tokens):
            found.unread.append(statement.text())
        elif is_equation((chain := links(statement, names))[0]):
            found.chains.append(chain)
        else:
            found.conditions.append(statement.text())
    return found


def one_side(text: str, names: Collection[str]) -> Link:
    """An expression, as the right side of a link."""
    found = equations_in(f"0 = {text}", names)
    if rest := [*found.unread, *found.conditions, *(x[0].text for x in found.chains[1:])]:
        raise ValueError(f"{rest[0].strip()!r} is no part of the expression; several results need names")
    return found.chains[0][-1]


def cases_in(text: str, names: Collection[str]) -> Cases | None:
    """`f = \\begin{cases} … \\end{cases}`, if that is the whole of the text."""
    if not (found := _CASES.fullmatch(_LAYOUT.sub("", text))):
        return None
    ((head,),) = equations_in(f"{found['head'].rstrip(':')} = 0", names).chains
    rows = []
    for row in filter(str.strip, re.split(r"\\\\(?:\[[^\]]*\])?", found["rows"])):
        value, _, condition = row.partition("&")
        rows.append((one_side(value.strip().rstrip(","), names).right, _conditions(condition, names)))
    return Cases(head, rows)


def _conditions(text: str, names: Collection[str]) -> list[Link]:
    plain = _WORDS.sub(r" \1 ", text).replace("\\quad", " ").strip(" \n&.,;")
    if re.fullmatch(r"otherwise|else(?:where)?", plain):
        return []
    found: list[Link] = []
    for part in re.split(r"\band\b", re.sub(r"^(?:if|for|when)\b", "", plain)):
        display = statements(part, tokenize(part, names))
        if (
            display.words
            or not display.statements
            or not all(has_relation(x.tokens) for x in display.statements)
        ):
            raise ValueError(f"the condition {plain!r} is not made of comparisons")
        found += [link for statement in display.statements for link in links(statement, names)]
    return found


def head_of(link: Link) -> tuple[str, tuple[str, ...]]:
    """The letter that a link defines, and its variables if it is written as a function."""
    if link.left.kind == "symbol":
        return link.left.text, ()
    if call := _HEAD.fullmatch(re.split(r":?=|≈|≡|\\(?:approx|equiv|coloneq)", link.text)[0]):
        with suppress(ValueError):
            variables = names_in(call["letters"].replace(";", ","))
            if len(set(variables)) == len(variables) and link.left.kind in ("product", "application"):
                return name_of(call["name"]), tuple(variables)
    raise NoDefinition("its left side is not one quantity")
