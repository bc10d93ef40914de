"""How two texts of one formula differ, glyph by glyph."""

import difflib
import re

_GLYPH = re.compile(r"\\operatorname\{\w+\} ?|\\[A-Za-z]+ ?|[0-9]+ ?|\S ?")
# These place a glyph, and leave no ink of their own.
_UNSEEN = {"{", "}", "_", "^", "&", "\\left", "\\right", "\\cdot", "\\frac", "\\quad", "\\text"}


def compared(before: str, after: str) -> list[tuple[list[str], list[str]]]:
    """Each stretch of glyphs, and what it becomes. A stretch that stays is the same list twice."""
    old, new = (_GLYPH.findall(" ".join(text.split())) for text in (before, after))
    matcher = difflib.SequenceMatcher(
        None, [x.strip() for x in old], [x.strip() for x in new], autojunk=False
    )
    return [
        (taken, taken if kind == "equal" else new[k:m])
        for kind, i, j, k, m in matcher.get_opcodes()
        for taken in [old[i:j]]
    ]


def is_one_glyph(before: str, after: str) -> bool:
    """Whether one glyph is replaced, added or dropped, once or wherever it recurs."""
    changes = {(_ink(taken), _ink(put)) for taken, put in compared(before, after) if taken is not put} - {
        ((), ())
    }
    return len(changes) == 1 and all(len(side) <= 1 for side in next(iter(changes)))


def _ink(glyphs: list[str]) -> tuple[str, ...]:
    return tuple(glyph.strip() for glyph in glyphs if glyph.strip() not in _UNSEEN)
