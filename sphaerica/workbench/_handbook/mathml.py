"""Formulas for the handbook's pages."""

import difflib
import re

from markupsafe import Markup

from ...derivations.notation import mathml

_LEAF = re.compile(r"(<m(?:i|n|o|text)\b[^>]*>[^<]*</\w+>)")


def typeset(latex: str) -> Markup:
    return mathml.typeset(latex, in_pieces=True)


def with_changes_marked(before: str, after: str) -> tuple[Markup, Markup]:
    """Two forms of a formula, typeset with the symbols that differ marked."""
    old, new = (_LEAF.split(str(typeset(latex))) for latex in (before, after))
    matcher = difflib.SequenceMatcher(None, old[1::2], new[1::2], autojunk=False)
    for kind, i, j, k, m in matcher.get_opcodes():
        for pieces, start, end, mark in ((old, i, j, "taken"), (new, k, m, "put")) if kind != "equal" else ():
            for place in range(2 * start + 1, 2 * end, 2):
                pieces[place] = pieces[place].replace(">", f' class="{mark}">', 1)
    return Markup("".join(old)), Markup("".join(new))
