"""The number in a table's cell: with a decimal point or comma, grouped digits, or sexagesimal."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction

_MISSING = re.compile(r"|[-–—.…?*]{1,3}|\\n|#?n/?a|n\.a\.|<na>|-?nan|null|none|nil|missing", re.IGNORECASE)
_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "º": "°", "˚": "°", "′": "'", "’": "'", "″": '"', "”": '"'}
    | {"ʰ": "h", "ᵐ": "m", "ˢ": "s"}
)
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([ed][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<by>[ ',.])\d{3}((?P=by)\d{3})*(?P<rest>(?!(?P=by))[.,]\d*)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 is a little over one, or over a thousand
_FIELD = r"(\d+(?:[.,]\d*)?)"
_SEXAGESIMAL = (
    re.compile(rf"([-+]?) *(\d+) *[: ] *{_FIELD}(?: *[: ] *{_FIELD})?"),
    re.compile(rf"([-+]?) *(?:{_FIELD} *[°dh])? *(?:{_FIELD} *['m])? *(?:{_FIELD} *(?:\"|''|s)?)?"),
)
# As the books print it: 44".9
_SIGN_BEFORE_DECIMALS = re.compile(r"(\d)([°dhms'\"])([.,]\d+)$")


def _plain(cell: str) -> str:
    return cell.translate(_SIGNS).lower().lstrip("'").strip()


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_number(cell: str) -> bool:
    text = _plain(cell)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text) or _fields(text))


def sexagesimal_unit(cell: str) -> str | None:
    """ "degrees", "hours" or, where the cell does not say, "degrees or hours". None for any other cell."""
    text = _plain(cell)
    if _PLAIN.fullmatch(text) or _GROUPED.fullmatch(text) or not _fields(text):
        return None
    return "hours" if "h" in text else "degrees" if set(text) & set("°d'\"") else "degrees or hours"


def last_place(cell: str) -> float | None:
    """What one unit of the last digit is worth in a number with an exponent: 10,000 in 2.46E+06."""
    match = re.fullmatch(r"\+?\d(?:[.,](\d*))?[ed]\+?(\d\d?)", _plain(cell))
    return 10.0 ** (int(match[2]) - len(match[1] or "")) if match else None


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that some cell shows, beyond doubt, to be decimal."""
    marks = set()
    for text in map(_plain, cells):
        if _EITHER.fullmatch(text):
            continue
        if grouped := _GROUPED.fullmatch(text):
            marks.add((grouped["rest"] or "")[:1] or {",": ".", ".": ","}.get(grouped["by"], ""))
        elif is_number(text):
            marks |= {mark for mark in ".," if mark in text}
    return marks - {""}


def is_ambiguous(cell: str) -> bool:
    return bool(_EITHER.fullmatch(_plain(cell)))


def ungrouped(text: str, decimal: str = "") -> str:
    """Without the marks between thousands. That of 1,234 stays unless the other mark is the decimal one."""
    grouped = _GROUPED.fullmatch(text)
    if not grouped or (_EITHER.fullmatch(text) and decimal in text):
        return text
    return text.replace(grouped["by"], "")


def number(cell: str, decimal: str) -> float:
    """NaN for a missing value. A sexagesimal one counts in its degrees or hours. Raises ValueError."""
    if is_missing(cell):
        return math.nan
    text = ungrouped(_plain(cell), decimal)
    if _PLAIN.fullmatch(text):
        if math.isinf(value := float(text.replace(",", ".").replace("d", "e"))):
            raise ValueError("is too large a number")
        return value
    if not (fields := _fields(text)):
        raise ValueError("is not a number")
    given = [(place, field.replace(",", ".")) for place, field in enumerate(fields) if field]
    if any("." in field for _, field in given[:-1]):
        raise ValueError("has decimals before its last sexagesimal field")
    if any(Fraction(field) >= 60 for _, field in given[1:]):
        raise ValueError("has 60 or more minutes or seconds")
    size = float(sum(Fraction(field) / 60**place for place, field in given))
    return -size if text.startswith("-") else size


def _fields(text: str) -> tuple[str | None, ...]:
    text = _SIGN_BEFORE_DECIMALS.sub(r"\1\3\2", text)
    for pattern in _SEXAGESIMAL:
        if match := pattern.fullmatch(text):
            whole, minutes, last = match.groups()[1:]
            if last and not minutes and text[-1].isdigit():  # 12°30 ends in minutes
                return (whole, last, None) if whole else ()
            # Alone, 5m and 5s may be metres and seconds of time.
            if whole or (minutes and last) or ((minutes or last) and text[-1] in "'\""):
                return whole, minutes, last
    return ()
