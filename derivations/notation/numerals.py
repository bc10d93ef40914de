"""Numbers as they are written: decimal commas, powers of ten, and sexagesimal angles. All are exact."""

import re
from fractions import Fraction
from typing import NamedTuple

from .errors import Unreadable
from .vocabulary import FRACTIONS

_LARGEST_EXPONENT = 4000
_DIGITS = r"[0-9]+(?:(?:[.,]|\{,\})[0-9]+)?"
DEGREE = r"(?:\^\s*\{\s*\\circ\s*\}|\^\s*\\circ\b|[°º˚]|\\degree\b| ?deg(?:rees?)?\b)"
_SECOND = r"""(?:''|′′|’’|″|"|”|\^\s*\{\s*(?:\\prime\s*\\prime|'')\s*\})"""
_MINUTE = r"(?:['′’]|\^\s*\{\s*\\prime\s*\}|\^\s*\\prime\b)"
_CLOCK = r"(?:\^\s*\{{?\\(?:text|mathrm)\{{{0}\}}\}}?|\^\{{{0}\}}|\^{0}(?![A-Za-z])|{1})"
_UNITS = {
    "°": DEGREE, "″": _SECOND, "′": _MINUTE,
    **{mark: _CLOCK.format(letter, mark) for letter, mark in zip("hms", "ʰᵐˢ", strict=True)},
}  # fmt: skip
_PART = re.compile(
    rf"(?:\s|\\[,; ])*({_DIGITS})(?:{'|'.join(f'({unit})' for unit in _UNITS.values())})([.,][0-9]+)?"
)
_LAST_PART = re.compile(rf"\s*({_DIGITS})(?![\^0-9])")
_PLAIN = re.compile(rf"(?:{_DIGITS}|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_UNBROKEN = re.compile(r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_HALF_TURNS = {"°": 180, "′": 180 * 60, "″": 180 * 3600, "ʰ": 12, "ᵐ": 12 * 60, "ˢ": 12 * 3600}
_SMALLER = {"°": "′″", "′": "″", "ʰ": "ᵐˢ", "ᵐ": "ˢ"}
_THIN = r"(?:\\[,;: ]|[~\u2009\u202f])"
_POWER_OF_TEN = r"(?:[eE][-+]?[0-9]+)?"
_FIRST_GROUP = "[1-9][0-9]{0,2}"
_COMMA = r"(?:,|\{,\})"
# Each of these can only be digits in groups of three.
_GROUPED = re.compile(
    rf"""(?: {_FIRST_GROUP} (?:{_COMMA}(?:\\!)?[0-9]{{3}}){{2,}} (?:\.[0-9]+)?
       | {_FIRST_GROUP} {_COMMA}[0-9]{{3}} \.[0-9]+
       | {_FIRST_GROUP} ,\\![0-9]{{3}} (?:\.[0-9]+)?
       | [0-9]+ \. [0-9]{{3}} (?:(?:{_THIN}|[ ])[0-9]{{3}})* (?:{_THIN}|[ ])[0-9]{{1,4}}
       | {_FIRST_GROUP} (?:(?:{_THIN}|[ ])[0-9]{{3}})+ (?:\.[0-9]+(?:{_THIN}[0-9]{{1,4}})*)?
       ) (?![0-9]|,[0-9]|\s*[\^°′″']) {_POWER_OF_TEN}""",
    re.VERBOSE,
)
_CONTINENTAL = re.compile(
    rf"{_FIRST_GROUP}(?:(?:\.|{_THIN})[0-9]{{3}})+{_COMMA}[0-9]+|{_FIRST_GROUP}(?:\.[0-9]{{3}}){{2,}}(?![0-9])"
)
_EITHER = re.compile(rf"{_FIRST_GROUP}{_COMMA}[0-9]{{3}}(?![0-9])")
_IN_A_LIST = re.compile(r"[0-9]+,[0-9]+,(?:[0-9]|\s*(?:\\[lc]?dots|\.\.\.|…))")
_OVER_A_DIGIT = r"\\(?:dot|bar|overline)\s*(?:\{[0-9]\}|[0-9])"
_REPEATING = re.compile(
    rf"([0-9]{{1,99}})(?:\.|{_COMMA})([0-9]{{0,99}})"
    rf"(\\(?:overline|bar)\{{[0-9]{{2,99}}\}}|{_OVER_A_DIGIT}(?:[0-9]{{0,99}}{_OVER_A_DIGIT})?)"
)
_MIXED = re.compile(
    rf"([0-9]+)\s?(?:([{''.join(FRACTIONS)}])|\\[td]?frac\s*(?:\{{([0-9]+)\}}\{{([0-9]+)\}}|([0-9])([0-9])))"
)


class Numeral(NamedTuple):
    written: str  # in one spelling
    end: int
    other: str = ""  # a second honest reading


def read(text: str, start: int, *, commas: bool, stored: bool, letter_e: bool) -> Numeral:
    """The number that starts here.

    `commas` is false among the arguments of a function, `stored` is true in a worksheet of format 1, and
    `letter_e` says that e or E is also a letter of the formula.
    """
    if found := _REPEATING.match(text, start):
        period = re.sub(r"\D", "", found[3])
        tail = Fraction(int(period), (10 ** len(period) - 1) * 10 ** len(found[2]))
        return Numeral(str(Fraction(f"{found[1]}.{found[2]}0") + tail), found.end())
    if commas and (found := _GROUPED.match(text, start)):
        return _checked(re.sub(r"[^0-9.eE+-]", "", found[0]).lower(), found.end(), start)
    if commas and (found := _CONTINENTAL.match(text, start)):
        return Numeral(_pointed(re.sub(rf"\.|{_THIN}", "", found[0])), found.end())
    listed = _IN_A_LIST.match(text, start) or re.search(r"[0-9],$", text[max(0, start - 2) : start])
    written, end = _scan(text, start, commas=commas and not listed)
    if letter_e and (found := re.fullmatch(r"([2-9]|[1-9][0-9])e[-+][0-9]{1,2}", written)):
        return Numeral(found[1], start + len(found[1]))
    doubtful = _EITHER.match(text, start) and "." in written and not stored
    if doubtful and not re.search(
        rf"[0-9]{_COMMA}(?:[0-9]{{1,2}}|[0-9]{{4,}})(?![0-9])|\b0{_COMMA}[0-9]", text
    ):
        whole = written.replace(".", "", 1)
        return Numeral(whole, end) if _GROUPED.search(text) else Numeral(written, end, whole)
    return _checked(written, end, start)


def mixed(text: str, start: int, *, stored: bool) -> Numeral | None:
    """A whole number with a proper fraction after it. With \\frac and no unit, it may be a product too."""
    if not (found := _MIXED.match(text, start)) or len(found[0]) > 40:
        return None
    top, bottom = map(int, FRACTIONS.get(found[2]) or filter(None, found.groups()[2:]))
    if not 0 < top < bottom:
        return None
    whole, part = int(found[1]), Fraction(top, bottom)
    for mark, pattern in _UNITS.items():
        if unit := re.compile(pattern).match(text, found.end()):
            return Numeral(f"{whole + part}{mark}", unit.end())
    if found[2]:
        return Numeral(str(whole + part), found.end())
    if stored or text[found.end() :].lstrip()[:1] == "^":
        return None
    return Numeral(str(whole * part), found.end(), str(whole + part))


def _checked(written: str, end: int, start: int) -> Numeral:
    exponent = written.partition("e")[2]
    if len(exponent) > 6 or abs(int(exponent or 0)) > _LARGEST_EXPONENT:
        raise Unreadable(f"a number has a power of ten beyond {_LARGEST_EXPONENT}", start)
    if len(written) > _LARGEST_EXPONENT:
        raise Unreadable(f"a number has more than {_LARGEST_EXPONENT} digits", start)
    return Numeral(written, end)


def _scan(text: str, start: int, *, commas: bool) -> tuple[str, int]:
    written, end, allowed = "", start, "".join(_UNITS)
    while part := _PART.match(text, end):
        unit = next(unit for unit, found in zip(_UNITS, part.groups()[1:], strict=False) if found)
        if unit not in allowed or _is_exponent(text, part[0], unit):
            break
        digits = part[1] + (part[8] or "") if part[1].isdigit() else part[1]
        written, end, allowed = written + _pointed(digits) + unit, part.end(), _SMALLER.get(unit, "")
    if allowed == "″" and "°" in written and (seconds := _LAST_PART.match(text, end)):
        written, end = f"{written}{_pointed(seconds[1])}″", seconds.end()
    if not written and (plain := (_PLAIN if commas else _UNBROKEN).match(text, start)):
        written, end = _pointed(plain[0]).lower(), plain.end()
    return written, end


def _is_exponent(text: str, part: str, unit: str) -> bool:
    """2^m is a power where m is a letter of the formula, and otherwise two minutes of time."""
    letter = dict(zip("ʰᵐˢ", "hms", strict=True)).get(unit)
    if letter is None or "\\" in part.partition("^")[2] or "^" not in part:
        return False
    rest = re.sub(r"[0-9]\^\{?[hms]\}?|\\[A-Za-z]+|sin|cos|sqrt", "", text)
    return letter in rest or not re.search(
        rf"[0-9]\^\{{?h|{DEGREE}|[0-9]['′″]|\^\{{?m\}}?\s*[0-9.,]+\^\{{?s", text
    )


def _pointed(digits: str) -> str:
    return digits.replace("{,}", ".").replace(",", ".")


def value(written: str) -> tuple[Fraction, bool]:
    """The number, and whether it is an angle, and so counts half turns."""
    parts = re.findall(rf"([0-9./]+)([{''.join(_UNITS)}])", written)
    if not parts:
        return Fraction(written), False
    return sum((Fraction(digits) / _HALF_TURNS[unit] for digits, unit in parts), Fraction(0)), True


def last_place(written: str) -> str:
    """One unit of the last digit of a number, written in the same way."""
    mantissa, e, exponent = re.sub("[0-9]+/", "1/", written).partition("e")
    if "/" in mantissa:
        return mantissa
    zeros = re.sub("[0-9]", "0", mantissa)
    return re.sub(r"0(?=[^0]*$)", "1", zeros) + e + exponent
