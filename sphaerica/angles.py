"""Reading and printing angles as people write them. The values are in radians."""

import math
import re
from fractions import Fraction
from typing import Literal, TypeAlias

from ._arrays import whole

__all__ = [
    "ARCMINUTE",
    "ARCSECOND",
    "DEGREE",
    "HOUR",
    "SECOND_OF_TIME",
    "format_degrees",
    "format_hours",
    "parse",
    "parse_latitude",
    "parse_longitude",
    "parse_right_ascension",
]

DEGREE = math.pi / 180
ARCMINUTE = math.pi / 10_800
ARCSECOND = math.pi / 648_000
HOUR = math.pi / 12
SECOND_OF_TIME = math.pi / 43_200

_Style: TypeAlias = Literal["signs", "letters", "colons", "spaces"]

_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‒‐‑﹣－", "-")
    | dict.fromkeys("º˚∘ᵒ", "°")
    | dict.fromkeys("′’‘´`ʹʼ", "'")
    | dict.fromkeys("″”“ʺ", '"')
    | dict.fromkeys("\ufeff\u200b\u200e\u200f", "")
    | {"ʰ": "h", "ᵐ": "m", "ˢ": "s", "ᵈ": "d", "＋": "+", "：": ":", ",": "."}
)
# For each mark, its place among the three fields and the unit that it implies.
_MARKS: dict[str, tuple[int, str | None]] = {
    **dict.fromkeys(("°", "d", "deg", "degree", "degrees"), (0, "degrees")),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), (0, "hours")),
    **dict.fromkeys(("'", "arcmin"), (1, "degrees")),
    **dict.fromkeys(("m", "min"), (1, "hours")),
    **dict.fromkeys(('"', "arcsec"), (2, "degrees")),
    **dict.fromkeys(("s", "sec"), (2, "hours")),
    **dict.fromkeys(("", ":"), (-1, None)),
}
_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
_FIELD = re.compile(rf"({_NUMBER})\s*([a-z]+|[°'\":]?)\s*")
_DECIMAL = re.compile(rf"({_NUMBER}(?:e[-+]?\d{{1,3}})?)\s*(rad|radians?|mas|°|deg|)")
_POINTS = {"north": "N", "south": "S", "east": "E", "west": "W"}
_SEPARATORS = {"colons": (":", ":", ""), "spaces": (" ", " ", "")}


def parse(text: str, unit: Literal["degrees", "hours"] = "degrees") -> float:
    """An angle such as `12h30m`, `-00 12 14`, `51°31′51,5″`, `33°52'S`, `20″.47` or `187.5`, in radians.

    `unit` is that of text with no marks, such as `12:30:00`. South and west are negative.
    """
    if unit not in ("degrees", "hours"):
        raise ValueError(f"the unit is 'degrees' or 'hours', not {unit!r}")
    return _read(text, "an angle", "NSEW", decimal=unit, sexagesimal=unit)


def parse_latitude(text: str) -> float:
    """A latitude, declination or altitude: within 90° of zero, with a sign or with N or S.

    The result is in radians, positive north. Text that is no such angle raises ValueError.
    """
    angle = _read(text, "a latitude", "NS")
    if abs(angle) > math.pi / 2:
        raise ValueError(f"cannot read {text!r} as a latitude: it is more than 90° from zero")
    return angle


def parse_longitude(text: str) -> float:
    """A longitude, positive east: within 360° of zero, with a sign or with E or W.

    The result is in radians, and is not wrapped. Text that is no such angle raises ValueError.
    """
    angle = _read(text, "a longitude", "EW")
    if abs(angle) > math.tau:
        raise ValueError(f"cannot read {text!r} as a longitude: it is more than 360° from zero")
    return angle


def parse_right_ascension(text: str) -> float:
    """A right ascension. With no marks, `12:30:00` and `12 30 00` are hours, and `187.5` is degrees.

    The result is in radians, from 0 to 2π. Text that is no such angle raises ValueError.
    """
    angle = _read(text, "a right ascension", "", sexagesimal="hours")
    if not 0 <= angle <= math.tau:
        raise ValueError(f"cannot read {text!r} as a right ascension: it is not between 0h and 24h")
    return angle


def _read(text: str, kind: str, points: str, decimal: str = "degrees", sexagesimal: str = "degrees") -> float:
    if not isinstance(text, str):
        raise TypeError(f"{kind} is read from text, not from {type(text).__name__}")
    try:
        plain = " ".join(re.sub(r"(?<=[^\d\s]),\s", " ", text).translate(_LOOKALIKES).split())
        plain, point = _without_compass_point(plain.replace("''", '"'), is_latitude=points == "NS")
        sign = plain[:1] if plain[:1] in ("+", "-") else ""
        if point and point not in points:
            raise ValueError(f"it cannot have the direction {point}")
        if point and sign == "-":
            raise ValueError(f"it has both a minus sign and the direction {point}")
        size = _size(plain[len(sign) :].strip().lower(), decimal, sexagesimal)
        if point in ("N", "S") and size > math.pi / 2:
            raise ValueError("a latitude is at most 90°")
    except OverflowError:
        raise ValueError(f"cannot read {text!r} as {kind}: it is too large") from None
    except ValueError as error:
        raise ValueError(f"cannot read {text!r} as {kind}: {error}") from None
    return -size if sign == "-" or point in ("S", "W") else size


def _without_compass_point(text: str, is_latitude: bool) -> tuple[str, str]:
    text = re.sub("|".join(_POINTS), lambda word: f" {_POINTS[word[0].lower()]} ", text, flags=re.I).strip()
    if leading := re.fullmatch(r"([NSEW])\s*([-+\d.].*)", text, re.I):
        return leading[2], leading[1].upper()
    trailing = re.fullmatch(r"(.*(?:[^a-z]|\d ?[dhms]))([NSEW])", text, re.I)
    if not trailing:
        return text, ""
    rest, letter = trailing[1].strip(), trailing[2]
    if letter in "sS" and rest[-1] in "0123456789.":
        # After minutes marked with an m, or hours, an s can only be seconds; so is a small s on one number.
        alone = letter == "s" and not is_latitude and re.fullmatch(rf"[-+]? ?{_NUMBER}", rest)
        if alone or re.search(r"\d ?(m|h)", rest, re.I):
            return text, ""
    return rest, letter.upper()


def _size(text: str, decimal: str, sexagesimal: str) -> float:
    if single := _DECIMAL.fullmatch(text):
        number, mark = Fraction(single[1]), single[2]
        if mark.startswith("rad"):
            return float(number)
        return _radians(number / 3_600_000 if mark == "mas" else number, "degrees" if mark else decimal)
    # Almanacs set the mark over the decimal point.
    text = re.sub(r"(\d)([°'\"dhms])\.(\d+)$", r"\1.\3\2", text)
    text = re.sub(r"(?<![.\d])(\d+)([\"s])(\d+)$", r"\1.\3\2", text)
    fields = _fields(text)
    total, place = Fraction(0), -1
    for index, (digits, mark) in enumerate(fields):
        previous, place = place, _MARKS[mark][0] if _MARKS[mark][1] else place + 1
        if not previous < place <= 2:
            raise ValueError("it must run from degrees or hours to minutes to seconds, each at most once")
        if "." in digits and index < len(fields) - 1:
            raise ValueError("only its last number may have a fraction")
        if index and Fraction(digits) >= 60:
            raise ValueError(
                f"its {'minutes' if place == 1 else 'seconds'} must be less than 60, not {digits}"
            )
        total += Fraction(digits) / 60**place
    units = (unit for _, mark in fields if (unit := _MARKS[mark][1]))
    return _radians(total, next(units, sexagesimal))


def _fields(text: str) -> list[tuple[str, str]]:
    fields: list[tuple[str, str]] = []
    position = 0
    while position < len(text) or not fields:
        field = _FIELD.match(text, position)
        if not field or field[2] not in _MARKS or text.endswith(":"):
            found = f"{field[2] if field else text[position:]!r} is out of place" if text else "it is empty"
            raise ValueError(f"{found}; write it like 51.53, 51°31′51.5″, 51:31:51.5 or 12h30m")
        fields.append((field[1], field[2]))
        position = field.end()
    return fields


def _radians(number: Fraction, unit: str) -> float:
    return float(number / (12 if unit == "hours" else 180) * Fraction(math.pi))


@whole()
def format_degrees(
    angle: float, decimals: int = 0, *, style: _Style = "signs", signed: bool = False, wrap: bool = False
) -> str:
    """An angle as `51°31′52″`, `51d31m52s`, `51:31:52` or `51 31 52`, with `decimals` in the seconds.

    `signed` prints a plus too. `wrap` brings the angle, once rounded, into [0°, 360°).
    """
    marks = {"signs": ("°", "′", "″"), "letters": ("d", "m", "s"), **_SEPARATORS}
    return _formatted(angle, 180, decimals, marks, style, signed, wrap)


@whole()
def format_hours(
    angle: float, decimals: int = 0, *, style: _Style = "letters", signed: bool = False, wrap: bool = False
) -> str:
    """An angle as `12h30m00s`, `12ʰ30ᵐ00ˢ`, `12:30:00` or `12 30 00`, with `decimals` in the seconds.

    `signed` prints a plus too. `wrap` brings the angle, once rounded, into [0h, 24h).
    """
    marks = {"signs": ("ʰ", "ᵐ", "ˢ"), "letters": ("h", "m", "s"), **_SEPARATORS}
    return _formatted(angle, 12, decimals, marks, style, signed, wrap)


def _formatted(
    angle: float,
    half_turn: int,
    decimals: int,
    styles: dict[str, tuple[str, str, str]],
    style: str,
    signed: bool,
    wrap: bool,
) -> str:
    if style not in styles:
        raise ValueError(f"the style is one of {', '.join(styles)}, not {style!r}")
    if decimals < 0:
        raise ValueError(f"the number of decimals is 0 or more, not {decimals}")
    if not math.isfinite(angle):
        return str(float(angle))
    # Rounded once, as a whole number of the last digit, so that 59.9″ carries into the degrees.
    per_half_turn = half_turn * 3600 * 10**decimals
    count = round(Fraction(float(angle)) / Fraction(math.pi) * per_half_turn)
    count = count % (2 * per_half_turn) if wrap else count
    seconds, fraction = divmod(abs(count), 10**decimals)
    first, second, third = styles[style]
    tail = f".{fraction:0{decimals}}" if decimals else ""
    return (
        f"{'-' if count < 0 else '+' * signed}{seconds // 3600:0{2 if style in _SEPARATORS else 1}}{first}"
        f"{seconds // 60 % 60:02}{second}{seconds % 60:02}{tail}{third}"
    )
