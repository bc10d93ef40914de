"""What the pages say of theorems, kernels and errata."""

import inspect
import re
import textwrap
from typing import Any

from markupsafe import Markup, escape
from sympy.printing.pretty.pretty_symbology import greek_unicode

from ...derivations.books import Entry
from ...derivations.checking.glyphs import compared
from ...derivations.language.claims import Claim
from ...derivations.language.theorem import Theorem
from ...derivations.language.wording import Item, claim_latex, setting_items
from .mathml import typeset, with_changes_marked

_PEOPLE = re.compile(
    r"\b(barker|bessel|bradley|cardano|delambre|encke|euler|gauss|kepler|lagrange|lambert|laplace|legendre"
    r"|lhuilier|napier|newton|olbers|simpson|snell|stirling|stumpff|taylor)(s?)\b"
)
_ONE_LETTER = re.compile(
    r"(\\(?:sin|cos|tan|cot|sec|csc)h?(?:\^\{\d\})?)\\left\((\\?[A-Za-z]+(?:_\{\w+\})?)\\right\)(?!\^)"
)
_LONGEST_CLAIM = 1800  # in letters of LaTeX
_MOST_PARTS = 400  # of an expression that is still worth typesetting


def _is_small(*expressions: Any) -> bool:
    """Without walking all of it: as a tree, a kernel's expression can be vast."""
    pending, seen = list(expressions), 0
    while pending and seen < _MOST_PARTS:
        pending += pending.pop().args
        seen += 1
    return not pending


def claim(stated: Claim) -> Markup:
    if _is_small(stated.lhs, stated.rhs) and len(latex := claim_latex(stated)) < _LONGEST_CLAIM:
        return ours(latex)
    return Markup('<p class="aside">One claim is too long to print here. The source below states it.</p>')


def setting(theorem: Theorem) -> list[Item]:
    """What the letters of a theorem and of its steps stand for."""
    claims = (*theorem.claims, *(claim for step in theorem.steps for claim in step.claims))
    brought_in = (value for step in theorem.steps[-1:] for _, value in step.setting.definitions)
    about = [*(side for claim in claims for side in (claim.lhs, claim.rhs)), *brought_in]
    return setting_items(theorem.setting, about)


def author(book: str) -> str:
    return book.partition("-")[0].capitalize().replace("Laska", "Láska")


def status(entry: Entry) -> str:
    return entry.status + " as read" * (not entry.as_printed)


def witness(entry: Entry) -> str:
    """With Greek letters for their names."""
    return re.sub("[A-Za-z]{2,}", lambda word: greek_unicode.get(word[0], word[0]), str(entry.witness))


def both_forms(entry: Entry) -> tuple[Markup, Markup]:
    return with_changes_marked(entry.as_transcribed, entry.corrected or entry.as_transcribed)


def words(name: str) -> str:
    """`keplers_equation` is Kepler's equation."""
    named = _PEOPLE.sub(lambda found: found[1].capitalize() + "'s" * bool(found[2]), name.replace("_", " "))
    return named.replace("Olbers's", "Olbers'")


def heading(name: str) -> str:
    return words(name)[0].upper() + words(name)[1:]


def ours(latex: str) -> Markup:
    """A formula of a theorem, in which the sine of one letter needs no brackets."""
    return typeset(_ONE_LETTER.sub(r"\1 \2 ", latex))


def first_sentence(text: str) -> str:
    return re.split(r"(?<=[a-z)\]][.?]) (?=[A-Z`])", " ".join(text.partition("\n\n")[0].split()))[0]


def docstring(text: str) -> Markup:
    """Paragraphs flow. One with indented lines is a list of arguments, and keeps its lines."""
    written = Markup()
    for paragraph in filter(str.strip, text.split("\n\n")):
        pieces = re.split("`([^`]+)`", paragraph)
        marked = Markup().join(
            Markup("<code>{}</code>").format(x) if k % 2 else x for k, x in enumerate(pieces)
        )
        is_list = re.search(r"(?m)^( +|- )\S", paragraph)
        written += Markup('<p class="lines">{}</p>' if is_list else "<p>{}</p>").format(marked)
    return written


def source(function: Any) -> str:
    try:
        return textwrap.dedent(inspect.getsource(function))
    except (OSError, TypeError):
        return ""


def change(before: str, after: str) -> Markup:
    """The source of a formula, with what a correction takes out and puts in."""
    marked = Markup()
    for taken, put in compared(before, after):
        marked += (
            escape("".join(taken))
            if taken is put
            else Markup("<del>{}</del><ins>{}</ins>").format("".join(taken), "".join(put))
        )
    return marked
